"""This module finds how a sheet is laid out: dates down a column or along a row, or years by periods."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from seasadj.errors import DataError, Notice
from seasadj.readers.cells.dates import TRIMESTER, UNSTATED, Stamp, read_stamp
from seasadj.readers.cells.numbers import is_number
from seasadj.readers.cells.periods import settled_ranges
from seasadj.readers.guessing.axes import Axis, date_axes, first_difference, sample, year_axes
from seasadj.readers.guessing.blocks import (
    RowBlock,
    check_widths,
    find_blocks,
    headings,
    is_summary,
    is_word,
    label,
    titles,
)
from seasadj.readers.guessing.panel import Field, Panel
from seasadj.readers.reading import Reading
from seasadj.readers.sheet import Sheet

# With this many regular dates down a column, no other layout is looked for.
_CONVINCING = 36
_YEAR_HEADING = re.compile("(?:民國)?年[度別份]?")
_TAIWAN_YEAR = re.compile("1[0-4][0-9]")


class _Section(NamedTuple):
    """A Section is one of the tables that stand side by side."""

    axis: Axis
    columns: list[int]
    notices: tuple[Notice, ...] = ()


def find_panels(sheet: Sheet, reading: Reading) -> list[Panel]:
    """Return the sheet's tables, or none if it has no dates. Other languages are tried where English fails."""
    try:
        panels = _panels(sheet, reading)
    except DataError:
        if respelt := _respelt(sheet):
            return _panels(respelt, reading)
        raise
    doubtful = not panels or any(n.code == "unread_values" for panel in panels for n in panel.notices)
    return _panels(respelt, reading) if doubtful and (respelt := _respelt(sheet)) else panels


def _respelt(sheet: Sheet) -> Sheet | None:
    """Return the sheet with its months in English, or with Taiwan's bare years marked; None if it has neither."""
    from seasadj.readers.cells.months import translator

    if not any(map(_holds_figures, (*sheet.columns[:50], *sheet.rows[:50]))):
        return None  # a sheet of notes is not worth loading every language for
    for k, cells in enumerate(sheet.columns[:50]):
        if any(map(_YEAR_HEADING.fullmatch, cells[:50])) and any(map(_TAIWAN_YEAR.fullmatch, cells)):
            marked = [f"民國{cell}年" if re.fullmatch("[0-9]{2,3}", cell) else cell for cell in cells]
            return replace(sheet, rows=list(zip(*sheet.columns[:k], marked, *sheet.columns[k + 1 :], strict=True)))
    translate = translator(map(sample, (*sheet.columns[:50], *sheet.rows[:50])))
    if translate is None:
        return None
    return replace(sheet, rows=[[cell if is_number(cell) else translate(cell) for cell in row] for row in sheet.rows])


def _panels(sheet: Sheet, reading: Reading) -> list[Panel]:
    """Return the sheet's tables, by the layout that gives the longest run of dates."""
    sides = {"columns": [sheet], "rows": [sheet.turn()]}.get(reading.layout or "", [sheet, sheet.turn()])
    steps, best, axes = 0, sheet, []
    yearly = reading.period == 1
    for side in sides if reading.layout != "grid" else ():
        candidates = [] if steps >= _CONVINCING else year_axes(side) if yearly else date_axes(side, reading)
        if (most := max((axis.steps for axis in _named(side, candidates, reading)), default=0)) > steps:
            steps, best, axes = most, side, candidates
    if reading.layout in (None, "grid") and steps < _CONVINCING and not reading.dateformat and not yearly:
        for side in sides:
            sections = _sections(side, year_axes(side), reading)
            panels = [panel for section in sections for panel in _grids(side, section, reading)]
            if any(len(set(panel.stamps)) > steps + 1 for panel in panels):
                return panels
    return [panel for section in _sections(best, axes, reading) for panel in _lists(best, section, yearly)]


def _named(sheet: Sheet, axes: list[Axis], reading: Reading) -> list[Axis]:
    """Return the axes that series.datecolumn allows. Without it, SDMX's standard name for the dates counts."""

    def headed(name: str) -> list[Axis]:
        return [a for a in axes if any(name in map(str.casefold, sheet.columns[k][:100]) for k in a.columns)]

    if reading.datecolumn is None:
        return headed("time_period") or axes
    if reading.datecolumn.isdecimal():
        return [axis for axis in axes if reading.datecolumn in (str(k + 1) for k in axis.columns)]
    return headed(reading.datecolumn.casefold())


