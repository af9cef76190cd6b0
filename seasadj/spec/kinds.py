"""This module defines the kinds of value that options take. A kind parses a value, writes it and describes it."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, Generic, TypeAlias, TypeVar

from seasadj.errors import SpecError
from seasadj.spec import grammar, limits
from seasadj.spec.documents.text import NO, YES, Raw, folder_of, place_of, quote, split_list, to_raw, unknown
from seasadj.spec.values import DateRange
from seasadj.support.printing import restore_bytes

T = TypeVar("T")
N = TypeVar("N", int, float)
JsonSchema: TypeAlias = dict[str, Any]
Plain: TypeAlias = "str | tuple[Plain, ...] | Mapping[str, Plain] | None"


class FrozenMap(Mapping[str, T]):
    """A FrozenMap is a read-only mapping that keeps its order and can be hashed and pickled."""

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
    """A Kind converts between the text of an option and its typed value."""

    description: str  # for the reference page: "a number from 0 to 1"

    @abstractmethod
    def parse(self, raw: Raw) -> T:
        """Return the typed value, or raise a SpecError."""

    def write(self, value: T) -> Raw:
        """Return text that `parse` turns back into the value."""
        return to_raw(value)

    @abstractmethod
    def json_schema(self) -> JsonSchema:
        """Return the JSON Schema for editors, which see YAML's scalars as numbers and booleans rather than as text."""


def single_value(raw: Raw, wanted: str) -> str:
    """Return the one value in `raw`, which Census allows to be a list of one. `wanted` describes it in an error."""
    if isinstance(raw, list) and len(raw) == 1:
        raw = raw[0]
    if isinstance(raw, str):
        return raw
    given = "Nothing" if not raw else "A list" if isinstance(raw, list) else "A mapping"
    raise SpecError(f"{given} is given where one value belongs", f"Write {wanted}")


class Scalar(Kind[T]):
    """A Scalar is one value that a given function parses and `str` writes."""

    def __init__(self, read: Callable[[str], T], description: str) -> None:
        self.read = read
        self.description = description

    def parse(self, raw: Raw) -> T:
        return self.read(single_value(raw, self.description))

    def write(self, value: T) -> Raw:
        return str(value)

    def json_schema(self) -> JsonSchema:
        return {"type": ["string", "number", "boolean"]}


def _format_number(number: float) -> str:
    return str(number) if isinstance(number, int) else f"{number:g}"


class _Bounded(Kind[N]):
    """This is the base of numbers with bounds. `low` and `high` are inclusive; `above` and `below` are exclusive."""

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
        bounds: list[str] = [f"{name} {_format_number(limit)}" for name, limit in words.items() if limit is not None]
        self.description = " ".join([self.description, *bounds]).replace("number and", "number")

    def check(self, number: N) -> N:
        """Return the number, or raise a SpecError if it is out of range."""
        if (
            (self.low is not None and number < self.low)
            or (self.high is not None and number > self.high)
            or (self.above is not None and number <= self.above)
            or (self.below is not None and number >= self.below)
        ):
            raise SpecError(f"{_format_number(number)} is out of range", f"Write {self.description}")
        return number

    def json_schema(self) -> JsonSchema:
        bounds = {"minimum": self.low, "maximum": self.high}
        bounds |= {"exclusiveMinimum": self.above, "exclusiveMaximum": self.below}
        schema = {"type": ["number", "string"], "pattern": r"^[-+.0-9eEdD]+$"}
        return schema | {name: limit for name, limit in bounds.items() if limit is not None}


class Number(_Bounded[float]):
    """A Number is a real number, with or without bounds."""

    description = "a number"

    def parse(self, raw: Raw) -> float:
        return self.check(grammar.parse_number(single_value(raw, self.description)))

    def write(self, value: float) -> Raw:
        return repr(float(value)).removesuffix(".0")


class Integer(_Bounded[int]):
    """An Integer is a whole number, with or without bounds."""

    description = "a whole number"

    def parse(self, raw: Raw) -> int:
        return self.check(grammar.parse_integer(single_value(raw, self.description)))


class Keyword(Kind[str]):
    """A Keyword is one word of a fixed set, in any letter case.

    `synonyms` maps other spellings to those words, and `refused` maps each unsupported word to the reason.
    """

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
        text = single_value(raw, self.description)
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


