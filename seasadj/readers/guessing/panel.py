"""This module finds the series in dated rows: which columns hold values, and which tell the series apart."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np

from seasadj.errors import DataError, Notice
from seasadj.readers import limits
from seasadj.readers.cells.dates import Stamp, read_stamp
from seasadj.readers.cells.numbers import Notation, find_notation, is_blank_or_mark, is_number
from seasadj.readers.cells.periods import DatedRows, in_calendar_years
from seasadj.readers.guessing.blocks import is_date, is_label, label, resembles
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column, listing, plain
from seasadj.readers.timeline import SUPPORTED, stretches

Key = tuple[Any, ...]  # the frequency, and the cells of the key columns

_VALUE = re.compile(r"obs_value|value", re.IGNORECASE)
_SDMX_VALUE = re.compile(r"obs_value", re.IGNORECASE)
_DAY = re.compile(r"day|日", re.IGNORECASE)
_ATTRIBUTE = re.compile(r"^obs_|flag|status|note|comment|remark|symbol|update|^decimals$|注", re.IGNORECASE)
_DATED = re.compile(r"\d[-/.]\d\d?[-/.]\d\d|\b(\d\d?(st|nd|rd|th|\.)? [^\W\d]{3,}|[^\W\d]{3,} \d\d?,) 20\d\d")
_WITH_UNIT = re.compile(r"[-+(<\[]?\d[\d.,' ]*(?:[^\d]{1,12})?")


@dataclass(frozen=True, slots=True, eq=False)
class Field:
    """A Field is one column of a panel."""

    labels: tuple[str, ...]
    cells: Sequence[str]
    place: Callable[[int], str]
    before_dates: bool
    number: int = 0  # of its column, from 1

    @property
    def heading(self) -> str:
        """Return the lowest of the labels, which stands right above the cells."""
        return self.labels[-1] if self.labels else ""


class Panel(NamedTuple):
    """A Panel is one table of a sheet, as a list with a date for each row."""

    stamps: Sequence[Stamp]
    fields: list[Field]
    place: Callable[[int], str]  # of a row's date
    titles: tuple[str, ...]
    assembled: bool  # whether the years and the periods were written apart
    notices: tuple[Notice, ...]
    spread: tuple[str, ...] = ()  # the headings that stand alone above the others
    padded: bool = False  # whether it has cells for dates that are still to come, as a grid does


def read_panel(panel: Panel, reading: Reading, delimiter: str) -> Iterator[Column]:
    """Yield the series of a table: one for each column of values, frequency and combination of keys."""
    if not panel.stamps:
        return
    panel = panel._replace(stamps=in_calendar_years(panel.stamps, reading.yearstart, panel.place(0)))
    repeats = len({stamp[:3] for stamp in panel.stamps}) < len(panel.stamps)
    values = _value_fields(panel, reading)
    if not values:
        return
    _refuse_days(panel)
    if repeats:
        panel = panel._replace(fields=[f if f in values else _filled_down(f) for f in panel.fields])
    main = next((f for f in values if _VALUE.fullmatch(f.heading)), None)
    is_long = repeats or _SDMX_VALUE.match(values[0].heading)
    keys = _stated_keys(panel, reading) or (_keys(panel, values, main) if is_long else [])
    values = [field for field in values if field not in keys]
    groups = defaultdict(list)
    for row, key in enumerate(zip([s.frequency for s in panel.stamps], *(key.cells for key in keys), strict=True)):
        groups[key].append(row)
    if not values or (keys and max(map(len, groups.values())) == 1):
        return  # a list of series, with a date for each
    # In a long table, a number that never changes within a series is a code.
    if (main or keys) and len(values) > 1:
        varying = [f for f in values if any(f.cells[row] != f.cells[g[0]] for g in groups.values() for row in g)]
        values = [field for field in values if field is main or field in varying] or values[-1:]
    limits.check_series(len(groups) * len(values), panel.place(0))
    notation = find_notation([f.cells for f in values], delimiter, reading, lambda k, row: values[k].place(row))
    naming = _naming_fields(panel, values, keys)
    notices = panel.notices + (_joined_series(naming) if len(groups) == 1 else ())
    dates = {key: DatedRows.of(rows, [panel.stamps[row] for row in rows]) for key, rows in groups.items()}
    changes = _changed_keys(dates)
    for key, rows in groups.items():
        shared = [field for field in naming if len({field.cells[row] for row in rows}) == 1]
        names = tuple(label(cell) for field in shared if (cell := field.cells[rows[0]]))
        worded = names and (keys or not all(map(is_number, names)))
        for field in values:
            heading = () if worded and _VALUE.fullmatch(field.heading) else field.labels
            labels = tuple(dict.fromkeys((*heading, *names, *panel.titles)))
            titles = tuple(x for x in labels if x in (*panel.titles, *panel.spread) or _DATED.search(x))
            try:
                if column := _column(panel, field, dates[key], notation, reading):
                    yield replace(column, labels=labels, notices=notices + changes[key] + column.notices, titles=titles)
            except DataError as error:
                yield Column(labels, error, titles=titles)


def _value_fields(panel: Panel, reading: Reading) -> list[Field]:
    """Return the fields with figures, even spoilt ones, which must be refused rather than taken for words."""
    numeric, keys = [], _stated_keys(panel, reading)
    for field in (field for field in panel.fields if field not in keys):
        distinct = list(dict.fromkeys(field.cells))
        few = ["0" if cell in reading.zeromarks else cell for cell in distinct[:: len(distinct) // 40 + 1]]
        few = [cell for cell in few if not is_blank_or_mark(cell) and cell not in reading.missingmarks]
        figures = sum(is_number(cell) or (len(few) > 8 and bool(_WITH_UNIT.fullmatch(cell))) for cell in few)
        if figures and 2 * figures >= len(few):
            numeric.append(field)
    # Beside such a heading, other figures are codes and attributes.
    if named := [field for field in numeric if _SDMX_VALUE.match(field.heading)]:
        return named
    return [field for field in numeric if not _is_code(field, panel.stamps, field is numeric[-1])]


def _is_code(field: Field, stamps: Sequence[Stamp], last: bool) -> bool:
    """Tell whether a field's figures are the date once more; or, before the dates, a row number or a constant."""
    cells = field.cells
    if all(cell == str(s.year) for cell, s in zip(cells, stamps, strict=True)):
        return True
    if not last and _DAY.fullmatch(field.heading):
        return True
    if last or not field.before_dates:
        return False
    if len(set(cells)) == 1 or all(cell.startswith(str(s.year)) for cell, s in zip(cells, stamps, strict=True)):
        return True
    return cells[0] in ("0", "1") and all(cell == str(k) for k, cell in enumerate(cells, int(cells[0])))


