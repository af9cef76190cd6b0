"""This module takes the estimates of an engine with its own regression back to the scale of the data."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from seasadj.engines.components import Components, Output
from seasadj.engines.level import level_notices, lost_level
from seasadj.engines.own_regression import REMOVED, OwnRegression
from seasadj.errors import EstimationError, Notice
from seasadj.regarima.regressor import OUTLIERS, Effect
from seasadj.spec.held import HeldOptions
from seasadj.support.lazy import cached_property
from seasadj.timeseries import Floats


@dataclass(frozen=True, eq=False)
class OwnComponents:
    """OwnComponents hold an engine's estimates on the transformed scale, without the regression effects."""

    regression: OwnRegression
    coefficients: Floats
    trend: Floats  # over the span
    seasonal: Floats  # over the span and the year after it
    cycle: Floats | None = None  # over the span

    def components(self) -> Components:
        """Put the effects back into the components."""
        regression, count = self.regression, len(self.trend)
        prepared, mode, final = regression.prepared, regression.mode, regression.options.final
        seasonal = mode.remove(self._seasonal_factors, self._kept_level)
        calendar = mode.restore(self._factors("calendar", "seasonal"), self._calendar_priors)
        adjusted = self.adjusted((self.seasonal + regression.columns(REMOVED) @ self.coefficients)[:count])
        trend = self.full_trend(self.trend + regression.columns(["trend"])[:count] @ self.coefficients)
        cycle = None if self.cycle is None else self._ratio(self.cycle, self.trend + self._effect("trend")[:count])
        every = (*regression.free, *regression.fixed)
        coefficients = {r.name: b for r, b in zip(regression.free, self.coefficients.tolist(), strict=True)}
        coefficients |= {r.name: r.fixed for r in every if r.fixed is not None}
        outliers = [coefficients[r.name] * regression.column(r)[:count] for r in every if r.effect in OUTLIERS]
        return Components(
            span=prepared.span,
            mode=mode,
            adjusted=adjusted,
            trend=trend,
            seasonal=seasonal[:count],
            calendar=calendar[:count],
            irregular=mode.remove(adjusted + prepared.constant, trend + prepared.constant, cycle),
            cycle=cycle,
            projected_seasonal=seasonal[count:],
            projected_calendar=calendar[count:],
            projected_final=self._factors("final", "seasonal", "calendar")[count:] if final else None,
            final=tuple(map(Effect, final)),
            regressors=every,
            coefficients=coefficients,
            held=HeldOptions(coefficients=regression.held_coefficients(self.coefficients)),
            output=Output({"outliers": self._outlier_factors(np.sum(outliers, axis=0))} if outliers else {}),
            notices=(*regression.notices(), *self._level_notices(adjusted + prepared.constant)),
        )

    def seasonal_parts(self, parts: Mapping[float, Floats], seasonal: Floats) -> dict[float, Floats]:
        """Split the factors `seasonal`, over the span, among the periods of the engine's `parts`.

        The last period takes the rest, and so the user's seasonal regressors and what `keeplevel` moves.
        """
        *shorter, longest = parts
        factors = {period: self._ratio(parts[period], self._base)[: len(self.trend)] for period in shorter}
        return factors | {longest: self.regression.mode.remove(seasonal, *factors.values())}

    def adjusted(self, removed: Floats) -> Floats:
        """Return the adjusted series on the scale of the data, given the seasonal with the effects of `REMOVED`."""
        regression, prepared, count = self.regression, self.regression.prepared, len(removed)
        removed = removed + regression.known(*REMOVED)[:count]
        values = regression.mode.remove(prepared.filled.values, self._ratio(removed, self._series - removed))
        priors = prepared.priors
        factors = (priors.over(given, prepared.span) for given in (priors.length, priors.calendar, priors.permanent))
        return self._with_level(regression.mode.remove(values, *factors))

    def full_trend(self, trend: Floats) -> Floats:
        """Return the trend on the scale of the data, given the engine's with its estimated effects.

        It may run through the year after the span.
        """
        regression, prepared = self.regression, self.regression.prepared
        values = self._invert(trend + regression.known("trend")[: len(trend)])
        if prepared.spec.transform.temppriortrend and (temporary := prepared.priors.temporary) is not None:
            values = regression.mode.restore(values, temporary[regression.rows][: len(trend)])
        return self._with_level(values)

    def _invert(self, values: Floats) -> Floats:
        transform = self.regression.prepared.transform
        inverted = transform.invert(values)
        if transform.function == "power" and not np.isfinite(inverted[~np.isnan(values)]).all():
            raise EstimationError(
                f"Under the transform {transform}, {self.regression.options.label}'s components reach past the values"
                " that a positive series can have",
                "Use logs, a power nearer to 0, or no transform",
                option="transform",
            )
        return inverted

    def _ratio(self, effect: Floats, base: Floats) -> Floats:
        """Return the factor by which an effect moves `base`. Only under Box–Cox does it depend on the base."""
        if self.regression.prepared.transform.function != "power":
            return self._invert(effect)
        return self._invert(base + effect) / self._invert(base)

    def _effect(self, *components: str) -> Floats:
        """Return the sum of what goes to these components: regression effects, and the engine's seasonal."""
        effects = self.regression.columns(components) @ self.coefficients + self.regression.known(*components)
        return effects + self.seasonal if "seasonal" in components else effects

    def _factors(self, component: str, *earlier: str) -> Floats:
        """Return the factors that a component adds to the adjusted series with the `earlier` components."""
        if self.regression.prepared.transform.function != "power":
            return self._invert(self._effect(component))
        return self._ratio(self._effect(component), self._base + self._effect(*earlier))

    def _outlier_factors(self, effect: Floats) -> Floats:
        with_outliers = (self._base + self._effect(*REMOVED))[: len(effect)]
        return self._ratio(effect, with_outliers - effect)

    @cached_property
    def _series(self) -> Floats:
        """Return the transformed series over the span."""
        return self.regression.values + self.regression.fixed_effect()[: len(self.trend)]

    @cached_property
    def _base(self) -> Floats:
        """Return the transformed adjusted series, with the trend in its gaps and its last value in the next year."""
        count = len(self.trend)
        trend = np.pad(self.trend, (0, len(self.seasonal) - count), "edge") + self._effect("trend")
        adjusted = self._series - self._effect(*REMOVED)[:count]
        return np.concatenate([np.where(np.isnan(adjusted), trend[:count], adjusted), trend[count:]])

    @cached_property
    def _seasonal_factors(self) -> Floats:
        return self._factors("seasonal")

    @property
    def _calendar_priors(self) -> Floats | None:
        priors = self.regression.prepared.priors
        factors = self.regression.mode.combine(priors.length, priors.calendar)
        return None if factors is None else factors[self.regression.rows]

    @cached_property
    def _lost_level(self) -> Floats | None:
        regression = self.regression
        if not regression.mode.multiplicative:
            return None
        # The totals are without the regression effects, so that an outlier does not move its neighbours.
        linearized = self._invert((self._base - self._effect("trend", "irregular"))[: len(self.trend)])
        year = min(regression.prepared.span.year_length, (len(linearized) + 1) // 2)
        return lost_level(linearized, self._seasonal_factors, year)

    @property
    def _kept_level(self) -> Floats | None:
        """Return the factor that `keeplevel` moves from the seasonal to the trend."""
        return self._lost_level if self.regression.options.keeplevel else None

    def _with_level(self, values: Floats) -> Floats:
        level = self._kept_level
        return (values if level is None else values * level[: len(values)]) - self.regression.prepared.constant

    def _level_notices(self, adjusted: Floats) -> tuple[Notice, ...]:
        options = self.regression.options
        if options.keeplevel or self._lost_level is None:
            return ()
        return level_notices(adjusted, self._lost_level, options.label, self.regression.engine)
