"""This module answers the questions of the diagnostics and the studies from X-11's tables."""

from collections.abc import Mapping

from seasadj.engines.details import Details, ExtendedFactors, ModifiedSeries, Quality, StudyLengths
from seasadj.engines.x11.decomposition import Decomposition
from seasadj.engines.x11.quality import QualityStatistics, quality_statistics
from seasadj.numerics.henderson import TREND_TERMS, default_ic_ratio
from seasadj.support.lazy import cached_property
from seasadj.timeseries import Series

# Census's lengths by the longest seasonal filter, which rise with it.
_STUDY_LENGTHS = {
    "stable": StudyLengths(6, None, spans_start_with_year=False),
    "s3x1": StudyLengths(6, 6),
    "s3x3": StudyLengths(6, 7),
    "s3x5": StudyLengths(8, 8),
    "s3x9": StudyLengths(12, 11),
    "s3x15": StudyLengths(18, 17, spans_start_with_year=False),
}


class X11Details(Details):
    """X11Details describe one run of X-11. `regressed` says whether the spec has an x11regression block."""

    def __init__(self, x11: Decomposition, *, regressed: bool) -> None:
        self.x11, self._regressed = x11, regressed

    @cached_property
    def statistics(self) -> QualityStatistics | None:
        """Return M1 to M11, Q and the tests of seasonality."""
        return quality_statistics(self.x11)

    @cached_property
    def seasonal_filters(self) -> list[str] | None:
        """Return the filter behind each month's final factors, which is the stable one where the years are too few."""
        settings, span = self.x11.settings, self.x11.span
        if not settings.has_seasonal:
            return None
        automatic = {"msr": self.x11.passes.d.d10_filter.name, "x11default": "s3x5"}
        used, short = [], len(span) < settings.fewest_to_move
        for month, name in enumerate(settings.filters):
            years = len(range((month - span.start.ordinal) % span.seasonal_period, len(span), span.seasonal_period))
            average = settings.second_averages[month] if name != "msr" else None
            too_few = average is not None and (years < average.fewest_values or years <= average.half_length)
            used.append("stable" if short or too_few else automatic.get(name, name))
        return used

    def extended(self) -> ExtendedFactors:
        x11 = self.x11
        return ExtendedFactors(x11.less_constant(x11.d11), x11.series(x11.d10), x11.series(x11.d16))

    def preadjusted(self) -> Series:
        x11, c = self.x11, self.x11.passes.c
        if not self._regressed:
            return x11.passes.preadjusted
        return x11.series(x11.restore(x11.unlogged(c.d1.array), x11.unlogged(c.c20.array)))

    def own_irregular(self) -> Series:
        return self.x11.series(self.x11.irregular)

    def modified(self) -> ModifiedSeries:
        x11 = self.x11
        return ModifiedSeries(x11.less_constant(x11.e1), x11.less_constant(x11.e2), x11.series(x11.e3))

    def downweighted(self) -> Series:
        return self.x11.series(self.x11.passes.c.d1.array)

    def downweighted_adjusted(self) -> Series:
        x11 = self.x11
        return x11.series(x11.remove(x11.unlogged(x11.passes.c.d1.array), x11.own_seasonal))

    def ic_ratio(self, *, as_chosen: bool) -> float:
        options, frequency = self.x11.options, self.x11.span.frequency
        filters = self.x11.passes.trend_filters if as_chosen and not options.trendma else ()
        last = next((f.terms for f in reversed(filters) if f.terms != TREND_TERMS[frequency].usual), options.trendma)
        return options.trendic or default_ic_ratio(last if frequency > 4 else None, frequency)

    def quality(self) -> Quality:
        return Quality(self.statistics.q, self.statistics.m.m7) if self.statistics else Quality()

    def study_lengths(self) -> StudyLengths:
        used = self.seasonal_filters or ()
        return _STUDY_LENGTHS[next((name for name in reversed(_STUDY_LENGTHS) if name in used), "stable")]

    def sliding_span_options(self) -> Mapping[str, object]:
        """Give the spans the 3×5 filter, as Census does, whichever one the whole series chose."""
        options = self.x11.options
        automatic = "msr" in options.seasonalma and not options.finalseasonalma
        return {"x11regression.span": None} | ({"x11.finalseasonalma": "s3x5"} if automatic else {})
