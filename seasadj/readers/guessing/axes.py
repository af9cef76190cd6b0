"""This module finds the runs of dates in a sheet's columns."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from seasadj.errors import DataError
from seasadj.readers.cells.dates import DAILY, TRIMESTER, UNSTATED, Stamp, bare, day_stamp, fiscal_year, read_stamp
from seasadj.readers.cells.numbers import is_number
from seasadj.readers.cells.periods import settled_days, settled_ranges
from seasadj.readers.cells.spellings import Spelling, guesses, stated_spelling
from seasadj.readers.reading import Reading
from seasadj.readers.sheet import Sheet
from seasadj.readers.timeline import frequency_of_numbers, full_year

Stamps = Sequence[Stamp | None]

_SAMPLE = 12
_WEEK_HEADING = re.compile("(?:iso.?)?week|(?:kalender)?woche|semaine|semana|settimana|uke|vecka|uge", re.IGNORECASE)
_DAY_HEADING = re.compile("(?:day|date).?of.?month|day|tag|jour|d[ií]a|giorno|dag|日", re.IGNORECASE)
_FEWEST_DAYS = 20  # distinct numbers in a column of the days of months


class Axis(NamedTuple):
    """An Axis holds the date of each row, from one column, or from those of years, periods and perhaps days."""

    column: int
    stamps: Stamps
    steps: int  # how many of its dates follow another at the usual distance
    year_column: int | None = None
    assembled: bool = False  # whether years were carried down or taken from another column
    doubt: DataError | None = None  # to raise if these dates are used
    day_column: int | None = None

    @property
    def columns(self) -> set[int]:
        """Return the columns that the dates come from."""
        return {k for k in (self.column, self.year_column, self.day_column) if k is not None}


def sample(cells: Sequence[str]) -> list[str]:
    """Return some dozens of the filled cells at most, evenly spread."""
    filled = list(filter(None, cells))
    # An odd stride that 3 does not divide meets every period of the year.
    return filled[:: len(filled) // (6 * _SAMPLE) * 6 + 1]


def date_axes(sheet: Sheet, reading: Reading) -> list[Axis]:
    """Return the columns that hold runs of months, quarters or the like, from left to right."""
    stated = stated_spelling(reading.dateformat, sheet.serial_offset) if reading.dateformat else None
    samples = list(map(sample, sheet.columns))
    years = [] if stated else [k for k, cells in enumerate(samples) if _mostly(cells, _year)]
    axes = []
    for column, cells in enumerate(samples):
        spellings = {"": stated} if stated else _spellings(cells, sheet.serial_offset)
        if years and any(map(_WEEK_HEADING.fullmatch, sheet.columns[column][:_SAMPLE])):
            spellings[""] = _week
        spellings = {name: read for name, read in spellings.items() if _mostly(cells, read)}
        candidates = [_axis(sheet, column, read, None, reading) for read in spellings.values()]
        if spellings and years and not any(candidates) and column not in years:
            nearest = min(years, key=lambda k: (abs(k - column), k))
            candidates = [_axis(sheet, column, spellings.get("", read_stamp), nearest, reading)]
        if best := _best(sheet, [(name, axis) for name, axis in zip(spellings, candidates, strict=False) if axis]):
            axes.append(_with_days(sheet, best))
    return axes


def _with_days(sheet: Sheet, axis: Axis) -> Axis:
    """Return an axis of months as one of days or weeks, if the sheet has a column of the days of those months."""
    headed = (k for k, cells in enumerate(sheet.columns) if any(map(_DAY_HEADING.fullmatch, cells[:_SAMPLE])))
    column = next((k for k in headed if k not in axis.columns), None)
    if column is None or any(stamp and (stamp.frequency not in (1, 12) or stamp.day) for stamp in axis.stamps):
        return axis
    numbers = [int(cell) if re.fullmatch("[0-9]{1,2}", cell) else 0 for cell in sheet.columns[column]]
    if len(set(numbers)) < _FEWEST_DAYS:
        return axis
    days = {
        row: day
        for row, (month, number) in enumerate(zip(axis.stamps, numbers, strict=True))
        if month and month.year and (day := day_stamp(month.year, month.number, number))
    }
    settled = settled_days(days)
    steps = _steps([day.ordinal for day in settled.values() if day and day.frequency == DAILY], DAILY, figures=False)
    stamps = [settled.get(row) for row in range(len(numbers))]
    return axis._replace(stamps=stamps, steps=steps, day_column=column) if steps else axis


def year_axes(sheet: Sheet) -> list[Axis]:
    """Return the columns that hold runs of years, from left to right."""
    axes = []
    for column, cells in enumerate(sheet.columns):
        if _mostly(sample(cells), _year):
            stamps = _settled(list(map(_year, cells)), Reading())
            years = [stamp.year for stamp in stamps if stamp and stamp.year]
            steps = sum(year + 1 in years for year in set(years))
            if steps and _orderly(years, 1):
                axes.append(Axis(column, stamps, steps))
    return axes


def _year(cell: str) -> Stamp | None:
    fiscal = len(cell) < 13 and re.fullmatch(r"(?:fy)?[-/–0-9 ]+(?:年度)?", text := bare(cell)) and fiscal_year(text)
    stamp = fiscal or read_stamp(cell.removesuffix(".0"))
    return stamp if stamp and stamp.frequency == 1 and stamp.year else None


def _week(cell: str) -> Stamp | None:
    """Read a cell under a heading that says it is a week, where a bare number is one."""
    return read_stamp(f"w{cell}" if cell.isdecimal() and len(cell) < 3 else cell)


def _mostly(cells: Sequence[str], read: Spelling) -> bool:
    """Tell whether a spelling reads at least half of the cells. Headings and notes without a digit don't count."""
    hits = misses = 0
    for cell in cells:
        if read(cell):
            hits += 1
        elif len(cell) < 25 and any(map(str.isdigit, cell)):
            misses += 1
            if misses > hits + _SAMPLE:
                return False
    return hits > 0 and hits >= misses


