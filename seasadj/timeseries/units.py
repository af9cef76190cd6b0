"""This module holds the calendar units that a series can be counted in."""

import datetime
import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

_MEAN_YEAR = 365.25
FIRST_DAY = np.datetime64("0001-01-01")
WEEKDAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


@dataclass(frozen=True, eq=False)
class TimeUnit(ABC):
    """A TimeUnit is the length of one period. Each period has an ordinal, and the next period has the next one.

    A unit is not a seasonal period: days have two, and that of weeks is no whole number. There is one object for each
    unit, so units are compared by identity.
    """

    adjective: str  # as in "monthly data"
    noun: str  # as in "cycles a month"
    seasonal_periods: tuple[float, ...]  # the last is the year
    is_part_of_year: ClassVar[bool]  # as months are, and weeks and days are not

    def __reduce__(self) -> tuple[object, tuple[dict[str, Any]]]:
        return described_unit, (self.described,)

    @property
    def described(self) -> dict[str, Any]:
        """Return the entries by which stored files tell the unit."""
        return {"period": self.per_year}

    def __str__(self) -> str:
        return self.adjective

    @cached_property
    def per_year(self) -> int:
        """Return the number of periods in a year, rounded as `series.period` has it: 12, 52, 365."""
        return round(self.seasonal_periods[-1])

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

    @abstractmethod
    def days(self, ordinals: NDArray[np.intp]) -> NDArray[np.datetime64]:
        """Return the day that dates each of these periods."""

    def label(self, ordinal: int) -> str:
        """Return a period's date as output files write it."""
        return self.first_day(ordinal).isoformat()


@dataclass(frozen=True, eq=False)
class PartOfYear(TimeUnit):
    """This unit is a whole number of months that divides the year. Its ordinals count from the start of year 0."""

    letter: str  # in a date such as 2020-Q1
    is_part_of_year = True

    def first_day(self, ordinal: int) -> datetime.date:
        year, month = divmod(ordinal * 12 // self.year_length, 12)
        return datetime.date(year, month + 1, 1)

    def ordinal_of(self, day: datetime.date) -> int:
        return (12 * day.year + day.month - 1) * self.year_length // 12

    def days(self, ordinals: NDArray[np.intp]) -> NDArray[np.datetime64]:
        return (np.datetime64("0000-01") + ordinals * (12 // self.year_length)).astype("datetime64[D]")

    @lru_cache(maxsize=4096)  # noqa: B019 (the units live as long as the program)
    def label(self, ordinal: int) -> str:
        year, number = divmod(ordinal, self.year_length)
        if self.year_length == 1:
            return f"{year:04d}"
        return f"{year:04d}-{self.letter}{number + 1}" if self.letter else f"{year:04d}-{number + 1:02d}"


@dataclass(frozen=True, eq=False)
class DaysOfWeek(TimeUnit):
    """These periods are dated by the same days of each week. Ordinals count from Monday, 1 January of year 1."""

    weekdays: tuple[int, ...]  # 0 is Monday
    is_part_of_year = False

    def __str__(self) -> str:
        if self.weekdays in (DAYS.weekdays, BUSINESS_DAYS.weekdays):
            return self.adjective
        return f"{self.adjective} ({', '.join(WEEKDAY_NAMES[day] + 's' for day in self.weekdays)})"

    @property
    def described(self) -> dict[str, Any]:
        return {"period": self.per_year, "weekdays": list(self.weekdays)}

    def first_day(self, ordinal: int) -> datetime.date:
        week, place = divmod(ordinal, len(self.weekdays))
        return datetime.date.fromordinal(1 + 7 * week + self.weekdays[place])

    def ordinal_of(self, day: datetime.date) -> int:
        week, weekday = divmod(day.toordinal() - 1, 7)
        return week * len(self.weekdays) + sum(own <= weekday for own in self.weekdays) - 1

    def days(self, ordinals: NDArray[np.intp]) -> NDArray[np.datetime64]:
        weeks, places = np.divmod(ordinals, len(self.weekdays))
        days: NDArray[np.datetime64] = FIRST_DAY + (7 * weeks + np.array(self.weekdays)[places])
        return days

    def ordinals_of(self, days: NDArray[np.intp]) -> NDArray[np.intp]:
        """Return the last period that is dated on or before each day, which is given as an ordinal of `DAYS`."""
        weeks, weekdays = np.divmod(days, 7)
        ordinals: NDArray[np.intp] = weeks * len(self.weekdays) + np.searchsorted(self.weekdays, weekdays, "right") - 1
        return ordinals


def months_of(days: NDArray[np.datetime64]) -> NDArray[np.intp]:
    """Return the ordinal of each day's month."""
    return days.astype("datetime64[M]").astype(np.intp) + 12 * 1970


@cache
def days_of_week(weekdays: tuple[int, ...]) -> DaysOfWeek:
    """Return the unit whose periods are dated by these days of each week: weeks, days, or some working week."""
    count = len(weekdays)
    if count == 1:
        return DaysOfWeek("weekly", "week", (_MEAN_YEAR / 7,), weekdays)
    if count == 7:
        return DaysOfWeek("daily", "day", (7, _MEAN_YEAR), weekdays)
    return DaysOfWeek("business-daily", "business day", (count, _MEAN_YEAR * count / 7), weekdays)


def described_unit(entries: Mapping[str, Any]) -> TimeUnit:
    """Return the unit that these entries of a stored file tell."""
    return days_of_week(tuple(entries["weekdays"])) if "weekdays" in entries else PARTS_OF_YEAR[entries["period"]]


# By the number of periods in a year.
PARTS_OF_YEAR = {
    12: PartOfYear("monthly", "month", (12,), ""),
    6: PartOfYear("two-monthly", "two months", (6,), "B"),
    4: PartOfYear("quarterly", "quarter", (4,), "Q"),
    3: PartOfYear("four-monthly", "four months", (3,), "T"),
    2: PartOfYear("half-yearly", "half-year", (2,), "S"),
    1: PartOfYear("yearly", "year", (1,), ""),
}
FREQUENCIES = tuple(frequency for frequency in PARTS_OF_YEAR if frequency > 1)  # those that have seasons
# By the day of the week that dates them.
WEEKS = tuple(days_of_week((weekday,)) for weekday in range(7))
DAYS = days_of_week(tuple(range(7)))
BUSINESS_DAYS = days_of_week(tuple(range(5)))
# By `series.period`. Weeks are dated by the day that the data give them, and else by their Sunday.
UNITS: dict[int, TimeUnit] = {
    unit.per_year: unit
    for unit in (*PARTS_OF_YEAR.values(), WEEKS[6], BUSINESS_DAYS, days_of_week(tuple(range(6))), DAYS)
}
