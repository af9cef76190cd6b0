"""This module measures how far the factors of overlapping spans differ (Findley and others 1990)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.adjustment.studies import INDIRECT, Hinges, SlidingSpans, SpanEstimates, Stability
from seasadj.engines.components import Components
from seasadj.engines.details import StudyLengths
from seasadj.errors import Notice, SeasadjError, SpecError
from seasadj.pipeline.standard_tables import stacked
from seasadj.regarima.spans import unwindowed_span, windowed
from seasadj.spec.blocks.slidingspans import SlidingSpansSpec
from seasadj.studies.held_model import detected_outliers
from seasadj.studies.history.estimates import by_year_and_period
from seasadj.studies.refit import RefitOptions, Refitter, Vintage
from seasadj.timeseries import Floats, Period, Series, Span

_MOST_SPANS = 4
_SHORTEST_YEARS = 3
_LONGEST_YEARS = 17


def add_sliding_spans(result: Adjustment, options: SlidingSpansSpec, variants: Mapping[str, Adjustment]) -> Adjustment:
    """Adjust overlapping spans with each engine and variant, and add how far their figures differ."""
    full_span = unwindowed_span(result.spec.series, result.prepared.inputs.series)
    spans = _choose_spans(full_span, options, result.primary.details.study_lengths()) if result.primary else []
    if not spans:
        cause = "the series is too short for two spans" if result.engines else "the spec has no engine"
        message = f"No sliding spans were compared, as {cause}. Set slidingspans.length, or remove the block."
        return result.adding(warnings=[Notice("spans_skipped", message)])
    dates = Span(spans[1].start, spans[-2].end)
    if options.start is not None:
        dates = Span(max(dates.start, options.start.first_period(dates.unit, "slidingspans.start")), dates.end)
        if not len(dates):
            cause = f"The spans overlap until {dates.end}, and the comparison is to start in {dates.start}"
            raise SpecError(cause, "Give an earlier date, or leave it out", option="slidingspans.start")
    vintages = {label: _adjusted_spans(source, spans, options) for label, source in {"": result, **variants}.items()}
    runs = {label or name: [v.engines[name] for v in of] for label, of in vintages.items() for name in of[0].engines}
    if result.parts:
        from seasadj.studies.indirect import not_studied

        try:
            runs[INDIRECT] = _indirect_spans(result, vintages[""], spans, options)
        except SeasadjError as error:
            result = result.adding(warnings=[not_studied("spans_skipped", error)])
    columns, summaries, estimates = {}, {}, {}
    for method, of_spans in runs.items():
        columns[method], summaries[method] = _compare(of_spans, dates, options)
        estimates[method] = [
            SpanEstimates(*(Series(run.span.start, v) for v in (run.seasonal, run.calendar, run.final_adjusted)))
            for run in of_spans
        ]
    result = result.adding(tables={"slidingspans": stacked(dates, columns)})
    return replace(result, sliding_spans=SlidingSpans(spans, summaries, estimates))


def _choose_spans(full_span: Span, options: SlidingSpansSpec, lengths: StudyLengths) -> list[Span]:
    """Return spans a year apart, of which the last ends with `full_span`. Return none if two don't fit."""
    year = full_span.year_length
    if not full_span.unit.is_part_of_year:
        lengths = StudyLengths(span_years=None, spans_start_with_year=False)
    length = options.length or _default_length(lengths.span_years, full_span, options.numspans or _MOST_SPANS)
    fitting = (len(full_span) - length) // year + 1
    count = options.numspans or min(fitting, _MOST_SPANS)
    if not 2 <= count <= fitting:
        return []
    start = full_span.end - (length - 1) - (count - 1) * year
    if options.length is None and lengths.spans_start_with_year:
        # Census starts them with a year, or with the data.
        start = max(full_span.start, Period.of(start.year, 1, full_span.frequency))
    return [Span(start + k * year, full_span.end - (count - 1 - k) * year) for k in range(count)]


def _default_length(years: int | None, full_span: Span, count: int) -> int:
    """Return the length of a span: the engine's number of years or, without one, what the data allow."""
    year = full_span.year_length
    if years is not None:
        return years * year
    length = len(full_span) - (count - 1) * year
    if length > _LONGEST_YEARS * year:
        return (_LONGEST_YEARS - (full_span.end.number < year)) * year
    return length if length >= _SHORTEST_YEARS * year else _SHORTEST_YEARS * year + len(full_span) % year


