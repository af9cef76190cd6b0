"""This package filters the underlying movement out of a series, and compares the filters as Higo and Nakada do."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from seasadj.adjustment import Table
from seasadj.diagnostics.tested import adjusted_without_gaps
from seasadj.engines.components import Components
from seasadj.errors import DataError, Notice
from seasadj.postprocess.trends.bandpass import bandpass, start_notices
from seasadj.postprocess.trends.beveridge_nelson import beveridge_nelson
from seasadj.postprocess.trends.comparison import describe
from seasadj.postprocess.trends.filters import Trend, decomp, henderson, hodrick_prescott
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.transform import LEVELS, LOG
from seasadj.spec.blocks.trend import TrendSpec
from seasadj.timeseries import Floats, Series

_FEWEST_YEARS = 3


class MeasuredTrends(NamedTuple):
    """A MeasuredTrends holds trends.csv, and each filter's settings and measures for diagnostics.json."""

    table: Table
    measures: dict[str, dict[str, Any]]
    notices: tuple[Notice, ...]


def measure_trends(prepared: Prepared, engines: Mapping[str, Components], options: TrendSpec) -> MeasuredTrends:
    """Apply each filter that the options name, and measure what it does to the series."""
    transform = LOG if prepared.transform.is_log else LEVELS
    series = _transformed(series_to_filter(prepared, engines), transform.is_log)
    trends = dict(_trends(series, options))
    columns = {name: transform.invert(trend.values) - prepared.constant for name, trend in trends.items()}
    removed = _seasonal(engines, transform.is_log)
    measures = {
        name: {**trend.settings, **describe(series, trend.values, {**removed, **trend.parts})}
        for name, trend in trends.items()
    }
    notices = dict.fromkeys(notice for trend in trends.values() for notice in trend.notices)
    if options.bandpass is not None and not engines:
        notices |= dict.fromkeys(start_notices(series, trends["bandpass"].values, options.bandpass, transform.is_log))
    return MeasuredTrends({"date": series.span.labels(), **columns}, measures, tuple(notices))


def _seasonal(engines: Mapping[str, Components], logs: bool) -> dict[str, Floats]:
    """Return the seasonal that the primary engine took out before the filters, if it has their scale."""
    primary = next(iter(engines.values()), None)
    if primary is None or primary.multiplicative != logs or (logs and primary.seasonal.min() <= 0):
        return {}
    return {"seasonal": np.log(primary.seasonal) if logs else primary.seasonal}


def series_to_filter(prepared: Prepared, engines: Mapping[str, Components]) -> Series:
    """Return the primary adjusted series or, without an engine, the original. It has `transform.constant` added."""
    if not engines:
        return prepared.filled
    return prepared.filled.with_values(adjusted_without_gaps(next(iter(engines.values()))) + prepared.constant)


def filter_trends(series: Series, logs: bool, options: TrendSpec) -> dict[str, Floats]:
    """Return the trend of each filter that the options name, on the scale of `series`."""
    trends = _trends(_transformed(series, logs), options)
    return {name: np.exp(trend.values) if logs else trend.values for name, trend in trends}


def _transformed(series: Series, logs: bool) -> Series:
    """Return the series or its logs, and refuse one that can't be filtered."""
    if len(series) < _FEWEST_YEARS * series.span.year_length:
        cause = f"{len(series)} observations are too few for a trend: it needs {_FEWEST_YEARS} years"
        raise DataError(cause, "Use a longer span", option="trend")
    if (unusable := ~(series.values > (0 if logs else -np.inf))).any():
        raise DataError(
            f"The series to be filtered has no {'positive ' * logs}value for {series.start + int(unusable.argmax())}",
            "Fill the gaps with a missing block; for values of zero or less, set transform.function to none",
            option="trend",
        )
    return series.with_values(np.log(series.values)) if logs else series


def _trends(series: Series, options: TrendSpec) -> Iterator[tuple[str, Trend]]:
    if options.henderson is not None:
        yield from henderson(series, options.henderson).items()
    if options.hp is not None:
        yield "hp", hodrick_prescott(series, options.hp)
    if options.bandpass is not None:
        yield "bandpass", bandpass(series, options.bandpass)
    if options.bn is not None:
        yield "bn", beveridge_nelson(series, options.bn)
    if options.decomp is not None:
        yield from decomp(series, options.decomp).items()
