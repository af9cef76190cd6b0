"""This module holds the series of a file, and chooses one by name."""

import datetime
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from seasadj.errors import DataError, Notice
from seasadj.timeseries import UNITS, Period, Series

_ADJECTIVES = {frequency: unit.adjective for frequency, unit in UNITS.items()}
_LISTED = 8
_CODES = re.compile(r"[A-Z0-9_-]+(?:[,;][A-Z0-9_-]+){2,}")


@dataclass(frozen=True, slots=True, eq=False)
class Column:
    """A Column is one series of a file, whether it runs down or across, or the reason why it can't be read."""

    labels: tuple[str, ...]
    content: Series | DataError
    notices: tuple[Notice, ...] = ()
    first_date: Period | None = None  # of its rows, which may begin with blanks
    sheet: str = ""
    titles: tuple[str, ...] = ()  # the labels that stand over the whole table
    first_day: datetime.date | None = None  # the date of the first value, where days or months stand for quarters
    last_date: Period | None = None  # of its rows, which may end with blanks
    hidden: bool = False  # whether its sheet is

    @property
    def name(self) -> str:
        """Return all the labels as one text."""
        return " | ".join(self.labels)

    @property
    def frequency(self) -> int | None:
        """Return the series' periods a year, or None if it can't be read."""
        return self.content.unit.per_year if isinstance(self.content, Series) else None

    @property
    def is_dated_by_day(self) -> bool:
        """Tell whether it holds weeks or days. Beside other series, such a one is read only by its name or period."""
        return isinstance(self.content, Series) and not self.content.unit.is_part_of_year

    @property
    def series(self) -> Series:
        """Return the series, or raise the reason why it can't be read."""
        if isinstance(self.content, DataError):
            # A copy, since callers fill in the place and this one is cached.
            fault = self.content
            raise DataError(fault.cause, fault.cure, place=fault.place, option=fault.option)
        return self.content

    def may_have(self, frequency: int | None) -> bool:
        """Tell whether the column may have the frequency. One that can't be read may have any."""
        return not frequency or self.frequency in (frequency, None)

    def labelled(self, label: str) -> "Column":
        """Return the column with one more label."""
        return replace(self, labels=(*self.labels, label))

    def warned(self, code: str, message: str) -> "Column":
        """Return the column with one more notice."""
        return replace(self, notices=(*self.notices, Notice(code, message)))


class Table:
    """A Table holds a file's series. Each has a name made of all its labels, and a short one."""

    def __init__(self, place: str, columns: Sequence[Column], unnamed: str) -> None:
        self.place = place
        self.has_headings = any(column.labels for column in columns)
        self.as_read = _with_blank_ends(columns)
        self.columns = _distinguished([c if c.labels else c.labelled(c.sheet or unnamed) for c in self.as_read])

    @cached_property
    def short_names(self) -> dict[str, Column]:
        """Return the series by the rarest labels that together fit no other. Words go before numbers."""
        users = defaultdict(set)
        for position, column in enumerate(self.columns):
            for label in column.labels:
                users[label].add(position)
        names: dict[str, Column] = {}
        for column in self.columns:
            first, *others = sorted(column.labels, key=lambda x: (_is_poor_name(x), len(users[x])))
            taken, fitting = {first}, users[first]
            for label in others:
                if len(fitting) > 1 and len(fewer := fitting & users[label]) < len(fitting):
                    taken, fitting = taken | {label}, fewer
            name = " | ".join(label for label in column.labels if label in taken)
            names[name if len(fitting) == 1 else column.name] = column
        return names

    def names(self, period: int | None = None) -> list[str]:
        """Return the short names of the visible series that may have this frequency."""
        return [name for name, column in self.short_names.items() if not column.hidden and column.may_have(period)]

    def choose(self, wanted: str | None, period: int | None, option: str) -> Column:
        """Return the series that `wanted` names, by its short or long name, or by any of its labels."""
        matches = self.columns if wanted is None else self._matches(wanted)
        if not matches:
            raise self._unknown(wanted or "", option)
        matches = self.of_period([column for column in matches if not column.hidden] or matches, period, option)
        if len(matches) > 1 and any(column.frequency and not column.is_dated_by_day for column in matches):
            matches = [column for column in matches if not column.is_dated_by_day]
        if chosen := matches[0] if len(matches) == 1 else _finest(matches):
            return _with_doubts(chosen, wanted or "", option)
        faults = [column for column in matches if not column.frequency]
        if faults and len({column.labels[0] for column in matches}) == 1:
            return faults[0]  # its fault says more than a list of names
        members = set(matches)
        names = [name for name, column in self.short_names.items() if column in members]
        what = f"has {len(matches)} series" + (f" labelled {wanted!r}" if wanted else "")
        cure = f"Name one in {option}; `seasadj show` lists them"
        raise DataError(f"{self.place} {what}: {listing(names)}", cure, option=option)

    def of_period(self, columns: list[Column], period: int | None, option: str) -> list[Column]:
        """Return those of the columns that may have this frequency. It is an error if none does."""
        if fitting := [column for column in columns if column.may_have(period)]:
            return fitting
        held = " and ".join(sorted({str(c.series.unit) for c in columns}))
        cause = f"The data in {self.place} are {held}, not {_ADJECTIVES.get(period or 0, period)}"
        raise DataError(cause, "Correct series.period, or leave it out", option=option)

    def find(self, wanted: str) -> Column | None:
        """Return the series that `wanted` names, or None unless there is exactly one."""
        matches = self._matches(wanted)
        return matches[0] if len(matches) == 1 else None

    def _matches(self, wanted: str) -> list[Column]:
        if wanted in self.short_names:
            return [self.short_names[wanted]]
        if exact := [column for column in self.columns if column.name == wanted]:
            return exact
        for parts in ([wanted], wanted.split("|"), re.split("[,|]", wanted)):
            for index in self._indexes:
                groups = [index.get(plain(part), set()) for part in parts]
                if shared := set.intersection(*groups):
                    return [self.columns[position] for position in sorted(shared)]
        return []

    @cached_property
    def _indexes(self) -> tuple[dict[str, set[int]], ...]:
        """Return the positions of the series by label; and by the pieces of labels too, such as AT in SA,TOTAL,AT."""
        by_label, by_piece = defaultdict(set), defaultdict(set)
        for position, column in enumerate(self.columns):
            for label in column.labels:
                by_label[plain(label)].add(position)
                for piece in (label, *re.split("[,;]", label)):
                    by_piece[plain(piece)].add(position)
        return by_label, by_piece

    def _unknown(self, wanted: str, option: str) -> DataError:
        from difflib import get_close_matches

        labels = list(dict.fromkeys(label for c in self.columns if not c.hidden for label in c.labels))
        near = get_close_matches(wanted, labels, 1) or [x for x in labels if plain(wanted) in plain(x)]
        cure = f"Did you mean {near[0]!r}?" if near else f"It has {listing(self.names())}"
        if not near and not all(map(str.isascii, labels)):
            cure += ". If these look garbled, set series.encoding"
        return DataError(f"{self.place} has no series {wanted!r}", cure, option=option)


