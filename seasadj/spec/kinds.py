"""The kinds of value that options take. Each reads its text, writes it back, and describes itself."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, Generic, TypeAlias, TypeVar

from seasadj.errors import SpecError
from seasadj.spec import grammar, limits
from seasadj.spec.text import NO, YES, Raw, folder_of, place_of, quote, split_list, to_raw, unknown
from seasadj.spec.values import DateRange
from seasadj.support.printing import restore_bytes

T = TypeVar("T")
N = TypeVar("N", int, float)
JsonSchema: TypeAlias = dict[str, Any]
Plain: TypeAlias = "str | tuple[Plain, ...] | Mapping[str, Plain] | None"


class FrozenMap(Mapping[str, T]):
    """A mapping that can be hashed and pickled. Its order counts."""

    def __init__(self, entries: Mapping[str, T] | None = None) -> None:
        self._entries = dict(entries or {})

    def __getitem__(self, key: str) -> T:
        return self._entries[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __hash__(self) -> int:
        return hash(frozenset(self._entries.items()))

    def __repr__(self) -> str:
        return repr(self._entries)


class Kind(ABC, Generic[T]):
    description: str  # for the reference page: "a number from 0 to 1"

    @abstractmethod
    def parse(self, raw: Raw) -> T:
        """The typed value, or a SpecError."""

    def write(self, value: T) -> Raw:
        """Text that `parse` turns back into the value."""
        return to_raw(value)

    @abstractmethod
    def json_schema(self) -> JsonSchema:
        """What an editor should accept, given that it types YAML's scalars and we don't."""


def single(raw: Raw, wanted: str) -> str:
    """The one value in `raw`. Census lets it stand in a list of one."""
    if isinstance(raw, list) and len(raw) == 1:
        raw = raw[0]
    if isinstance(raw, str):
        return raw
    found = "Nothing" if not raw else "A list" if isinstance(raw, list) else "A mapping"
    raise SpecError(f"{found} is given where one value belongs", f"Write {wanted}")


class Scalar(Kind[T]):
    """One value, read by a function and written by `str`."""

    def __init__(self, read: Callable[[str], T], description: str) -> None:
        self.read = read
        self.description = description

    def parse(self, raw: Raw) -> T:
        return self.read(single(raw, self.description))

    def json_schema(self) -> JsonSchema:
        return {"type": ["string", "number", "boolean"]}


def _written(number: float) -> str:
    return str(number) if isinstance(number, int) else f"{number:g}"


class _Bounded(Kind[N]):
    def __init__(
        self,
        low: float | None = None,
        high: float | None = None,
        *,
        above: float | None = None,
        below: float | None = None,
    ) -> None:
        self.low: float | None = low
        self.high: float | None = high
        self.above: float | None = above
        self.below: float | None = below
        words = {"from": low, "above": above, "up to": high, "and below": below}
        bounds: list[str] = [f"{name} {_written(limit)}" for name, limit in words.items() if limit is not None]
        self.description = " ".join([self.description, *bounds]).replace("number and", "number")

    def check(self, number: N) -> N:
        if (
            (self.low is not None and number < self.low)
            or (self.high is not None and number > self.high)
            or (self.above is not None and number <= self.above)
            or (self.below is not None and number >= self.below)
        ):
            raise SpecError(f"{_written(number)} is out of range", f"Write {self.description}")
        return number

    def json_schema(self) -> JsonSchema:
        bounds = {"minimum": self.low, "maximum": self.high}
        bounds |= {"exclusiveMinimum": self.above, "exclusiveMaximum": self.below}
        schema = {"type": ["number", "string"], "pattern": r"^[-+.0-9eEdD]+$"}
        return schema | {name: limit for name, limit in bounds.items() if limit is not None}


class Number(_Bounded[float]):
    """`low` and `high` are allowed values; `above` and `below` are not."""

    description = "a number"

    def parse(self, raw: Raw) -> float:
        return self.check(grammar.parse_number(single(raw, self.description)))

    def write(self, value: float) -> Raw:
        return repr(float(value)).removesuffix(".0")


class Integer(_Bounded[int]):
    description = "a whole number"

    def parse(self, raw: Raw) -> int:
        return self.check(grammar.parse_integer(single(raw, self.description)))


class Keyword(Kind[str]):
    """One of some words. `synonyms` are read as the word they map to; `refused` words, with their reason."""

    def __init__(
        self, words: str, synonyms: Mapping[str, str] | None = None, refused: Mapping[str, str] | None = None
    ) -> None:
        self.refused = refused or {}
        self.words = [name for name in words.split() if name not in self.refused]
        self.spellings = {name: name for name in self.words} | dict(synonyms or {})
        for name, booleans in (("yes", YES), ("no", NO)):
            if name in self.spellings:
                self.spellings |= dict.fromkeys(sorted(booleans), self.spellings[name])
        self.description = f"one of {', '.join(self.words)}"

    def parse(self, raw: Raw) -> str:
        text = single(raw, self.description)
        name = text.strip().lower()
        if name in self.refused:
            raise SpecError(f"{name} is not supported", self.refused[name])
        if name not in self.spellings:
            raise unknown("a value of this option", text, self.words)
        return self.spellings[name]

    def json_schema(self) -> JsonSchema:
        booleans = [value for name, value in (("yes", True), ("no", False)) if name in self.spellings]
        numbers = [int(name) for name in self.spellings if name.isdigit()]
        return {"enum": [*self.spellings, *booleans, *numbers]}


class _YesNo(Kind[bool]):
    description = "yes or no"

    def parse(self, raw: Raw) -> bool:
        text = single(raw, self.description)
        if (name := text.strip().lower()) not in YES and name not in NO:
            raise SpecError(f"{quote(text)} is neither yes nor no")
        return name in YES

    def json_schema(self) -> JsonSchema:
        return {"enum": ["yes", "no", True, False]}


class _File(Kind[Path]):
    description = "a file"

    def parse(self, raw: Raw) -> Path:
        text = single(raw, self.description)
        if not text.strip() or "\0" in text:
            raise SpecError(f"{quote(text)} is not the name of a file")
        if text.startswith("/"):
            return Path(restore_bytes(text))
        return Path(os.path.normpath(folder_of(place_of(text)) / restore_bytes(text)))

    def json_schema(self) -> JsonSchema:
        return {"type": "string"}


class OrBlank(Kind[T | None]):
    """An item of a list that may be left out, as in `sigmalim: (, 2.8)`."""

    def __init__(self, item: Kind[T]) -> None:
        self.item = item
        self.description = f"{item.description}, or blank"

    def parse(self, raw: Raw) -> T | None:
        return self.item.parse(raw) if raw else None

    def write(self, value: T | None) -> Raw:
        return None if value is None else self.item.write(value)

    def json_schema(self) -> JsonSchema:
        return {"anyOf": [self.item.json_schema(), {"enum": [None, ""]}]}


class ListOf(Kind[tuple[T, ...]]):
    """A list, or one string that holds it. With `split=False` a string is a single item."""

    def __init__(self, item: Kind[T], least: int = 0, most: int | None = None, *, split: bool = True) -> None:
        self.item, self.least, self.most, self.split = item, least, most, split
        count = "" if most is None else f" of {most}" if least == most else f" of up to {most}"
        self.description = f"a list{count}, each {item.description}"

    def parse(self, raw: Raw) -> tuple[T, ...]:
        if isinstance(raw, str) and self.split:
            raw = split_list(raw)
        items = raw if isinstance(raw, list) else [] if raw is None else [raw]
        if len(items) < self.least or (self.most is not None and len(items) > self.most):
            raise SpecError(f"The list has {len(items)} item(s)", f"Write {self.description}")
        if isinstance(self.item, Keyword) and len(items) > limits.CHOICES:
            raise SpecError(f"The list has more than the limit of {limits.CHOICES} keywords", "Name each once")
        values = []
        for item in items:
            try:
                values.append(self.item.parse(item))
            except SpecError as error:
                error.place = error.place or str(place_of(item) or "")
                raise
        return tuple(values)

    def write(self, value: tuple[T, ...]) -> Raw:
        return [self.item.write(item) for item in value]

    def json_schema(self) -> JsonSchema:
        item = self.item.json_schema()
        # One bare word is an item, and is checked as one.
        text: JsonSchema = {"type": "string", "pattern": r"[\s,(]"} if "enum" in item else {"type": "string"}
        return {"anyOf": [{"type": "array", "items": item}, item, text]}


class _Span(Kind[DateRange]):
    description = "two dates, either of which may be blank"

    def parse(self, raw: Raw) -> DateRange:
        items = split_list(raw) if isinstance(raw, str) else raw
        if not isinstance(items, list) or len(items) > 2:
            raise SpecError("A span is a first and a last date", "Write [1999.07, 2009.09], or [1999.07, ~]")
        # YAML reads `[1999.07, ]` as a list of one.
        start, end = (DATE.parse(item) if item else None for item in [*items, None, None][:2])
        if start and end and end.year and end[:2] < start[:2]:
            raise SpecError(f"The span ends ({end}) before it starts ({start})", "Put the earlier date first")
        return DateRange(start, end)

    def json_schema(self) -> JsonSchema:
        date = {"type": ["string", "number", "null"]}
        return {"anyOf": [{"type": "array", "items": date, "maxItems": 2}, {"type": "string"}]}


class Named(Kind[Mapping[str, T]]):
    """A mapping whose keys the user chooses. They are put in lower case."""

    def __init__(self, item: Kind[T]) -> None:
        self.item = item
        self.description = f"a mapping from names, each to {item.description}"

    def parse(self, raw: Raw) -> Mapping[str, T]:
        if not isinstance(raw, dict):
            raise SpecError("This is not a mapping", "Write `name: value` lines, indented")
        entries = {}
        for name, item in raw.items():
            try:
                entries[name.lower()] = self.item.parse(item)
            except SpecError as error:
                raise within(name, error) from None
        return FrozenMap(entries)

    def write(self, value: Mapping[str, T]) -> Raw:
        return {name: self.item.write(item) for name, item in value.items()}

    def json_schema(self) -> JsonSchema:
        return {"type": "object", "additionalProperties": self.item.json_schema()}


class _Anything(Kind[Plain]):
    """Text, lists and mappings kept as written, for the code that uses them to read."""

    description = "any value"

    def parse(self, raw: Raw) -> Plain:
        if isinstance(raw, dict):
            return FrozenMap({name.lower(): self.parse(item) for name, item in raw.items()})
        if isinstance(raw, list):
            return tuple(map(self.parse, raw))
        return None if raw is None else str(raw)

    def json_schema(self) -> JsonSchema:
        return {}


def within(name: str, error: SpecError) -> SpecError:
    """The error of a value, as an error of the key that holds it."""
    error.option = ".".join(part for part in (name.lower(), error.option) if part)
    error.place = error.place or str(place_of(name) or "")
    return error


TEXT = Scalar(str, "text")
YES_NO = _YesNo()
FILE = _File()
DATE = Scalar(grammar.parse_date, "a date")
SPAN = _Span()
MODEL = Scalar(grammar.parse_model, "an ARIMA model")
VARIABLE = Scalar(grammar.parse_variable, "a regression variable")
COEFFICIENT = Scalar(grammar.parse_coefficient, "a number (fixed if `f` follows it)")
ANYTHING = _Anything()
# A month or quarter of the year, as its short name.
SEASON = Keyword(
    "jan feb mar apr may jun jul aug sep oct nov dec q1 q2 q3 q4",
    {name: name[:3] for name in grammar.MONTH_NUMBERS},
)
# The tables that a block writes in Census's format.
TABLES = ListOf(Scalar(str.lower, "the name of a table"))
