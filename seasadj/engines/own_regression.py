"""For the engines that estimate the regression themselves: what they are given, and how their parts go back."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from seasadj.engines.components import Components
from seasadj.engines.effects import Effects
from seasadj.errors import EstimationError, Notice, SpecError
from seasadj.regarima.inference import COMPONENTS
from seasadj.regarima.prepare import unapplied_effects
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.spec import limits
from seasadj.spec.blocks.own_regression import OwnRegressionSpec
from seasadj.spec.held import HeldOptions
from seasadj.timeseries import Floats, Mode, Span

# What the other columns leave of a column, as a share of its length, when they span it.
_SPANNED = 1e-8
# The same for the series, where only rounding error counts.
_EXACT_FIT = 1e-12
# What the adjusted series is without.
REMOVED = ("seasonal", "calendar", "final")


class Basis:
    """What an engine finds without regressors, and the regressors so far, over the rows that are `observed`."""

    def __init__(self, observed: Floats, trend_order: int, seasons: int) -> None:
        """`observed` has NaN in the gaps. `seasons` is 1 for a model without a seasonal."""
        self.rows = np.flatnonzero(~np.isnan(observed))
        time = 2 * self.rows / len(observed) - 1
        patterns = np.equal.outer(self.rows % seasons, np.arange(1, seasons))
        self.vectors = np.linalg.qr(np.hstack([np.vander(time, trend_order), patterns]))[0]

    def remainder(self, values: Floats) -> Floats:
        left = values[self.rows]
        for _ in range(2):  # the second pass removes the rounding error of the first
            left = left - self.vectors @ (left @ self.vectors)
        return left

    def add(self, column: Floats) -> bool:
        """False, and nothing is added, if the basis spans it."""
        left = self.remainder(column)
        if not (length := np.linalg.norm(left)) > _SPANNED * np.linalg.norm(column[self.rows]):
            return False
        self.vectors = np.column_stack([self.vectors, left / length])
        return True

    def fits_exactly(self, values: Floats) -> bool:
        return bool(np.linalg.norm(self.remainder(values)) <= _EXACT_FIT * np.linalg.norm(values[self.rows]))


class OwnRegression:
    """Arrays are on the transformed scale. Those of effects run over the span and the year after it."""

    def __init__(
        self, prepared: Prepared, options: OwnRegressionSpec, engine: str, more: Sequence[Regressor] = ()
    ) -> None:
        self.prepared, self.spec, self.options, self.engine = prepared, prepared.spec, options, engine
        self.logs = prepared.transform.is_log
        self.factors = Effects(prepared, Mode(self.logs), engine)
        span = prepared.span
        self.reach = Span(span.start, span.end + span.frequency)
        self.rows = prepared.frame.rows(self.reach)
        left_in = unapplied_effects(prepared.spec)
        self.dropped: list[str] = []
        self.free: list[Regressor] = []
        self.fixed: list[Regressor] = []
        given = {regressor.name: regressor for regressor in prepared.regressors}
        for regressor in (given | {extra.name: extra for extra in more if extra.name not in given}).values():
            # RegARIMA's constant takes its shape from that model's differencing; here the trend holds it.
            if regressor.effect in left_in or (regressor.effect is Effect.CONSTANT and not regressor.user):
                self.dropped.append(regressor.name)
            elif (fixed := self.options.b.get(regressor.name.lower(), regressor.fixed)) is None:
                self.free.append(regressor)
            else:
                self.fixed.append(replace(regressor, fixed=fixed))
        if len(self.free) > limits.ENGINE_REGRESSORS:
            cause = f"{engine.upper()} is to estimate {len(self.free):,} regressors"
            cause += f", and the limit is {limits.ENGINE_REGRESSORS}"
            raise SpecError(cause, "Remove some, or fix their coefficients", option="regression.variables")
        # The series over the span, less the effects whose coefficients are fixed.
        self.values = prepared.extended.cut(span).values - self.fixed_effect(self.fixed)[: len(span)]

    def identify(self, basis: Basis) -> None:
        """Drop the constant, the seasonals and RegARIMA's outliers that the engine spans; any other is an error."""
        for regressor in list(self.free):
            if basis.add(self.column(regressor)):
                continue
            is_outlier = regressor.date is not None and self.prepared.fit is not None
            if regressor.effect not in (Effect.CONSTANT, Effect.SEASONAL) and not is_outlier:
                raise EstimationError(
                    f"{self.options.label} can't estimate {regressor.name}: at the observed dates it is zero, or"
                    " a sum of the trend, the seasonal and the other regressors",
                    "Remove it, or fix its coefficient",
                    option="regression",
                )
            self.free.remove(regressor)
            self.dropped.append(regressor.name)

    def release_held(self, basis: Basis) -> None:
        """Put the regressors of the engine's own `b` among the free ones, for an engine that holds them itself."""
        for regressor in list(self.fixed):
            if regressor.name.lower() in self.options.b and basis.add(self.column(regressor)):
                self.fixed.remove(regressor)
                self.free.append(regressor)
                self.values = self.values + self.fixed_effect([regressor])[: len(self.values)]

    def column(self, regressor: Regressor) -> Floats:
        return regressor.values[self.rows]

    def columns(self, components: Collection[str] | None = None) -> Floats:
        """A column for each free regressor; with `components`, zero unless its effect goes to one of them."""
        matrix = np.zeros((len(self.reach), len(self.free)))
        for index, regressor in enumerate(self.free):
            if components is None or self.component(regressor) in components:
                matrix[:, index] = self.column(regressor)
        return matrix

    def component(self, regressor: Regressor) -> str:
        if regressor.effect in self.options.final:
            return "final"
        if regressor.effect is Effect.TC and self.spec.regression.trendtc:
            return "trend"
        return "irregular" if regressor.effect is Effect.USER else COMPONENTS[regressor.effect]

    def known(self, *components: str) -> Floats:
        """The fixed effects and the prior factors that go to these components."""
        priors = self.prepared.priors
        total = self.fixed_effect([regressor for regressor in self.fixed if self.component(regressor) in components])
        given = [priors.length, priors.calendar] if "calendar" in components else []
        if "trend" in components and self.spec.transform.temppriortrend:
            given.append(priors.temporary)
        if (factors := self.factors.mode.combine(*given)) is not None:
            total += self.prepared.transform.apply(factors[self.rows])
        return total

    def fixed_effect(self, regressors: Sequence[Regressor]) -> Floats:
        return sum(((r.fixed or 0.0) * self.column(r) for r in regressors), np.zeros(len(self.reach)))

    def adjusted(self, removed: Floats) -> Floats:
        """On the scale of the data, given the seasonal with the estimated effects of `REMOVED`, over the span."""
        prepared = self.prepared
        factors = prepared.transform.invert(removed + self.known(*REMOVED)[: len(removed)])
        values = self.factors.mode.remove(prepared.filled.values, factors)
        permanent = self.factors.over(prepared.priors.permanent, prepared.span)
        return self.factors.mode.remove(values, permanent) - prepared.constant

    def trend(self, trend: Floats) -> Floats:
        """On the scale of the data, given the trend with its estimated effects, over the span."""
        return self.prepared.transform.invert(trend + self.known("trend")[: len(trend)]) - self.prepared.constant

    def components(self, coefficients: Floats, trend: Floats, seasonal: Floats, cycle: Floats | None) -> Components:
        """From the engine's own parts, of which `seasonal` runs on through the year after the span."""
        prepared, count = self.prepared, len(self.values)
        invert, constant = prepared.transform.invert, prepared.constant

        def factors(component: str, own: Floats | float = 0.0) -> Floats:
            return invert(own + self.columns([component]) @ coefficients + self.known(component))

        whole_seasonal, calendar = factors("seasonal", seasonal), factors("calendar")
        adjusted = self.adjusted((seasonal + self.columns(REMOVED) @ coefficients)[:count])
        whole_trend = self.trend(trend[:count] + self.columns(["trend"])[:count] @ coefficients)
        cycle = None if cycle is None else invert(cycle[:count])
        return Components(
            span=prepared.span,
            mode=self.factors.mode,
            adjusted=adjusted,
            trend=whole_trend,
            seasonal=whole_seasonal[:count],
            calendar=calendar[:count],
            irregular=self.factors.mode.remove(adjusted + constant, whole_trend + constant, cycle),
            cycle=cycle,
            projected_seasonal=whole_seasonal[count:],
            projected_calendar=calendar[count:],
            projected_final=factors("final")[count:] if self.options.final else None,
            final=tuple(map(Effect, self.options.final)),
            coefficients={r.name: b for r, b in zip(self.free, coefficients.tolist(), strict=True)}
            | {r.name: r.fixed for r in (*self.free, *self.fixed) if r.fixed is not None},
            held=HeldOptions(coefficients=self._fixing(coefficients)),
            notices=self._notices(),
        )

    def describe(self, coefficients: Floats, std_errors: Floats) -> dict[str, Any]:
        found = zip(self.free, coefficients.tolist(), std_errors.tolist(), strict=True)
        rows = [row for row in found if row[0].fixed is None]
        rows += [(r, r.fixed, math.nan) for r in (*self.free, *self.fixed) if r.fixed is not None]
        regressors = [
            {
                "name": regressor.name,
                "estimate": estimate,
                "std_error": error,
                "t": estimate / error if error else math.nan,
                "component": self.component(regressor),
            }
            for regressor, estimate, error in rows
        ]
        return {"regressors": regressors, "dropped": self.dropped}

    def _fixing(self, coefficients: Floats) -> dict[str, object]:
        """A frozen spec fixes RegARIMA's coefficients in regression.b, and those are not this engine's."""
        estimates = dict(zip((regressor.name.lower() for regressor in self.free), coefficients.tolist(), strict=True))
        estimates |= {r.name.lower(): 0.0 for r in self.prepared.regressors if r.date and r.name in self.dropped}
        return {f"{self.engine}.b": {**estimates, **self.options.b}} if estimates else {}

    def _notices(self) -> tuple[Notice, ...]:
        names = {regressor.name.lower() for regressor in (*self.prepared.regressors, *self.fixed, *self.free)}
        if not (strangers := [name for name in self.options.b if name not in names]):
            return ()
        message = (
            f"{self.engine}.b names {', '.join(strangers)}, which the regression does not have."
            " Write the names as diagnostics.json does."
        )
        return (Notice("unknown_regressor", message),)
