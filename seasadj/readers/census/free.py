"""This module reads Census's formats in which blanks part the numbers: free, datevalue, x13save and tramo."""

import re
from collections.abc import Iterator

import numpy as np

from seasadj.errors import DataError, Notice, SpecError
from seasadj.readers import limits
from seasadj.readers.cells.numbers import is_missing_mark, plain_values
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column
from seasadj.readers.timeline import Timeline, frequency_of_numbers, full_year
from seasadj.timeseries import FREQUENCIES, PARTS_OF_YEAR, UNITS, Date, Floats, Period, Series, TimeUnit
from seasadj.timeseries.units import WEEKS

_NUMBER = re.compile(r"(?:([0-9]{1,5})\*)?([-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]{1,3})?)")


class UndatedError(DataError):
    """An UndatedError says that neither the data nor the spec give a date."""


def read_free(text: str, reading: Reading, width: int, place: str) -> list[Column]:
    """Read one number after another. They belong to `width` series in turn."""
    values = None if reading.zeromarks or reading.missingmarks else plain_values(text.split())
    if values is None:
        values = np.array([x for _, numbers in _records(_lines(text), reading, place) for x in numbers])
    return undated_columns(values, reading, width, place)


def undated_columns(values: Floats, reading: Reading, width: int, place: str) -> list[Column]:
    """Share the values among `width` series in turn, and date them from the start that the spec gives."""
    if reading.start is None:
        cure = f"Give the date of the first value in {reading.block}.start, as in 1990.01"
        raise UndatedError("The data have no dates", cure, place=place)
    if not len(values):
        raise DataError("There are no values", place=place)
    if len(values) % width:
        cause = f"{len(values)} values can't be shared equally among {width} series"
        raise DataError(cause, "Give each date a value for each series", place=place)
    unit = reading.unit or _stated_unit(reading.start, reading)
    limits.check_observations(len(values) // width, unit, place)
    start = reading.start.resolve(unit, f"{reading.block}.start")
    if not np.isnan(values).any():
        values.flags.writeable = False
        return [Column((), Series(start, np.ascontiguousarray(values[k::width]))) for k in range(width)]
    timeline = Timeline(start.ordinal + np.arange(len(values) // width), unit)
    return [timeline.column(values[k::width], place) for k in range(width)]


def _stated_unit(start: Date, reading: Reading) -> TimeUnit:
    """Return the unit of values without dates. Weeks are dated by the same day as the first."""
    if start.day > 1 and reading.period is None:
        cause = f"Values from {start} on may be days or weeks"
        raise SpecError(cause, "Set series.period to 365 or 52, or to 261 for business days", option="series.start")
    if start.day and reading.period == WEEKS[0].per_year:
        return WEEKS[start.as_day.weekday()]
    return UNITS[reading.period or start.frequency or 12]


def read_dated(text: str, reading: Reading, width: int, place: str) -> list[Column]:
    """Read datevalue (year, period, values) or x13save (yyyypp, values)."""
    saved = reading.format in ("x12save", "x13save")
    first_value = 1 if saved else 2
    lines = _lines(text)
    # Headings above and notes below. A line that begins with a digit is never one.
    while lines and not _begins_with_number(lines[0][1]):
        del lines[0]
    while lines and not _begins_with_number(lines[-1][1]):
        del lines[-1]
    rows = list(_whole_records(_records(lines, reading, place), first_value + width, place))
    if not rows:
        cure = f"Check {reading.block}.format"
        raise DataError(f"No line is in the {reading.format} format", cure, place=place)

    def where(row: int) -> str:
        return f"{place}:{rows[row][0]}"

    dates = [divmod(row[0], 100) if saved else (row[0], row[1]) for _, row in rows]
    for row, (year, number) in enumerate(dates):
        if not (0 <= year <= 9000 and year.is_integer() and number in range(1, 13)):
            cure = f"Each line begins with the year and the period; check {reading.block}.format"
            raise DataError(f"{year:g} {number:g} is not a date", cure, place=where(row))
    years = [full_year(int(year), reading.yr2000) for year, _ in dates]
    numbers = [int(number) for _, number in dates]
    frequency = frequency_of_numbers(years, numbers, reading.period)
    timeline = Timeline(np.array(years) * frequency + np.array(numbers) - 1, PARTS_OF_YEAR[frequency]).coarsened()
    timeline.refuse_repeats(where)
    notices: tuple[Notice, ...] = ()
    if longer := [line for line, row in rows if len(row) > first_value + width]:
        message = f"Line {longer[0]} of {reading.block}.file has more values than the {width} that were read."
        notices = (Notice("unread_values", message),)
    values = np.array([row[first_value : first_value + width] for _, row in rows])
    return [timeline.column(values[:, k], place, notices) for k in range(width)]


def read_tramo(text: str, reading: Reading, place: str) -> list[Column]:
    """Read a title; then the count, year, period and frequency; and then the values."""
    lines = _lines(text)
    records = [numbers for _, numbers in _records(lines[1:], reading, place)]
    head = records[0][:4] if records else []
    integral = len(head) == 4 and all(0 <= x < 1e5 and x.is_integer() for x in head)
    if not integral or head[3] not in FREQUENCIES or not 1 <= head[2] <= head[3] or head[1] > 9000:
        cure = "It holds the number of values, the first year and period, and the periods a year"
        raise DataError("The line below the title is not that of a tramo file", cure, place=place)
    count, year, number, frequency = map(int, head)
    values = np.array([x for numbers in records[1:] for x in numbers])
    if len(values) < count or not count:
        raise DataError(f"The heading promises {count} values, and there are {len(values)}", place=place)
    notices: tuple[Notice, ...] = ()
    if len(values) > count:
        message = f"The heading of {reading.block}.file counts {count} values; the rest were not read."
        notices = (Notice("unread_values", message),)
    start = Period.of(full_year(year, reading.yr2000), number, frequency)
    timeline = Timeline(start.ordinal + np.arange(count), start.unit)
    return [timeline.column(values[:count], place, notices)]


def _lines(text: str) -> list[tuple[int, str]]:
    """Return the lines that are neither blank nor comments, with their numbers."""
    lines = enumerate(map(str.strip, text.split("\n")), 1)
    return [(number, line) for number, line in lines if line.strip(",; \t") and not line.startswith("#")]


def _begins_with_number(line: str) -> bool:
    """Tell whether a line begins with a number, even one with a slip in it, and so is no heading."""
    first = re.split(r"[\s,;]", line, maxsplit=1)[0]
    return first[:1].isdigit() or 2 * sum(map(str.isdigit, first)) > len(first)


def _records(lines: list[tuple[int, str]], reading: Reading, place: str) -> Iterator[tuple[int, list[float]]]:
    """Yield each line's number and values."""
    comma = reading.decimal == "comma" or (reading.format or "").endswith("comma")
    dated = (reading.format or "free") not in ("free", "freecomma", "tramo")
    repeats = 0
    for number, line in lines:
        where = f"{place}:{number}"
        if dated and not comma and re.match(r"\d+[ \t;]+(\d+[ \t;]+)?\S*\d,\d", line):
            cure = f"For decimal commas, set {reading.block}.format to datevaluecomma"
            raise DataError(f"{line[:80]!r} has a comma inside a number", cure, place=where)
        if comma and re.search(r"\.\d++,|,\d++[,.]|\d\.\d{3}\b", line):
            cure = "Write the numbers with a decimal comma only, and blanks between them"
            raise DataError(f"{line[:80]!r} can't be read with decimal commas", cure, place=where)
        tokens = re.split(r"\s*[,;]\s*|\s+", (line.replace(",", ".") if comma else line).rstrip(",; "))
        values: list[float] = []
        for token in tokens:
            values += (more := _values(token, reading, where))
            repeats += len(more) - 1
            limits.check_repeats(repeats, where)
        yield number, values


def _values(token: str, reading: Reading, place: str) -> list[float]:
    """Return the values that one token stands for: Fortran writes 0 0 0 as 3*0, and 100 as 1D2."""
    token = token.strip('"').replace("\N{MINUS SIGN}", "-")
    if token in reading.missingmarks:
        return [np.nan]
    if token in reading.zeromarks:
        return [0.0]
    if match := _NUMBER.fullmatch(token):
        value, count = float(match[2].lower().replace("d", "e")), int(match[1] or 1)
        if np.isfinite(value) and 0 < count <= limits.OBSERVATIONS:
            return [value] * count
    elif not token or is_missing_mark(token):
        return [np.nan]
    raise DataError(f"{token[:40]!r} is not a number", "Correct it; a missing value is written NA", place=place)


def _whole_records(
    records: Iterator[tuple[int, list[float]]], size: int, place: str
) -> Iterator[tuple[int, list[float]]]:
    """Join the lines over which one date's values are spread."""
    for line, numbers in records:
        while len(numbers) < size:
            more = next(records, (line, []))[1]
            if not more or len(numbers) + len(more) > size:
                cause = f"The line has {len(numbers)} numbers, and the date and values need {size}"
                raise DataError(cause, "A missing value is written NA", place=f"{place}:{line}")
            numbers = numbers + more
        yield line, numbers
