"""This module reads a job's CSV files back."""

import csv
import datetime
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from seasadj.timeseries import Floats, Mode, Period, TimeUnit


def mode_of(seasonal: Floats) -> Mode:
    """Return the mode of stored seasonal factors, which the files don't state.

    Ratios are positive and reach 1. Differences sum to about zero, so some are negative or all are tiny.
    """
    return Mode(multiplicative=bool(np.fmin.reduce(seasonal) > 0 and np.fmax.reduce(seasonal) > 0.5))


@dataclass(frozen=True)
class StoredTable:
    """A StoredTable holds the cells of a CSV file. Indexing gives a column as numbers; one that it lacks is empty."""

    names: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()

    @staticmethod
    def parse(content: bytes) -> "StoredTable":
        """Return the table in the bytes of a CSV file."""
        names, *rows = csv.reader(io.StringIO(content.decode(), newline=""))
        return StoredTable(names, rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, name: str) -> Floats:
        return np.array([float(text) if text else np.nan for text in self.text(name)])

    def text(self, name: str) -> list[str]:
        """Return a column as it is written."""
        if name not in self.names:
            return [""] * len(self)
        position = self.names.index(name)
        return [row[position] for row in self.rows]

    def has(self, name: str) -> bool:
        """Tell whether a column has any value."""
        return any(self.text(name))

    def start(self, unit: TimeUnit) -> Period:
        """Return the date of the first row."""
        first = self.rows[0][self.names.index("date")]
        if not unit.is_part_of_year:
            return Period(unit.ordinal_of(datetime.date.fromisoformat(first)), unit)
        year, *number = map(int, re.findall(r"\d+", first))
        return Period.of(year, number[0] if number else 1, unit.per_year)

    def split(self, name: str) -> Iterator[tuple[str, "StoredTable"]]:
        """Yield each value of a column with its rows, in the order in which the values first appear."""
        groups: dict[str, list[Sequence[str]]] = {}
        for value, row in zip(self.text(name), self.rows, strict=True):
            groups.setdefault(value, []).append(row)
        return ((value, StoredTable(self.names, rows)) for value, rows in groups.items())

    def last(self, count: int) -> "StoredTable":
        """Return the last `count` rows."""
        return StoredTable(self.names, self.rows[-count:])
