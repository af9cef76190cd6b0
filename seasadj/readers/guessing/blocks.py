"""This module finds the tables that stand one above another along a run of dates, and their headings."""

import re
from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

from seasadj.errors import DataError, Notice
from seasadj.readers.cells.dates import MONTHS_TOTAL, Stamp, is_shifted, read_stamp
from seasadj.readers.cells.numbers import is_blank_or_mark, is_number
from seasadj.readers.guessing.axes import Axis
from seasadj.readers.sheet import Sheet
from seasadj.readers.table import is_bracketed

_SUMMARY = re.compile(r"total|sum\b|summe|average|\bavg|mean|annual|^year$|gesamt|[計计]|平均|^#[ \d]", re.IGNORECASE)
_TIMESTAMP = re.compile(r"\d{1,2}[-/.]\d{1,2}[-/.]\d{2,4}(?:[ T,].*)?|\d{1,2}\.? [^\W\d]{3,}\.? \d{4}")


@dataclass(slots=True)
class RowBlock:
    """A RowBlock holds the rows of one table."""

    above: range  # the rows of its titles and headings
    rows: list[int]  # those with a date
    notices: list[Notice] = field(default_factory=list)


def is_word(cell: str) -> bool:
    """Tell whether a cell holds text, and not a number or a mark for a missing one."""
    return not is_blank_or_mark(cell) and not is_number(cell)


def is_summary(cell: str) -> bool:
    """Tell whether a cell names a total or an average."""
    return bool(_SUMMARY.search(cell))


def is_date(cell: str) -> bool:
    """Tell whether a cell is a date, such as that of the last update, which is no part of a series' name."""
    stamp = read_stamp(cell)
    dated = stamp and stamp.year and stamp.frequency != 1 and not is_number(cell)
    return bool(dated or _TIMESTAMP.fullmatch(cell))


def is_label(cell: str) -> bool:
    """Tell whether a cell may be part of a series' name. A mark may be: NA is a country, and X a sex."""
    return (not is_blank_or_mark(cell) or cell.isalpha()) and not is_date(cell)


def label(cell: str) -> str:
    """Return a cell on one line, with single spaces."""
    return " ".join(cell.split())


def find_blocks(sheet: Sheet, axis: Axis, columns: Sequence[int]) -> list[RowBlock]:
    """Return the tables along an axis, with notices or an error for rows of figures that have no date.

    `columns` are those that may hold values.
    """
    blocks: list[RowBlock] = []
    seen: set[Stamp] = set()
    for row, stamp in enumerate(axis.stamps):
        if stamp is None:
            continue
        between = range(blocks[-1].rows[-1] + 1 if blocks else 0, row)
        if not blocks or (between and _begins_anew(sheet, blocks[-1], between, columns, stamp in seen)):
            if blocks and not any(_figures(sheet, k, columns) for k in blocks[-1].rows):
                between = range(blocks.pop().above.start, row)  # a date among the titles
            blocks.append(RowBlock(between, []))
            seen = set()
        blocks[-1].rows.append(row)
        seen.add(stamp)
    # Notes below the table may begin with something like a date.
    blocks = blocks[:1] + [block for block in blocks[1:] if any(_figures(sheet, row, columns) for row in block.rows)]
    for upper, lower in pairwise(blocks):
        stamp = axis.stamps[lower.rows[0]]
        if _follows(stamp, axis.stamps[upper.rows[-1]]) and all(stamp != axis.stamps[row] for row in upper.rows):
            where = sheet.position(lower.above.start, axis.column)
            message = f"The dates run on past new headings at {where}; the rows below are read as other series."
            for block in (upper, lower):
                block.notices.append(Notice("divided_table", message))
    for block in blocks:
        _check_undated_rows(sheet, axis, block, columns)
    return blocks


def _follows(stamp: Stamp | None, other: Stamp | None) -> bool:
    """Tell whether two dates lie within three periods of each other."""
    if not stamp or not other or other.frequency != stamp.frequency or not stamp.year or not other.year:
        return False
    return abs(stamp.ordinal - other.ordinal) <= 3


def _figures(sheet: Sheet, row: int, columns: Sequence[int]) -> list[int]:
    """Return those of the columns that have a number in the row."""
    return [column for column in columns if is_number(sheet.rows[row][column])]


