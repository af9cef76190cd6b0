"""The spans of a job, from its spec and the dates of its data."""

from seasadj.errors import SpecError
from seasadj.spec.blocks.outlier import OutlierSpec
from seasadj.spec.blocks.series import SeriesSpec
from seasadj.spec.values import DateRange
from seasadj.timeseries import Series, Span


def analysis_span(options: SeriesSpec, series: Series) -> Span:
    """The dates that are adjusted."""
    return windowed(options, unwindowed_span(options, series))


def unwindowed_span(options: SeriesSpec, series: Series) -> Span:
    return resolve_range(options.span, series.span, "series.span", "the data")


def windowed(options: SeriesSpec, span: Span) -> Span:
    """The last `series.window` years of `span`."""
    if options.window is None:
        return span
    return Span(max(span.start, span.end + (1 - options.window * span.frequency)), span.end)


def model_span(options: SeriesSpec, span: Span, *, clip: bool = False) -> Span:
    """The dates that the model is estimated on. With `clip`, those of them that lie in `span`."""
    start, end = options.modelspan
    if start is None and end is None:
        return span
    if end is not None and end.year == 0:
        # Census's 0.dec: the latest December of the span.
        latest = end._replace(year=span.end.year).resolve(span.frequency, "series.modelspan")
        end = end._replace(year=latest.year - (latest > span.end))
    clip = clip or options.window is not None
    return resolve_range(DateRange(start, end), span, "series.modelspan", "the span", clip=clip)


def outlier_span(options: OutlierSpec, span: Span, within: Span) -> Span:
    """The dates of `within` that are searched for outliers. `outlier.last` counts from the end of `span`."""
    dates = overlap(options.span, within, "outlier.span")
    if options.last is None:
        return dates
    first = max(within.start, span.end + (1 - options.last))
    return Span(min(first, dates.start) if options.span.start else first, dates.end)


def resolve_range(dates: DateRange, whole: Span, option: str, name: str, *, clip: bool = False) -> Span:
    """`dates` as a part of `whole`, which an error calls `name`. An open end is the end of `whole`."""
    written = _closed(dates, whole, option)
    part = overlap(dates, whole, option) if clip else written
    if not len(part) or not whole.covers(part):
        raise SpecError(
            f"{written} does not lie inside {name}, {whole}",
            "Change the dates, or leave an end open",
            option=option,
        )
    return part


def overlap(dates: DateRange, whole: Span, option: str) -> Span:
    """The part of `whole` that `dates` cover, which may be empty."""
    written = _closed(dates, whole, option)
    return whole if written is whole else written.overlap(whole)


def _closed(dates: DateRange, whole: Span, option: str) -> Span:
    if dates.start is None and dates.end is None:
        return whole
    start = dates.start.resolve(whole.frequency, option) if dates.start else whole.start
    return Span(start, dates.end.resolve(whole.frequency, option) if dates.end else whole.end)
