"""This module parses the rules that give a holiday's date in each year, as `calendar.sundays` lists them."""

import datetime
import re
from typing import NamedTuple

from seasadj.errors import SpecError
from seasadj.spec.documents.text import quote

DAY_NAMES = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
LAST = -1  # the week of a month's last Monday, say
_LEAP_YEAR = 2000  # has every day of the year
_RULE = re.compile(r"(\S+)(?: weight ([0-9.e+-]+))?(?: from (\S+))?(?: to (\S+))?")
_FIXED = re.compile(r"(?:([0-9]{4})-)?([0-9]{1,2})-([0-9]{1,2})")
_WEEKDAY = re.compile(rf"(0?[1-9]|1[0-2])-({'|'.join(DAY_NAMES)})-([1-4]|last)")
_EASTER = re.compile(r"(orthodox)?easter([+-][0-9]{1,3})?")
_MOST_DAYS_FROM_EASTER = 250


class FixedDay(NamedTuple):
    """A FixedDay is a day of a month, in every year or in one."""

    month: int
    day: int
    year: int | None = None

    def __str__(self) -> str:
        return f"{'' if self.year is None else f'{self.year:04}-'}{self.month:02}-{self.day:02}"


class WeekdayOfMonth(NamedTuple):
    """A WeekdayOfMonth is a day such as the fourth Thursday of November. Monday is weekday 0."""

    month: int
    weekday: int
    week: int

    def __str__(self) -> str:
        return f"{self.month:02}-{DAY_NAMES[self.weekday]}-{'last' if self.week == LAST else self.week}"


class EasterDay(NamedTuple):
    """An EasterDay lies so many days after Easter Sunday."""

    offset: int
    orthodox: bool

    def __str__(self) -> str:
        return f"{'orthodox' * self.orthodox}easter{f'{self.offset:+}' if self.offset else ''}"


class HolidayRule(NamedTuple):
    """A HolidayRule is a holiday, the share of its day that is off, and the dates between which it is kept.

    A `day` of None stands for all the holidays of the `calendar` block.
    """

    day: FixedDay | WeekdayOfMonth | EasterDay | None
    weight: float = 1.0
    first: datetime.date = datetime.date.min
    last: datetime.date = datetime.date.max

    def __str__(self) -> str:
        text = "holidays" if self.day is None else str(self.day)
        text += "" if self.weight == 1 else f" weight {self.weight:.12g}"
        text += "" if self.first == datetime.date.min else f" from {self.first}"
        return text + ("" if self.last == datetime.date.max else f" to {self.last}")


def parse_holiday_rule(text: str) -> HolidayRule:
    """Parse a rule such as `easter+1` or `12-24 weight 0.5 from 1990-01-01`."""
    try:
        if match := _RULE.fullmatch(" ".join(text.lower().split())):
            first = datetime.date.fromisoformat(match[3]) if match[3] else datetime.date.min
            last = datetime.date.fromisoformat(match[4]) if match[4] else datetime.date.max
            rule = HolidayRule(_parse_day(match[1]), float(match[2] or 1), first, last)
            if 0 < rule.weight <= 1 and first <= last:
                return rule
    except ValueError:
        pass
    raise SpecError(
        f"{quote(text)} is not a holiday's rule",
        "Write holidays, 12-25, 2019-05-01, easter+1, 11-thu-4 or 05-mon-last."
        " After it may stand, in this order, `weight 0.5` (up to 1), `from 1990-01-01` and `to 2004-12-31`",
    )


def _parse_day(text: str) -> FixedDay | WeekdayOfMonth | EasterDay | None:
    if text == "holidays":
        return None
    if match := _FIXED.fullmatch(text):
        date = datetime.date(int(match[1] or _LEAP_YEAR), int(match[2]), int(match[3]))
        return FixedDay(date.month, date.day, date.year if match[1] else None)
    if match := _WEEKDAY.fullmatch(text):
        return WeekdayOfMonth(int(match[1]), DAY_NAMES.index(match[2]), LAST if match[3] == "last" else int(match[3]))
    if (match := _EASTER.fullmatch(text)) and abs(int(match[2] or 0)) <= _MOST_DAYS_FROM_EASTER:
        return EasterDay(int(match[2] or 0), bool(match[1]))
    raise ValueError(text)
