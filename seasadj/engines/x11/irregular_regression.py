"""This module estimates calendar effects from X-11's irregular: the `x11regression` block, or tables 14 to 16.

A flow's irregular is first scaled to days, so that its trading-day coefficients are daily weights.
"""

import math
from collections.abc import Sequence

import numpy as np

from seasadj.calendars.days import boundaries, weekday, weekday_counts
from seasadj.engines.effects import CALENDAR
from seasadj.engines.x11.calendar_fit import CalendarFit, CalendarModel
from seasadj.engines.x11.least_squares import LeastSquares, Mask, least_squares, with_outliers
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.outliers import default_critical
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.spans import overlap
from seasadj.regarima.transform import LEVELS, LOG
from seasadj.regarima.variables import RegressorContext, build_regressors, leap_year_factors
from seasadj.regarima.variables.build import easter_candidates
from seasadj.regarima.variables.context import RegressionTerms
from seasadj.regarima.variables.trading_days import FLOW_KINDS, STOCK_KINDS
from seasadj.spec.blocks.x11regression import X11RegressionSpec
from seasadj.spec.values import Variable
from seasadj.timeseries import Floats, Series

_DEFAULT_SIGMA = 2.5
_NOAPPLY = {"td": Effect.TRADING_DAY, "holiday": Effect.HOLIDAY}
_EASTERS = {"easter", "sceaster", "orthodoxeaster"}