def _adjusted_spans(result: Adjustment, spans: list[Span], options: SlidingSpansSpec) -> list[Vintage]:
    """Return the model and each engine's components for each span.

    A model that was fitted to part of the data is held fixed, since a span may lie outside that part.
    """
    fit = result.prepared.fit
    held = options.fixmdl == "yes" or (fit is not None and fit.sample.model_span != fit.sample.span)
    changes: dict[str, object] = {"series.modelspan": None, "series.holdout": None}
    for components in result.engines.values():
        changes |= components.details.sliding_span_options()
    refit = RefitOptions(
        outliers=detected_outliers(result.prepared) if options.outlier == "keep" else (),
        fix_model=held,
        fix_regressors=options.fixreg,
        fix_engine_calendar=options.fixx11reg,
        start="spec" if options.fixmdl == "clear" else "base",
        outlier_window=len(spans[0]) if options.outlier == "yes" else None,
        changes=changes,
    )
    refitter = Refitter(result.spec, Vintage(result.prepared, result.engines), refit)
    return list(refitter.vintages([windowed(result.spec.series, span) for span in spans]))


def _indirect_spans(
    result: Adjustment, direct: list[Vintage], spans: list[Span], options: SlidingSpansSpec
) -> list[Components]:
    """Return a composite's indirect adjustment of each span. A component's own block says what it holds fixed."""
    from seasadj.studies.indirect import IndirectAdjustment, naming

    by_part = []
    for part, whole in zip(result.prepared.inputs.parts, result.parts, strict=True):
        with naming(part):
            vintages = _adjusted_spans(whole, spans, whole.spec.slidingspans or options)
        by_part.append([Adjustment(whole.spec, *vintage) for vintage in vintages])
    return [
        IndirectAdjustment(Adjustment(result.spec, *own), own.engines[result.spec.engines[0]], parts).as_components()
        for own, *parts in zip(direct, *by_part, strict=True)
    ]


def _compare(runs: list[Components], dates: Span, options: SlidingSpansSpec) -> tuple[dict[str, Floats], Stability]:
    """Compare one method's spans over the dates, and return its columns of slidingspans.csv and their summary."""

    def by_span(name: str, lag: int = 0) -> Floats:
        shifted = dates.widened(before=lag, after=-lag)
        return np.array([Series(run.span.start, getattr(run, name)).over(shifted) for run in runs])

    multiplicative, adjusted = runs[0].multiplicative, by_span("final_adjusted")
    in_per_cent = multiplicative or (options.additivesa == "percent" and np.fmin.reduce(adjusted, None) > 0)

    def changes(lag: int) -> Floats:
        before = by_span("final_adjusted", lag)
        before[:, :lag] = np.nan  # those dates are not compared
        return spread((adjusted - before) * (100 / np.abs(before) if in_per_cent else 1.0), relative=False)

    factors = by_span("seasonal")
    mpd = spread(factors if multiplicative or not in_per_cent else adjusted, in_per_cent)
    others = {
        "adjusted": (spread(adjusted, in_per_cent), options.cutseas),
        "change": (changes(1), options.cutchng),
        "yearly_change": (changes(dates.year_length), options.cutchng),
        "calendar": (spread(by_span("calendar"), multiplicative), options.cuttd),
    }
    columns = {f"span{k}": values for k, values in enumerate(factors, 1)} | {"mpd": mpd}
    columns |= {f"{name}_mpd": values for name, (values, _) in others.items()}
    limits = {"seasonal": (mpd, options.cutseas), **others} if in_per_cent else {}
    flagged = {name: _share(values, cut) for name, (values, cut) in limits.items()}
    unit = "percent" if in_per_cent else "data"
    return columns, Stability(hinges(mpd), unit, *by_year_and_period(mpd, dates), flagged, Series(dates.start, mpd))


def spread(by_span: Floats, relative: bool) -> Floats:
    """Return the distance from the lowest to the highest value of each date, or NaN where only one span has it."""
    lowest, highest = np.fmin.reduce(by_span), np.fmax.reduce(by_span)
    sizes = 100 * (highest - lowest) / np.abs(np.where(lowest == 0, np.nan, lowest)) if relative else highest - lowest
    return np.where((by_span == by_span).sum(axis=0) > 1, sizes, np.nan)


def hinges(values: Floats) -> Hinges:
    """Return Tukey's hinges of the known values, as Census computes them."""
    known = sorted(values[values == values].tolist())

    def middle(part: list[float]) -> float | None:
        return (part[len(part) // 2] + part[(len(part) - 1) // 2]) / 2 if part else None

    return Hinges(middle(known), middle(known[len(known) // 2 :]), middle(known[-1:]))


def _share(values: Floats, cut: float) -> float | None:
    """Return the percentage of the known values that reach the cut."""
    known = values[values == values]
    return float(100 * np.count_nonzero(known >= cut) / len(known)) if len(known) else None
