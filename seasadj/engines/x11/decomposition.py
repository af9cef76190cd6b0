"""From X-11's passes to its final tables: the regression effects and prior factors go back in."""

from typing import TYPE_CHECKING

import numpy as np

from seasadj.engines.effects import Effects
from seasadj.engines.x11.filters_kernel import centred
from seasadj.engines.x11.passes_kernel import Passes
from seasadj.engines.x11.settings import Settings
from seasadj.engines.x11.weights import henderson_average
from seasadj.regarima.regressor import Effect
from seasadj.spec.blocks.x11 import X11Spec
from seasadj.support.lazy import cached_property
from seasadj.timeseries import Floats, Span

if TYPE_CHECKING:
    from seasadj.engines.x11.irregular_regression import IrregularRegression

_LOGS_OF = frozenset(("d8", "d9", "d10", "d12"))


class Decomposition:
    """Arrays run over the extended series, and include `transform.constant`.

    `trend` and `irregular` are X-11's own: without outliers, and so without level shifts.
    """

    def __init__(
        self,
        options: X11Spec,
        settings: Settings,
        effects: Effects,
        passes: Passes,
        regression: "IrregularRegression | None",
    ) -> None:
        prepared = effects.prepared
        self.options, self.settings, self.effects, self.passes = options, settings, effects, passes
        self.spec = prepared.spec
        self.span: Span = prepared.extended.span
        self.observed = self.span.rows(prepared.span)
        self.remove, self.restore = effects.mode.remove, effects.mode.restore
        self._rows = prepared.frame.rows(self.span)
        self.original = effects.original().values
        self._found_in_irregular = calendar = regression.calendar if regression else None
        self.whole_calendar = effects.mode.combine(effects.calendar(holidays=not self.options.keepholiday), calendar)
        source = regression or prepared.prior_calendar
        if self.options.keepholiday and source and (holidays := source.tables.get("xhl")):
            assert self.whole_calendar is not None
            self.whole_calendar = self.remove(self.whole_calendar, holidays.values)
        self.calendar = self._cut(self.whole_calendar)
        self.seasonal = self._seasonal()
        self.trend = self._trend()

    def table(self, name: str) -> Floats:
        """One that the passes filled. Under logadd, those that Census prints as factors are not logs."""
        row: Floats = self.passes.tables["bcd".index(name[0]), int(name[1:])]
        return np.exp(row) if self.settings.mode == "logadd" and name in _LOGS_OF else row

    def factor(self, *kinds: Effect) -> Floats | None:
        return self._cut(self.effects.factor(*kinds))

    def _cut(self, factor: Floats | None) -> Floats | None:
        return None if factor is None else factor[self._rows]

    def _seasonal(self) -> Floats:
        """D10."""
        given = None if self.settings.mode == "pseudoadd" else self.factor(Effect.USER_SEASONAL, Effect.SO)
        factors = self.restore(self.table("d10"), given)
        if given is not None and self.options.centerseasonal:
            phase = self.span.start.number - 1
            return centred(factors, self.settings.second_averages, phase, self.settings.multiplicative)
        return factors

    def _trend(self) -> Floats:
        trend = self.table("d12")
        return trend * self.bias if self.settings.mode == "logadd" else trend

    @cached_property
    def bias(self) -> Floats:
        """The mean of a log-normal irregular and of the seasonal, which exp(trend) lacks."""
        irregular = self.table("c13")
        if self._found_in_irregular is not None:
            irregular = irregular - np.log(self._found_in_irregular[self._rows])
        level = henderson_average(2 * self.settings.period - 1, 4.5, self.settings.true7term)(self.seasonal)
        bias: Floats = np.exp(irregular @ irregular / (2 * len(irregular))) * level
        return bias

    def projected_seasonal(self) -> Floats:
        """The year after the span. Past the forecasts, each factor moves on by half its last change."""
        period, stop = self.settings.period, self.observed.stop
        if len(self.seasonal) >= stop + period:
            return self.seasonal[stop : stop + period]
        own: Floats = self.passes.tables[2, 10]
        ahead = own[-period:] + (own[-period:] - own[-2 * period : -period]) / 2
        if self.settings.mode == "logadd":
            ahead = np.exp(ahead)
        return np.concatenate([self.seasonal[stop:], ahead])[:period]

    @cached_property
    def with_outliers(self) -> Floats:
        """The adjusted series before `final` takes anything out."""
        priors = self.effects.prepared.priors
        if self.settings.summary:
            length = None if self.spec.transform.adjust == "none" else priors.length
            return self.remove(self.original, self._cut(self.effects.mode.combine(priors.permanent, length)))
        if self.settings.mode == "pseudoadd":
            adjusted = self.original - self.trend * (self.seasonal - 1)
        else:
            adjusted = self.remove(self.original, self.seasonal)
        return self.remove(self.remove(adjusted, self.calendar), self._cut(priors.permanent))

    @cached_property
    def final(self) -> Floats | None:
        """Over the frame."""
        return self.effects.factor(*map(Effect, self.options.final))

    @cached_property
    def adjusted(self) -> Floats:
        """D11."""
        return self.remove(self.with_outliers, self._cut(self.final))

    @cached_property
    def full_trend(self) -> Floats:
        """D12."""
        kinds = (Effect.LS, Effect.TC) if self.spec.regression.trendtc else (Effect.LS,)
        trend = self.restore(self.trend, self.factor(*(kind for kind in kinds if kind not in self.options.final)))
        return self.restore(trend, self._temporary if self.spec.transform.temppriortrend else None)

    @cached_property
    def irregular(self) -> Floats:
        return self.remove(self.remove(self.with_outliers, self.trend), self._not_irregular)

    @cached_property
    def full_irregular(self) -> Floats:
        """D13."""
        kinds = (Effect.AO,) if self.spec.regression.trendtc else (Effect.AO, Effect.TC)
        return self.restore(self.irregular, self.factor(*kinds))

    @property
    def _temporary(self) -> Floats | None:
        return self._cut(self.effects.prepared.priors.temporary)

    @cached_property
    def _not_irregular(self) -> Floats | None:
        return self.effects.mode.combine(self.factor(Effect.LS, Effect.AO, Effect.TC, Effect.USER), self._temporary)

    @cached_property
    def prior_effects(self) -> Floats | None:
        """All that was taken out and is neither seasonal nor calendar."""
        return self.effects.mode.combine(self._not_irregular, self._cut(self.effects.prepared.priors.permanent))

    @cached_property
    def modified_irregular(self) -> Floats:
        """E3: without the values of weight zero."""
        return np.where(self.table("c17") > 0, self.irregular, float(self.settings.multiplicative))

    @cached_property
    def _extremes(self) -> Floats:
        return self.remove(self.irregular, self.modified_irregular)

    @cached_property
    def modified_original(self) -> Floats:
        """E1."""
        return self.remove(self.remove(self.original, self._extremes), self.factor(Effect.AO, Effect.TC))

    @cached_property
    def modified_adjusted(self) -> Floats:
        """E2."""
        kept = self.factor(*(kind for kind in (Effect.AO, Effect.TC) if kind not in self.options.final))
        expected = self.restore(self.full_trend, None if self.spec.transform.temppriortrend else self._temporary)
        return np.where(self.table("c17") > 0, self.remove(self.adjusted, kept), expected)
