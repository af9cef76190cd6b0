"""This module declares the `calendar` block."""

import datetime
import re
from calendar import isleap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from seasadj.errors import SpecError
from seasadj.spec.documents.text import quote
from seasadj.spec.grammar import CALENDAR_VARIABLES, CENSUS_VARIABLES, MONTH_NUMBERS
from seasadj.spec.kinds import FILE, TEXT, FrozenMap, Integer, ListOf, Named, Scalar
from seasadj.spec.schema import Block, Nested, option
from seasadj.timeseries import MONTHS

_DAY = re.compile(r"(?:([0-9]{4})-)?([0-9]{1,2})-([0-9]{1,2})")
_MONTH = re.compile(r"([a-z]+|0?[1-9]|1[0-2])(-1|\+0)?")
_LEAP_YEAR = 2000  # stands for every year
_LONGEST_WINDOW = 180


class DaysOff(NamedTuple):
    """DaysOff is the run of days from `first` to `last`, once or every year. A yearly run may cross the New Year."""

    first: datetime.date
    last: datetime.date
    yearly: bool

    def days(self, years: range) -> Iterator[datetime.date]:
        """Yield the days off that fall in `years`."""
        if not self.yearly:
            first = max(self.first, datetime.date(years[0], 1, 1))
            count = (min(self.last, datetime.date(years[-1], 12, 31)) - first).days + 1
            yield from (first + datetime.timedelta(k) for k in range(count))
            return
        count = (self.last - self.first).days % 366 + 1
        new_year = datetime.date(_LEAP_YEAR, 1, 1)
        for day in (new_year + datetime.timedelta(((self.first - new_year).days + k) % 366) for k in range(count)):
            leap_day = (day.month, day.day) == (2, 29)
            yield from (day.replace(year=year) for year in years if not leap_day or isleap(year))

    def __str__(self) -> str:
        ends = dict.fromkeys(day.isoformat()[5 * self.yearly :] for day in (self.first, self.last))
        return "..".join(ends)


def _parse_days_off(text: str) -> DaysOff:
    matches = [_DAY.fullmatch(end.strip()) for end in text.split("..", 1)]
    try:
        ends = [datetime.date(int(m[1] or _LEAP_YEAR), int(m[2]), int(m[3])) for m in matches if m]
        yearly = {m[1] is None for m in matches if m}
        if len(ends) == len(matches) and len(yearly) == 1 and (True in yearly or ends[0] <= ends[-1]):
            return DaysOff(ends[0], ends[-1], yearly.pop())
    except ValueError:
        pass
    raise SpecError(f"{quote(text)} is not a day or a run of days", "Write 12-31, 12-29..01-03 or 2019-05-01")


class FirstMonth(NamedTuple):
    """A FirstMonth is the month in which the first quarter starts.

    `years` is that month's year less the quarter's, or None if the spec does not state it.
    """

    month: int
    years: int | None

    def __str__(self) -> str:
        return MONTHS[self.month - 1].lower() + ("" if self.years is None else f"{self.years:+}")


def parse_first_month(text: str) -> FirstMonth:
    """Parse a month such as apr or 4, or oct-1 for October of the year before."""
    match = _MONTH.fullmatch(text.strip().lower())
    if not match or not (match[1].isdigit() or match[1] in MONTH_NUMBERS):
        raise SpecError(f"{quote(text)} is not a month", "Write apr, or oct-1 for October of the year before")
    return FirstMonth(MONTH_NUMBERS.get(match[1]) or int(match[1]), int(match[2]) if match[2] else None)


class MovingHoliday(Block):
    """A holiday whose date moves. Its name becomes a regression variable."""

    dates: Path | None = option(FILE, None, "A file of its dates, for a holiday that the country's calendar lacks.")
    before: int = option(Integer(0, _LONGEST_WINDOW), 0, "The days of the window before it.")
    after: int = option(Integer(0, _LONGEST_WINDOW), 0, "The days of the window after it.")


class CalendarSpec(Block):
    """A country's days off, for the calendar regressors."""

    in_census = False

    country: str | None = option(
        TEXT, None, "A country or subdivision of the `holidays` package, such as `JP` or `DE-BY`."
    )
    extra: tuple[DaysOff, ...] = option(
        ListOf(Scalar(_parse_days_off, "a day or a run of days")),
        (),
        "More days off: every year (`12-29..01-03`) or once (`2019-05-01`).",
    )
    file: Path | None = option(FILE, None, "A CSV of `date,off` rows that overrule both.")
    moving: Mapping[str, MovingHoliday | None] = option(
        Named(Nested(MovingHoliday)), FrozenMap(), "Moving holidays, by name."
    )
    announced: int | None = option(
        Integer(1, 9999), None, "The last year whose days off are complete, where the package has none announced."
    )
    firstmonth: FirstMonth | None = option(
        Scalar(parse_first_month, "a month"),
        None,
        "For quarterly data, the month in which the first quarter starts: `apr`, or `oct-1` in the year before.",
    )
    record: Path | None = option(FILE, None, "The days that a frozen run used, as `seasadj freeze` writes them.")

    def validate(self) -> None:
        for name in self.moving:
            if name in (*CENSUS_VARIABLES, *CALENDAR_VARIABLES) or not re.fullmatch(r"[^\W\d]\w*", name):
                cure = "Use letters and digits, and no built-in variable's name"
                raise SpecError(f"{quote(name)} can't be a holiday's name", cure, option="calendar.moving")