def _sections(sheet: Sheet, axes: list[Axis], reading: Reading) -> list[_Section]:
    """Divide a sheet into the tables that stand side by side. Values go with the nearest dates to their left."""
    named = _named(sheet, axes, reading)
    dates = {column for axis in (axes if reading.datecolumn is None else named) for column in axis.columns}
    others = [column for column in range(len(sheet.columns)) if column not in dates]
    groups = [[axis] for axis in named[:1]]
    for left, axis in pairwise(named):
        between = (sheet.columns[k] for k in others if left.column < k < axis.column)
        if axis.stamps != left.stamps and any(map(_holds_figures, between)):
            groups.append([])
        groups[-1].append(axis)
    edges = [0, *(min(group[0].columns) for group in groups[1:]), len(sheet.columns)]
    sections: list[_Section] = []
    for k, group in enumerate(groups):
        axis = _one_of(sheet, group)
        notices: tuple[Notice, ...] = ()
        if sections and not sheet.turned and first_difference(axis, sections[0].axis) is not None:
            message = f"The file has several columns of dates, and column {axis.column + 1} dates this series."
            notices = (Notice("several_date_columns", f"{message} series.datecolumn chooses."),)
        sections.append(_Section(axis, [column for column in others if edges[k] <= column < edges[k + 1]], notices))
    return sections


def _holds_figures(cells: Sequence[str]) -> bool:
    few = sample(cells)
    return sum(map(is_number, few)) > sum(map(is_word, few))


def _one_of(sheet: Sheet, axes: list[Axis]) -> Axis:
    """Return the best of several axes for the same figures. It has a doubt if another nearly as good disagrees."""
    best = max(axes, key=lambda axis: (axis.steps, sum(map(bool, axis.stamps))))
    for other in axes:
        if other is not best and 2 * other.steps > best.steps and (row := first_difference(best, other)) is not None:
            first, second = (sheet.rows[row][axis.column] for axis in (best, other))
            cause = f"Both {first!r} and {second!r} could be the date of these figures"
            cure = "Name the dates' heading, or their column's number, in series.datecolumn"
            return best._replace(doubt=DataError(cause, cure, place=sheet.place(row, best.column)))
    return best


def _lists(sheet: Sheet, section: _Section, yearly: bool) -> Iterator[Panel]:
    """Yield the tables that have a row for each date. Unless the data are `yearly`, a year's row is left out."""
    axis = section.axis
    if axis.doubt:
        raise axis.doubt
    blocks = find_blocks(sheet, axis, section.columns)
    labels: dict[int, tuple[str, ...]] = dict.fromkeys(section.columns, ())
    for block in blocks:
        check_widths(sheet, block, axis, section.columns)
        headed = headings(sheet, block.above, section.columns)
        labels = headed if any(headed.values()) else labels
        dated = {row: stamp for row in block.rows if (stamp := axis.stamps[row]) and (yearly or stamp.frequency > 1)}
        rows = list(dated)
        fields = [Field(labels[k], *_cells(sheet, rows, [k]), k < axis.column, k + 1) for k in section.columns]
        filled = [row for row in block.above if any(sheet.rows[row][k] for k in section.columns)]
        lone = [row for row in block.above if row not in filled and any(sheet.rows[row])]
        # Titles name the series where there are several tables, or where its one column has no heading.
        named = len(blocks) > 1 or (len(lone) > 1 and list(labels.values()) == [()])
        names = titles(sheet, lone[-3:] if named else ())
        spread = titles(sheet, [row for row in filled[:-1] if _is_title(sheet.rows[row], section.columns)])
        _, place = _cells(sheet, rows, [axis.column])
        notices = (*section.notices, *block.notices)
        yield Panel(list(dated.values()), fields, place, names, axis.assembled, notices, spread)


def _is_title(cells: Sequence[str], columns: Sequence[int]) -> bool:
    """Tell whether a row of headings has one text for the whole table, perhaps after a word such as `Source`."""
    return sum(map(bool, [cells[k] for k in columns] if len(columns) > 1 else cells)) == 1


