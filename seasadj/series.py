"""Dates and series of regular frequency."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from seasadj.errors import SpecError

Floats: TypeAlias = NDArray[np.float64]

FREQUENCIES = (12, 6, 4, 3, 2)
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_LETTERS = {6: "B", 4: "Q", 3: "T", 2: "S"}


@dataclass(frozen=True, slots=True, order=True)
class Period:
    """One month, quarter or other part of a year."""

    ordinal: int  # periods since the start of year 0
    frequency: int

    @staticmethod
    def of(year: int, number: int, frequency: int) -> "Period":
        return Period(year * frequency + number - 1, frequency)

    @property
    def year(self) -> int:
        return self.ordinal // self.frequency

    @property
    def number(self) -> int:
        """Its place in the year, from 1."""
        return self.ordinal % self.frequency + 1

    @property
    def census(self) -> str:
        """As Census names it in a regressor: 2014.Mar, or 2014.1 for a quarter."""
        return f"{self.year}.{MONTHS[self.number - 1] if self.frequency == 12 else self.number}"

    def __add__(self, periods: int) -> "Period":
        return Period(self.ordinal + int(periods), self.frequency)

    def __sub__(self, other: "Period") -> int:
        """The periods from `other` to this one. To step back, add a negative number."""
        return self.ordinal - other.ordinal

    def __str__(self) -> str:
        if self.frequency == 12:
            return f"{self.year:04d}-{self.number:02d}"
        return f"{self.year:04d}-{_LETTERS[self.frequency]}{self.number}"


def season_number(name: str, frequency: int, option: str) -> int:
    """The place in the year, from 1, of a month or quarter that a spec names: jan, q1."""
    names = [month.lower() for month in MONTHS] if frequency == 12 else [f"q{k + 1}" for k in range(frequency)]
    if name not in names:
        cause = f"{name} is not a period of a series with {frequency} a year"
        raise SpecError(cause, f"Use {names[0]} to {names[-1]}", option=option)
    return names.index(name) + 1


class Date(NamedTuple):
    """A date as a spec writes it: 2008.3 is March or the third quarter, as the data decide."""

    year: int
    number: int
    frequency: int | None = None  # known when the spelling shows it: 2008.mar, 2008-Q3

    def resolve(self, frequency: int, option: str = "") -> Period:
        if self.frequency not in (None, frequency) or not 1 <= self.number <= frequency:
            raise SpecError(
                f"{self} is not a date of a series with {frequency} periods a year",
                f"Write year.period, with a period from 1 to {frequency}",
                option=option,
            )
        return Period.of(self.year, self.number, frequency)

    def __str__(self) -> str:
        if self.frequency == 12:
            return f"{self.year}.{MONTHS[self.number - 1].lower()}"
        if self.frequency is not None:
            return str(Period.of(self.year, self.number, self.frequency))
        return f"{self.year}.{self.number}"


@dataclass(frozen=True, slots=True)
class Span:
    """The periods from `start` to `end`, both included."""

    start: Period
    end: Period

    @property
    def frequency(self) -> int:
        return self.start.frequency

    def __len__(self) -> int:
        return max(0, self.end.ordinal - self.start.ordinal + 1)

    def __iter__(self) -> Iterator[Period]:
        return (Period(k, self.frequency) for k in range(self.start.ordinal, self.end.ordinal + 1))

    def __contains__(self, period: Period) -> bool:
        return self.start.ordinal <= period.ordinal <= self.end.ordinal

    def __str__(self) -> str:
        return f"{self.start} to {self.end}"

    def covers(self, other: "Span") -> bool:
        return self.start.ordinal <= other.start.ordinal and other.end.ordinal <= self.end.ordinal

    def widened(self, before: int = 0, after: int = 0) -> "Span":
        return Span(self.start + -before, self.end + after)

    def rows(self, part: "Span") -> slice:
        """Where `part` lies in an array over this span."""
        if not self.covers(part):
            raise ValueError(f"{part} is not inside {self}")
        return slice(part.start - self.start, part.end - self.start + 1)

    def ordinals(self) -> NDArray[np.intp]:
        return np.arange(self.start.ordinal, self.end.ordinal + 1, dtype=np.intp)

    def labels(self) -> tuple[str, ...]:
        """The dates as output files write them."""
        return _labels(self)


@lru_cache(maxsize=64)
def _labels(span: Span) -> tuple[str, ...]:
    return tuple(map(str, span))


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """Values at consecutive periods. A gap is NaN. The values are shared, so never write to them."""

    start: Period
    values: Floats
    name: str = ""

    @property
    def frequency(self) -> int:
        return self.start.frequency

    @property
    def end(self) -> Period:
        return self.start + (len(self.values) - 1)

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def has_gaps(self) -> bool:
        return bool(np.isnan(self.values).any())

    def __len__(self) -> int:
        return len(self.values)

    def cut(self, span: Span) -> "Series":
        """The part over `span`, which must lie inside."""
        return Series(span.start, self.values[self.span.rows(span)], self.name)

    def over(self, span: Span, outside: float = np.nan) -> Floats:
        """The values at the dates of `span`, and `outside` where the series does not reach."""
        values = np.full(len(span), outside)
        shared = Span(max(span.start, self.start), min(span.end, self.end))
        if len(shared):
            values[span.rows(shared)] = self.values[self.span.rows(shared)]
        return values

    def with_values(self, values: Floats) -> "Series":
        return Series(self.start, values, self.name)
