"""This module defines a grid of text cells, and cuts a text file into one."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from seasadj.errors import DataError
from seasadj.readers import limits

# The comma comes late, since a file parted by another sign may be full of decimal commas.
DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
_DECLARED = re.compile(r'"?sep=([,;|\t])"?[,;]*(?=\n)', re.IGNORECASE)
_SAMPLE_LINES = 200


@dataclass(frozen=True, eq=False)
class Sheet:
    """A Sheet is rows of text cells, all of one length. If it is turned, its rows are the file's columns."""

    file: str
    name: str
    rows: Sequence[Sequence[str]]
    delimiter: str = ""  # none in a workbook
    lines: Sequence[int] = ()  # of a text file: the line on which each row begins
    widths: Sequence[int] = ()  # and how many cells it has there
    turned: bool = False
    serial_offset: int = 0  # the days to add to an Excel serial date

    @cached_property
    def columns(self) -> Sequence[Sequence[str]]:
        """Return the cells by column."""
        return list(zip(*self.rows, strict=True))

    def turn(self) -> "Sheet":
        """Return the sheet with its rows and columns exchanged."""
        turned = replace(self, rows=self.columns, turned=not self.turned)
        vars(turned)["columns"] = self.rows
        return turned

    def place(self, row: int, column: int) -> str:
        """Return where a cell is in the file, for an error: data.csv:12, or book.xlsx[Sheet1]:B12."""
        if self.turned:
            row, column = column, row
        file = f"{self.file}[{self.name}]" if self.name else self.file
        if not self.delimiter:
            return f"{file}:{_letters(column)}{row + 1}"
        return f"{file}:{self.lines[row]}" + (f":{column + 1}" if self.turned else "")

    def position(self, row: int, column: int) -> str:
        """Return a cell's place without the file's path, for a notice, since notices are written to the results."""
        where = self.place(row, column).removeprefix(self.file).lstrip(":")
        return f"line {where}" if self.delimiter else f"cell {where}"


def padded(rows: list[list[str]], place: str) -> list[list[str]]:
    """Fill up the rows with blank cells to the length of the longest, and return them."""
    width = max(map(len, rows), default=0)
    limits.check_cells(len(rows), width, place)
    for row in rows:
        row.extend([""] * (width - len(row)))
    return rows


def text_sheets(text: str, delimiter: str | None, file: str, name: str = "") -> Iterator[Sheet]:
    """Yield the text as each delimiter that most of its lines hold would cut it, the likeliest first."""
    declared = _DECLARED.match(text)
    if declared:
        text = text[declared.end() :]
    signs = [DELIMITERS[delimiter]] if delimiter else [declared[1]] if declared else _likely_delimiters(text)
    for sign in signs:
        yield _cut(text, sign, file, name)


def _likely_delimiters(text: str) -> list[str]:
    lines = [line for line in text[:1_000_000].split("\n") if re.search(r"\d", line)]
    lines = [re.sub('"[^"]*"', "", line).strip(" ") for line in lines[:: len(lines) // _SAMPLE_LINES + 1]]
    counts = {sign: sum(sign in line for line in lines) for sign in DELIMITERS.values()}
    most = max(counts.values())
    return [sign for sign, count in counts.items() if 2 * count > most] or [","]


def _cut(text: str, sign: str, file: str, name: str) -> Sheet:
    limits.check_cells(text.count(sign) if sign != " " else text.count("\n"), 1, file)
    if sign == " ":
        text = "\n".join(line.strip() for line in text.replace("\t", " ").split("\n"))
    reader = csv.reader(io.StringIO(text + "\n\n"), delimiter=sign, skipinitialspace=True)
    rows: list[list[str]] = []
    lines = [1]
    try:
        for row in reader:
            if reader.line_num > lines[-1] and any(_swallows_rows(cell, sign) for cell in row):
                raise csv.Error
            rows.append(list(map(str.strip, row)))
            lines.append(reader.line_num + 1)
        if rows[-1]:  # the blank line that was added is inside a quote
            del lines[-1]
            raise csv.Error
    except csv.Error:
        cause = "A quote that opens on this line is not closed, or a cell is far too long"
        raise DataError(cause, "Close or remove the quote", place=f"{file}:{lines[-1]}") from None
    widths = list(map(len, rows))
    return Sheet(file, name, padded(rows, file), sign, lines, widths)


def _swallows_rows(cell: str, sign: str) -> bool:
    """Tell whether a cell of several lines holds rows of figures, as between two stray quotes."""
    return any(sign in line and 2 * sum(map(str.isdigit, line)) > len(line) for line in cell.split("\n")[1:])


def _letters(column: int) -> str:
    """Return a spreadsheet's name for a column: A for 0, AA for 26."""
    rest, last = divmod(column, 26)
    return (_letters(rest - 1) if rest else "") + chr(ord("A") + last)