def _cells(sheet: Sheet, rows: Sequence[int], columns: Sequence[int]) -> tuple[list[str], Callable[[int], str]]:
    """Return the cells of the columns, row by row, and a function that says where each is in the file."""
    cells = [sheet.rows[row][column] for row in rows for column in columns]
    return cells, lambda position: sheet.place(rows[position // len(columns)], columns[position % len(columns)])


def _grids(sheet: Sheet, section: _Section, reading: Reading) -> Iterator[Panel]:
    """Yield the tables that have a row for each year and a column for each period, as lists."""
    axis = section.axis
    # The run of years begins with two in a row, since a title may hold a year too.
    first = next((row for row, pair in enumerate(pairwise(axis.stamps)) if all(pair)), 0)
    guessed = not _periods(sheet, range(first), section.columns) and reading.layout != "grid"
    # PX-Web leaves out the headings, but then begins each line with the series' name.
    if guessed and (sheet.turned or not axis.stamps[0] or not is_word(sheet.rows[0][0]) or axis.column == 0):
        return
    periods: dict[int, Stamp] = {}
    for block in find_blocks(sheet, axis, section.columns):
        periods = _periods(sheet, block.above, section.columns) or periods or _unheaded(sheet, block, section)
        if not periods or (guessed and len(periods) != 12):
            continue
        if guessed:
            message = "The 12 columns have no headings, and were read as January to December."
            block.notices.append(Notice("guessed_months", f"{message} If they are, set series.layout to grid."))
        _refuse_unread_periods(sheet, block, periods, section.columns)
        check_widths(sheet, block, axis, section.columns, ragged_end=True)
        named = [row for row in block.above if _periods(sheet, [row], section.columns)]
        rounds = _rounds(periods)
        repeated = len({periods[columns[0]].frequency for columns in rounds}) < len(rounds)
        above = [row for row in block.above if row not in named]
        over = headings(sheet, above, list(periods)) if repeated else {}
        keys = [k for k in section.columns if k < min(periods) and not _holds_figures(sheet.columns[k])]
        key_labels = headings(sheet, block.above, keys)
        names = () if repeated else titles(sheet, above)
        if sheet.turned:  # the titles stand above the periods, in their column
            names += tuple(label(c) for row in named for k in keys if is_word(c := sheet.rows[row][k]))
        years = [year for row in block.rows if (year := axis.stamps[row])]
        for columns in rounds:
            cells, place = _cells(sheet, block.rows, columns)
            fields = [Field(key_labels[k], *_cells(sheet, block.rows, [k] * len(columns)), True, k + 1) for k in keys]
            fields.append(Field(over.get(columns[0], ()), cells, place, False))
            stamps = [periods[k]._replace(year=year.year, fiscal=year.fiscal) for year in years for k in columns]
            yield Panel(stamps, fields, place, names, True, tuple(block.notices), padded=True)


def _refuse_unread_periods(sheet: Sheet, block: RowBlock, periods: dict[int, Stamp], columns: Sequence[int]) -> None:
    """Refuse a misspelt heading: one over figures, in the place of a period that the grid lacks."""
    finest = max(stamp.frequency for stamp in periods.values())
    held = {k: stamp.number for k, stamp in periods.items() if stamp.frequency == finest}
    for column, number in held.items():
        for step in (-1, 1):
            k, lacking = column + step, (number - 1 + step) % finest + 1 not in held.values()
            if not lacking or k in periods or k not in columns or not _holds_figures(sheet.columns[k]):
                continue
            rows = [row for row in block.above if read_stamp(sheet.rows[row][column])]
            if rows and is_word(cell := sheet.rows[rows[-1]][k]) and not is_summary(cell) and not read_stamp(cell):
                raise DataError(f"{cell!r} is not a month or quarter", "Correct it", place=sheet.place(rows[-1], k))


def _periods(sheet: Sheet, rows: Sequence[int], columns: Sequence[int]) -> dict[int, Stamp]:
    """Return the period that heads each column."""
    periods: dict[int, Stamp] = {}
    for row in rows:
        read = {k: stamp for k in columns if (stamp := read_stamp(sheet.rows[row][k])) and stamp.year is None}
        numbered = {k: stamp.number for k, stamp in read.items() if stamp.frequency == UNSTATED}
        frequencies = {UNSTATED: _numbered_frequency(sheet, rows, row, numbered), TRIMESTER: 4}
        stamps = {k: s._replace(frequency=frequencies.get(s.frequency, s.frequency)) for k, s in read.items()}
        stamps = {k: stamp for k, stamp in settled_ranges(stamps).items() if 1 < stamp.frequency <= 12}
        if len(set(stamps.values())) > 1:
            periods |= stamps
    return dict(sorted(periods.items()))


def _numbered_frequency(sheet: Sheet, rows: Sequence[int], row: int, numbered: dict[int, int]) -> int:
    """Return 12 for the headings 1 to 12 and 4 for 1 to 4; or 1 if they only number columns that have names."""
    count = len(set(numbered.values()))
    if count not in (12, 4) or max(numbered.values()) != count or {"0", "14"} & set(sheet.rows[row]):
        return 1
    names = ({c for k in numbered if is_word(c := sheet.rows[other][k]) and not read_stamp(c)} for other in rows)
    return 1 if 2 * max(map(len, names)) > len(numbered) else count


def _unheaded(sheet: Sheet, block: RowBlock, section: _Section) -> dict[int, Stamp]:
    """Take 12 or 4 filled columns without headings for the months or the quarters."""
    columns = [k for k in section.columns if k > section.axis.column and any(sheet.rows[row][k] for row in block.rows)]
    return {k: Stamp(None, n, len(columns)) for n, k in enumerate(columns, 1)} if len(columns) in (12, 4) else {}


def _rounds(periods: dict[int, Stamp]) -> list[list[int]]:
    """Return the columns of each series in a grid. Another series begins where a period comes again."""
    rounds: list[list[int]] = []
    current: dict[int, list[int]] = {}
    for column, stamp in periods.items():
        if stamp.frequency not in current or any(periods[k] == stamp for k in current[stamp.frequency]):
            current[stamp.frequency] = []
            rounds.append(current[stamp.frequency])
        current[stamp.frequency].append(column)
    return rounds
