"""This module reads the dates that only a whole column can tell apart: 01/02/2020, 2019.1, 202001, 43831."""

import datetime
import re
from collections.abc import Callable
from functools import partial

from seasadj.errors import SpecError
from seasadj.readers.cells.dates import (
    DAILY,
    EXCEL_EPOCH,
    UNSTATED,
    WEEKLY,
    YEARS,
    Stamp,
    bare,
    day_stamp,
    month_number,
    period_stamp,
    read_stamp,
)
from seasadj.readers.cells.numbers import Exact

Spelling = Callable[[str], Stamp | None]

_THREE_NUMBERS = re.compile(r"([0-9]{1,2})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{4}|[0-9]{2}) ?[pre]?")
_COMPACT = re.compile(r"[pre]? ?([0-9]{4})([0-9]{1,2}|[0-9]{4})(?:\.0)? ?[pre]?")
_DECIMAL = re.compile(r"([0-9]{4})(?:[.,]([0-9]+))?")
_SERIAL = re.compile(r"([0-9]{3,5})(?:[.,]0+)?")
_TAIWANESE = re.compile(r"(1[0-4][0-9]|[4-9][0-9])([/mq][0-9/]+|[0-9]{2})")
_DIRECTIVES = {
    "Y": "(?P<year>[0-9]{4})",
    "y": "(?P<year>[0-9]{2})",
    "m": "(?P<month>[0-9]{1,2})",
    "b": r"(?P<name>[^\W\d]+)",
    "B": r"(?P<name>[^\W\d]+)",
    "d": "(?P<day>[0-9]{1,2})",
    "q": "(?P<quarter>[1-4])",
    "G": "(?P<year>[0-9]{4})",
    "V": "(?P<week>[0-9]{1,2})",
    "j": "(?P<yearday>[0-9]{1,3})",
    "a": r"[^\W\d]+",
    "A": r"[^\W\d]+",
    "H": "[0-9]{1,2}",
    "M": "[0-9]{2}",
    "S": "[0-9]{2}",
}


def _ordered(year: int, month: int, day: int, cell: str) -> Stamp | None:
    """Read three numbers, among which the year, the month and the day have these positions."""
    if match := _THREE_NUMBERS.fullmatch(bare(cell)):
        numbers = int(match[1]), int(match[3]), int(match[4])
        return day_stamp(numbers[year], numbers[month], numbers[day])
    return read_stamp(cell)


def _compact(cell: str) -> Stamp | None:
    """Read a date without separators: 202001 or 20200131."""
    match = _COMPACT.fullmatch(bare(cell))
    if not match or int(match[1]) not in YEARS:
        return read_stamp(cell)
    year, rest = int(match[1]), int(match[2])
    return day_stamp(year, *divmod(rest, 100)) if len(match[2]) == 4 else period_stamp(year, rest, UNSTATED)


def _taiwanese(cell: str) -> Stamp | None:
    """Read a date of Taiwan, which counts its years from 1912: 109/01 and 10901 are January 2020."""
    match = _TAIWANESE.fullmatch(bare(cell))
    return read_stamp(f"{int(match[1]) + 1911}/{match[2].removeprefix('/')}" if match else cell)


def _calendar_week(cell: str) -> Stamp | None:
    """Read KW as the German for a week, and not as the Dutch for a quarter."""
    return read_stamp(bare(cell).replace("kw", "w"))


def _hundredths(cell: str) -> Stamp | None:
    """Read 2019.01 as January and 2019.1 as October, since a spreadsheet drops the last zero."""
    match = _DECIMAL.fullmatch(cell)
    if not match or not match[2] or len(match[2]) > 2 or int(match[1]) not in YEARS:
        return read_stamp(cell)
    return period_stamp(int(match[1]), int(match[2].ljust(2, "0")), UNSTATED)


