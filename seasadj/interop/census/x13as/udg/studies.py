"""This module gives the keys of the revision history, the sliding spans and a composite's indirect adjustment."""

import math

import numpy as np

from seasadj.adjustment import Adjustment, Table
from seasadj.adjustment.studies import CompositeComparison, History, QuantityRevisions, SlidingSpans
from seasadj.interop.census.x13as.udg.seasonality import qs_value
from seasadj.interop.census.x13as.udg.values import Entries, dates, exact, listed, rounded, season, yes_no
from seasadj.spec.blocks.history import HistorySpec
from seasadj.spec.blocks.slidingspans import SlidingSpansSpec

_REVISED = {"adjusted": "r01", "change": "r02", "trend": "r04", "trend_change": "r05", "seasonal": "r06"}
# Census's letter for each quantity of the sliding spans, with its name and its column.
_COMPARED = {
    "a": ("seasonal", "mpd"),
    "c": ("adjusted", "adjusted_mpd"),
    "d": ("change", "change_mpd"),
    "e": ("yearly_change", "yearly_change_mpd"),
}


def entries(result: Adjustment) -> Entries:
    spec, frequency = result.spec, result.prepared.span.frequency
    yield "history", yes_no(result.history)
    yield "historysa", yes_no(result.history and spec.history and "sadj" in spec.history.estimates)
    if result.history is not None and spec.history is not None:
        yield from _history(result.history, spec.history, frequency)
    yield "sspans", yes_no(result.sliding_spans)
    if result.sliding_spans is not None and spec.slidingspans is not None:
        yield from _sliding_spans(result.sliding_spans, spec.slidingspans)
        yield from _unstable_dates(result.tables["slidingspans"], result.sliding_spans)
    if result.composite is not None:
        yield "indirect", len(result.prepared.inputs.parts)
        yield from _composite(result.composite)


def _history(history: History, options: HistorySpec, frequency: int) -> Entries:
    revisions = history.primary.revisions if history.primary else {}
    yield "revspan", dates(history.dates)
    if revisions:
        yield "historytarget", options.target
    for name, lags in (("sa", options.sadjlags), ("trn", options.trendlags)):
        yield f"n{name}lag", len(lags)
        yield f"n{name}lags", listed(lags) if lags else None
    if history.primary is not None:
        yield "r01.aarmode", "percent" if history.primary.unit == "percent" else "difference"
    for quantity, prefix in _REVISED.items():
        if quantity in revisions:
            yield from _revisions(prefix, revisions[quantity], frequency)
    if errors := history.squared_forecast_errors:
        yield "nfctlag", len(errors)
        yield "rvfcstlag", listed(errors)
        yield "transformfcst", yes_no(options.transformfcst)


def _revisions(prefix: str, revisions: QuantityRevisions, frequency: int) -> Entries:
    yield f"{prefix}.lag00.aar.all", exact(revisions.mean)
    for number, mean in enumerate(revisions.by_period, 1):
        if mean is not None:
            yield f"{prefix}.lag00.aar.p{number:02d}", f"{season(number, frequency)} {exact(mean)}"
    for count, (year, mean) in enumerate(revisions.by_year.items(), 1):
        yield f"{prefix}.lag00.aar.y{count:02d}", f"{year} {exact(mean)}"
    for lag, mean in revisions.by_lag.items():
        yield f"{prefix}.lag{lag:02d}.aar.all", exact(mean)


def _sliding_spans(study: SlidingSpans, options: SlidingSpansSpec) -> Entries:
    first = study.spans[0]
    yield "ssa", listed((len(study.spans), len(first), first.start.number, first.start.year))
    yield "sscut", rounded(2, options.cutseas, options.cuttd, options.cutseas, options.cutchng, options.cutchng)
    yield "ssdiff", yes_no(study.primary.unit == "data")


def _unstable_dates(table: Table, study: SlidingSpans) -> Entries:
    """Yield for each quantity how many dates are flagged, of how many, and their percentage."""
    yield "s2.pct", yes_no(study.primary.flagged)
    rows = len(table["date"]) // len(study.methods)  # the primary engine's come first
    for letter, (quantity, column) in _COMPARED.items():
        if (share := study.primary.flagged.get(quantity)) is not None:
            compared = np.count_nonzero(~np.isnan(np.array(table[column][:rows], dtype=np.float64)))
            yield f"s2.{letter}.per", f"{round(share * compared / 100)} {compared} {share:.3f}"


def _composite(comparison: CompositeComparison) -> Entries:
    """Yield by how many per cent the indirect adjustment is smoother, over the span and over its last three years."""
    _, direct, indirect = comparison
    yield "qsindsadj", qs_value(indirect.qs)
    yield "qssindsadj", qs_value(indirect.qs.recent)
    for name in ("r1", "r2"):
        pairs = [(getattr(direct, field), getattr(indirect, field)) for field in (name, f"recent_{name}")]
        ratios = [ours / theirs if theirs else math.nan for theirs, ours in pairs]
        yield f"{name}mse", rounded(3, *(100 * (1 - ratio) for ratio in ratios))
        yield f"{name}rmse", rounded(3, *(100 * (1 - math.sqrt(ratio)) for ratio in ratios))
