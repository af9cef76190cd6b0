"""This module counts the days of months and quarters. A day is its number since 1970-01-01.

A `shift` is the months by which a series' periods lie after the calendar's periods of the same names.
"""

import datetime
from collections.abc import Iterable
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from seasadj.timeseries import PARTS_OF_YEAR, Floats, Period, Span

Days: TypeAlias = NDArray[np.int64]

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MEAN_YEAR = 365.25
ORTHODOX_RUN = np.arange(1900, 2100, dtype=np.int64)  # while the Julian calendar is 13 days behind
_EPOCH = datetime.date(1970, 1, 1).toordinal()


def day_of(date: datetime.date) -> int:
    """Return the number of a date's day."""
    return date.toordinal() - _EPOCH


def date_of(day: int) -> datetime.date:
    """Return the date of a day's number."""
    return datetime.date.fromordinal(_EPOCH + int(day))


def runs(days: Iterable[int], longest_step: int = 1) -> list[tuple[int, int]]:
    """Return the first and last day of each run among days that are in order."""
    ends: list[tuple[int, int]] = []
    for day in days:
        first = ends.pop()[0] if ends and day - ends[-1][1] <= longest_step else day
        ends.append((first, day))
    return ends


def first_days(years: Days, month: int | Days = 1) -> Days:
    """Return the first day of a month of each year."""
    return ((years - 1970) * 12 + month - 1).astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)


def weekday(days: Days) -> Days:
    """Return each day's place in the week, from 0 for Monday to 6 for Sunday."""
    return (days + 3) % 7


def years_of(span: Span) -> Days:
    """Return the years from the span's first period to its last."""
    return np.arange(span.start.year, span.end.year + 1, dtype=np.int64)


def years_between(edges: Days) -> range:
    """Return the years that the periods with these boundaries touch."""
    first, last = (edges[[0, -1]] - [0, 1]).astype("datetime64[D]").astype("datetime64[Y]").astype(np.int64) + 1970
    return range(first, last + 1)


def months_of(span: Span, shift: int) -> Span:
    """Return the months that the span's periods consist of."""
    length = 12 // span.frequency
    first = Period(span.start.ordinal * length + shift, PARTS_OF_YEAR[12])
    return Span(first, first + (len(span) * length - 1))


def boundaries(span: Span, shift: int) -> Days:
    """Return the first day of each period, and of the period after the last. For a week it is its date."""
    if not span.unit.is_part_of_year:
        return span.unit.days(span.widened(after=1).ordinals()).astype(np.int64)
    years, numbers = np.divmod(span.widened(after=1).ordinals().astype(np.int64), span.frequency)
    return first_days(years, numbers * (12 // span.frequency) + 1 + shift)


def decades_of(span: Span) -> Span:
    """Return the whole decades around a span. The spans of a batch or a history share what is computed for them."""
    length = 10 * span.frequency
    return span.widened(span.start.ordinal % length, length - 1 - span.end.ordinal % length)


def weekday_counts(span: Span, shift: int) -> Floats:
    """Return a row for each period, with its numbers of Mondays to Sundays."""
    decades = decades_of(span)
    return _weekday_counts(decades, shift)[decades.rows(span)]


@lru_cache(maxsize=64)
def _weekday_counts(span: Span, shift: int) -> Floats:
    edges = boundaries(span, shift)
    wait = (np.arange(7) - weekday(edges[:-1, None])) % 7
    return shared((np.diff(edges)[:, None] - wait + 6) // 7)


def window_shares(first: Days, last: Days, edges: Days) -> Floats:
    """Return for each period the share of each window's days that falls in it, summed over the windows."""
    inside = np.minimum(edges[1:, None], last + 1) - np.maximum(edges[:-1, None], first)
    shares: Floats = (np.maximum(inside, 0) / (last - first + 1)).sum(axis=1)
    return shares


def easter_sundays(years: Days) -> Days:
    """Return Gregorian Easter, by the anonymous algorithm in Meeus, Astronomical Algorithms, chapter 8."""
    golden, (century, rest) = years % 19, np.divmod(years, 100)
    lunar = (century - (century + 8) // 25 + 1) // 3
    full_moon = (19 * golden + century - century // 4 - lunar + 15) % 30
    to_sunday = (32 + 2 * (century % 4) + 2 * (rest // 4) - full_moon - rest % 4) % 7
    late = (golden + 11 * full_moon + 22 * to_sunday) // 451
    sundays: Days = first_days(years, 3) + 21 + full_moon + to_sunday - 7 * late
    return sundays


def orthodox_easter_sundays(years: Days) -> Days:
    """Return Easter by the Julian calendar (Meeus, chapter 8), on its Gregorian date."""
    full_moon = (19 * (years % 19) + 15) % 30
    to_sunday = (2 * (years % 4) + 4 * (years % 7) - full_moon + 34) % 7
    julian_lag = years // 100 - years // 400 - 2
    sundays: Days = first_days(years, 3) + 21 + full_moon + to_sunday + julian_lag
    return sundays


def shared(values: Floats | Days) -> Floats:
    """Return a read-only copy, which a cache can hand to every series."""
    copy = np.array(values, dtype=np.float64, order="C")
    copy.flags.writeable = False
    return copy