def listing(items: Iterable[object]) -> str:
    """Return the first few items as a text for a message."""
    texts = list(map(str, items))
    more = f" and {len(texts) - _LISTED} more" if len(texts) > _LISTED else ""
    return "; ".join(texts[:_LISTED]) + more


def is_bracketed(label: str) -> bool:
    """Tell whether a label stands in brackets, as a unit does."""
    return label.startswith(("(", "（", "[")) and label.endswith((")", "）", "]"))


def plain(label: str) -> str:
    """Return the label without its spaces, letter case and full-width forms."""
    return "".join(unicodedata.normalize("NFKC", label).casefold().split())


def _is_poor_name(label: str) -> bool:
    """Tell whether a label is a code, a weight, a unit in brackets or a frequency."""
    return is_bracketed(label) or not any(map(str.isalpha, label)) or label in _ADJECTIVES.values()


def _with_doubts(column: Column, wanted: str, option: str) -> Column:
    """Add a notice where the series that was meant may be missing from the file, so that another was taken."""
    named = set(map(plain, re.split("[,;|]", wanted))) - {""}
    pieces = {label: set(map(plain, re.split("[,;|]", label))) - {""} for label in column.labels if named}
    # A list of codes, as in SA,TOTAL,AT, is several labels in one cell.
    matched = (words for label, words in pieces.items() if words <= named or _CODES.fullmatch(label))
    if named.difference(*matched):
        message = f"No series is named {wanted!r}, so {column.name!r} was read. If that is meant, write it in {option}."
        column = column.warned("loose_match", message)
    if column.hidden and plain(column.sheet) not in named:
        message = f"The series is on the hidden sheet {column.sheet!r}. If that is meant, name it in series.sheet."
        column = column.warned("hidden_sheet", message)
    return column


def _with_blank_ends(columns: Sequence[Column]) -> list[Column]:
    """Add a notice to each series whose last rows have no value.

    None is added where the series ended over a year ago, where the rows only fill up the year, or where most of a large
    table ends there.
    """
    ends: dict[tuple[str, int], Counter[Period]] = defaultdict(Counter)
    for column in columns:
        if column.frequency:
            ends[column.sheet, column.frequency][column.series.end] += 1
    checked = list(columns)
    for position, column in enumerate(columns):
        last, frequency = column.last_date, column.frequency
        if last and frequency and 0 < (blanks := last - column.series.end) <= frequency:
            table, end = ends[column.sheet, frequency], column.series.end
            few = 1 if table.total() > 1 else frequency / 4
            filling = end == max(table) and (last + 1).year > last.year and blanks > few
            if not filling and table[end] <= max(9, table.total() / 2):
                dates = f"{end + 1} to {last}" if blanks > 1 else last
                message = f"The data have no value for {dates}, so the series ends in {end}. Is the delivery late?"
                checked[position] = column.warned("blank_end", message)
    return checked


def _finest(columns: list[Column]) -> Column | None:
    """Return the most frequent of the columns, if they are one series at several frequencies."""
    if any(not c.frequency or c.labels[-1] != c.series.unit.adjective for c in columns):
        return None
    if len({column.labels[:-1] for column in columns}) > 1:
        return None
    finest = max(columns, key=lambda column: column.series.unit.per_year)
    held = " and ".join(column.labels[-1] for column in columns)
    message = f"The file has {held} figures; the {finest.labels[-1]} ones were read. series.period chooses."
    return finest.warned("several_frequencies", message)


def _distinguished(columns: list[Column]) -> list[Column]:
    """Add the sheet, the frequency or a number to the labels, until no two series have the same."""
    if len({column.sheet for column in columns}) > 1:
        columns = [c.labelled(c.sheet) if c.sheet not in ("", *c.labels) else c for c in columns]
    if len({column.labels for column in columns}) == len(columns):
        return columns
    frequencies = defaultdict(set)
    for column in columns:
        frequencies[column.labels].add(column.frequency)
    mixed = {c for c in columns if c.frequency and len(frequencies[c.labels]) > 1}
    columns = [c.labelled(c.series.unit.adjective) if c in mixed else c for c in columns]
    uses, seen = Counter(column.labels for column in columns), Counter[tuple[str, ...]]()
    for position, column in enumerate(columns):
        if uses[column.labels] > 1:
            seen[column.labels] += 1
            columns[position] = column.labelled(f"#{seen[column.labels]}")
    return columns