def _fraction(cell: str) -> Stamp | None:
    """Read a fraction of a year, as R writes it: 2020.25 is April."""
    match = _DECIMAL.fullmatch(cell)
    if not match or int(match[1]) not in YEARS:
        return None
    months = 12 * float(f"0.{match[2] or 0}")
    return period_stamp(int(match[1]), round(months) + 1, 12) if abs(months - round(months)) < 0.05 else None


def _serial(offset: int, cell: str) -> Stamp | None:
    """Read a spreadsheet's serial number of a day."""
    if match := _SERIAL.fullmatch(cell):
        day = EXCEL_EPOCH + datetime.timedelta(int(match[1]) + offset)
        return Stamp(day.year, day.month, 12, day.day)
    return read_stamp(cell) if isinstance(cell, Exact) and "-" in cell else None


def _month_edge_serial(offset: int, cell: str) -> Stamp | None:
    """Read a serial number only if it is a month's first, middle or last day: any figure near 40,000 is some day."""
    stamp = _serial(offset, cell)
    return stamp if stamp and (stamp.day in (1, 15) or stamp.day >= 28) else None


def guesses(serial_offset: int) -> dict[str, tuple[re.Pattern[str], Spelling]]:
    """Return each spelling with the shape of its cells, by the value of series.dateformat that comes nearest."""
    return {
        "%d/%m/%Y": (_THREE_NUMBERS, partial(_ordered, 2, 1, 0)),
        "%m/%d/%Y": (_THREE_NUMBERS, partial(_ordered, 2, 0, 1)),
        "%y/%m/%d": (_THREE_NUMBERS, partial(_ordered, 0, 1, 2)),
        "%Y%m": (_COMPACT, _compact),
        "%Y.%m": (_DECIMAL, _hundredths),
        "fractions of a year": (_DECIMAL, _fraction),
        "years of Taiwan": (re.compile(rf"(?=1){_TAIWANESE.pattern}"), _taiwanese),
        "calendar weeks": (re.compile(".*kw.*"), _calendar_week),
        "excel": (_SERIAL, partial(_month_edge_serial, serial_offset)),
    }


def stated_spelling(dateformat: str, serial_offset: int) -> Spelling:
    """Return the function that reads dates as series.dateformat says."""
    if dateformat.lower() == "excel":
        return partial(_serial, serial_offset)
    letters = re.findall("%(.?)", dateformat)
    years, parts, days = (sum(letter in group for letter in letters) for group in ("YyG", "mbBqVj", "d"))
    if not set(letters) <= set(_DIRECTIVES) or (years, parts) != (1, 1) or days > {"V", "j"}.isdisjoint(letters):
        cure = (
            "Write `excel`, or a pattern with a year (%Y, %y), a month or quarter (%m, %b, %q) and any day (%d);"
            " or with a year and its ISO week (%G, %V) or its day (%j)"
        )
        raise SpecError(f"{dateformat!r} is not a date format", cure, option="series.dateformat")
    pieces = re.split("%(.)", dateformat)
    source = "".join(_DIRECTIVES[piece] if k % 2 else re.escape(piece) for k, piece in enumerate(pieces))
    return partial(_by_pattern, re.compile(source, re.IGNORECASE))


def _by_pattern(pattern: re.Pattern[str], cell: str) -> Stamp | None:
    match = pattern.fullmatch(cell) or pattern.fullmatch(bare(cell))
    if not match:
        stamp = read_stamp(cell)
        # A workbook's own dates, and years between the months, need no pattern.
        return stamp if stamp and (stamp.frequency == 1 or (stamp.day and isinstance(cell, Exact))) else None
    written = match.groupdict()
    year = int(written["year"])
    if year >= 100 and year not in YEARS:
        return None
    if "quarter" in written:
        return Stamp(year, int(written["quarter"]), 4)
    for name, frequency in (("week", WEEKLY), ("yearday", DAILY)):
        if name in written:
            return period_stamp(year, int(written[name]), frequency)
    month = int(written["month"]) if "month" in written else month_number(bare(written["name"])) or 0
    return day_stamp(year, month, int(written["day"])) if "day" in written else period_stamp(year, month, 12)
