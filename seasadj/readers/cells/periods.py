"""This module turns the dates of many cells into the calendar's periods, and their values into a series."""

import datetime
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import NamedTuple, TypeVar

import numpy as np

from seasadj.errors import DataError
from seasadj.readers.cells.dates import DAILY, MONTHS_TOTAL, UNCLEAR, WEEKLY, Stamp
from seasadj.readers.table import Column
from seasadj.readers.timeline import FISCAL_CURE, Timeline, are_four_weekly, moved_weeks, usual_weekdays
from seasadj.timeseries import DAYS, PARTS_OF_YEAR, Floats

K = TypeVar("K")


class DatedRows(NamedTuple):
    """DatedRows are the rows of one series at one frequency, with their dates."""

    rows: Sequence[int]
    stamps: Sequence[Stamp]
    timeline: Timeline

    @staticmethod
    def of(rows: Sequence[int], stamps: Sequence[Stamp]) -> "DatedRows":
        """Return the rows with these stamps, which all have one frequency."""
        unit = DAYS if stamps[0].frequency == DAILY else PARTS_OF_YEAR[stamps[0].frequency]
        return DatedRows(rows, stamps, Timeline(np.array([stamp.ordinal for stamp in stamps]), unit))

    def column(self, values: Floats, period: int | None, place: Callable[[int], str]) -> Column:
        """Return the series that has a value, or NaN, for each row. `place` says where a row is in the file.

        Months that lie a quarter (or the like) apart are read as quarters, and days as weeks, business days or months.
        """
        self.timeline.refuse_repeats(lambda position: place(self.rows[position]))
        values, notices = usual_weekdays(self.timeline, values, period)
        timeline, kept = self.timeline.fitted_to(values, period)
        if self.timeline.unit is DAYS:
            timeline.refuse_repeats(lambda position: place(self.rows[kept[position]]))
        notices += moved_weeks(Timeline(self.timeline.ordinals[kept], self.timeline.unit), timeline)
        column = timeline.column(values[kept], place(self.rows[0]), notices)
        if timeline.unit is self.timeline.unit or timeline.frequency >= 12:
            return column
        return replace(column, first_day=_day(min(compress(self.stamps, ~np.isnan(values))).as_month))


def _day(stamp: Stamp) -> datetime.date:
    """Return the day that a month's stamp names, or else the first of the month, or the last of a range of months."""
    year, month = stamp.year or 1, stamp.number
    last = datetime.date(year + month // 12, month % 12 + 1, 1) - datetime.timedelta(1)
    return last.replace(day=min(31 if stamp.months else stamp.day or 1, last.day))


def settled_ranges(stamps: dict[K, Stamp]) -> dict[K, Stamp]:
    """Read ranges such as Feb-Apr as rolling periods where they prevail, and as subtotals among single months."""
    kinds = Counter(stamp.months for stamp in stamps.values() if stamp.frequency == 12)
    ranges = {key: stamp for key, stamp in stamps.items() if stamp.months == 3}
    if kinds[3] > kinds[0]:
        return stamps | {k: s._replace(number=s.number * 12 // s.frequency, frequency=12) for k, s in ranges.items()}
    return stamps | {key: MONTHS_TOTAL for key, stamp in ranges.items() if stamp.frequency == 12}


def settled_days(stamps: dict[K, Stamp]) -> dict[K, Stamp | None]:
    """Read ISO weeks as their Sundays, and days as days where a month often has several. One that can't be is None."""
    days = {stamp[:4] for stamp in stamps.values() if stamp.day}
    months = len({day[:2] for day in days})
    are_days = 2 * len(days) > 3 * months > 0 and any(day[3] > 12 for day in days)
    if len(days) > months and not are_days:
        with suppress(ValueError):  # a day that can't be is refused later
            are_days = are_four_weekly([datetime.date(day[0] or 1, day[1], day[3]).toordinal() for day in days])
    return {key: _as_day(s) if s.frequency > 12 or (are_days and s.day) else s for key, s in stamps.items()}


def _as_day(stamp: Stamp) -> Stamp | None:
    year = stamp.year or 1
    try:
        if stamp.frequency == WEEKLY:
            day = datetime.date.fromisocalendar(year, stamp.number, 7)
        elif stamp.frequency == DAILY:
            return stamp if stamp.as_month.number > 1 or stamp.number < 366 else None
        else:
            day = datetime.date(year, stamp.number, stamp.day)
    except ValueError:
        return None
    return Stamp(day.year, day.toordinal() - datetime.date(day.year, 1, 1).toordinal() + 1, DAILY, day.day)


def in_calendar_years(stamps: Sequence[Stamp], yearstart: int | None, place: str) -> Sequence[Stamp]:
    """Move the periods of fiscal years, and rolling periods, to their calendar years.

    Where `yearstart` is not given, the order of the months tells in which one the year turns.
    """
    fiscal = max((stamp.fiscal for stamp in stamps), default=0)
    if yearstart is None and (fiscal or any(stamp.months and stamp.frequency == 12 for stamp in stamps)):
        named = [stamp for stamp in stamps if (stamp.frequency == 12 or stamp.months) and (stamp.fiscal or not fiscal)]
        years = np.array([stamp.year or 0 for stamp in named])
        months = np.array([stamp.number * 12 // stamp.frequency for stamp in named])

        def leaps(start: int) -> int:
            return int(np.count_nonzero(np.abs(np.diff(12 * (years + (months < start)) + months)) > 3))

        yearstart = min(range(1, 13 if fiscal else 4), key=leaps)
        if 3 * leaps(yearstart) > len(named):
            yearstart = 1  # the rows are in no order
        if fiscal == UNCLEAR or (fiscal and yearstart == 1):
            raise DataError("The years are fiscal ones, and their months can't be told", FISCAL_CURE, place=place)
    if not yearstart or yearstart == 1:
        return stamps
    if any(stamp.frequency == DAILY for stamp in stamps):
        raise DataError("Days and weeks are dated by the calendar's years", "Remove series.yearstart", place=place)
    # Beside dates that are marked as fiscal, the others are the calendar's.
    return [_moved(stamp, yearstart) if stamp.fiscal or not fiscal else stamp for stamp in stamps]


def _moved(stamp: Stamp, yearstart: int) -> Stamp:
    """Return the calendar's date for a period of a year that begins in the month `yearstart`."""
    year, start, length = (stamp.year or 0) - (yearstart < 0), abs(yearstart), 12 // stamp.frequency
    if length == 1 or stamp.months:
        return stamp._replace(year=year + (stamp.number * length < start))
    # A numbered quarter counts from the start of the fiscal year.
    later, month = divmod(start - 2 + stamp.number * length, 12)
    if (month + 1) % length:
        return Stamp(year + later, month + 1, 12, months=length)
    return Stamp(year + later, (month + 1) // length, stamp.frequency)
