"""Periods that a file books under another year than the calendar's: fiscal years and rolling periods."""

from collections.abc import Sequence

import numpy as np

from seasadj.errors import DataError
from seasadj.readers.cells.dates import UNCLEAR, Stamp
from seasadj.readers.timeline import FISCAL_CURE


def in_calendar_years(stamps: Sequence[Stamp], yearstart: int | None, place: str) -> Sequence[Stamp]:
    """Where `yearstart` is not given, the order of the months tells in which one the year turns."""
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
    # Beside dates that are marked as fiscal, the others are the calendar's.
    return [_moved(stamp, yearstart) if stamp.fiscal or not fiscal else stamp for stamp in stamps]


def _moved(stamp: Stamp, yearstart: int) -> Stamp:
    year, start, length = (stamp.year or 0) - (yearstart < 0), abs(yearstart), 12 // stamp.frequency
    if length == 1 or stamp.months:
        return stamp._replace(year=year + (stamp.number * length < start))
    # A numbered quarter counts from the start of the fiscal year.
    later, month = divmod(start - 2 + stamp.number * length, 12)
    if (month + 1) % length:
        return Stamp(year + later, month + 1, 12, months=length)
    return Stamp(year + later, (month + 1) // length, stamp.frequency)
