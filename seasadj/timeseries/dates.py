"""This module holds a date as a spec writes it."""

import datetime
from typing import NamedTuple

from seasadj.errors import SpecError
from seasadj.timeseries.periods_kernel import MONTHS, Period
from seasadj.timeseries.units import UNITS, TimeUnit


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
    day: int = 0  # of the month, in a date such as 2008-03-15

    @staticmethod
    def of(period: Period) -> "Date":
        """Return the date that means this period in any data."""
        if period.unit.is_part_of_year:
            return Date(period.year, period.number, period.frequency)
        return Date.of_day(period.unit.first_day(period.ordinal))

    @staticmethod
    def of_day(day: datetime.date) -> "Date":
        """Return the date of a day."""
        return Date(day.year, day.month, 12, day.day)

    @property
    def as_day(self) -> datetime.date:
        """Return the day that it names, or else the first of its month."""
        return datetime.date(self.year, self.number, self.day or 1)

    def is_before(self, other: "Date") -> bool:
        """Tell whether it lies before another date of the same series."""
        return self[:2] < other[:2] or (self[:2] == other[:2] and 0 < self.day < other.day)

    def resolve(self, unit: TimeUnit | int, option: str = "") -> Period:
        """Return the period that this date means in data of that unit or frequency. An error blames `option`."""
        if isinstance(unit, int):
            unit = UNITS[unit]
        if not unit.is_part_of_year:
            return self._dated_by_day(unit, option)
        frequency = unit.per_year
        if self.frequency not in (None, frequency) or not 1 <= self.number <= frequency or self.day > 1:
            raise SpecError(
                f"{self} is not a date of a series with {frequency} periods a year",
                f"Write year.period, with a period from 1 to {frequency}",
                option=option,
            )
        return Period(self.year * frequency + self.number - 1, unit)

    def first_period(self, unit: TimeUnit, option: str = "") -> Period:
        """Return the period at which a range starts. For weeks and days, any day, month or quarter may bound one."""
        if unit.is_part_of_year:
            return self.resolve(unit, option)
        return Period(unit.ordinal_of(self._days(unit, option)[0] - datetime.timedelta(1)) + 1, unit)

    def last_period(self, unit: TimeUnit, option: str = "") -> Period:
        """Return the period at which a range ends."""
        if unit.is_part_of_year:
            return self.resolve(unit, option)
        return Period(unit.ordinal_of(self._days(unit, option)[1]), unit)

    def _days(self, unit: TimeUnit, option: str) -> tuple[datetime.date, datetime.date]:
        """Return the first and the last day that the date covers."""
        if self.frequency is None or not datetime.MINYEAR < self.year < datetime.MAXYEAR:
            raise self._no_day(unit, option)
        if self.day:
            return self.as_day, self.as_day
        own = self.resolve(self.frequency)
        return own.unit.first_day(own.ordinal), own.unit.first_day(own.ordinal + 1) - datetime.timedelta(1)

    def _dated_by_day(self, unit: TimeUnit, option: str) -> Period:
        if not self.day:
            raise self._no_day(unit, option)
        period = self.last_period(unit, option)
        if unit.first_day(period.ordinal) != self.as_day:
            raise SpecError(f"{self} is not a date of {unit} data", f"Write {period} or {period + 1}", option=option)
        return period

    def _no_day(self, unit: TimeUnit, option: str) -> SpecError:
        return SpecError(f"{self} is not a date of {unit.adjective} data", "Write it like 2020-01-04", option=option)

    def __str__(self) -> str:
        if self.day:
            return f"{self.year:04d}-{self.number:02d}-{self.day:02d}"
        if self.frequency == 12:
            return f"{self.year}.{MONTHS[self.number - 1].lower()}"
        if self.frequency is not None:
            return str(Period.of(self.year, self.number, self.frequency))
        return f"{self.year}.{self.number}"
