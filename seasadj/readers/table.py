"""The series that a file holds, and choosing one by name."""

import datetime
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from seasadj.errors import DataError, Notice
from seasadj.series import Period, Series

FREQUENCY_NAMES = {12: "monthly", 6: "two-monthly", 4: "quarterly", 3: "four-monthly", 2: "half-yearly"}
_LISTED = 8
_YEAR = re.compile(r"(?<![0-9])(?:19|20)[0-9]{2}(?![0-9]| ?=)|[0-9]+[-/.][0-9]+[-/.][0-9]+")


@dataclass(frozen=True, slots=True, eq=False)
class Column:
    """One series of a file, whether it runs down or across, or the reason why it can't be read."""

    labels: tuple[str, ...]
    content: Series | DataError
    notices: tuple[Notice, ...] = ()
    first_date: Period | None = None  # of its rows, which may begin with blanks
    sheet: str = ""
    titles: tuple[str, ...] = ()  # the labels that stand over the whole table
    first_day: datetime.date | None = None  # the date of the first value, where days or months stand for quarters

    @property
    def name(self) -> str:
        return " | ".join(self.labels)

    @property
    def frequency(self) -> int | None:
        return self.content.frequency if isinstance(self.content, Series) else None

    @property
    def series(self) -> Series:
        if isinstance(self.content, DataError):
            # A copy, since callers fill in the place and this one is cached.
            fault = self.content
            raise DataError(fault.cause, fault.cure, place=fault.place, option=fault.option)
        return self.content


class Table:
    """A file's series. Each has a full name, made of all its labels, and a short one."""

    def __init__(self, place: str, columns: Sequence[Column], unnamed: str) -> None:
        self.place = place
        self.has_headings = any(column.labels for column in columns)
        self._given = columns
        self.columns = _distinguished([c if c.labels else replace(c, labels=(c.sheet or unnamed,)) for c in columns])

    @cached_property
    def short_names(self) -> dict[str, Column]:
        """By the rarest labels that together fit no other series. Words go before numbers."""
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
        return [name for name, c in self.short_names.items() if not period or c.frequency in (period, None)]

    def choose(self, wanted: str | None, period: int | None, option: str) -> Column:
        """The series that `wanted` names, by its short or full name, or by any of its labels."""
        found = self.columns if wanted is None else self._matches(wanted)
        if not found:
            raise self._unknown(wanted or "", option)
        found = _of_period(found, period, self.place, option)
        if len(found) == 1:
            return found[0]
        if finest := _finest(found):
            return finest
        faults = [column for column in found if not column.frequency]
        if faults and len({column.labels[0] for column in found}) == 1:
            return faults[0]  # its fault says more than a list of names
        members = set(found)
        names = [name for name, column in self.short_names.items() if column in members]
        what = f"has {len(found)} series" + (f" labelled {wanted!r}" if wanted else "")
        cure = f"Name one in {option}; `seasadj show` lists them"
        raise DataError(f"{self.place} {what}: {listing(names)}", cure, option=option)

    def full_name(self, column: Column) -> str:
        """The labels that identify a series. After `||` follow its titles and sheet, which a delivery may change."""
        given = self._given[[c.content for c in self.columns].index(column.content)]
        own = _headings(given)
        if sum(own == _headings(other) for other in self._given) > 1:
            own = list(column.labels)
        own = own or list(given.labels)
        context = [label for label in dict.fromkeys((*given.titles, given.sheet)) if label and label not in own]
        return " || ".join(" | ".join(labels) for labels in (own, context) if labels) if own else ""

    def identify(self, full_name: str, period: int | None) -> Column:
        """The series that `full_name` was made from, in this or another delivery of the file."""
        own, _, context = full_name.partition(" || ")
        needed, stated = _keys([own]), _keys([own, context])
        common = set.intersection(*(_keys(c.labels) for c in self._given)) if len(self.columns) > 1 else set()
        scores = {}
        for given, column in zip(self._given, self.columns, strict=True):
            labels = (*column.labels, column.sheet, FREQUENCY_NAMES.get(column.frequency or 0, ""))
            lost = needed - _keys(labels)
            lost -= {key for key in lost if _undated(key) in map(_undated, _keys((*given.titles, given.sheet)))}
            if not lost and _keys(_headings(given)) <= stated | common:
                scores[column] = (
                    column.frequency in (period, None),
                    -len(stated ^ _keys((*given.labels, given.sheet))),
                )
        best = [column for column, score in scores.items() if score == max(scores.values())]
        if len(best) != 1:
            names = listing(self.full_name(column) or column.name for column in (best or self.columns)[: _LISTED + 1])
            cause = f"{self.place} has {len(best) or 'no'} series named {full_name!r}; it has {names}"
            cure = "Check the delivery. If the series was only renamed, write its new name in series.fullname"
            raise DataError(cause, cure, option="series.fullname")
        found = _of_period(best, period, self.place, "series.period")[0]
        held = _keys((*found.labels, found.sheet, FREQUENCY_NAMES.get(found.frequency or 0, "")))
        if set(map(_undated, stated)) <= set(map(_undated, held)):
            return found
        message = (
            f"The series {full_name!r} stands under another title or on another sheet. "
            f"If it is the same series, set series.fullname to {self.full_name(found)!r}."
        )
        return replace(found, notices=(*found.notices, Notice("title_changed", message)))

    def find(self, wanted: str) -> Column | None:
        found = self._matches(wanted)
        return found[0] if len(found) == 1 else None

    def _matches(self, wanted: str) -> list[Column]:
        if wanted in self.short_names:
            return [self.short_names[wanted]]
        if exact := [column for column in self.columns if column.name == wanted]:
            return exact
        for parts in ([wanted], wanted.split("|"), re.split("[,|]", wanted)):
            for index in self._indexes:
                groups = [index.get(_plain(part), set()) for part in parts]
                if shared := set.intersection(*groups):
                    return [self.columns[position] for position in sorted(shared)]
        return []

    @cached_property
    def _indexes(self) -> tuple[dict[str, set[int]], ...]:
        """Positions by label; and by the pieces of labels too, such as AT in SA,TOTAL,AT."""
        whole, pieces = defaultdict(set), defaultdict(set)
        for position, column in enumerate(self.columns):
            for label in column.labels:
                whole[_plain(label)].add(position)
                for piece in (label, *re.split("[,;]", label)):
                    pieces[_plain(piece)].add(position)
        return whole, pieces

    def _unknown(self, wanted: str, option: str) -> DataError:
        from difflib import get_close_matches

        labels = list(dict.fromkeys(label for column in self.columns for label in column.labels))
        near = get_close_matches(wanted, labels, 1) or [x for x in labels if _plain(wanted) in _plain(x)]
        cure = f"Did you mean {near[0]!r}?" if near else f"It has {listing(self.short_names)}"
        if not near and not all(map(str.isascii, labels)):
            cure += ". If these look garbled, set series.encoding"
        return DataError(f"{self.place} has no series {wanted!r}", cure, option=option)


