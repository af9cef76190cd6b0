"""This module reads JDemetra+'s XML: elements with typed values, and the tree of named settings that they form."""

import datetime
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

import numpy as np

from seasadj.errors import DataError
from seasadj.readers import limits
from seasadj.readers.files import Source
from seasadj.readers.markup import XmlReader
from seasadj.spec.documents.text import quote
from seasadj.timeseries import FREQUENCIES, PARTS_OF_YEAR, Floats, Period, Series

T = TypeVar("T")

SAVE_AGAIN = "Open the workspace in JDemetra+, and save it again"
_LARGEST_INTEGER = 10**6


class Parameter(NamedTuple):
    """A Parameter is a coefficient. Its value is None if it is still to be estimated."""

    value: float | None = None
    fixed: bool = False


@dataclass(eq=False, slots=True)
class Element:
    """An Element is one element of an XML file. Its methods raise a DataError for a value of the wrong kind."""

    name: str
    attributes: Mapping[str, str]
    place: str
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def find(self, name: str) -> "Element | None":
        """Return the first child of this name, whatever its letter case."""
        return next((child for child in self.children if child.name.lower() == name.lower()), None)

    def child(self, name: str) -> "Element":
        """Return a child that must be there."""
        if (child := self.find(name)) is None:
            raise DataError(f"<{self.name}> has no <{name}>", SAVE_AGAIN, place=self.place)
        return child

    def wrong(self, wanted: str, text: str | None = None) -> DataError:
        """Return the error for a text, by default the element's own, that is not what is wanted."""
        return DataError(f"{quote(self.text if text is None else text)} is not {wanted}", SAVE_AGAIN, place=self.place)

    def numbers(self) -> Floats:
        """Return the numbers in the text. A missing one is NaN."""
        words = self.text.split()
        limits.check_observations(len(words), PARTS_OF_YEAR[12], self.place)
        try:
            values = np.array([float(word) for word in words], dtype=np.float64)
        except ValueError:
            raise self.wrong("a list of numbers") from None
        return np.where(np.isfinite(values), values, np.nan)

    def number(self) -> float:
        values = self.numbers()
        if len(values) != 1 or np.isnan(values[0]):
            raise self.wrong("a number")
        return float(values[0])

    def integer(self) -> int:
        if not (number := self.number()).is_integer() or abs(number) > _LARGEST_INTEGER:
            raise self.wrong("a whole number of ordinary size")
        return int(number)

    def date(self, text: str | None = None) -> datetime.date:
        """Return the date in a text, by default the element's own."""
        try:
            return datetime.date.fromisoformat((self.text if text is None else text).strip())
        except ValueError:
            raise self.wrong("a date", text) from None

    def parameter(self) -> Parameter:
        value, kind = self.find("value"), self.attributes.get("type", "Undefined")
        return Parameter() if value is None or kind == "Undefined" else Parameter(value.number(), kind == "Fixed")

    def series(self) -> Series | None:
        """Return the series of a <ts> or <tsdata> without the gaps at its ends, or None if it has no values."""
        data = self.find("data")
        values = np.empty(0) if data is None else data.numbers()
        if not len(known := np.flatnonzero(~np.isnan(values))):
            return None
        if self.find("freq") is None or (frequency := self.child("freq").integer()) not in FREQUENCIES:
            raise DataError("The series has not 12, 6, 4, 3 or 2 periods a year", place=self.place)
        year, number = self.child("firstYear").integer(), self.child("firstPeriod").integer()
        if not (1 <= number <= frequency and 100 <= year <= 9900 - len(values) // frequency):
            raise self.wrong("the start of a series", f"{year}.{number}")
        return Series(Period.of(year, number, frequency) + int(known[0]), values[known[0] : known[-1] + 1])


class _TreeReader(XmlReader):
    cure_of_damage = "Restore it from a copy, such as the .bak file that JDemetra+ leaves beside it"

    def __init__(self, file: str) -> None:
        super().__init__(file)
        self.open = [Element("", {}, file)]

    def start(self, name: str, attributes: dict[str, str]) -> None:
        element = Element(name, attributes, f"{self.file}:{self.line}")
        self.open[-1].children.append(element)
        self.open.append(element)

    def end(self, name: str, text: str) -> None:
        self.open.pop().text = text.strip()


def read_tree(source: Source) -> Element:
    """Return the root element of an XML file."""
    limits.check_tree(source.content.count(b"<"), source.name)
    reader = _TreeReader(source.name)
    reader.parse(source.content)
    return reader.open[0].children[0]


class Settings:
    """Settings are the named items of a <subset>. They record what is read, so that the rest can be reported."""

    def __init__(self, element: Element | None = None, path: str = "") -> None:
        self.present, self.path = element is not None, path
        items = element.children if element else ()
        self._values = {item.attributes.get("name", ""): item.children[0] for item in items if item.children}
        self._subsets: dict[str, Settings] = {}
        self._read: set[str] = set()

    def names(self) -> list[str]:
        return list(self._values)

    def get(self, name: str) -> Element | None:
        self._read.add(name)
        return self._values.get(name)

    def required(self, name: str, beside: Element) -> Element:
        """Return an item that must be there. An error has the place of the element `beside`."""
        if (value := self.get(name)) is None:
            raise DataError(f"{self.path}{name} is missing", SAVE_AGAIN, place=beside.place)
        return value

    def subset(self, name: str) -> "Settings":
        """Return the settings under a name, which are empty if there are none."""
        if name not in self._subsets:
            value = self._values.get(name)
            if is_subset := value is not None and value.name == "subset":
                self._read.add(name)
            self._subsets[name] = Settings(value if is_subset else None, f"{self.path}{name}.")
        return self._subsets[name]

    def numbered(self, stem: str) -> list[tuple["Settings", Element]]:
        """Return the subsets such as ramp1 and ramp2, each with its element."""
        names = (name for name in self._values if re.fullmatch(rf"{stem}[0-9]+", name))
        return [(self.subset(name), self._values[name]) for name in names]

    def text(self, name: str, default: str = "") -> str:
        return default if (value := self.get(name)) is None else value.text

    def choice(self, name: str, meanings: Mapping[str, T], default: T) -> T:
        """Return what a keyword means. The keys of `meanings` are in lower case."""
        if (value := self.get(name)) is None:
            return default
        if value.text.lower() not in meanings:
            raise value.wrong(f"a known value of {self.path}{name}")
        return meanings[value.text.lower()]

    def flag(self, name: str, default: bool = False) -> bool:
        return self.choice(name, {"true": True, "false": False}, default)

    def number(self, name: str, default: float) -> float:
        return default if (value := self.get(name)) is None else value.number()

    def integer(self, name: str, default: int) -> int:
        return default if (value := self.get(name)) is None else value.integer()

    def words(self, name: str) -> list[str]:
        value = self.get(name)
        return [word for items in (value.children if value else ()) for word in items.text.split()]

    def parameters(self, name: str) -> list[Parameter]:
        """Return the coefficients of a <params>, or the one of a <param>."""
        if (value := self.get(name)) is None:
            return []
        return [element.parameter() for element in (value.children if value.name == "params" else [value])]

    def ignore(self, *names: str) -> None:
        """Take these items, or without names all, as read: they have no effect on the figures."""
        for name in names or self._values:
            self._read.add(name)
            if name in self._subsets:
                self._subsets[name].ignore()

    def unread(self) -> Iterator[str]:
        """Yield the path of each item that has not been read, with its value if that is one text."""
        for name, value in self._values.items():
            if name not in self._read and (value.name != "subset" or value.children):
                yield f"{self.path}{name}" + (f" = {quote(value.text)}" if value.text else "")
            elif name in self._subsets:
                yield from self._subsets[name].unread()
