"""The `x11regression` block: calendar effects estimated from X-11's irregular (tables 14 to 16).

A flow's irregular is first scaled to days, so that its trading-day coefficients are daily weights.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from seasadj.calendars.days import boundaries, weekday
from seasadj.engines.x11.least_squares import LeastSquares, least_squares, with_outliers
from seasadj.errors import SpecError
from seasadj.numerics.distributions import f_sf
from seasadj.readers.inputs import Inputs
from seasadj.regarima.outliers import default_critical
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.spans import overlap
from seasadj.regarima.transform import LEVELS, LOG
from seasadj.regarima.variables import RegressorContext, build_regressors, leap_year_factors
from seasadj.regarima.variables.build import column_order, easter_candidates
from seasadj.regarima.variables.trading_days import FLOW_KINDS, STOCK_KINDS
from seasadj.spec.blocks.regression import RegressionSpec
from seasadj.spec.blocks.transform import TransformSpec
from seasadj.spec.blocks.x11regression import X11RegressionSpec
from seasadj.spec.held import HeldOptions, without_user_regressors
from seasadj.spec.regarima import RegarimaSpec
from seasadj.spec.values import Coefficient, Variable
from seasadj.timeseries import Floats, Series, Span

_DEFAULT_SIGMA = 2.5
_NOAPPLY = {"td": Effect.TRADING_DAY, "holiday": Effect.HOLIDAY}


class _Model(NamedTuple):
    variables: tuple[Variable, ...]
    user: bool

    @property
    def flow(self) -> bool:
        return any(variable.kind in FLOW_KINDS for variable in self.variables)


class IrregularRegression:
    """`calendar` holds the latest factors over the frame, or None when the tests kept no effect."""

    def __init__(
        self, options: X11RegressionSpec, spec: RegarimaSpec, inputs: Inputs, span: Span, frame: Span, mode: str
    ) -> None:
        self.options = options
        self.span, self.frame, self.mode = span, frame, mode
        self.used = overlap(options.span, span, "x11regression.span")
        self.context = _context(options, spec, inputs, span, frame, mode)
        self._contexts = (_with(self.context, b=options.firstb or options.b), self.context)
        self.days: Floats = np.diff(boundaries(frame, self.context.shift)).astype(np.float64)
        self.usual_days = self.days / leap_year_factors(frame, self.context.shift)
        self.model = _Model(options.variables, bool(options.user))
        self.calendar: Floats | None = None
        self.tables: dict[str, Series] = {}
        self._outliers: list[int] = []
        self._excluded = np.zeros(len(self.used), dtype=bool)

    def fit(self, stage: int, irregular: Floats) -> Floats | None:
        """Returns the factors over the span, for which `irregular` is given."""
        irregular, self.context = irregular[self.span.rows(self.used)], self._contexts[stage]
        sigma = self._sigma()
        if sigma is not None:
            self._excluded = self._extremes(np.exp(irregular) if self.mode == "logadd" else irregular, sigma)
        if stage == 0:
            self._test(irregular)
        self.regressors = self._regressors(self.model)
        if not self.regressors:
            return None
        self.found = self._solve(self.model, self.regressors, irregular)
        if sigma is None:
            self.found = self._search(self.found)
        if stage == 0:
            self._first = self.regressors, self.found
        self.calendar = self._factors(Effect.TRADING_DAY, Effect.HOLIDAY)
        for name, kinds in (("16", (Effect.TRADING_DAY,)), ("xh", (Effect.HOLIDAY,)), ("xc", tuple(Effect))):
            label = "bc"[stage] + name if stage == 0 or name == "16" else {"xh": "xhl", "xc": "xca"}[name]
            self.tables[label] = Series(self.frame.start, self._factors(*kinds))
        return self.calendar[self.frame.rows(self.span)]

    def describe(self) -> dict[str, Any]:
        if self.calendar is None:
            return {"regressors": []}
        found, dates = self.found, self.used.labels()
        rows = zip(self.regressors, found.coefficients.tolist(), found.std_errors.tolist(), strict=True)
        days = [i for i, r in enumerate(self.regressors) if r.effect is Effect.TRADING_DAY and r.fixed is None]
        test = None
        if days:
            statistic, freedom = found.f_statistic(days)
            test = {
                "f": statistic,
                "df": [len(days), freedom],
                "p_value": f_sf(statistic, len(days), freedom),
            }
        return {
            "regressors": [
                {"name": r.name, "estimate": b, "std_error": error or None, "t": b / error if error else None}
                for r, b, error in rows
            ],
            "variables": [str(variable) for variable in self.model.variables],
            "b": self._in_written_order(self.regressors, found),
            "firstb": self._in_written_order(*self._first),
            "trading_day_test": test,
            "excluded": [dates[row] for row in self._excluded.nonzero()[0]],
            "outliers": [dates[row] for row in sorted(self._outliers)],
        }

    def held(self, *, with_first_pass: bool) -> HeldOptions:
        """Return the options that fix the tests' choices and the estimates.

        Inside X-11, pass B has estimates of its own, on which the extreme values depend.
        """
        if self.calendar is None:
            return HeldOptions({"x11regression": None})
        choices: dict[str, object] = {"x11regression.variables": list(map(str, self.model.variables))}
        choices["x11regression.aictest"] = None
        last, first = (
            [Coefficient(value, True) for value in self._in_written_order(*fit)]
            for fit in ((self.regressors, self.found), self._first)
        )
        if self.options.user and not self.model.user:
            choices |= without_user_regressors("x11regression")
            last = last[: -len(self.options.user)]
        parameters = {"x11regression.firstb": first[: len(last)]} if with_first_pass else {}
        return HeldOptions(choices, {"x11regression.b": last}, parameters=parameters)

    def _in_written_order(self, regressors: Sequence[Regressor], found: LeastSquares) -> list[float]:
        """The coefficients as `b` would list them."""
        estimates = dict(zip((r.name for r in regressors), found.coefficients.tolist(), strict=True))
        return [estimates.get(name, 0.0) for name in column_order(_with(self.context, variables=self.model.variables))]

    def _sigma(self) -> float | None:
        """Extreme irregulars are left out by this limit; without one, they are detected as outliers."""
        options = self.options
        kinds = {variable.kind for variable in options.variables} | set(options.aictest)
        days_alone = kinds <= FLOW_KINDS | {"user"} and kinds & FLOW_KINDS and "holiday" not in options.usertype
        return options.sigma or (_DEFAULT_SIGMA if days_alone and options.critical is None else None)

    def _extremes(self, irregular: Floats, sigma: float) -> Any:
        """Far from the last pass's factor or, at first, from the mean of the months of the same shape."""
        rows = self.frame.rows(self.used)
        days, usual = self.days[rows], self.usual_days[rows]
        first_weekdays = weekday(boundaries(self.used, self.context.shift)[:-1])
        shapes = np.where(days == usual, 7 * days + first_weekdays, 0).astype(np.intp)
        counted = np.ones(len(days), dtype=bool) if self.calendar is not None else days <= usual
        excluded = np.zeros(len(days), dtype=bool)
        for _ in range(2):
            kept = counted & ~excluded
            if self.calendar is not None:
                expected = self.calendar[rows]
            else:
                sums = np.bincount(shapes, irregular * kept) / np.maximum(np.bincount(shapes, kept), 1)
                expected = np.where(counted, sums[shapes], float(self.mode != "add"))
            deviations = np.abs(irregular - expected)
            excluded |= deviations > sigma * math.sqrt(np.mean(deviations[kept] ** 2))
        return excluded

    def _regressors(self, model: _Model) -> tuple[Regressor, ...]:
        try:
            return build_regressors(model.variables, self.context, user=model.user)
        except SpecError as error:
            error.option = f"x11{error.option}"
            raise

    def _solve(self, model: _Model, regressors: Sequence[Regressor], irregular: Floats) -> LeastSquares:
        rows = self.frame.rows(self.used)
        days, usual = self.days[rows], self.usual_days[rows]
        target = irregular - (self.mode == "mult")
        if model.flow and self.mode != "add":
            target = usual * target - (days - usual)
        columns = [regressor.values[rows] for regressor in regressors]
        return least_squares(target, columns, [r.fixed for r in regressors], ~self._excluded, self._outliers)

    def _search(self, found: LeastSquares) -> LeastSquares:
        options = self.options
        searched = overlap(options.outlierspan, self.used, "x11regression.outlierspan")
        if not len(searched):
            return found
        ljung = options.defaultcritical == "ljung"
        critical = options.critical or default_critical(len(searched), options.criticalalpha, ljung)
        found = with_outliers(found, self.used.rows(searched), critical, options.outliermethod == "addall")
        self._outliers = found.outliers
        return found

    def _test(self, irregular: Floats) -> None:
        """Keep the tested effects that lower the AICC."""

        def aicc(model: _Model) -> float:
            value = self._solve(model, self._regressors(model), irregular).aicc
            if model.flow and self.mode != "add":
                value -= 2 * np.log(self.usual_days[self.frame.rows(self.used)][~self._excluded]).sum()
            return value

        tests = self.options.aictest
        days = [Variable(name, (31,) if name in STOCK_KINDS else ()) for name in tests if name.startswith("td")]
        easters = easter_candidates([name for name in tests if name.endswith("easter")], self.context)
        families = ((FLOW_KINDS | STOCK_KINDS, days), ({"easter", "sceaster", "orthodoxeaster"}, easters))
        tested = {kind for kinds, defaults in families if defaults for kind in kinds}
        given = self.model
        model = _Model(tuple(v for v in given.variables if v.kind not in tested), given.user and "user" not in tests)
        for kinds, defaults in families:
            if defaults:
                candidates = [v for v in given.variables if v.kind in kinds] or defaults
                best = min((model._replace(variables=(*model.variables, v)) for v in candidates), key=aicc)
                model = best if aicc(best) + self.options.aicdiff < aicc(model) else model
        if "user" in tests and aicc(model._replace(user=True)) + self.options.aicdiff < aicc(model):
            model = model._replace(user=True)
        self.model = model

    def _factors(self, *kinds: Effect) -> Floats:
        left = {_NOAPPLY[name] for name in self.options.noapply} | {Effect.AO, Effect.USER}
        kinds = tuple(kind for kind in kinds if kind not in left)
        if self.options.forcecal and self.mode == "mult" and {Effect.TRADING_DAY, Effect.HOLIDAY} <= set(kinds):
            return self._factors(Effect.TRADING_DAY) * self._factors(Effect.HOLIDAY)
        effect = np.zeros(len(self.frame))
        for regressor, coefficient in zip(self.regressors, self.found.coefficients, strict=True):
            if regressor.effect in kinds:
                effect += coefficient * regressor.values
        if self.mode == "add":
            return effect
        if self.model.flow:
            leap = Effect.TRADING_DAY in kinds
            effect = (effect + leap * (self.days - self.usual_days)) / self.usual_days
        return np.exp(effect) if self.mode == "logadd" else 1 + effect


def _context(
    options: X11RegressionSpec, spec: RegarimaSpec, inputs: Inputs, span: Span, frame: Span, mode: str
) -> RegressorContext:
    """Return what the block's regressors are built for. In an additive regression, td has a leap year."""
    shared = ("variables", "user", "usertype", "b", "centeruser", "eastermeans")
    regression = RegressionSpec(**{name: getattr(options, name) for name in shared if options.has(name)})
    # An irregular has no lengths of the months, even where X-11 finds no seasonal.
    spec = replace(spec, regression=regression, transform=TransformSpec(), needs=spec.needs._replace(seasonal=True))
    inputs = replace(inputs, user_regressors=inputs.irregular_regressors)
    return RegressorContext(spec, inputs, span, span, frame, LEVELS if mode == "add" else LOG, None)


def _with(context: RegressorContext, **options: Any) -> RegressorContext:
    return replace(context, spec=replace(context.spec, regression=replace(context.spec.regression, **options)))