def listing(items: Iterable[object]) -> str:
    """The first few, for a message."""
    texts = list(map(str, items))
    more = f" and {len(texts) - _LISTED} more" if len(texts) > _LISTED else ""
    return "; ".join(texts[:_LISTED]) + more


def is_bracketed(label: str) -> bool:
    return label.startswith(("(", "（", "[")) and label.endswith((")", "）", "]"))


def _is_poor_name(label: str) -> bool:
    """A code, a weight, a unit in brackets or a frequency."""
    return is_bracketed(label) or not any(map(str.isalpha, label)) or label in FREQUENCY_NAMES.values()


def _plain(label: str) -> str:
    return "".join(unicodedata.normalize("NFKC", label).casefold().split())


def _headings(column: Column) -> list[str]:
    """The labels without the titles, and without the count of values that some agencies put among them."""
    count = str(len(column.series)) if column.frequency and len(column.labels) > 3 else ""
    return [label for label in column.labels if label not in column.titles and label != count]


def _keys(labels: Iterable[str]) -> set[str]:
    """Labels in the form in which two deliveries are compared."""
    return {" ".join(part.casefold().split()) for label in labels for part in label.split("|")} - {""}


def _undated(title: str) -> str:
    """A title without the date that each delivery brings up to date."""
    from seasadj.readers.dates import month_number

    words = re.findall(r"[^\W\d_]+", title)
    kept = (word for word in words if not month_number(word) and not re.fullmatch(r"\w+day|st|nd|rd|th|[ap]m", word))
    return " ".join(kept) if _YEAR.search(title) else title


def _of_period(columns: list[Column], period: int | None, place: str, option: str) -> list[Column]:
    fitting = [column for column in columns if not period or column.frequency in (period, None)]
    if not fitting:
        held = " and ".join(sorted({FREQUENCY_NAMES[c.series.frequency] for c in columns}))
        cause = f"The data in {place} are {held}, not {FREQUENCY_NAMES.get(period or 0, period)}"
        raise DataError(cause, "Correct series.period, or leave it out", option=option)
    return fitting


def _finest(columns: list[Column]) -> Column | None:
    """Of one series given at several frequencies, the most frequent."""
    if any(not c.frequency or c.labels[-1] != FREQUENCY_NAMES[c.frequency] for c in columns):
        return None
    if len({column.labels[:-1] for column in columns}) > 1:
        return None
    finest = max(columns, key=lambda column: column.series.frequency)
    held = " and ".join(column.labels[-1] for column in columns)
    message = f"The file has {held} figures; the {finest.labels[-1]} ones were read. series.period chooses."
    return replace(finest, notices=(*finest.notices, Notice("several_frequencies", message)))


def _distinguished(columns: list[Column]) -> list[Column]:
    """Adds the sheet, the frequency or a number to the labels, until no two series have the same."""
    if len({column.sheet for column in columns}) > 1:
        columns = [replace(c, labels=(*c.labels, c.sheet)) if c.sheet not in ("", *c.labels) else c for c in columns]
    if len({column.labels for column in columns}) == len(columns):
        return columns
    frequencies = defaultdict(set)
    for column in columns:
        frequencies[column.labels].add(column.frequency)
    columns = [
        replace(c, labels=(*c.labels, FREQUENCY_NAMES[c.frequency]))
        if c.frequency and len(frequencies[c.labels]) > 1
        else c
        for c in columns
    ]
    uses, seen = Counter(column.labels for column in columns), Counter[tuple[str, ...]]()
    for position, column in enumerate(columns):
        if uses[column.labels] > 1:
            seen[column.labels] += 1
            columns[position] = replace(column, labels=(*column.labels, f"#{seen[column.labels]}"))
    return columns
