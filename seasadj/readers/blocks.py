"""The tables that stand one above another along a run of dates, and their headings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from seasadj.errors import DataError, Notice
from seasadj.readers.axes import Axis
from seasadj.readers.dates import MONTHS_TOTAL, Stamp, read_stamp
from seasadj.readers.numbers import is_blank_or_mark, is_number
from seasadj.readers.sheet import Sheet
from seasadj.readers.table import is_bracketed

_SUMMARY = re.compile(r"total|sum\b|summe|average|\bavg|mean|annual|^year$|gesamt|[計计]|平均|^#[ \d]", re.IGNORECASE)
_TIMESTAMP = re.compile(r"\d{1,2}[-/.]\d{1,2}[-/.]\d{2,4}\b.*")


@dataclass(slots=True)
class Block:
    above: range  # the rows of its titles and headings
    rows: list[int]  # those with a date
    notices: list[Notice] = field(default_factory=list)


def is_word(cell: str) -> bool:
    return not is_blank_or_mark(cell) and not is_number(cell)


def is_date(cell: str) -> bool:
    """Such as the day of the last update, which is no part of a series' name."""
    stamp = read_stamp(cell)
    return bool(stamp and stamp.year and stamp.frequency != 1 and not is_number(cell)) or bool(
        _TIMESTAMP.fullmatch(cell)
    )


def is_label(cell: str) -> bool:
    """NA may be a country, and X a sex."""
    return (not is_blank_or_mark(cell) or cell.isalpha()) and not is_date(cell)


def label(cell: str) -> str:
    return " ".join(cell.split())


def find_blocks(sheet: Sheet, axis: Axis, columns: Sequence[int]) -> list[Block]:
    """`columns` are those that may hold values. A row of figures without a date is never passed over in silence."""
    blocks: list[Block] = []
    seen: set[Stamp] = set()
    for row, stamp in enumerate(axis.stamps):
        if stamp is None:
            continue
        between = range(blocks[-1].rows[-1] + 1 if blocks else 0, row)
        if not blocks or (between and _begins_anew(sheet, blocks[-1], between, columns, stamp in seen)):
            if blocks and not any(_figures(sheet, k, columns) for k in blocks[-1].rows):
                between = range(blocks.pop().above.start, row)  # a date among the titles
            notices = []
            if blocks and _follows(stamp, axis.stamps[blocks[-1].rows[-1]]) and stamp not in seen:
                where = sheet.position(between.start, axis.column)
                message = f"The dates run on past new headings at {where}; the rows below are read as other series."
                notices.append(Notice("divided_table", message))
                blocks[-1].notices += notices
            blocks.append(Block(between, [], notices))
            seen = set()
        blocks[-1].rows.append(row)
        seen.add(stamp)
    for block in blocks:
        _check_undated_rows(sheet, axis, block, columns)
    return blocks


def _follows(stamp: Stamp, other: Stamp | None) -> bool:
    """Closely, in either direction."""
    if other is None or other.frequency != stamp.frequency or not stamp.year or not other.year:
        return False
    return abs((stamp.year - other.year) * stamp.frequency + stamp.number - other.number) <= 3


def _figures(sheet: Sheet, row: int, columns: Sequence[int]) -> list[int]:
    return [column for column in columns if is_number(sheet.rows[row][column])]


def _begins_anew(sheet: Sheet, block: Block, between: range, columns: Sequence[int], repeats: bool) -> bool:
    """Under new headings; or under any words, if the dates start again."""
    valued = _figures(sheet, between.stop, columns) or columns
    for row in between:
        cells = sheet.rows[row]
        headed = any(is_word(cells[column]) for column in valued)
        if headed and (repeats or not any(cells == sheet.rows[k] for k in block.above)):
            return True
        if repeats and any(map(is_word, cells)) and not _figures(sheet, row, valued):
            return True
    return False


