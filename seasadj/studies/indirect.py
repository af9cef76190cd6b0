"""This module adjusts a composite indirectly, as the aggregate of its adjusted components."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import reduce

import numpy as np

from seasadj.adjustment import Adjustment, Table
from seasadj.adjustment.studies import CompositeComparison, Discrepancy, Roughness
from seasadj.diagnostics.seasonality import qs_test
from seasadj.diagnostics.tested import SeriesToTest, computed_series
from seasadj.engines.components import Components
from seasadj.errors import DataError, Notice, SeasadjError
from seasadj.numerics.henderson import TREND_TERMS, default_ic_ratio, henderson_average
from seasadj.postprocess.extended import ExtendedAdjustment
from seasadj.postprocess.force import forced_columns, forced_tables
from seasadj.readers.inputs import Part
from seasadj.regarima.regressor import Effect
from seasadj.spec.blocks.force import ForceSpec
from seasadj.timeseries import Floats, Series, Span

_OPERATIONS = {"none": np.add, "add": np.add, "sub": np.subtract, "mult": np.multiply, "div": np.divide}
_COLUMNS = ("adjusted", "trend", "seasonal", "calendar", "irregular")
_RECENT_YEARS = 3


def combined(parts: Sequence[Part], values: Sequence[Floats]) -> Floats:
    """Aggregate the weighted components from left to right. One that multiplies or divides does so to all before it."""
    total = np.zeros(len(values[0]))
    for part, of_part in zip(parts, values, strict=True):
        total = _OPERATIONS[part.spec.series.comptype](total, part.spec.series.compwt * of_part)
    return total


@contextmanager
def naming(part: Part) -> Iterator[None]:
    """Name this component in any error."""
    try:
        yield
    except SeasadjError as error:
        place = error.place or part.spec.place(error.option)
        cause = f"Component {part.name}: {error.cause}"
        raise type(error)(cause, error.cure, place=place, option=error.option) from None


def not_studied(code: str, error: SeasadjError) -> Notice:
    """Return the warning that a study, which the direct adjustment has, fails on the indirect one."""
    return Notice(code, f"The indirect adjustment was left out. {error.cause}. {error.cure or 'Study the parts'}.")


class _AdjustedComponent(ExtendedAdjustment):
    """An _AdjustedComponent gives the series of one component that the indirect adjustment aggregates."""

    def factor(self, *kinds: Effect) -> Floats | None:
        """Return the factor of these regression effects, or None if the component has none of them."""
        if not any(kind in self.prepared.effects for kind in kinds):
            return None
        return self.mode.from_effect(self.prepared.effect(*kinds, over=self.span))

    def without_final(self, *factors: Floats) -> Floats:
        """Return the original less these factors and what the adjusted series lacks besides seasons and calendar."""
        return self.original_without(self.factor(*self.components.final), self.permanent, *factors)

    def without_outliers(self, *kinds: Effect) -> Floats:
        """Return the original less those of these outliers that stay in the adjusted series."""
        return self.original_without(self.factor(*(kind for kind in kinds if kind not in self.components.final)))

    def without_extremes(self) -> Floats:
        """Return the original less the additive outliers, temporary changes and the engine's extreme values."""
        modified = self.components.details.modified()
        return modified.original.over(self.span) if modified else self.without_outliers(Effect.AO, Effect.TC)

    def prior_adjusted(self) -> Floats:
        """Return the original less all its prior factors."""
        return self.original_without(self.prepared.priors.over(self.prepared.priors.total, self.span))

    def forced(self) -> Floats:
        """Return the adjusted series, as forced to its yearly totals if this run forced it."""
        forced, frozen = self.components.forced, self.components.details.frozen_run()
        return forced.over(self.span) if forced and not frozen else self.adjusted


