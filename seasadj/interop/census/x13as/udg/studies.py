"""This module gives the keys of the revision history, the sliding spans and a composite's indirect adjustment."""

import math
from itertools import product
from statistics import median

import numpy as np

from seasadj.adjustment import Adjustment, Table
from seasadj.adjustment.studies import INDIRECT, CompositeComparison, History, QuantityRevisions, SlidingSpans
from seasadj.interop.census.x13as.udg.seasonality import qs_value
from seasadj.interop.census.x13as.udg.values import Entries, dates, exact, listed, rounded, season, yes_no
from seasadj.spec.blocks.history import HistorySpec
from seasadj.spec.blocks.slidingspans import SlidingSpansSpec
from seasadj.timeseries import Period

_REVISED = {"adjusted": "r01", "change": "r02", "trend": "r04", "trend_change": "r05", "seasonal": "r06"}


def entries(result: Adjustment) -> Entries:
    spec = result.spec
    yield "history", yes_no(result.history)
    yield "historysa", yes_no(result.history and spec.history and "sadj" in spec.history.estimates)
    if result.history is not None and spec.history is not None:
        yield from _history(result.history, spec.history, result.prepared.span.end)
    yield "sspans", yes_no(result.sliding_spans)
    if result.sliding_spans is not None and spec.slidingspans is not None:
        yield from _sliding_spans(result.sliding_spans, spec.slidingspans)
        yield from _unstable_dates(result.tables["slidingspans"], result.sliding_spans, spec.slidingspans)
    if result.composite is not None:
        yield "indirect", len(result.prepared.inputs.parts)
        yield from _composite(result.composite)


def _history(history: History, options: HistorySpec, end: Period) -> Entries:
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
            yield from _revisions(prefix, revisions[quantity], end.frequency)
    if INDIRECT in history.methods:
        yield "historyindsa", "yes"
        yield from _revisions("r03", history.methods[INDIRECT].revisions["adjusted"], end.frequency)
    if errors := history.squared_forecast_errors:
        yield "nfctlag", len(errors)
        yield "rvfcstlag", listed(errors)
        # The forecasts from the last dates have no outcome yet.
        counts = {lead: min(len(history.dates), end - history.dates.start - lead + 1) for lead in errors}
        yield "meanssfe", exact(*(errors[lead] / count if count > 0 else None for lead, count in counts.items()))
        yield "transformfcst", yes_no(options.transformfcst)


def _revisions(prefix: str, revisions: QuantityRevisions, frequency: int) -> Entries:
    yield f"{prefix}.lag00.aar.all", exact(revisions.mean)
    for number, mean in enumerate(revisions.by_period, 1):
        if mean is not None:
            yield f"{prefix}.lag00.aar.p{number:02d}", f"{season(number, frequency)} {exact(mean)}"
    for count, (year, mean) in enumerate(revisions.by_year.items(), 1):
        yield f"{prefix}.lag00.aar.y{count:02d}", f"{year} {exact(mean)}"
    if sizes := sorted(abs(value) for value in revisions.values.values.tolist() if not math.isnan(value)):
        lower, upper = sizes[: (len(sizes) + 1) // 2], sizes[len(sizes) // 2 :]
        hinges = {"min": sizes[0], "25p": median(lower), "med": median(sizes), "75p": median(upper), "max": sizes[-1]}
        yield from ((f"{prefix}.lag00.hinge.{name}", exact(size)) for name, size in hinges.items())
    for lag, mean in revisions.by_lag.items():
        yield f"{prefix}.lag{lag:02d}.aar.all", exact(mean)


def _sliding_spans(study: SlidingSpans, options: SlidingSpansSpec) -> Entries:
    first = study.spans[0]
    yield "ssa", listed((len(study.spans), len(first), first.start.number, first.start.year))
    yield "sscut", rounded(2, options.cutseas, options.cuttd, options.cutseas, options.cutchng, options.cutchng)
    yield "ssdiff", yes_no(study.primary.unit == "data")


def _unstable_dates(table: Table, study: SlidingSpans, options: SlidingSpansSpec) -> Entries:
    """Yield for each quantity the count of flagged dates, and by month and year that count with the mean MPD."""
    yield "s2.pct", yes_no(study.primary.flagged)
    if not study.primary.flagged:
        return
    span = study.primary.values.span
    numbers, years = (np.array([getattr(period, name) for period in span]) for name in ("number", "year"))
    parts = {f"p{k:02d}": (season(k, span.frequency), numbers == k) for k in range(1, span.frequency + 1)}
    parts |= {f"y{k:02d}": (str(year), years == year) for k, year in enumerate(np.unique(years), 1)}
    quantities = {
        "a": ("mpd", options.cutseas),
        "c": ("adjusted_mpd", options.cutseas),
        "d": ("change_mpd", options.cutchng),
        "e": ("yearly_change_mpd", options.cutchng),
    }
    methods = {"": next(iter(study.methods))} | ({"i": INDIRECT} if INDIRECT in study.methods else {})
    for (mark, method), (quantity, (column, cut)) in product(methods.items(), quantities.items()):
        letter, mpd = quantity + mark, np.array(table[column], dtype=np.float64)[np.array(table["engine"]) == method]
        known, flagged = ~np.isnan(mpd), mpd >= cut
        if not known.any():
            continue
        yield f"s2.{letter}.per", f"{flagged.sum()} {known.sum()} {100 * flagged.sum() / known.sum():.3f}"
        for key, (label, rows) in parts.items():
            mean = float(mpd[rows & known].mean()) if (rows & known).any() else 0.0
            yield f"s3.{letter}.brk.{key}", f"{label} {flagged[rows].sum()} {exact(mean)}"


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