def _check_undated_rows(sheet: Sheet, axis: Axis, block: Block, columns: Sequence[int]) -> None:
    first, last = block.rows[0], block.rows[-1]
    ends = (first, block.rows[len(block.rows) // 2], last)
    valued = sorted({column for row in ends for column in _figures(sheet, row, columns)})
    before = next((row for row in reversed(block.above) if any(sheet.rows[row])), first)
    after = next((row for row in range(last + 1, len(sheet.rows)) if any(sheet.rows[row])), last)
    for row in range(before, after + 1):
        stamp, cells = axis.stamps[row], sheet.rows[row]
        if stamp not in (None, MONTHS_TOTAL):
            continue
        date, inside = cells[axis.column], first <= row <= last
        if any(_SUMMARY.search(cell) for cell in cells if not is_number(cell)):
            continue
        if inside and any(cells == sheet.rows[k] for k in block.above):
            continue
        models = [sheet.rows[k][axis.column] for k in (block.rows[:13] if row < first else block.rows[:-14:-1])]
        figures = _figures(sheet, row, valued)
        written = " ".join(filter(None, (cells[k] for k in sorted(axis.columns))))
        if figures:
            in_a_year = axis.year_column is not None and read_stamp(cells[axis.year_column])
            spoilt = inside or in_a_year or _resembles(date, models)
        else:
            spoilt = _runs_into_figures(date, models[0])
        if stamp is None and spoilt:
            cause = f"{written!r} is not a date" if written else "These figures have no date"
            cure = "Correct it, or say how the dates are written in series.dateformat"
            raise DataError(cause, cure, place=sheet.place(row, axis.column))
        heading = row < first and (written or not row or len(figures) < len(valued))
        if figures and not heading and not block.notices:
            message = f"The figures at {sheet.position(row, axis.column)} have no month or quarter, and were not read."
            block.notices.append(Notice("unread_values", message))


def _shape(text: str) -> str:
    return re.sub(r"[^\W\d]", "a", re.sub(r"\d", "0", text))


def _resembles(cell: str, dates: list[str]) -> bool:
    """Whether a cell at either end of the run is a date with a slip in it, rather than a heading or a note."""
    from difflib import SequenceMatcher, get_close_matches

    if not cell or len(cell) > len(dates[0]) + 12:
        return False
    if any(map(str.isdigit, cell)):
        return bool(read_stamp(cell)) or SequenceMatcher(None, _shape(cell), _shape(dates[0])).ratio() >= 0.6
    return bool(read_stamp(cell) or get_close_matches(cell, dates, 1))


def _runs_into_figures(cell: str, date: str) -> bool:
    """As where a line was typed with another delimiter: 2020-12;135.9."""
    return bool(date and re.fullmatch(rf"{re.escape(_shape(date))}[^0]\s*-?0[-0.,; ]*", _shape(cell)))


def check_widths(sheet: Sheet, block: Block, axis: Axis, columns: Sequence[int], *, ragged_end: bool = False) -> None:
    """A delimiter too many, or a blank where blanks part the cells, moves values under other headings."""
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
        short = 1 < count < width and not (ragged_end and line == lines[-1])
        if short and count < usual and not block.notices:
            message = f"Line {sheet.lines[line]} has fewer cells than most; check that its values are in their columns."
            block.notices.append(Notice("short_line", message))
        if (short and sheet.delimiter == " ") or (count > width > 1 and any(map(is_number, cells[line][width:]))):
            cause = f"This line has {count} cells, where the table has {width}"
            cure = "Give each column a heading and a value, put numbers like 1,234 in quotes, or set series.delimiter"
            raise DataError(cause, cure, place=f"{sheet.file}:{sheet.lines[line]}")


def headings(sheet: Sheet, above: Sequence[int], columns: Sequence[int]) -> dict[int, tuple[str, ...]]:
    """Each column's labels, from the top. A blank row ends the headings, once they tell the columns apart."""
    found: dict[int, tuple[str, ...]] = dict.fromkeys(columns, ())
    taken: list[int] = []
    for row in [*reversed(above), None]:
        if row is not None and any(sheet.rows[row]):
            taken.insert(0, row)
        elif taken:
            found = _spread([sheet.rows[k] for k in taken], columns)
            distinct = [labels for labels in found.values() if labels]
            if distinct and len(set(distinct)) == len(distinct):
                break
    return found


def _spread(rows: list[Sequence[str]], columns: Sequence[int]) -> dict[int, tuple[str, ...]]:
    """A heading over several columns is written in the first of them."""
    found = {}
    over = [""] * len(rows)
    for column in columns:
        own = [row[column] for row in rows]
        # A unit in brackets begins no new group.
        top = (
            next((k for k, cell in enumerate(own) if cell and not is_bracketed(cell)), 0) if column - 1 in found else 0
        )
        over = [mine or left for mine, left in zip(own[:top], over, strict=False)] + own[top:]
        found[column] = tuple(dict.fromkeys(map(label, filter(is_label, over))))
    return found


def titles(sheet: Sheet, rows: Sequence[int]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(label(cell) for row in rows for cell in sheet.rows[row] if is_word(cell)))
