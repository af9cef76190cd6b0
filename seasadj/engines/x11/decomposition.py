"""This module makes X-11's final tables from its passes: the regression effects and prior factors go back in."""

import numpy as np

from seasadj.engines.effects import Effects
from seasadj.engines.x11.filters_kernel import centred
from seasadj.engines.x11.passes_kernel import Passes
from seasadj.engines.x11.settings import Settings
from seasadj.engines.x11.table_kernel import PassTable
from seasadj.numerics.henderson import henderson_average
from seasadj.regarima.regressor import Effect
from seasadj.support.lazy import cached_property
from seasadj.timeseries import Floats, Series, Span


class Decomposition:
    """A Decomposition holds the final components, and computes tables D10 to E3 from them when they are asked for.

    Arrays run over the extended series, but for those named `frame_…`, and include `transform.constant`.
    `trend` and `irregular` are X-11's own: without outliers, and so without level shifts.
    """

    def __init__(self, settings: Settings, effects: Effects, passes: Passes) -> None:
        prepared = effects.prepared
        self.options, self.settings, self.effects, self.passes = settings.options, settings, effects, passes
        self.spec, self.priors = prepared.spec, prepared.priors
        self.span: Span = prepared.extended.span
        self.observed = self.span.rows(prepared.span)
        self.remove, self.restore = effects.mode.remove, effects.mode.restore
        self._rows = prepared.frame.rows(self.span)
        self.original = effects.original().values
        self.frame_final = effects.factor(*map(Effect, self.options.final))  # the effects that `x11.final` names
        self.frame_calendar = self._frame_calendar()
        self.calendar = self._cut(self.frame_calendar)
        self.seasonal = self._seasonal()
        self.trend = np.exp(passes.d.d12.array) * self.bias if settings.mode == "logadd" else passes.d.d12.array

    def series(self, values: Floats) -> Series:
        """Return an array with its dates."""
        return Series(self.span.start, values)

    def less_constant(self, values: Floats) -> Series:
        """Return an array with its dates, and without `transform.constant`."""
        return self.series(self.effects.less_constant(values))

    def unlogged(self, values: Floats) -> Floats:
        """Return a table of the passes on the scale of the data."""
        return np.exp(values) if self.settings.mode == "logadd" else values

    def _factor(self, *kinds: Effect) -> Floats | None:
        return self._cut(self.effects.factor(*kinds))

    def _kept(self, *kinds: Effect) -> Floats | None:
        """Return the factor of those of these effects that stay in the adjusted series."""
        return self._factor(*[kind for kind in kinds if kind not in self.options.final])

    def _cut(self, factor: Floats | None) -> Floats | None:
        return None if factor is None else factor[self._rows]

    def _frame_calendar(self) -> Floats | None:
        """Return the calendar factors of the model, the priors and the irregular, less holidays that are kept."""
        fit, prior = self.passes.c.c15, self.effects.prepared.prior_calendar
        estimated = self.effects.calendar(holidays=not self.options.keepholiday)
        calendar = self.effects.mode.combine(estimated, fit.calendar.values if fit else None)
        if calendar is None or not self.options.keepholiday:
            return calendar
        return self.remove(calendar, fit.holidays.values if fit else prior.holidays if prior else None)

    def _seasonal(self) -> Floats:
        """Return pass D's factors with the user's seasonal effects and the seasonal outliers."""
        settings = self.settings
        given = None if settings.mode == "pseudoadd" else self._factor(Effect.USER_SEASONAL, Effect.SO)
        factors = self.restore(self.unlogged(self.passes.d.d10.array), given)
        if given is None or not self.options.centerseasonal:
            return factors
        table = PassTable(factors, settings.seasonal_period, self.passes.d.d10.phase)
        return centred(table, settings.second_averages, settings.multiplicative).array

    @property
    def own_seasonal(self) -> Floats:
        """Return the seasonal factors without the regression's seasonal effects."""
        return self.remove(self.seasonal, self._factor(Effect.USER_SEASONAL, Effect.SO))

    @cached_property
    def bias(self) -> Floats:
        """Return the mean of a log-normal irregular times the level of the seasonal, which exp(trend) lacks."""
        irregular, fit = self.passes.c.c13.array, self.passes.c.c15
        if fit is not None:
            irregular = irregular - np.log(fit.calendar.values[self._rows])
        level = henderson_average(2 * self.settings.seasonal_period - 1, 4.5, self.options.true7term)(self.seasonal)
        bias: Floats = np.exp(irregular @ irregular / (2 * len(irregular))) * level
        return bias

    def projected_seasonal(self) -> Floats:
        """Return the factors of the year after the span. Past the forecasts, each moves on by half its last change."""
        cycle, stop = self.settings.seasonal_period, self.observed.stop
        if len(self.seasonal) >= stop + cycle:
            return self.seasonal[stop : stop + cycle]
        d10 = self.passes.d.d10.array
        ahead = self.unlogged(d10[-cycle:] + (d10[-cycle:] - d10[-2 * cycle : -cycle]) / 2)
        return np.concatenate([self.seasonal[stop:], ahead])[:cycle]

    @cached_property
    def _with_outliers(self) -> Floats:
        """Return the adjusted series before `x11.final` takes anything out."""
        if self.options.type == "summary":
            length = None if self.spec.transform.adjust == "none" else self.priors.length
            return self.remove(self.original, self._cut(self.effects.mode.combine(self.priors.permanent, length)))
        if self.settings.mode == "pseudoadd":
            adjusted = self.original - self.trend * (self.seasonal - 1)
        else:
            adjusted = self.remove(self.original, self.seasonal)
        return self.remove(adjusted, self.calendar, self._cut(self.priors.permanent))

    @cached_property
    def irregular(self) -> Floats:
        """Return what is left of the adjusted series without the trend, the outliers and the temporary priors."""
        return self.remove(self._with_outliers, self.trend, self._not_irregular)

    @cached_property
    def _not_irregular(self) -> Floats | None:
        outliers = self._factor(Effect.LS, Effect.AO, Effect.TC, Effect.USER)
        return self.effects.mode.combine(outliers, self._cut(self.priors.temporary))

    @property
    def prior_effects(self) -> Floats | None:
        """Return the factor of all that was taken out and is neither seasonal nor calendar."""
        return self.effects.mode.combine(self._not_irregular, self._cut(self.priors.permanent))

    @property
    def d10(self) -> Floats:
        """Return the seasonal factors, which go on for a year past the span if there are no forecasts."""
        has_forecasts = len(self.seasonal) > self.observed.stop
        return self.seasonal if has_forecasts else np.concatenate([self.seasonal, self.projected_seasonal()])

    @cached_property
    def d11(self) -> Floats:
        """Return the seasonally adjusted series."""
        return self.remove(self._with_outliers, self._cut(self.frame_final))

    @cached_property
    def d12(self) -> Floats:
        """Return the trend with the level shifts that the adjusted series keeps."""
        kinds = (Effect.LS, Effect.TC) if self.spec.regression.trendtc else (Effect.LS,)
        temporary = self.priors.temporary if self.spec.transform.temppriortrend else None
        return self.restore(self.trend, self._kept(*kinds), self._cut(temporary))

    @cached_property
    def d13(self) -> Floats:
        """Return the irregular with the additive outliers, and the temporary changes that are not in the trend."""
        kinds = (Effect.AO,) if self.spec.regression.trendtc else (Effect.AO, Effect.TC)
        return self.restore(self.irregular, self._factor(*kinds))

    @property
    def d16(self) -> Floats:
        """Return the seasonal and calendar factors together."""
        return self.restore(self.d10, self.d18)

    @property
    def d18(self) -> Floats:
        """Return the calendar factors at the dates of D10."""
        return self.effects.or_neutral(self.frame_calendar, self.series(self.d10).span)

    @cached_property
    def e1(self) -> Floats:
        """Return the original without its irregulars of weight zero, additive outliers and temporary changes."""
        return self.remove(self.original, self.remove(self.irregular, self.e3), self._factor(Effect.AO, Effect.TC))

    @cached_property
    def e2(self) -> Floats:
        """Return the adjusted series without those either: the trend stands in for a value of weight zero."""
        temporary = None if self.spec.transform.temppriortrend else self.priors.temporary
        expected = self.restore(self.d12, self._cut(temporary))
        return np.where(self.passes.c.c17.array > 0, self.remove(self.d11, self._kept(Effect.AO, Effect.TC)), expected)

    @cached_property
    def e3(self) -> Floats:
        """Return the irregular without its values of weight zero."""
        return np.where(self.passes.c.c17.array > 0, self.irregular, self.effects.mode.neutral)
