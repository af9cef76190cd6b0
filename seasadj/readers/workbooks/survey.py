"""This module defines what is found out about a sheet before its cells are read."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Protocol

from seasadj.errors import DataError
from seasadj.readers import limits
from seasadj.readers.sheet import Sheet

NO_VALUE = "=formula without a stored value"
DAYS_TO_1904 = 1462
# By their codes in xls and xlsb.
ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!", 0x2A: "#N/A"}

Cell = tuple[int, int]  # the row and the column, from 0


@dataclass(slots=True)
class Survey:
    """A Survey says how much room a sheet's cells will take, and which of them are broken."""

    filled: int = 0
    letters: int = 0
    lowest: Cell = (0, 0)
    rightmost: Cell = (0, 0)
    broken: dict[Cell, str] = field(default_factory=dict)

    def add(self, cell: Cell, letters: int = 0, count: int = 1) -> None:
        """Count a filled cell, or `count` equal ones of which it is the last."""
        self.filled += count
        self.letters += letters * count
        if cell[0] >= self.lowest[0]:
            self.lowest = cell
        if cell[1] >= self.rightmost[1]:
            self.rightmost = cell

    @property
    def area(self) -> int:
        """Return the number of cells up to the lowest row and the rightmost column."""
        return (self.lowest[0] + 1) * (self.rightmost[1] + 1)

    def check(self, file: str, name: str) -> None:
        """Refuse a sheet past the limits, before room is made for every cell up to the farthest."""
        if self.area > max(limits.SPARSE_SHEET_CELLS, 100 * self.filled):
            far = self.lowest if self.lowest[0] > self.rightmost[1] else self.rightmost
            most = limits.SHEET_CELLS if self.area > limits.SHEET_CELLS else limits.SPARSE_SHEET_CELLS
            cause = (
                f"This cell lies far from the rest: {self.filled:,} filled cells span {self.area:,}, "
                f"more than the limit of {most:,} cells" + " for so empty a sheet" * (most < limits.SHEET_CELLS)
            )
            raise DataError(cause, "Delete it, or move it beside the table", place=Sheet(file, name, ()).place(*far))
        limits.check_cells(self.lowest[0] + 1, self.rightmost[1] + 1, f"{file}[{name}]")
        limits.check_bytes(self.letters, f"{file}[{name}]")

    def mark_broken(self, rows: list[list[str]]) -> None:
        """Write the texts of the broken cells into the rows."""
        for (row, column), text in self.broken.items():
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = text


class Surveyor(Protocol):
    """A Surveyor surveys the sheets of one kind of workbook."""

    serial_offset: int

    def survey(self, name: str, number: int) -> Survey:
        """Return the survey of the sheet that has this name, and this number from 0."""


def check_together(surveys: Sequence[tuple[str, Survey]], file: str) -> None:
    """Refuse a workbook whose sheets are too large to be held all at once."""
    for name, survey in surveys:
        survey.check(file, name)
    limits.check_cells(sum(survey.area for _, survey in surveys), 1, file)
    limits.check_bytes(sum(survey.letters for _, survey in surveys), file)