class IndirectAdjustment:
    """An IndirectAdjustment decomposes a composite by aggregating its adjusted components.

    Each factor is what separates two aggregates, one with that effect and one without, in the mode of the direct
    adjustment. The arrays run over `span`, which has the forecasts and backcasts that all the components have.
    """

    def __init__(self, direct: Adjustment, primary: Components, adjusted_components: Sequence[Adjustment]) -> None:
        self.direct, self.primary, self.mode = direct, primary, primary.mode
        self.components = [_AdjustedComponent(r.prepared, r.engines[r.spec.engines[0]]) for r in adjusted_components]
        self.span = reduce(Span.overlap, (component.span for component in self.components))
        self.observed = self.span.rows(direct.prepared.span)
        self.original = self.aggregate(lambda c: c.original)
        self.adjusted = self.aggregate(lambda c: c.adjusted)
        if self.mode.multiplicative and (not_positive := self.adjusted[self.observed] <= 0).any():
            date = direct.prepared.span.start + int(not_positive.argmax())
            cause = f"The indirect adjustment is not positive in {date}, so it has no multiplicative factors"
            raise DataError(cause, "Adjust the composite additively", option="composite")
        without_calendar = self.aggregate(lambda c: c.without_final(c.calendar))
        self.seasonal = self.mode.remove(without_calendar, self.adjusted)
        self.calendar = self.mode.remove(self.aggregate(lambda c: c.without_final()), without_calendar)
        self.level_shifts = self.factor(lambda c: c.without_outliers(Effect.LS))
        # The trend is smoothed from the adjusted series less its extreme values and, with indoutlier, its level shifts.
        shifts = self.level_shifts if direct.spec.composite and direct.spec.composite.indoutlier else None
        modified, self.extremes = self.adjusted.copy(), self.factor(lambda c: c.without_extremes())
        modified[self.observed] = self.mode.remove(modified[self.observed], self.extremes[self.observed])
        self.smoothed = self._henderson(self.mode.remove(modified, shifts))
        self.trend = self.mode.restore(self.smoothed, shifts)
        self.irregular = self.mode.remove(self.adjusted, self.trend)
        self.forced = self._force(direct.spec.force) if direct.spec.force else {}

    def aggregate(self, values_of: Callable[[_AdjustedComponent], Floats]) -> Floats:
        """Return the aggregate of one series of each component."""
        values = [values_of(component)[component.span.rows(self.span)] for component in self.components]
        return combined(self.direct.prepared.inputs.parts, values)

    def factor(self, without_effect: Callable[[_AdjustedComponent], Floats]) -> Floats:
        """Return an effect's factor in the composite, given each component without that effect."""
        return self.mode.remove(self.original, self.aggregate(without_effect))

    def _henderson(self, values: Floats) -> Floats:
        """Apply Henderson's filter of the usual length, with the end weights that the direct adjustment last used."""
        frequency, engines = self.span.frequency, self.direct.engines.values()
        ratios = (components.details.ic_ratio(as_chosen=components is self.primary) for components in engines)
        ratio = next(filter(None, ratios), default_ic_ratio(None, frequency))
        return henderson_average(TREND_TERMS[frequency].usual, ratio)(values)

    def _force(self, options: ForceSpec) -> dict[str, Series]:
        """Force the aggregate or, without indforce, aggregate the forced components."""
        start = self.span.start
        target = Series(start, self.aggregate(lambda c: c.target(options.target)))
        given = None if options.indforce else Series(start, self.aggregate(lambda c: c.forced()))
        return forced_tables(options, self.direct.prepared, Series(start, self.adjusted), target, self.mode, given)

    def as_components(self) -> Components:
        """Return the adjustment over the span in the form of an engine's, without projected factors."""
        adjusted, trend, seasonal, calendar, irregular = (getattr(self, name)[self.observed] for name in _COLUMNS)
        span, unknown = self.direct.prepared.span, np.full(self.span.year_length, np.nan)
        return Components(span, self.mode, adjusted, trend, seasonal, calendar, irregular, unknown, unknown)

    def table(self) -> Table:
        """Return components.indirect.csv."""
        prepared = self.direct.prepared
        return {
            "date": prepared.span.labels(),
            "original": prepared.original.values,
            **{name: getattr(self, name)[self.observed] for name in _COLUMNS},
            **forced_columns(self.forced, prepared.span),
        }

    def comparison(self) -> CompositeComparison:
        """Compare the indirect adjusted series with the direct one over the span."""
        prepared, direct, indirect = self.direct.prepared, self.primary.adjusted, self.adjusted[self.observed]
        unit, scale = ("percent", 100) if self.mode.multiplicative else ("data", 1)
        sizes = np.abs(scale * (self.mode.remove(indirect, direct) - self.mode.neutral))
        date, opposite = prepared.span.start + int(sizes.argmax()), int((np.diff(direct) * np.diff(indirect) < 0).sum())
        tested = computed_series(prepared, self.primary, self.direct.spec.spectrum)
        return CompositeComparison(
            Discrepancy(unit, float(sizes.mean()), float(sizes.max()), date, opposite),
            direct=self._roughness(direct, self._direct_smoothed(tested), tested),
            indirect=self._roughness(indirect, self.smoothed[self.observed], tested),
        )

    def _direct_smoothed(self, tested: SeriesToTest) -> Floats:
        """Smooth the direct adjusted series as the indirect one is smoothed, without outliers and extreme values."""
        prepared, modified = self.direct.prepared, self.primary.details.downweighted_adjusted()
        if modified is None:
            return self._henderson(tested.levels["robust_adjusted"] - prepared.constant)
        return self._henderson(modified.values)[modified.span.rows(prepared.span)] - prepared.constant

    def _roughness(self, adjusted: Floats, smoothed: Floats, tested: SeriesToTest) -> Roughness:
        firsts = (0, -_RECENT_YEARS * self.span.year_length)
        r1, recent_r1 = (float((np.diff(adjusted[first:]) ** 2).mean()) for first in firsts)
        r2, recent_r2 = (float(self.mode.remove(adjusted, smoothed)[first:].var()) for first in firsts)
        qs = qs_test(adjusted, self.span.seasonal_period, tested.qs_differences, tested.noise, tested.skipped)
        return Roughness(r1, r2, recent_r1, recent_r2, qs)
