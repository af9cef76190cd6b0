# cython: cdivision=False, wraparound=True, boundscheck=True, nonecheck=True
"""This module holds periods and spans. It is compiled, since every step of every refit reckons with them."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import cython
import numpy as np
from numpy.typing import NDArray

from seasadj.errors import SpecError
from seasadj.timeseries.units import PARTS_OF_YEAR, PartOfYear, TimeUnit

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


@cython.final
@cython.cclass
class Period:
    """A Period is one month, quarter, week, day or other period of a series."""

    ordinal = cython.declare(cython.Py_ssize_t, visibility="readonly")
    unit = cython.declare(object, visibility="readonly")
    _frequency = cython.declare(cython.Py_ssize_t)  # the unit's, kept here for speed; 0 for weeks and days

    def __init__(self, ordinal: cython.Py_ssize_t, unit: TimeUnit) -> None:
        self.ordinal = ordinal
        self.unit = unit
        self._frequency = unit.year_length if type(unit) is PartOfYear else 0

    @staticmethod
    def of(year: cython.Py_ssize_t, number: cython.Py_ssize_t, frequency: cython.Py_ssize_t) -> Period:
        """Return the month, quarter or other part of a year with this number, from 1."""
        return Period(year * frequency + number - 1, PARTS_OF_YEAR[frequency])

    @property
    def frequency(self) -> int:
        """Return the number of periods in a calendar year. Weeks and days have no such number."""
        if not self._frequency:
            raise _not_for(self.unit)
        return self._frequency

    @property
    def year(self) -> int:
        if self._frequency:
            return self.ordinal // self._frequency
        return self.unit.first_day(self.ordinal).year

    @property
    def number(self) -> int:
        """Return its place in the year, from 1."""
        if self._frequency:
            return self.ordinal % self._frequency + 1
        return self.ordinal - self.unit.ordinal_of(datetime.date(self.year - 1, 12, 31))

    @property
    def census(self) -> str:
        """Return its date as in a regressor's name: 2014.Mar, 2014.1 for a quarter, or else as it is written."""
        if self._frequency <= 1:
            return str(self)
        return f"{self.year}.{MONTHS[self.number - 1] if self.frequency == 12 else self.number}"

    def __add__(self, periods: cython.Py_ssize_t) -> Period:
        return _period(self.ordinal + periods, self)

    def __sub__(self, other: Any) -> Any:
        """Step back by a number of periods, or count the periods from another one to this."""
        if isinstance(other, Period):
            return self.ordinal - cython.cast(Period, other).ordinal
        return _period(self.ordinal - other, self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Period):
            return False
        return self.ordinal == cython.cast(Period, other).ordinal and self.unit is cython.cast(Period, other).unit

    def __lt__(self, other: Period) -> bool:
        return self.ordinal < other.ordinal

    def __le__(self, other: Period) -> bool:
        return self.ordinal <= other.ordinal

    def __hash__(self) -> int:
        return self.ordinal

    def __reduce__(self) -> tuple[object, tuple[int, TimeUnit]]:
        return Period, (self.ordinal, self.unit)

    def __str__(self) -> str:
        return self.unit.label(self.ordinal)

    def __repr__(self) -> str:
        return f"<Period {self}>"


def _not_for(unit: TimeUnit) -> SpecError:
    """Return the error for a step that counts on the same number of periods in each year."""
    cause = f"The spec asks for something that needs months, quarters or the like, and the data are {unit.adjective}"
    return SpecError(cause, "Leave it out, or add up or average the values by month")


@cython.cfunc
def _period(ordinal: cython.Py_ssize_t, like: Period) -> Period:
    """Make a period of the same unit as another, without the cost of a call through Python."""
    period: Period = Period.__new__(Period)
    period.ordinal, period.unit, period._frequency = ordinal, like.unit, like._frequency
    return period


@cython.final
@cython.cclass
@dataclass(frozen=True)
class Span:
    """A Span holds the periods from `start` to `end`, both included."""

    start: Period
    end: Period

    @property
    def unit(self) -> TimeUnit:
        return self.start.unit

    @property
    def frequency(self) -> int:
        """Return the number of periods in a calendar year."""
        return self.start.frequency

    @property
    def seasonal_period(self) -> int:
        """Return the length of the seasonal cycle, for a method that takes one cycle of a whole number of periods."""
        if not self.start._frequency:
            raise _not_for(self.start.unit)
        return self.start._frequency

    @property
    def year_length(self) -> int:
        """Return the number of periods that cover a year."""
        return self.start._frequency or self.start.unit.year_length

    @property
    def next_year(self) -> Span:
        """Return the year that follows the span."""
        return Span(self.end + 1, self.end + self.year_length)

    def __len__(self) -> int:
        return max(0, self.end.ordinal - self.start.ordinal + 1)

    def __iter__(self) -> Iterator[Period]:
        return (_period(k, self.start) for k in range(self.start.ordinal, self.end.ordinal + 1))

    def __contains__(self, period: Period) -> bool:
        return self.start.ordinal <= period.ordinal <= self.end.ordinal

    def __str__(self) -> str:
        return f"{self.start} to {self.end}"

    @cython.ccall
    def covers(self, other: Span) -> bool:
        return self.start.ordinal <= other.start.ordinal and other.end.ordinal <= self.end.ordinal

    def widened(self, before: cython.Py_ssize_t = 0, after: cython.Py_ssize_t = 0) -> Span:
        return Span(self.start - before, self.end + after)

    def overlap(self, other: Span) -> Span:
        """Return the periods that both spans have. There may be none."""
        return Span(max(self.start, other.start), min(self.end, other.end))

    def rows(self, part: Span) -> slice:
        """Return where `part` lies in an array over this span."""
        if not self.covers(part):
            raise ValueError(f"{part} is not inside {self}")
        return slice(part.start.ordinal - self.start.ordinal, part.end.ordinal - self.start.ordinal + 1)

    def ordinals(self) -> NDArray[np.intp]:
        return np.arange(self.start.ordinal, self.end.ordinal + 1, dtype=np.intp)

    def labels(self) -> tuple[str, ...]:
        """Return the dates as output files write them."""
        return _labels(self)


@lru_cache(maxsize=64)
def _labels(span: Span) -> tuple[str, ...]:
    if span.unit.is_part_of_year:
        return tuple(map(str, span))
    return tuple(span.unit.days(span.ordinals()).astype(str).tolist())
