"""This module holds a date as a spec writes it."""

from typing import NamedTuple

from seasadj.errors import SpecError
from seasadj.timeseries.periods_kernel import MONTHS, Period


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
