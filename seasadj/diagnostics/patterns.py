"""This module lays a weekly or daily seasonal out by the day of the week and by the date in the year, for charts."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seasadj.timeseries import MONTHS, DaysOfWeek, Floats, Series
from seasadj.timeseries.units import WEEKDAY_NAMES, months_of

_LEAP_YEAR = np.arange("2000-01-01", "2001-01-01", dtype="datetime64[D]")
_MONTH_STARTS = np.flatnonzero(_LEAP_YEAR.astype("datetime64[M]") == _LEAP_YEAR)


class Pattern(NamedTuple):
    """A Pattern holds the seasonal over one cycle, in the first, the middle and the last year."""

    labels: Sequence[str]  # of each place in the cycle
    ticks: Sequence[tuple[int, str]]  # the places to name on an axis
    years: Mapping[int, Floats]


def week_pattern(seasonal: Series) -> Pattern | None:
    """Return the mean of each day of the week, or None for weekly data."""
    if not isinstance(unit := seasonal.unit, DaysOfWeek) or (count := len(unit.weekdays)) < 2:
        return None
    places, names = seasonal.span.ordinals() % count, [WEEKDAY_NAMES[day] for day in unit.weekdays]
    means = {
        year: np.bincount(places[rows], seasonal.values[rows], count) / np.bincount(places[rows], None, count).clip(1)
        for year, rows in _years_shown(seasonal).items()
    }
    return Pattern(names, list(enumerate(name[:3] for name in names)), means)


def year_pattern(seasonal: Series) -> Pattern:
    """Return the seasonal at each day of a leap year, with straight lines between the series' own dates."""
    days = seasonal.unit.days(seasonal.span.ordinals())
    places = _MONTH_STARTS[months_of(days) % 12] + (days - days.astype("datetime64[M]")).astype(np.intp)
    values = {
        year: np.interp(np.arange(len(_LEAP_YEAR)), places[rows], seasonal.values[rows], np.nan, np.nan)
        for year, rows in _years_shown(seasonal).items()
    }
    labels = [f"{day.day} {MONTHS[day.month - 1]}" for day in _LEAP_YEAR.tolist()]
    return Pattern(labels, list(zip(_MONTH_STARTS.tolist(), MONTHS, strict=True)), values)


def _years_shown(series: Series) -> dict[int, NDArray[np.bool_]]:
    """Return the rows of the first, the middle and the last year, of those that are nearly as long as the longest."""
    years = months_of(series.unit.days(series.span.ordinals())) // 12
    distinct, counts = np.unique(years, return_counts=True)
    whole = distinct[counts >= 0.9 * counts.max()].tolist()
    return {year: years == year for year in (whole[0], whole[len(whole) // 2], whole[-1])}