class IrregularRegression:
    """An IrregularRegression is fitted to the irregulars of its `span`, once in pass B and once in pass C."""

    def __init__(self, options: X11RegressionSpec, series: ModelSetup | Prepared, mode: str) -> None:
        self.options, self.mode, self.frame = options, mode, series.frame
        self.span = overlap(options.span, series.span, "x11regression.span")
        self._rows = self.frame.rows(self.span)
        written = options.variables, options.b, options.user, options.usertype, options.centeruser, options.eastermeans
        terms = RegressionTerms("x11regression", *written, series.inputs.irregular_regressors)
        transform, span = LEVELS if mode == "add" else LOG, series.span  # under LEVELS, td has a leap-year column
        self._context, self._first_context = (
            RegressorContext(series.spec, series.inputs, span, span, self.frame, transform, None, terms._replace(b=b))
            for b in (options.b, options.firstb or options.b)
        )
        self._days: Floats = np.diff(boundaries(self.frame, self._context.shift)).astype(np.float64)
        self._usual_days = self._days / leap_year_factors(self.frame, self._context.shift)  # 28.25 in February
        self._sigma = _sigma_limit(options)
        self.prior = None if options.tdprior is None else self._weighted_days(np.array(options.tdprior))
        # Prior weights have taken the leap year out of the irregular.
        self._leap_days = self._days - self._usual_days if self.prior is None else np.zeros(len(self.frame))

    def _weighted_days(self, weights: Floats) -> Floats:
        """Return the factors, over the frame, of these weights for Monday to Sunday (table A4)."""
        days: Floats = weekday_counts(self.frame, self._context.shift) @ (7 * weights / weights.sum())
        return days / self._usual_days

    def fit(self, b13: Series) -> CalendarFit | None:
        """Choose the regressors, and fit them to pass B's irregular. Return None if the tests keep none."""
        irregular = b13.cut(self.span).values
        kept = self._not_extreme(irregular, None)
        return self._fit(self._tested_model(irregular, kept), self._first_context, irregular, kept, [])

    def refit(self, c13: Series, first: CalendarFit | None) -> CalendarFit | None:
        """Fit pass B's regressors to pass C's irregular, starting from its outliers."""
        irregular = c13.cut(self.span).values
        model, outliers = (first.model, first.solution.outliers) if first else (CalendarModel((), False), [])
        return self._fit(model, self._context, irregular, self._not_extreme(irregular, first), outliers)

    def _fit(
        self, model: CalendarModel, context: RegressorContext, irregular: Floats, kept: Mask, outliers: list[int]
    ) -> CalendarFit | None:
        """Return the fit of one pass with its factors, or None if the model has no columns."""
        if not (regressors := build_regressors(model.variables, context, user=model.user)):
            return None
        solution = self._solve(model, regressors, irregular, kept, outliers)
        if self._sigma is None:
            solution = self._with_outliers(solution)
        trading_days, holidays, combined, in_irregular = (
            Series(self.frame.start, self._factors(model, regressors, solution, kinds))
            for kinds in ({Effect.TRADING_DAY}, {Effect.HOLIDAY}, set(Effect) - {Effect.AO, Effect.USER}, {*CALENDAR})
        )
        fitted = Series(self.span.start, np.exp(irregular) if self.mode == "logadd" else irregular)
        calendar = in_irregular
        if self.prior is not None and model.has_flow_days and not self.options.forcecal:
            # The estimates add to the prior weights, which X-11's series has been divided by already.
            calendar = calendar.with_values(1 + (calendar.values - 1) / self.prior)
        factors = trading_days, holidays, combined, in_irregular, calendar
        return CalendarFit(model, context, regressors, fitted, solution, *factors)

    def _not_extreme(self, irregular: Floats, first: CalendarFit | None) -> Mask:
        """Mark the irregulars that lie within the sigma limit, which is applied twice (table 14).

        They are compared with pass B's factors or, in pass B, with the mean of the months that have the same
        length and first weekday. A leap year's February has no such mean, and is compared with no effect.
        """
        kept = np.ones(len(irregular), dtype=bool)
        if self._sigma is None:
            return kept
        irregular = np.exp(irregular) if self.mode == "logadd" else irregular
        days, usual = self._days[self._rows], self._usual_days[self._rows]
        first_weekdays = weekday(boundaries(self.span, self._context.shift)[:-1])
        month_types = np.where(days == usual, 7 * days + first_weekdays, 0).astype(np.intp)
        for _ in range(2):
            if first is None:
                counted = kept & (days <= usual)
                means = np.bincount(month_types, irregular * counted) / np.maximum(np.bincount(month_types, counted), 1)
                expected = np.where(days <= usual, means[month_types], float(self.mode != "add"))
            else:
                counted, expected = kept, first.calendar.values[self._rows]
                if self.prior is not None:  # as in Census's `tdxtrm`, though the irregular lacks these factors
                    expected = expected * self.prior[self._rows]
            deviations = np.abs(irregular - expected)
            kept &= ~(deviations > self._sigma * math.sqrt(np.mean(deviations[counted] ** 2)))
        return kept

    def _solve(
        self, model: CalendarModel, regressors: Sequence[Regressor], irregular: Floats, kept: Mask, outliers: list[int]
    ) -> LeastSquares:
        """Regress the irregular I on the columns. In a month of N days and usually N*, a flow takes N* × I − N."""
        target = irregular - (self.mode == "mult")
        if model.has_flow_days and self.mode != "add":
            target = self._usual_days[self._rows] * target - self._leap_days[self._rows]
        columns = [regressor.values[self._rows] for regressor in regressors]
        return least_squares(target, columns, [r.fixed for r in regressors], kept, outliers)

    def _with_outliers(self, solution: LeastSquares) -> LeastSquares:
        """Return the solution after a search for additive outliers in `outlierspan`."""
        options = self.options
        searched = overlap(options.outlierspan, self.span, "x11regression.outlierspan")
        if not len(searched):
            return solution
        ljung = options.defaultcritical == "ljung"
        critical = options.critical or default_critical(len(searched), options.criticalalpha, ljung)
        return with_outliers(solution, self.span.rows(searched), critical, options.outliermethod == "addall")

    def _tested_model(self, irregular: Floats, kept: Mask) -> CalendarModel:
        """Start without the tested effects, and add trading days, Easter and the user's where they lower the AICC."""

        def aicc(model: CalendarModel) -> float:
            regressors = build_regressors(model.variables, self._first_context, user=model.user)
            value = self._solve(model, regressors, irregular, kept, []).aicc
            if model.has_flow_days and self.mode != "add":
                value -= 2 * np.log(self._usual_days[self._rows][kept]).sum()  # the Jacobian of scaling to days
            return value

        def better(model: CalendarModel, candidate: CalendarModel) -> CalendarModel:
            return candidate if aicc(candidate) + self.options.aicdiff < aicc(model) else model

        tests, given = self.options.aictest, self.options.variables
        days = [Variable(name, (31,) if name in STOCK_KINDS else ()) for name in tests if name.startswith("td")]
        easters = easter_candidates([name for name in tests if name.endswith("easter")], self._first_context)
        families = [family for family in ((FLOW_KINDS | STOCK_KINDS, days), (_EASTERS, easters)) if family[1]]
        untested = tuple(v for v in given if not any(v.kind in kinds for kinds, _ in families))
        model = CalendarModel(untested, bool(self.options.user) and "user" not in tests)
        for kinds, defaults in families:
            candidates = [v for v in given if v.kind in kinds] or defaults
            model = better(model, min((model._replace(variables=(*model.variables, v)) for v in candidates), key=aicc))
        return better(model, model._replace(user=True)) if "user" in tests else model

    def _factors(
        self, model: CalendarModel, regressors: Sequence[Regressor], solution: LeastSquares, kinds: set[Effect]
    ) -> Floats:
        """Return the factors, over the frame, of those effects of these kinds that `noapply` does not name."""
        kinds = kinds - {_NOAPPLY[name] for name in self.options.noapply}
        if self.options.forcecal and self.mode == "mult" and kinds.issuperset(CALENDAR):
            trading_days, holidays = (self._factors(model, regressors, solution, {kind}) for kind in CALENDAR)
            return trading_days * holidays
        effect = np.zeros(len(self.frame))
        for regressor, coefficient in zip(regressors, solution.coefficients, strict=True):
            if regressor.effect in kinds:
                effect += coefficient * regressor.values
        if self.mode == "add":
            return effect
        if model.has_flow_days:
            with_leap_year = Effect.TRADING_DAY in kinds
            effect = (effect + with_leap_year * self._leap_days) / self._usual_days
        return np.exp(effect) if self.mode == "logadd" else 1 + effect


def _sigma_limit(options: X11RegressionSpec) -> float | None:
    """Return the limit beyond which irregulars are left out. Without one, they are detected as outliers."""
    kinds = {variable.kind for variable in options.variables} | set(options.aictest)
    days_alone = kinds <= FLOW_KINDS | {"user"} and kinds & FLOW_KINDS and "holiday" not in options.usertype
    return options.sigma or (_DEFAULT_SIGMA if days_alone and options.critical is None else None)