def _spellings(cells: list[str], serial_offset: int) -> dict[str, Spelling]:
    """Return the ways to read a column's dates that the shape of its cells allows, by name."""
    texts = [bare(cell) for cell in cells[len(cells) // 2 :][:4] + cells[-4:]]
    fitting = {name: read for name, (shape, read) in guesses(serial_offset).items() if any(map(shape.fullmatch, texts))}
    return {"": read_stamp} | fitting


def _axis(sheet: Sheet, column: int, read: Spelling, year_column: int | None, reading: Reading) -> Axis | None:
    """Read a column by one spelling. Return None unless that gives a run of dates."""
    cells = sheet.columns[column]
    known = {cell: read(cell) for cell in set(cells)}
    stamps: Stamps = [known[cell] for cell in cells]
    assembled = any(stamp and stamp.year is None and stamp.frequency != 1 for stamp in known.values())
    if assembled:
        years = [None] * len(cells) if year_column is None else list(map(_year, sheet.columns[year_column]))
        stamps = _with_years(stamps, years, cells)
    stamps = _settled(stamps, reading)
    ordinals = defaultdict(list)
    for stamp in stamps:
        if stamp and stamp.year and stamp.frequency > 1:
            ordinals[stamp.frequency].append(stamp.ordinal)
    figures = all(is_number(cell) for cell, stamp in known.items() if stamp) and not reading.dateformat
    steps = sum(_steps(run, frequency, figures) for frequency, run in ordinals.items())
    return Axis(column, stamps, steps, year_column, assembled) if steps else None


def _with_years(stamps: Stamps, years: Stamps, cells: Sequence[str]) -> Stamps:
    """Give each period without a year the last year that was named, in its own column or beside it."""
    year = None
    dated: list[Stamp | None] = []
    for stamp, beside, cell in zip(stamps, years, cells, strict=True):
        year = stamp if stamp and stamp.year is not None else beside or year
        if stamp and stamp.year is None and stamp.frequency != 1:
            stamp = year and stamp._replace(year=year.year, fiscal=year.fiscal)
        dated.append(stamp if cell else beside)
    return dated


def _settled(stamps: Stamps, reading: Reading) -> Stamps:
    """Fill in the centuries and the frequencies that only the whole run of dates shows."""
    distinct = {stamp: stamp for stamp in set(stamps) if stamp and stamp.year is not None}
    if short := sorted({stamp.year for stamp in distinct if stamp.year is not None and stamp.year < 100}):
        # The run ends where the widest hole in the century begins: 39 to 99 and 00 to 19 is 1939 to 2019.
        last = max(pairwise([*short, short[0] + 100]), key=lambda pair: pair[1] - pair[0])[0]
        end = full_year(last, reading.yr2000)
        for stamp in distinct:
            if stamp.year is not None and stamp.year < 100:
                distinct[stamp] = stamp._replace(year=end - (last - stamp.year) % 100)
    distinct = settled_ranges(distinct)
    stated = {stamp.frequency for stamp in distinct if 1 < stamp.frequency <= 12}
    for code in (UNSTATED, TRIMESTER):
        if unsure := {key: stamp for key, stamp in distinct.items() if stamp.frequency == code}:
            numbers = [stamp.number for stamp in unsure.values()]
            frequency = frequency_of_numbers([s.year or 0 for s in unsure.values()], numbers, reading.period)
            if code == TRIMESTER:
                frequency = 3 if frequency == 3 else 4
            elif stated and max(numbers) <= max(stated):
                frequency = max(stated)
            distinct |= {key: stamp._replace(frequency=frequency) for key, stamp in unsure.items()}
    settled = settled_days(distinct)
    return [stamp and settled.get(stamp, stamp) for stamp in stamps]


def _steps(ordinals: list[int], frequency: int, figures: bool) -> int:
    """Count the dates that follow another at the usual distance. Those that may be mere figures must be in order."""
    distances = Counter(later - earlier for earlier, later in pairwise(sorted(set(ordinals))))
    step = max({12: (1, 3, 6, 2, 4), DAILY: (1, 7)}.get(frequency, (1,)), key=distances.__getitem__)
    scattered = 4 * distances[step] < distances.total()  # such as the first dates of the series in an index
    return 0 if scattered or (figures and not _orderly(ordinals, step)) else distances[step]


def _orderly(ordinals: list[int], step: int) -> bool:
    """Tell whether most dates lie one step from the date in the row before."""
    moves = [abs(later - earlier) for earlier, later in pairwise(ordinals) if later != earlier]
    return moves.count(step) >= 0.7 * len(moves)


def _best(sheet: Sheet, readings: list[tuple[str, Axis]]) -> Axis | None:
    """Return the axis that reads most cells, and then most regularly. It has a doubt if another is as good."""

    def merit(axis: Axis) -> tuple[int, int]:
        return sum(1 for stamp in axis.stamps if stamp and stamp.frequency > 1), axis.steps

    if len(readings) < 2:
        return readings[0][1] if readings else None
    (name, best), *others = sorted(readings, key=lambda reading: merit(reading[1]), reverse=True)
    for other_name, other in others:
        if merit(other) == merit(best) and (row := first_difference(best, other)) is not None:
            cause = f"{sheet.rows[row][best.column]!r} can be read as {name or 'year.period'} or as {other_name}"
            cure = "Say how the dates are written in series.dateformat"
            return best._replace(doubt=DataError(cause, cure, place=sheet.place(row, best.column)))
    return best


def first_difference(axis: Axis, other: Axis) -> int | None:
    """Return the first row that two axes put in different periods. A month agrees with its quarter."""
    for row, (a, b) in enumerate(zip(axis.stamps, other.stamps, strict=True)):
        if a and b and a.frequency > 1 and b.frequency > 1:
            if a.frequency != b.frequency:
                a, b = a.as_month, b.as_month
            coarse = min(a.frequency, b.frequency)
            if (a.year, (a.number - 1) * coarse // a.frequency) != (b.year, (b.number - 1) * coarse // b.frequency):
                return row
    return None