def _refuse_days(panel: Panel) -> None:
    """Refuse a table that often has several days in one month, and is no run of days or weeks."""
    days = sorted({stamp for stamp in panel.stamps if stamp.day and stamp.frequency == 12})
    distances = [b.day - a.day for a, b in pairwise(days) if a[:2] == b[:2]]
    if len(distances) > 2 and 3 * len(distances) > len(days):
        cure = "add up or average the values by month. If day and month were mistaken, set series.dateformat"
        raise DataError(
            "The dates are more frequent than monthly, and irregular", f"{SUPPORTED}: {cure}", place=panel.place(0)
        )


def _filled_down(field: Field) -> Field:
    """Fill in the names of a long table that names each series on its first row only."""
    if not field.cells[0] or 2 * field.cells.count("") <= len(field.cells):
        return field
    if any(cell and cell == following for cell, following in pairwise(field.cells)):
        return field  # a level of a nested key, which is blank in the rows of the totals
    cells: list[str] = []
    for cell in field.cells:
        cells.append(cell or cells[-1])
    return replace(field, cells=cells)


def _stated_keys(panel: Panel, reading: Reading) -> list[Field]:
    """Return the fields that series.keycolumns names."""
    keys = []
    for name in reading.keycolumns:
        named = [f for f in panel.fields if plain(name) in (str(f.number), *map(plain, f.labels[-1:]))]
        if not named:
            headings = listing(field.heading for field in panel.fields if field.labels)
            cure = f"In series.keycolumns, give its number, or one of these: {headings}"
            raise DataError(f"The table has no column {name!r}", cure, place=panel.place(0))
        keys += named
    return keys


