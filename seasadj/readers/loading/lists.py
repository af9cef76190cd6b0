"""This module reads the files that hold no series: days off, a holiday's dates, and candidate models."""

import datetime
import re
from collections.abc import Iterator

from seasadj.errors import DataError, SpecError
from seasadj.readers.decoding import decode
from seasadj.readers.files import Source
from seasadj.spec.grammar import parse_model
from seasadj.spec.values import ArimaOrder

# Without a separator, month and day need two digits each: 2024-11 is no day, and 2024111 could be either of two.
_MONTH = r"[0-9]{1,2}(?=[-/.月])|[0-9]{2}(?=[0-9]{2})"
_DAY = re.compile(rf"([0-9]{{4}})[-/.年]?({_MONTH})[-/.月]?([0-9]{{1,2}})日?(?:[ T]00:00(?::00)?)?")
_OFF = dict.fromkeys(("1", "yes", "y", "true", "off"), True) | dict.fromkeys(("0", "no", "n", "false"), False)


def read_days_off(source: Source) -> dict[datetime.date, bool]:
    """Read rows of `date,off`, where yes makes a day off and no a working day."""
    days: dict[datetime.date, bool] = {}
    for place, day, others in _dated_rows(source):
        off = _OFF.get(others[0].lower()) if others else None
        if off is None:
            cure = "Write 1 or yes for a day off, and 0 or no for a working day"
            raise DataError(f"It is not clear whether {day} is a day off", cure, place=place)
        days[day] = off
    return days


def read_holiday_dates(source: Source) -> tuple[datetime.date, ...]:
    """Read a holiday's dates, one a line, and return them in order."""
    dates = tuple(sorted(day for _, day, _ in _dated_rows(source)))
    if not dates:
        raise DataError("The file has no dates", "Write one a line, as in 2024-11-01", place=source.name)
    return dates


def _dated_rows(source: Source) -> Iterator[tuple[str, datetime.date, list[str]]]:
    """Yield each row's place, its date, and the cells after the date."""
    seen: dict[datetime.date, int] = {}
    for number, line in enumerate(decode(source.content, None, source.name).split("\n"), 1):
        place = f"{source.name}:{number}"
        cells = [cell.strip('" ') for cell in re.split("[,;\t]", line.partition("#")[0])]
        if not any(cells) or (not seen and not any(cell[:1].isdigit() for cell in cells)):
            continue  # blank, or a heading
        position, day = _day(cells, place)
        if day in seen:
            raise DataError(f"{day} is repeated: it is also on line {seen[day]}", "Remove one", place=place)
        seen[day] = number
        yield place, day, cells[position + 1 :]


def _day(cells: list[str], place: str) -> tuple[int, datetime.date]:
    """Return the position and the date of the first cell that is a day."""
    for position, cell in enumerate(cells):
        if match := _DAY.fullmatch(cell):
            try:
                return position, datetime.date(*map(int, match.groups()))
            except ValueError:
                raise DataError(f"{cell} is not a day of the calendar", place=place) from None
    raise DataError(f"{cells[0]!r} is not a date", "Write year-month-day, as in 2024-11-01", place=place)


def read_models(source: Source) -> tuple[tuple[ArimaOrder, ...], ArimaOrder | None]:
    """Read pickmdl's candidates, each followed by X; and the default, which is the first that has * instead."""
    models, default = [], None
    for number, line in enumerate(decode(source.content, None, source.name).split("\n"), 1):
        for text, end in re.findall(r"([^xX*]+)([xX*]?)", line.partition("#")[0].strip()):
            try:
                models.append(parse_model(text.strip()))
            except SpecError as error:
                raise DataError(error.cause, error.cure, place=f"{source.name}:{number}") from None
            if end == "*" and default is None:
                default = models[-1]
    if not models:
        raise DataError("The file has no models", "Write one a line, as in (0 1 1)(0 1 1) X", place=source.name)
    return tuple(models), default
