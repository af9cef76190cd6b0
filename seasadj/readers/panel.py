"""Dated rows to series: which columns hold values, and which tell the series of a long table apart."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from seasadj.errors import DataError, Notice
from seasadj.readers import limits
from seasadj.readers.blocks import is_date, is_label, label
from seasadj.readers.dates import Stamp, first_day, read_stamp
from seasadj.readers.numbers import Notation, find_notation, is_blank_or_mark, is_number
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column
from seasadj.readers.timeline import SUPPORTED, Timeline, stretches

_VALUE = re.compile(r"obs_value|value", re.IGNORECASE)
_DAY = re.compile(r"day|日", re.IGNORECASE)
_ATTRIBUTE = re.compile(r"^obs_|flag|status|note|comment|remark|symbol|update|^decimals$|注", re.IGNORECASE)
_DATED = re.compile(r"\d[-/.]\d\d?[-/.]\d\d|\b(\d\d?(st|nd|rd|th|\.)? [^\W\d]{3,}|[^\W\d]{3,} \d\d?,) 20\d\d")
_WITH_UNIT = re.compile(r"[-+(<\[]?\d[\d.,' ]*(?:[^\d]{1,12})?")


@dataclass(frozen=True, slots=True, eq=False)
class Field:
    """One column of a panel."""

    labels: tuple[str, ...]
    cells: Sequence[str]
    place: Callable[[int], str]
    before_dates: bool


class Panel(NamedTuple):
    stamps: Sequence[Stamp]
    fields: list[Field]
    place: Callable[[int], str]  # of a row's date
    titles: tuple[str, ...]
    assembled: bool  # whether the years and the periods were written apart
    notices: tuple[Notice, ...]
    spread: tuple[str, ...] = ()  # the headings that stand alone above the others


def read_panel(panel: Panel, reading: Reading, delimiter: str) -> Iterator[Column]:
    values = _value_fields(panel, reading)
    if not values:
        return
    _refuse_days(panel)
    repeats = len({stamp[:3] for stamp in panel.stamps}) < len(panel.stamps)
    if repeats:
        panel = panel._replace(fields=[f if f in values else _filled_down(f) for f in panel.fields])
    keys = _keys(panel, values) if repeats or _is_sdmx(values[0]) else []
    groups = defaultdict(list)
    for row, key in enumerate(zip([s.frequency for s in panel.stamps], *(key.cells for key in keys), strict=True)):
        groups[key].append(row)
    # In a long table, a number that never changes within a series is a code.
    main = next((field for field in values if _is_named(field, _VALUE.fullmatch)), values[-1] if keys else None)
    if main and len(values) > 1:
        varying = [f for f in values if any(f.cells[row] != f.cells[g[0]] for g in groups.values() for row in g)]
        values = [field for field in values if field is main or field in varying]
    limits.check_series(len(groups) * len(values), panel.place(0))
    notation = find_notation(
        [field.cells for field in values],
        delimiter,
        reading.decimal,
        reading.missingmarks,
        lambda column, row: values[column].place(row),
    )
    naming = _naming_fields(panel, values, keys)
    notices = panel.notices + _splices(naming, keys)
    for (frequency, *_), rows in groups.items():
        shared = (field.cells[rows[0]] for field in naming if len({field.cells[row] for row in rows}) == 1)
        names = tuple(label(cell) for cell in shared if cell)
        ordinals = np.array([(panel.stamps[row].year or 0) * frequency + panel.stamps[row].number - 1 for row in rows])
        timeline = Timeline(ordinals, frequency)
        for field in values:
            own = () if names and _is_named(field, _VALUE.fullmatch) else field.labels
            labels = tuple(dict.fromkeys((*own, *names, *panel.titles)))
            titles = tuple(x for x in labels if x in (*panel.titles, *panel.spread) or _DATED.search(x))
            try:
                if column := _column(panel, field, rows, timeline, notation, reading):
                    yield replace(column, labels=labels, notices=notices + column.notices, titles=titles)
            except DataError as error:
                yield Column(labels, error, titles=titles)


def _is_named(field: Field, test: Callable[[str], object]) -> bool:
    return bool(field.labels and test(field.labels[-1]))


def _value_fields(panel: Panel, reading: Reading) -> list[Field]:
    """Those with figures, even spoilt ones, which must be refused rather than taken for words."""
    found = []
    for field in panel.fields:
        distinct = list(dict.fromkeys(field.cells))
        few = distinct[:: len(distinct) // 40 + 1]
        few = [cell for cell in few if not is_blank_or_mark(cell) and cell not in reading.missingmarks]
        figures = sum(is_number(cell) or (len(few) > 8 and bool(_WITH_UNIT.fullmatch(cell))) for cell in few)
        if figures and 2 * figures >= len(few):
            found.append(field)
    # Beside such a heading, other figures are codes and attributes.
    if named := [field for field in found if _is_sdmx(field)]:
        return named
    return [field for field in found if not _is_code(field, panel.stamps, field is found[-1])]


def _is_sdmx(field: Field) -> bool:
    return _is_named(field, lambda name: name.lower().startswith("obs_value"))


def _is_code(field: Field, stamps: Sequence[Stamp], last: bool) -> bool:
    """The date once more; or, before the dates, a row number or a constant."""
    cells = field.cells
    if all(cell == str(s.year) for cell, s in zip(cells, stamps, strict=True)):
        return True
    if not last and _is_named(field, _DAY.fullmatch):
        return True
    if last or not field.before_dates:
        return False
    if len(set(cells)) == 1 or all(cell.startswith(str(s.year)) for cell, s in zip(cells, stamps, strict=True)):
        return True
    return cells[0] in ("0", "1") and all(cell == str(k) for k, cell in enumerate(cells, int(cells[0])))


def _refuse_days(panel: Panel) -> None:
    days = sorted({stamp for stamp in panel.stamps if stamp.day})
    distances = [b.day - a.day for a, b in pairwise(days) if a[:2] == b[:2]]
    if len(distances) > 2 and 3 * len(distances) > len(days):
        kind = {1: "daily", 7: "weekly"}.get(min(distances), "more frequent than monthly")
        cure = (
            f"{SUPPORTED}: add up or average the values by month. If day and month were mistaken, set series.dateformat"
        )
        raise DataError(f"The dates are {kind}", cure, place=panel.place(0))


def _filled_down(field: Field) -> Field:
    """A long table may name each series on its first row only."""
    if not field.cells[0] or 2 * field.cells.count("") <= len(field.cells):
        return field
    cells: list[str] = []
    for cell in field.cells:
        cells.append(cell or cells[-1])
    return replace(field, cells=cells)


def _keys(panel: Panel, values: list[Field]) -> list[Field]:
    """The fields that tell apart rows with the same date."""
    rows: Sequence[object] = [stamp[:3] for stamp in panel.stamps]
    count = len(set(rows))
    words = [field for field in panel.fields if field not in values and not _is_named(field, _DAY.fullmatch)]
    codes = [f for f in values[:-1] if 3 * len(set(f.cells)) <= len(rows) and all(map(str.isdigit, f.cells))]
    keys = []
    for field in (*words, *codes):
        if _is_named(field, _ATTRIBUTE.search) or len(set(field.cells)) == 1:
            continue
        numbering: dict[object, int] = {}
        parted = [numbering.setdefault(pair, len(numbering)) for pair in zip(rows, field.cells, strict=True)]
        # SDMX's dimensions come before the dates, and name a series even if its dates are like no other's.
        dimension = _is_sdmx(values[0]) and field.before_dates and not is_date(field.cells[0])
        # One repeated date with another remark is a mistake, not a second series.
        if dimension or len(numbering) > count + 1:
            rows, count = parted, len(numbering)
            keys.append(field)
    return keys


def _naming_fields(panel: Panel, values: list[Field], keys: list[Field]) -> list[Field]:
    """The keys, and the words to the left of the values."""
    left = panel.fields[: panel.fields.index(values[0])]
    words = [
        f for f in left if not _is_named(f, _ATTRIBUTE.search) and is_label(f.cells[0]) and not is_number(f.cells[0])
    ]
    return [field for field in panel.fields if field in keys or field in words]


def _splices(naming: list[Field], keys: list[Field]) -> tuple[Notice, ...]:
    """Without repeated dates, rows under different names are one series, but perhaps should not be."""
    for field in naming if not keys else ():
        runs = [cell for cell, _ in groupby(field.cells)]
        if 1 < len(runs) == len(set(runs)) <= 5 and all(runs) and not read_stamp(runs[0]):
            message = f"The rows of {runs[0]!r} and {runs[1]!r} share no date, and were read as one series."
            return (Notice("joined_series", message),)
    return ()


def _column(
    panel: Panel, field: Field, rows: list[int], timeline: Timeline, notation: Notation, reading: Reading
) -> Column | None:
    cells = [field.cells[row] for row in rows]
    numbers = notation.read(cells)
    if numbers.spoilt:
        cure = "Correct it. series.decimal names the decimal mark, and series.missingmarks the marks for no value"
        position = numbers.spoilt[0]
        raise DataError(f"{cells[position]!r} is not a number", cure, place=field.place(rows[position]))
    values, known = numbers.values, ~np.isnan(numbers.values)
    if not known.any():
        return None
    if panel.assembled:
        timeline.refuse_fiscal_years(lambda position: panel.place(rows[position]))
    timeline.refuse_repeats(lambda position: panel.place(rows[position]))
    timeline = timeline.coarsened()
    notices = timeline.missing_notice(numbers.missing, known)
    if numbers.marked:
        dates = stretches(np.sort(timeline.ordinals[numbers.marked]), timeline.frequency)
        message = f"The values for {dates} carry a mark, as in {cells[numbers.marked[0]]!r}, and were read without it."
        notices += (Notice("marked_values", message),)
    sparse = Timeline(timeline.ordinals[known], timeline.frequency).coarsened()
    if sparse.frequency != timeline.frequency and reading.period != timeline.frequency:
        timeline, values, notices = sparse, values[known], tuple(n for n in notices if n.code != "missing_marks")
    series, skipped = timeline.series(values, panel.place(rows[0]))
    first = min(panel.stamps[rows[k]] for k in np.flatnonzero(known))
    day = first_day(first) if first.frequency == 12 != series.frequency else None
    return Column((), series, notices + skipped, timeline.first, first_day=day)
