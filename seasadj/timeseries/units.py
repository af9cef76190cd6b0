"""This module holds the calendar units that a series can be counted in."""

import datetime
import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

_MEAN_YEAR = 365.25


@dataclass(frozen=True, eq=False)
class TimeUnit(ABC):
    """A TimeUnit is the length of one period. Each period has an ordinal, and the next period has the next one.

    A unit is not a seasonal period: days have two, and that of weeks is no whole number. There is one object for each
    unit, so units are compared by identity.
    """

    adjective: str  # as in "monthly data"
    noun: str  # as in "cycles a month"
    seasonal_periods: tuple[float, ...]  # the last is the year
    _all: ClassVar[dict[str, "TimeUnit"]] = {}

    def __post_init__(self) -> None:
        self._all[repr(self)] = self

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return _unit_named, (repr(self),)

    @cached_property
    def year_length(self) -> int:
        """Return the number of periods that cover a year."""
        return math.ceil(self.seasonal_periods[-1])

    @abstractmethod
    def first_day(self, ordinal: int) -> datetime.date:
        """Return the day that dates a period."""

    @abstractmethod
    def ordinal_of(self, day: datetime.date) -> int:
        """Return the last period that is dated on or before the day."""

    def label(self, ordinal: int) -> str:
        """Return a period's date as output files write it."""
        return self.first_day(ordinal).isoformat()


@dataclass(frozen=True, eq=False)
class PartOfYear(TimeUnit):
    """This unit is a whole number of months that divides the year. Its ordinals count from the start of year 0."""

    letter: str  # in a date such as 2020-Q1

    def first_day(self, ordinal: int) -> datetime.date:
        year, month = divmod(ordinal * 12 // self.year_length, 12)
        return datetime.date(year, month + 1, 1)

    def ordinal_of(self, day: datetime.date) -> int:
        return (12 * day.year + day.month - 1) * self.year_length // 12

    def label(self, ordinal: int) -> str:
        year, number = divmod(ordinal, self.year_length)
        return f"{year:04d}-{self.letter}{number + 1}" if self.letter else f"{year:04d}-{number + 1:02d}"


@dataclass(frozen=True, eq=False)
class DaysOfWeek(TimeUnit):
    """These periods are dated by the same days of each week. Ordinals count from Monday, 1 January of year 1."""

    weekdays: tuple[int, ...]  # 0 is Monday

    def first_day(self, ordinal: int) -> datetime.date:
        week, place = divmod(ordinal, len(self.weekdays))
        return datetime.date.fromordinal(1 + 7 * week + self.weekdays[place])

    def ordinal_of(self, day: datetime.date) -> int:
        week, weekday = divmod(day.toordinal() - 1, 7)
        return week * len(self.weekdays) + sum(own <= weekday for own in self.weekdays) - 1


def _unit_named(name: str) -> TimeUnit:
    return TimeUnit._all[name]


# By the number of periods in a year.
PARTS_OF_YEAR = {
    12: PartOfYear("monthly", "month", (12,), ""),
    6: PartOfYear("two-monthly", "two months", (6,), "B"),
    4: PartOfYear("quarterly", "quarter", (4,), "Q"),
    3: PartOfYear("four-monthly", "four months", (3,), "T"),
    2: PartOfYear("half-yearly", "half-year", (2,), "S"),
}
FREQUENCIES = tuple(PARTS_OF_YEAR)
# By the day of the week that dates them.
WEEKS = tuple(DaysOfWeek("weekly", "week", (_MEAN_YEAR / 7,), (weekday,)) for weekday in range(7))
DAYS = DaysOfWeek("daily", "day", (7, _MEAN_YEAR), tuple(range(7)))
BUSINESS_DAYS = DaysOfWeek("business-daily", "business day", (5, _MEAN_YEAR * 5 / 7), tuple(range(5)))