def _keys(panel: Panel, values: list[Field], main: Field | None) -> list[Field]:
    """Return the fields that tell apart rows with one date. Figures that often recur may be codes, such as 47.11."""
    rows: Sequence[object] = [stamp[:3] for stamp in panel.stamps]
    count = len(set(rows))
    words = [field for field in panel.fields if field not in values and not _DAY.fullmatch(field.heading)]
    main = main or max(reversed(values), key=lambda field: len(set(field.cells)))
    codes = [field for field in values if field is not main and 3 * len(set(field.cells)) <= len(rows)]
    keys = []
    for field in (*words, *codes):
        if _ATTRIBUTE.search(field.heading) or len(set(field.cells)) == 1:
            continue
        numbering: dict[object, int] = {}
        parted = [numbering.setdefault(pair, len(numbering)) for pair in zip(rows, field.cells, strict=True)]
        # SDMX's dimensions come before the dates, and name a series even if its dates are like no other's.
        dimension = _SDMX_VALUE.match(values[0].heading) and field.before_dates and not is_date(field.cells[0])
        # One repeated date with another remark is a mistake, not a second series.
        if dimension or len(numbering) > count + 1:
            rows, count = parted, len(numbering)
            keys.append(field)
    return keys


def _naming_fields(panel: Panel, values: list[Field], keys: list[Field]) -> list[Field]:
    """Return the fields that name a series: the keys and the words left of the values, or else a lone code."""
    left = [f for f in panel.fields[: panel.fields.index(values[0])] if not _ATTRIBUTE.search(f.heading)]
    words = [field for field in left if is_label(field.cells[0]) and not is_number(field.cells[0])]
    codes = [field for field in left if field.before_dates and len(set(field.cells)) == 1 and is_number(field.cells[0])]
    return [field for field in panel.fields if field in ((keys + words) or codes)]


def _joined_series(naming: list[Field]) -> tuple[Notice, ...]:
    """Warn where rows under different names were read as one series, since they share no date."""
    for field in naming:
        runs = [cell for cell, _ in groupby(field.cells)]
        if 1 < len(runs) == len(set(runs)) <= 5 and all(runs) and not read_stamp(runs[0]):
            message = f"The rows of {runs[0]!r} and {runs[1]!r} share no date, and were read as one series."
            return (Notice("joined_series", message),)
    return ()


def _changed_keys(dates: Mapping[Key, DatedRows]) -> Mapping[Key, tuple[Notice, ...]]:
    """Warn where one series begins as another of nearly the same name ends, as when a key is misspelt."""
    notices: dict[Key, tuple[Notice, ...]] = defaultdict(tuple)
    starting = defaultdict(list)
    for key, dated in dates.items():
        starting[dated.timeline.period(dated.timeline.ordinals.min())].append(key)
    for key, dated in dates.items():
        date = dated.timeline.period(dated.timeline.ordinals.max() + 1)
        for other in starting[date][:20]:
            changed = [(old, new) for old, new in zip(key[1:], other[1:], strict=True) if old != new]
            old, new = changed[0]
            lone = min(len(dated.rows), len(dates[other].rows)) == 1
            if len(changed) == 1 and (lone or not old or not new or resembles(plain(old), plain(new))):
                cause = f"{old!r} gives way to {new!r} in {date}, and they were read as two series."
                notice = Notice("changed_key", f"{cause} If they are one, spell the key in one way.")
                notices[key] += (notice,)
                notices[other] += (notice,)
    return notices


def _column(panel: Panel, field: Field, dated: DatedRows, notation: Notation, reading: Reading) -> Column | None:
    """Read one series from a field. Return None if the field is blank there, or only says the dates again."""
    rows, timeline = dated.rows, dated.timeline
    cells = [field.cells[row] for row in rows]
    numbers = notation.read(cells)
    if numbers.spoilt:
        cure = "Correct it. series.decimal names the decimal mark, and series.missingmarks the marks for no value"
        position = numbers.spoilt[0]
        if cells[position].startswith(("#", "=", "Err:")):
            cure = "Open the workbook in a spreadsheet, mend or recalculate the cell, and save it"
        raise DataError(f"{cells[position]!r} is not a number", cure, place=field.place(rows[position]))
    if np.isnan(numbers.values).all() or (len(panel.fields) > 1 and timeline.is_restated_by(numbers.values)):
        return None
    if panel.assembled and reading.yearstart is None:
        timeline.refuse_fiscal_years(lambda position: panel.place(rows[position]))
    column = dated.column(numbers.values, reading.period, panel.place)
    if numbers.marked:
        ordinals, unit = timeline.coarsened()
        dates = stretches(np.sort(ordinals[numbers.marked]), unit)
        message = f"The values for {dates} carry a mark, as in {cells[numbers.marked[0]]!r}, and were read without it."
        column = column.warned("marked_values", message)
    return replace(column, last_date=None) if panel.padded else column
