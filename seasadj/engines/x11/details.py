"""What X-11 tells the diagnostics and the studies, in terms of its own tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from seasadj.engines.details import Details, ExtendedFactors, ModifiedSeries, Quality, StudyLengths
from seasadj.engines.x11.decomposition import Decomposition
from seasadj.engines.x11.quality import quality
from seasadj.engines.x11.weights import TREND_TERMS, default_ic_ratio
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
    """The details of a run of X-11. `regressed` says whether the spec has an x11regression block."""

    def __init__(self, parts: Decomposition, tables: Mapping[str, Series], *, regressed: bool) -> None:
        self.parts, self._tables, self._regressed = parts, tables, regressed

    @cached_property
    def statistics(self) -> dict[str, Any]:
        return quality(self.parts)

    @cached_property
    def seasonal_filters(self) -> list[str] | None:
        return _filters_used(self.parts) if self.parts.settings.seasonal else None

    def extended(self) -> ExtendedFactors:
        return ExtendedFactors(self._tables["d11"], self._tables["d10"], self._tables["d16"])

    def preadjusted(self) -> Series:
        if not self._regressed:
            return self._tables["b1"]
        d1 = self._tables["d1"]
        return d1.with_values(self.parts.restore(d1.values, self._tables["c20"].values))

    def own_irregular(self) -> Series:
        return self._tables["ira"]

    def modified(self) -> ModifiedSeries:
        return ModifiedSeries(self._tables["e1"], self._tables["e2"], self._tables["e3"])

    def downweighted(self) -> Series:
        return self._tables["d1"]

    def downweighted_adjusted(self) -> Series:
        d1 = self._tables["d1"]
        values = np.exp(d1.values) if self.parts.settings.mode == "logadd" else d1.values
        return d1.with_values(self.parts.remove(values, self._tables["ars"].values))

    def ic_ratio(self, *, as_chosen: bool) -> float:
        options, period = self.parts.options, self.parts.settings.period
        lengths = self.parts.passes.trend_lengths if as_chosen and not options.trendma else ()
        last = next((terms for terms in reversed(lengths) if terms != TREND_TERMS[period][1]), options.trendma)
        return options.trendic or default_ic_ratio(last if period > 4 else None, period)

    def quality(self) -> Quality:
        return Quality(self.statistics.get("q"), self.statistics.get("m7"))

    def study_lengths(self) -> StudyLengths:
        used = self.seasonal_filters or ()
        return _STUDY_LENGTHS[next((name for name in reversed(_STUDY_LENGTHS) if name in used), "stable")]

    def sliding_span_options(self) -> Mapping[str, object]:
        """As in Census, the spans take the 3×5 filter, whichever one the whole series chose."""
        options = self.parts.options
        automatic = "msr" in options.seasonalma and not options.finalseasonalma
        return {"x11regression.span": None} | ({"x11.finalseasonalma": "s3x5"} if automatic else {})


def _filters_used(parts: Decomposition) -> list[str]:
    """For the final factors, by month."""
    settings, count = parts.settings, len(parts.span)
    automatic = {"msr": parts.passes.chosen_filter or "s3x5", "x11default": "s3x5"}
    used = []
    for month, name in enumerate(settings.filters):
        years = len(range((month - parts.span.start.ordinal) % settings.period, count, settings.period))
        average = settings.second_averages[month] if name != "msr" else None
        short = count < 5 * settings.period and not settings.sfshort
        too_few = average is not None and (years < average.fewest_values or years <= average.half_length)
        used.append("stable" if short or too_few else automatic.get(name, name))
    return used