class _YesNoKind(Kind[bool]):
    """This kind reads yes, true and on as True, and no, false and off as False."""

    description = "yes or no"

    def parse(self, raw: Raw) -> bool:
        text = single_value(raw, self.description)
        if (name := text.strip().lower()) not in YES and name not in NO:
            raise SpecError(f"{quote(text)} is neither yes nor no")
        return name in YES

    def json_schema(self) -> JsonSchema:
        return {"enum": ["yes", "no", True, False]}


class _FileKind(Kind[Path]):
    """This kind reads the name of a file as a path from the folder of the spec that names it."""

    description = "a file"

    def parse(self, raw: Raw) -> Path:
        text = single_value(raw, self.description)
        if not text.strip() or "\0" in text:
            raise SpecError(f"{quote(text)} is not the name of a file")
        if text.startswith("/"):
            return Path(restore_bytes(text))
        return Path(os.path.normpath(folder_of(place_of(text)) / restore_bytes(text)))

    def json_schema(self) -> JsonSchema:
        return {"type": "string"}


class OrBlank(Kind[T | None]):
    """An OrBlank is an item of a list that may be left out, as in `sigmalim: (, 2.8)`."""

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
    """A ListOf is a list of one kind of item. A string is split into items, unless `split` is False."""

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


class _DateRangeKind(Kind[DateRange]):
    """This kind reads a first and a last date, either of which may be blank."""

    description = "two dates, either of which may be blank"

    def parse(self, raw: Raw) -> DateRange:
        items = split_list(raw) if isinstance(raw, str) else raw
        if not isinstance(items, list) or len(items) > 2:
            raise SpecError("A span is a first and a last date", "Write [1999.07, 2009.09], or [1999.07, ~]")
        # YAML reads `[1999.07, ]` as a list of one.
        start, end = (DATE.parse(item) if item else None for item in [*items, None, None][:2])
        if start and end and end.year and end.is_before(start):
            raise SpecError(f"The span ends ({end}) before it starts ({start})", "Put the earlier date first")
        return DateRange(start, end)

    def json_schema(self) -> JsonSchema:
        date = {"type": ["string", "number", "null"]}
        return {"anyOf": [{"type": "array", "items": date, "maxItems": 2}, {"type": "string"}]}


class Named(Kind[Mapping[str, T]]):
    """A Named is a mapping from names that the user chooses, which are put in lower case, to one kind of item."""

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
                raise error_under(name, error) from None
        return FrozenMap(entries)

    def write(self, value: Mapping[str, T]) -> Raw:
        return {name: self.item.write(item) for name, item in value.items()}

    def json_schema(self) -> JsonSchema:
        return {"type": "object", "additionalProperties": self.item.json_schema()}


class _AnyKind(Kind[Plain]):
    """This kind keeps text, lists and mappings as they were written, for the code that uses them to parse."""

    description = "any value"

    def parse(self, raw: Raw) -> Plain:
        if isinstance(raw, dict):
            return FrozenMap({name.lower(): self.parse(item) for name, item in raw.items()})
        if isinstance(raw, list):
            return tuple(map(self.parse, raw))
        return None if raw is None else str(raw)

    def json_schema(self) -> JsonSchema:
        return {}


def error_under(name: str, error: SpecError) -> SpecError:
    """Put the key `name` in front of the option that an error names, and return the error."""
    error.option = ".".join(part for part in (name.lower(), error.option) if part)
    error.place = error.place or str(place_of(name) or "")
    return error


TEXT = Scalar(str, "text")
YES_NO = _YesNoKind()
FILE = _FileKind()
DATE = Scalar(grammar.parse_date, "a date")
SPAN = _DateRangeKind()
MODEL = Scalar(grammar.parse_model, "an ARIMA model")
VARIABLES = ListOf(Scalar(grammar.parse_variable, "a regression variable"), most=limits.REGRESSORS)
COEFFICIENTS = ListOf(OrBlank(Scalar(grammar.parse_coefficient, "a number (fixed if `f` follows it)")))
POSITIVE = Number(above=0)
FRACTION = Number(above=0, below=1)
PERIOD_COUNT = Integer(1, limits.PERIODS)
ANYTHING = _AnyKind()
# A month or quarter of the year, as its short name.
SEASON = Keyword(
    "jan feb mar apr may jun jul aug sep oct nov dec q1 q2 q3 q4",
    {name: name[:3] for name in grammar.MONTH_NUMBERS},
)
