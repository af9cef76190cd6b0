"""This module reads the adjusted series that the cruncher has left in a workspace's Output folder."""

import csv
import datetime
import io
import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from seasadj.errors import DataError
from seasadj.interop.jdemetra.spans import period_of
from seasadj.readers import limits
from seasadj.readers.files import Source
from seasadj.timeseries import Floats, Period, Series

ADJUSTED, BENCHMARKED = "series_sa.csv", "series_benchmarking_result.csv"
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


class CruncherFile:
    """A CruncherFile holds series in any of the cruncher's layouts: a list, or a table with dates down or across."""

    def __init__(self, source: Source) -> None:
        self.place = source.name
        try:
            text = source.content.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = source.content.decode("latin-1")
        first = text.partition("\n")[0]
        delimiter = first[0] if first[:1] in (",", ";", "\t") else max(";\t,", key=lambda mark: first.count(mark) > 3)
        try:
            rows = [row for row in csv.reader(io.StringIO(text, newline=""), delimiter=delimiter) if row]
        except csv.Error as error:
            raise DataError(f"The file is damaged ({error})", "Run the cruncher again", place=self.place) from None
        self.dates: list[str] | None = None  # a list has none
        if rows and not rows[0][0]:
            if not all(map(_DATE.fullmatch, rows[0][1:])):
                limits.check_cells(len(rows), len(rows[0]), self.place)
                rows = [[row[k] if k < len(row) else "" for row in rows] for k in range(len(rows[0]))]
            self.dates = rows.pop(0)[1:]
        self.rows: dict[str, list[list[str]]] = defaultdict(list)
        for name, *cells in rows:
            self.rows[_key(name)].append(cells)

    def take(self, name: str, frequency: int) -> Series | None:
        """Return the first series of an item's name that has not been taken, or None if there is none."""
        rows = next((self.rows[key] for key in _keys(name) if self.rows.get(key)), None)
        if rows is None or not any(cells := rows.pop(0)):
            return None
        try:
            return self._listed(cells, frequency) if self.dates is None else _dated(self.dates, cells, frequency)
        except ValueError:
            cause = "The row or column of this item is not as the cruncher writes it"
            raise DataError(cause, "Run the cruncher again", place=self.place) from None

    def _listed(self, cells: list[str], frequency: int) -> Series:
        """Read the frequency, the first year and period, the number of values, and the values."""
        given, year, number, count = map(int, cells[:4])
        if given != frequency or not (1 <= number <= given and 1 <= year <= 9999) or not 0 < count <= len(cells) - 4:
            raise ValueError
        return Series(Period.of(year, number, frequency), _numbers(cells[4 : 4 + count]))


def _dated(dates: list[str], cells: list[str], frequency: int) -> Series:
    """Read a row of a table, in which a series of a lower frequency than the others has blanks between its values."""
    filled = {period_of(datetime.date.fromisoformat(d), frequency): c for d, c in zip(dates, cells, strict=False) if c}
    start = min(filled)
    return Series(start, _numbers([filled.get(start + k, "") for k in range(max(filled) - start + 1)]))


def _numbers(cells: list[str]) -> Floats:
    values = np.array([float(cell.replace(",", ".").replace("\N{MINUS SIGN}", "-") or "nan") for cell in cells])
    if len(values) > limits.OBSERVATIONS or not np.isfinite(values).any() or np.isinf(values).any():
        raise ValueError
    return values


def _keys(name: str) -> Iterator[str]:
    """Yield the forms that a name of several lines can have in the file."""
    yield _key(name.replace("\n", "*"))
    yield _key(name.rpartition("\n")[2])


def _key(name: str) -> str:
    """Return a name as far as the file keeps it: in Latin-1, and maybe with a mark that the data were frozen."""
    return re.sub(r'[\s"]|\[frozen\]', "", name).encode("latin-1", "replace").decode("latin-1")
