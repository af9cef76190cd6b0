"""This module says why a file in which no series was found can't be read."""

import re
from collections.abc import Iterable, Sequence

from seasadj.errors import DataError
from seasadj.readers.cells.dates import read_stamp
from seasadj.readers.cells.numbers import is_number
from seasadj.readers.guessing.axes import date_axes, sample, year_axes
from seasadj.readers.guessing.blocks import is_word
from seasadj.readers.reading import Reading
from seasadj.readers.sheet import Sheet
from seasadj.readers.timeline import SUPPORTED

_UTC = re.compile(r"-(?:2[89]|3[01])[T ][12][0-9]:.*(?:Z|UTC|\+00:?00)$")


def no_series(sheets: Iterable[Sheet], reading: Reading, place: str) -> DataError:
    """Return the error for a file without series, judged by the sheet that has most figures."""

    def merit(sheet: Sheet) -> tuple[bool, int]:
        return sheet.delimiter != " ", sum(is_number(cell) for cells in sheet.columns for cell in sample(cells))

    sheet = max(sheets, key=merit, default=None)
    if sheet is None or not any(re.search("[0-9]", cell) for row in sheet.rows[1:] for cell in row):
        return DataError("The file has no rows of values", "Check the delivery, or download it again", place=place)
    names = ("sheet", "delimiter", "dateformat", "datecolumn", "layout", "keycolumns")
    if stated := [f"series.{name}" for name in names if getattr(reading, name)]:
        cause = "No dates with values were found, as the options say to read the file"
        return DataError(cause, f"Check {' and '.join(stated)}", place=place)
    return DataError(*_fault(sheet, reading), place=place)


def _fault(sheet: Sheet, reading: Reading) -> tuple[str, str]:
    """Return the cause and the cure for a sheet that gave no series."""
    for side in (sheet, sheet.turn()):
        for axis in date_axes(side, reading):
            rows = [row for row, stamp in zip(side.rows, axis.stamps, strict=True) if stamp]
            cells = [cell for row in rows for k, cell in enumerate(row) if k not in axis.columns and is_word(cell)]
            if spoilt := next((cell for cell in reversed(cells) if re.search("[0-9]", cell)), None):
                cause = f"The dates have no numbers beside them, only text such as {spoilt!r}"
                return cause, "Write each as a bare number"
            return "The file has dates, but no run of values beside them", "Check the delivery, or download it again"
    columns = [cells[len(cells) // 2 :] for column in sheet.columns if (cells := sample(column))]
    stamps = [stamp for cells in columns if not is_number(cells[0]) and (stamp := read_stamp(cells[0]))]
    if any(_UTC.search(cells[0]) for cells in columns):
        return "The dates are UTC times late on a month's last day, and may mean the next", "Save them as local dates"
    if year_axes(sheet) or year_axes(sheet.turn()):
        cure = "If each year is followed by its months or quarters, head the columns so, or set series.layout to grid"
        return "The dates are years, and yearly data have no seasons", f"{cure}. To model years, set series.period to 1"
    if any(stamp.year is None for stamp in stamps):
        return "The months or quarters have no year", "Write the year with each, or in a column of its own"
    if stamps:
        return "The dates are too few or too far apart to be a series", f"{SUPPORTED}: give consecutive periods"
    return _unknown_dates(columns, reading.block)


def _unknown_dates(columns: Sequence[Sequence[str]], block: str) -> tuple[str, str]:
    """Return the cause and the cure for columns in which nothing was read as a date."""
    dates = next((c[0] for c in columns if re.search("[0-9]", c[0]) and not is_number(c[0])), None)
    if dates and len(columns) == 1:
        return f"Lines such as {dates!r} have only one cell", "Part the cells with commas, semicolons, tabs or bars"
    if len(columns) > 1 and (dates := dates or next((c for c in columns[0] if re.fullmatch("[0-9]{4,8}", c)), None)):
        example = "as in %d/%m/%Y, %G-%V for weeks, or `excel`"
        cure = f"If that is a date, say how it is written in series.dateformat, {example}; if not, add the dates"
        return f"No dates were found in cells such as {dates!r}", cure
    return "The file has no dates", f"Add a column of dates; or keep one column of values, and set {block}.start"