def _begins_anew(sheet: Sheet, block: RowBlock, between: range, columns: Sequence[int], repeats: bool) -> bool:
    """Tell whether the rows between two dates begin a new table: headings do, and any words if dates repeat."""
    valued = _figures(sheet, between.stop, columns) or columns
    for row in between:
        cells = sheet.rows[row]
        headed = any(is_word(cells[column]) for column in valued)
        if headed and (repeats or not any(cells == sheet.rows[k] for k in block.above)):
            return True
        if repeats and any(map(is_word, cells)) and not _figures(sheet, row, valued):
            return True
    return False


def _check_undated_rows(sheet: Sheet, axis: Axis, block: RowBlock, columns: Sequence[int]) -> None:
    """Refuse a row in or next to the table whose date has a slip in it, and warn of other undated figures."""
    first, last = block.rows[0], block.rows[-1]
    ends = (first, block.rows[len(block.rows) // 2], last)
    valued = sorted({column for row in ends for column in _figures(sheet, row, columns)})
    before = next((row for row in reversed(block.above) if any(sheet.rows[row])), first)
    after = next((row for row in range(last + 1, len(sheet.rows)) if any(sheet.rows[row])), last)
    keys = cache(lambda: {cell for row in block.rows for cell in sheet.rows[row]})  # `Total` may name a series
    for row in range(before, after + 1):
        stamp, cells = axis.stamps[row], sheet.rows[row]
        if stamp not in (None, MONTHS_TOTAL) and not (row in (first, last) and _is_stray_year(axis, block, row)):
            continue
        date, inside = cells[axis.column], first <= row <= last
        at = bisect(block.rows, row)
        near = block.rows[max(0, at - 13) : at][::-1] or block.rows[:13]
        miscut = _is_miscut(sheet, axis, row, near[0])
        summary = any(is_summary(cell) and (stamp or cell not in keys()) for cell in cells if not is_number(cell))
        if summary and not (miscut and len(sheet.rows[near[0]][axis.column]) > 5):
            continue
        if inside and any(cells == sheet.rows[k] for k in block.above):
            continue
        figures = _figures(sheet, row, valued)
        written = " ".join(filter(None, (cells[k] for k in sorted(axis.columns))))
        in_a_year = axis.year_column is not None and read_stamp(cells[axis.year_column])
        misdated = figures and (inside or in_a_year or _is_misspelt(date, [sheet.rows[k][axis.column] for k in near]))
        if stamp is None and figures and is_shifted(date):
            cause = f"{date!r} is a time in UTC, and may mean the next day"
            raise DataError(cause, "Save the dates as local ones, without times", place=sheet.place(row, axis.column))
        if stamp is None and (misdated or miscut):
            cause = f"{written!r} is not a date" if written else "These figures have no date"
            cure = "Correct it, and see that the line has all its delimiters; or set series.dateformat"
            raise DataError(cause, cure, place=sheet.place(row, axis.column))
        heading = row < first and (written or not row or len(figures) < len(valued))
        if figures and not heading and not block.notices:
            message = f"The figures at {sheet.position(row, axis.column)} have no month or quarter, and were not read."
            block.notices.append(Notice("unread_values", message))


def _is_stray_year(axis: Axis, block: RowBlock, row: int) -> bool:
    """Tell whether a first or last row has lost its month: it alone is yearly, and no year turns there."""
    yearly = [k for k in block.rows if (stamp := axis.stamps[k]) and stamp.frequency == 1]
    if yearly != [row] or len(block.rows) < 2:
        return False
    beside = axis.stamps[block.rows[1 if row == block.rows[0] else -2]]
    return beside is not None and beside.number not in (1, beside.frequency)


def resembles(text: str, other: str, least: float = 0.6) -> bool:
    """Tell whether two texts differ in one letter, or have at least this share of their letters in common."""
    from difflib import SequenceMatcher

    one_slip = len(text) == len(other) > 3 and sum(map(str.__ne__, text, other)) == 1
    return one_slip or SequenceMatcher(None, text[:80], other[:80]).ratio() >= least


def _shape(text: str) -> str:
    """Return a text with 0 for each digit and a for each letter."""
    return re.sub(r"[^\W\d]", "a", re.sub(r"\d", "0", text))


def _is_misspelt(cell: str, dates: list[str]) -> bool:
    """Tell whether a cell at either end of the run is a date with a slip in it, and no heading or note."""
    if not cell or len(cell) > len(dates[0]) + 12:
        return False
    pairs = [(_shape(cell), _shape(dates[0]))] if any(map(str.isdigit, cell)) else [(cell, date) for date in dates]
    return bool(read_stamp(cell)) or any(resembles(*pair) for pair in pairs)


def _is_miscut(sheet: Sheet, axis: Axis, row: int, model: int) -> bool:
    """Tell whether a line is like a dated one but for its delimiters: 2020-12;135.9 or Retail2020-12,135.9."""
    if not sheet.delimiter or sheet.turned or sheet.widths[row] >= sheet.widths[model]:
        return False
    # A key may have any length, so each word counts as one letter.
    line, sound, date = (
        re.sub("a[a ]*", "a", _shape(re.sub("[,;|\t]", "", "".join(cells))))
        for cells in (sheet.rows[row], sheet.rows[model], [sheet.rows[model][axis.column]])
    )
    return date in line and line.count("0") > date.count("0") and resembles(line, sound, 0.75)


def check_widths(
    sheet: Sheet, block: RowBlock, axis: Axis, columns: Sequence[int], *, ragged_end: bool = False
) -> None:
    """Refuse a line with more or fewer cells than the table, which would move values under other headings.

    A short line only gets a notice, unless blanks part the cells. With `ragged_end`, the last line may be short.
    """
    if not sheet.delimiter:
        return
    if sheet.turned:
        lines, width = columns, max(sheet.widths[k] for k in axis.columns)
        cells = sheet.columns
    else:
        lines, width = block.rows, max((sheet.widths[row] for row in block.above), default=0)
        cells = sheet.rows
        if sheet.delimiter == " ":
            width = sheet.widths[block.above[-1] if block.above else lines[0]] or sheet.widths[lines[0]]
        elif width < 2:
            width = min(sheet.widths[row] for row in lines if any(cells[row][k] for k in columns) or row == lines[-1])
    filled = sorted(count for line in lines if (count := sheet.widths[line]))
    usual = filled[len(filled) // 2] if filled else 0
    for line in lines:
        count = sheet.widths[line]
        short = 1 < count < width and any(cell[:1].isdigit() or is_number(cell) for cell in cells[line][1:])
        short &= not (ragged_end and line == lines[-1])
        if short and count < usual and not block.notices:
            message = f"Line {sheet.lines[line]} has fewer cells than most; check that its values are in their columns."
            block.notices.append(Notice("short_line", message))
        if (short and sheet.delimiter == " ") or (count > width > 1 and any(map(is_number, cells[line][width:]))):
            cause = f"This line has {count} cells, where the table has {width}"
            cure = "Give each column a heading and a value, put numbers like 1,234 in quotes, or set series.delimiter"
            raise DataError(cause, cure, place=f"{sheet.file}:{sheet.lines[line]}")


def headings(sheet: Sheet, above: Sequence[int], columns: Sequence[int]) -> dict[int, tuple[str, ...]]:
    """Return each column's labels, from the top. A blank row ends the headings, once they tell the columns apart."""
    by_column: dict[int, tuple[str, ...]] = dict.fromkeys(columns, ())
    taken: list[int] = []
    for row in [*reversed(above), None]:
        if row is not None and any(sheet.rows[row]):
            taken.insert(0, row)
        elif taken:
            by_column = _spread([sheet.rows[k] for k in taken], columns)
            distinct = [labels for labels in by_column.values() if labels]
            if distinct and len(set(distinct)) == len(distinct):
                break
    return by_column


def _spread(rows: list[Sequence[str]], columns: Sequence[int]) -> dict[int, tuple[str, ...]]:
    """Return each column's labels, where a heading over several columns is written in the first of them."""
    by_column = {}
    over = [""] * len(rows)
    for column in columns:
        cells = [row[column] for row in rows]
        # A unit in brackets begins no new group.
        first = next((k for k, cell in enumerate(cells) if cell and not is_bracketed(cell)), 0)
        top = first if column - 1 in by_column else 0
        over = [mine or left for mine, left in zip(cells[:top], over, strict=False)] + cells[top:]
        # A holiday's name such as july14 reads as a date too. It is a name if the column has no other.
        only = [cell for cell in cells[-1:] if len(columns) > 1 and cell.isidentifier() and is_date(cell)]
        by_column[column] = tuple(dict.fromkeys(map(label, filter(is_label, over)))) or tuple(only)
    return by_column


def titles(sheet: Sheet, rows: Sequence[int]) -> tuple[str, ...]:
    """Return the distinct texts of the rows."""
    return tuple(dict.fromkeys(label(cell) for row in rows for cell in sheet.rows[row] if is_word(cell)))
