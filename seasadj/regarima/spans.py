"""This module finds the spans of a job, from its spec and the dates of its data."""

from seasadj.errors import SpecError
from seasadj.spec.blocks.outlier import OutlierSpec
from seasadj.spec.blocks.series import SeriesSpec
from seasadj.spec.values import DateRange
from seasadj.timeseries import Series, Span


def analysis_span(options: SeriesSpec, series: Series) -> Span:
    """Return the span, which is the dates that are adjusted."""
    return windowed(options, unwindowed_span(options, series))


def unwindowed_span(options: SeriesSpec, series: Series) -> Span:
    """Return the dates of `series.span`, before `series.window` shortens them."""
    return resolve_range(options.span, series.span, "series.span", "the data")


def windowed(options: SeriesSpec, span: Span) -> Span:
    """Return the last `series.window` years of `span`."""
    if options.window is None:
        return span
    return Span(max(span.start, span.end - (options.window * span.year_length - 1)), span.end)


def model_span(options: SeriesSpec, span: Span, *, clip: bool = False) -> Span:
    """Return the dates that the model is fitted to or, with `clip`, those of them that lie in `span`."""
    dates = _written_model_span(options, span, clip)
    if options.holdout is None:
        return dates
    if not len(kept := dates.overlap(Span(span.start, span.end - options.holdout))):
        raise SpecError(f"Nothing is left of {dates} to fit the model to", "Lower it", option="series.holdout")
    return kept


def _written_model_span(options: SeriesSpec, span: Span, clip: bool) -> Span:
    start, end = options.modelspan
    if start is None and end is None:
        return span
    if end is not None and end.year == 0 and span.unit.is_part_of_year:
        # Census's 0.dec: the latest December of the span.
        latest = end._replace(year=span.end.year).resolve(span.frequency, "series.modelspan")
        end = end._replace(year=latest.year - (latest > span.end))
    clip = clip or options.window is not None
    return resolve_range(DateRange(start, end), span, "series.modelspan", "the span", clip=clip)


def outlier_span(options: OutlierSpec, span: Span, within: Span) -> Span:
    """Return the dates of `within` that are searched for outliers. `last` and `holdout` count from `span`'s end."""
    dates = overlap(options.span, within, "outlier.span")
    if options.holdout:
        dates = Span(dates.start, min(dates.end, span.end - options.holdout))
    if options.last is None:
        return dates
    first = max(within.start, span.end - (options.last - 1))
    return Span(min(first, dates.start) if options.span.start else first, dates.end)


def resolve_range(dates: DateRange, within: Span, option: str, name: str, *, clip: bool = False) -> Span:
    """Return `dates` as a part of `within`, which an error calls `name`. An open end is that of `within`."""
    written = _closed(dates, within, option)
    part = overlap(dates, within, option) if clip else written
    if not len(part) or not within.covers(part):
        raise SpecError(
            f"{written} does not lie inside {name}, {within}",
            "Change the dates, or leave an end open",
            option=option,
        )
    return part


def overlap(dates: DateRange, within: Span, option: str) -> Span:
    """Return the part of `within` that `dates` cover, which may be empty."""
    written = _closed(dates, within, option)
    return within if written is within else written.overlap(within)


def _closed(dates: DateRange, within: Span, option: str) -> Span:
    if dates.start is None and dates.end is None:
        return within
    start = dates.start.first_period(within.unit, option) if dates.start else within.start
    return Span(start, dates.end.last_period(within.unit, option) if dates.end else within.end)
