# cython: cdivision=False, wraparound=True, boundscheck=True, nonecheck=True
"""Periods and spans. They are compiled, since every step of every refit reckons with them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import cython
import numpy as np
from numpy.typing import NDArray

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_LETTERS = {6: "B", 4: "Q", 3: "T", 2: "S"}


@cython.final
@cython.cclass
@dataclass(frozen=True, order=True)
class Period:
    """One month, quarter or other part of a year."""

    ordinal: cython.Py_ssize_t  # periods since the start of year 0
    frequency: cython.Py_ssize_t

    @staticmethod
    def of(year: cython.Py_ssize_t, number: cython.Py_ssize_t, frequency: cython.Py_ssize_t) -> Period:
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

    def __add__(self, periods: cython.Py_ssize_t) -> Period:
        return Period(self.ordinal + periods, self.frequency)

    def __sub__(self, other: Period) -> int:
        """The periods from `other` to this one. To step back, add a negative number."""
        return self.ordinal - other.ordinal

    def __str__(self) -> str:
        if self.frequency == 12:
            return f"{self.year:04d}-{self.number:02d}"
        return f"{self.year:04d}-{_LETTERS[self.frequency]}{self.number}"


@cython.final
@cython.cclass
@dataclass(frozen=True)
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

    @cython.ccall
    def covers(self, other: Span) -> bool:
        return self.start.ordinal <= other.start.ordinal and other.end.ordinal <= self.end.ordinal

    def widened(self, before: cython.Py_ssize_t = 0, after: cython.Py_ssize_t = 0) -> Span:
        return Span(self.start + -before, self.end + after)

    def rows(self, part: Span) -> slice:
        """Where `part` lies in an array over this span."""
        if not self.covers(part):
            raise ValueError(f"{part} is not inside {self}")
        return slice(part.start.ordinal - self.start.ordinal, part.end.ordinal - self.start.ordinal + 1)

    def ordinals(self) -> NDArray[np.intp]:
        return np.arange(self.start.ordinal, self.end.ordinal + 1, dtype=np.intp)

    def labels(self) -> tuple[str, ...]:
        """The dates as output files write them."""
        return _labels(self)


@lru_cache(maxsize=64)
def _labels(span: Span) -> tuple[str, ...]:
    return tuple(map(str, span))
