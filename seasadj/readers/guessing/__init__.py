"""This package reads tables as people download and save them, by guessing their layout.

`axes` finds the runs of dates in a sheet, and `blocks` the tables along a run and their headings. `layouts` turns each
table into a list with a date for each row, and `panel` finds the series in that list. `refusals` says why a file gave
none.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from seasadj.errors import DataError
from seasadj.readers.cells.numbers import find_notation, is_number
from seasadj.readers.census.free import undated_columns
from seasadj.readers.guessing.blocks import headings, is_word
from seasadj.readers.guessing.layouts import find_panels
from seasadj.readers.guessing.panel import read_panel
from seasadj.readers.reading import Reading
from seasadj.readers.sheet import Sheet, text_sheets
from seasadj.readers.table import Column


def read_text(text: str, reading: Reading, width: int, file: str, name: str = "") -> list[Column]:
    """Return the series of a text, by the first delimiter that brings out any."""
    for sheet in text_sheets(text, reading.delimiter, file, name):
        if columns := read_sheet(sheet, reading, width):
            return columns
    return []


def read_sheet(sheet: Sheet, reading: Reading, width: int) -> list[Column]:
    """Return the series of a sheet. `width` is how many a sheet without dates must hold."""
    panels = find_panels(sheet, reading)
    if not panels:
        return list(_undated(sheet, reading, width))
    return [column for panel in panels for column in read_panel(panel, reading, sheet.delimiter)]


def _undated(sheet: Sheet, reading: Reading, width: int) -> Iterator[Column]:
    """Read a sheet that has only a row of headings over as many columns of figures as are wanted."""
    columns = [k for k, cells in enumerate(sheet.columns) if any(cells)]
    rows = [k for k, cells in enumerate(sheet.rows) if any(cells)]
    if reading.start is None or len(columns) != width or len(rows) < 3:
        return
    first = rows[0] + any(map(is_word, sheet.rows[rows[0]]))
    body = [sheet.columns[k][first : rows[-1] + 1] for k in columns]
    if any(2 * sum(map(is_number, cells)) < len(cells) for cells in body):
        return

    def place(position: int, row: int) -> str:
        return sheet.place(first + row, columns[position])

    notation = find_notation(body, sheet.delimiter if width > 1 else "", reading, place)
    labels = headings(sheet, range(first), columns)
    for position, cells in enumerate(body):
        numbers = notation.read(cells)
        if numbers.spoilt:
            row, cure = numbers.spoilt[0], "A missing value is written NA"
            raise DataError(f"{cells[row]!r} is not a number", cure, place=place(position, row))
        (column,) = undated_columns(np.array(numbers.values), reading, 1, sheet.file)
        yield replace(column, labels=labels[columns[position]])
