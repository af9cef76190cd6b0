"""This module says which months a series' quarters have."""

import datetime

from seasadj.errors import SpecError
from seasadj.spec.blocks.calendar import FirstMonth
from seasadj.timeseries import MONTHS

OPTION = "calendar.firstmonth"
_LAST_CLEAR_MONTH = 6  # a year that starts later is as often named after its end as after its start
_FIRST_WEEK, _LAST_WEEK = 7, 24  # a quarter may be dated by its first or last working day


def quarter_shift(first_month: FirstMonth | None, first_day: datetime.date | None, frequency: int) -> int:
    """Return the months from a calendar quarter to the series' quarter of the same name.

    Where the file has dates, a quarter is the one that holds its date. Otherwise Q1 starts in `first_month`.
    """
    if first_month is None or frequency != 4:
        return 0
    if first_day is not None:
        return (first_day.month - 1) % 3 - (first_day.month - first_month.month) % 3
    if first_month.years is None and first_month.month > _LAST_CLEAR_MONTH:
        month = MONTHS[first_month.month - 1]
        raise SpecError(
            f"The first quarter of 2020 may start in {month} 2019 or in {month} 2020",
            f"Write {month.lower()}-1 for the first, or {month.lower()}+0 for the second",
            option=OPTION,
        )
    return first_month.month - 1 + 12 * (first_month.years or 0)


def is_calendar_quarter(date: datetime.date) -> bool:
    """Tell whether a date is at the start or the end of a calendar quarter, and so can stand for no other."""
    return (date.month % 3 == 1 and date.day <= _FIRST_WEEK) or (date.month % 3 == 0 and date.day >= _LAST_WEEK)
