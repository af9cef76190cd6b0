"""This module holds a series, and a date as a spec writes it."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from seasadj.errors import SpecError
from seasadj.timeseries.periods_kernel import MONTHS, Period, Span
from seasadj.timeseries.units import TimeUnit

Floats: TypeAlias = NDArray[np.float64]


def season_number(name: str, frequency: int, option: str) -> int:
    """Return the place in the year, from 1, of a month or quarter that a spec names: jan, q1."""
    names = [month.lower() for month in MONTHS] if frequency == 12 else [f"q{k + 1}" for k in range(frequency)]
    if name not in names:
        cause = f"{name} is not a period of a series with {frequency} a year"
        raise SpecError(cause, f"Use {names[0]} to {names[-1]}", option=option)
    return names.index(name) + 1


class Date(NamedTuple):
    """A Date is as a spec writes it: 2008.3 is March or the third quarter, as the data decide."""

    year: int
    number: int
    frequency: int | None = None  # known when the spelling shows it: 2008.mar, 2008-Q3

    def resolve(self, frequency: int, option: str = "") -> Period:
        """Return the period that this date means in data of that frequency. An error blames `option`."""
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


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """A Series holds values at consecutive periods. A gap is NaN. The values are shared, so never write to them."""

    start: Period
    values: Floats
    name: str = ""

    @property
    def unit(self) -> TimeUnit:
        return self.start.unit

    @property
    def frequency(self) -> int:
        """Return the number of periods in a calendar year."""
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
        """Return the part over `span`, which must lie inside."""
        return Series(span.start, self.values[self.span.rows(span)], self.name)

    def over(self, span: Span, outside: float = np.nan) -> Floats:
        """Return the values at the dates of `span`, and `outside` where the series does not reach."""
        values = np.full(len(span), outside)
        shared = span.overlap(self.span)
        if len(shared):
            values[span.rows(shared)] = self.values[self.span.rows(shared)]
        return values

    def with_values(self, values: Floats) -> "Series":
        return Series(self.start, values, self.name)
