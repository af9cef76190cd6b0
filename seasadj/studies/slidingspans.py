"""The `slidingspans` block: how far the factors of overlapping spans differ (Findley and others 1990)."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from seasadj.engines.components import Components
from seasadj.engines.details import StudyLengths
from seasadj.errors import Notice, SpecError
from seasadj.pipeline.standard_tables import stacked
from seasadj.regarima.spans import unwindowed_span, windowed
from seasadj.result import Result
from seasadj.spec.blocks.slidingspans import SlidingSpansSpec
from seasadj.studies.history.track import by_year_and_period
from seasadj.studies.refit import Holding, Refitter
from seasadj.timeseries import Floats, Period, Series, Span

_MOST_SPANS = 4
_SHORTEST_YEARS = 3
_LONGEST_YEARS = 17


def sliding_spans(result: Result, variants: Mapping[str, Result]) -> Result:
    options = result.spec.slidingspans
    assert options is not None
    spans = choose_spans(result, options, result.primary.details.study_lengths()) if result.primary else []
    if not spans:
        cause = "the series is too short for two spans" if result.engines else "the spec has no engine"
        message = f"No sliding spans were compared, as {cause}. Set slidingspans.length, or remove the block."
        return result.adding(warnings=[Notice("spans_skipped", message)])
    dates = Span(spans[1].start, spans[-2].end)
    if options.start is not None:
        dates = Span(max(dates.start, options.start.resolve(dates.frequency, "slidingspans.start")), dates.end)
        if not len(dates):
            cause = f"The spans overlap until {dates.end}, and the comparison is to start in {dates.start}"
            raise SpecError(cause, "Give an earlier date, or leave it out", option="slidingspans.start")
    columns, summaries = {}, {}
    for label, source in {"": result, **variants}.items():
        for name, runs in _adjusted_spans(source, spans, options).items():
            columns[label or name], summaries[label or name] = _compare(runs, dates, options)
    found = {"spans": [[str(span.start), str(span.end)] for span in spans], **next(iter(summaries.values()))}
    return result.adding(
        tables={"slidingspans": stacked(dates, columns)}, diagnostics={"slidingspans": found | {"methods": summaries}}
    )


def choose_spans(result: Result, options: SlidingSpansSpec, lengths: StudyLengths) -> list[Span]:
    """A year apart, with the last at the end of the data; none if two don't fit."""
    whole = unwindowed_span(result.spec.series, result.prepared.inputs.series)
    period = whole.frequency
    length = options.length or _default_length(lengths.span_years, whole, options.numspans or _MOST_SPANS)
    fitting = (len(whole) - length) // period + 1
    count = options.numspans or min(fitting, _MOST_SPANS)
    if not 2 <= count <= fitting:
        return []
    start = whole.end + (1 - length - (count - 1) * period)
    if options.length is None and lengths.spans_start_with_year:
        # Census starts them with a year, or with the data.
        start = max(whole.start, Period.of(start.year, 1, period))
    return [Span(start + k * period, whole.end + (k + 1 - count) * period) for k in range(count)]


def _default_length(years: int | None, whole: Span, count: int) -> int:
    period = whole.frequency
    if years is not None:
        return years * period
    length = len(whole) - (count - 1) * period
    if length > _LONGEST_YEARS * period:
        return (_LONGEST_YEARS - (whole.end.number < period)) * period
    return length if length >= _SHORTEST_YEARS * period else _SHORTEST_YEARS * period + len(whole) % period


def _adjusted_spans(result: Result, spans: list[Span], options: SlidingSpansSpec) -> dict[str, list[Components]]:
    """By engine. A model that was fitted on part of the data is held, since a span may lie outside that part."""
    fit = result.prepared.fit
    held = options.fixmdl == "yes" or (fit is not None and fit.sample.model_span != fit.sample.span)
    changes: dict[str, object] = {"series.modelspan": None}
    for components in result.engines.values():
        changes |= components.details.sliding_span_options()
    refitter = Refitter(result, Holding(held, options.fixreg, options.fixx11reg), changes)
    if options.outlier != "keep":
        refitter.outliers = []
    if options.outlier == "yes":
        refitter.searched = len(spans[0])
    if fit is not None and not held:
        refitter.start, refitter.follows = None if options.fixmdl == "clear" else fit.restart, False
    vintages = list(refitter.vintages([windowed(result.spec.series, span) for span in spans]))
    return {name: [vintage.engines[name] for vintage in vintages] for name in result.engines}


def _compare(
    runs: list[Components], dates: Span, options: SlidingSpansSpec
) -> tuple[dict[str, Floats], dict[str, Any]]:
    def by_span(name: str, lag: int = 0) -> Floats:
        shifted = dates.widened(before=lag, after=-lag)
        return np.array([Series(run.span.start, getattr(run, name)).over(shifted) for run in runs])

    multiplicative, adjusted = runs[0].multiplicative, by_span("adjusted")
    in_per_cent = multiplicative or (options.additivesa == "percent" and np.fmin.reduce(adjusted, None) > 0)

    def changes(lag: int) -> Floats:
        before = by_span("adjusted", lag)
        before[:, :lag] = np.nan  # those dates are not compared
        return _spread((adjusted - before) * (100 / np.abs(before) if in_per_cent else 1.0), relative=False)

    factors = by_span("seasonal")
    mpd = _spread(factors if multiplicative or not in_per_cent else adjusted, in_per_cent)
    others = {
        "adjusted": (_spread(adjusted, in_per_cent), options.cutseas),
        "change": (changes(1), options.cutchng),
        "yearly_change": (changes(dates.frequency), options.cutchng),
        "calendar": (_spread(by_span("calendar"), multiplicative), options.cuttd),
    }
    columns = {f"span{k}": values for k, values in enumerate(factors, 1)} | {"mpd": mpd}
    columns |= {f"{name}_mpd": values for name, (values, _) in others.items()}
    summary = {"mpd": _hinges(mpd), "unit": "percent" if in_per_cent else "data", **by_year_and_period(mpd, dates)}
    if in_per_cent:
        limits = {"seasonal": (mpd, options.cutseas), **others}
        summary["flagged"] = {name: _share(values, cut) for name, (values, cut) in limits.items()}
    return columns, summary


def _spread(by_span: Floats, relative: bool) -> Floats:
    """From the lowest to the highest; NaN where fewer than two spans have the date."""
    lowest, highest = np.fmin.reduce(by_span), np.fmax.reduce(by_span)
    spread = 100 * (highest - lowest) / np.abs(np.where(lowest == 0, np.nan, lowest)) if relative else highest - lowest
    return np.where((by_span == by_span).sum(axis=0) > 1, spread, np.nan)


def _hinges(values: Floats) -> dict[str, float | None]:
    """Tukey's, as Census has them."""
    known = sorted(values[values == values].tolist())

    def middle(part: list[float]) -> float | None:
        return (part[len(part) // 2] + part[(len(part) - 1) // 2]) / 2 if part else None

    return {"median": middle(known), "p75": middle(known[len(known) // 2 :]), "max": middle(known[-1:])}


def _share(values: Floats, cut: float) -> float | None:
    known = values[values == values]
    return float(100 * np.count_nonzero(known >= cut) / len(known)) if len(known) else None
