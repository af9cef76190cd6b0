"""The `calendar` block."""

import datetime
import re
from calendar import isleap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from seasadj.errors import SpecError
from seasadj.spec.grammar import CALENDAR_VARIABLES, CENSUS_VARIABLES
from seasadj.spec.kinds import FILE, TEXT, FrozenMap, Integer, ListOf, Named, Scalar
from seasadj.spec.schema import Block, Nested, option
from seasadj.spec.text import quote

_DAY = re.compile(r"(?:([0-9]{4})-)?([0-9]{1,2})-([0-9]{1,2})")
_LEAP_YEAR = 2000  # stands for every year
_LONGEST_WINDOW = 180


class DaysOff(NamedTuple):
    """The days from `first` to `last`: once, or every year, and then perhaps across the New Year."""

    first: datetime.date
    last: datetime.date
    yearly: bool

    def days(self, years: range) -> Iterator[datetime.date]:
        last = self.last if self.first <= self.last else self.last.replace(year=_LEAP_YEAR + 1, day=1)
        count = (last - self.first).days + 1 + (self.last.day - last.day)
        for day in (self.first + datetime.timedelta(k) for k in range(count)):
            if not self.yearly:
                yield day
            else:
                leap_day = (day.month, day.day) == (2, 29)
                yield from (day.replace(year=y) for y in years if not leap_day or isleap(y))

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


class _DaysOffKind(Scalar[DaysOff]):
    def write(self, value: DaysOff) -> str:
        return str(value)


class MovingHoliday(Block):
    """A holiday whose date moves. Its name becomes a regression variable."""

    dates: Path | None = option(FILE, None, "A file of its dates, for a holiday that the country's calendar lacks.")
    before: int = option(Integer(0, _LONGEST_WINDOW), 0, "The days of the window before it.")
    after: int = option(Integer(0, _LONGEST_WINDOW), 0, "The days of the window after it.")


class CalendarSpec(Block):
    """A country's days off, for the calendar regressors."""

    country: str | None = option(
        TEXT, None, "A country or subdivision of the `holidays` package, such as `JP` or `DE-BY`."
    )
    extra: tuple[DaysOff, ...] = option(
        ListOf(_DaysOffKind(_parse_days_off, "a day or a run of days")),
        (),
        "More days off: every year (`12-29..01-03`) or once (`2019-05-01`).",
    )
    file: Path | None = option(FILE, None, "A CSV of `date,off` rows that overrule both.")
    moving: Mapping[str, MovingHoliday | None] = option(
        Named(Nested(MovingHoliday)), FrozenMap(), "Moving holidays, by name."
    )

    def validate(self) -> None:
        for name in self.moving:
            if name in (*CENSUS_VARIABLES, *CALENDAR_VARIABLES) or not re.fullmatch(r"[^\W\d]\w*", name):
                cure = "Use letters and digits, and no built-in variable's name"
                raise SpecError(f"{quote(name)} can't be a holiday's name", cure, option="calendar.moving")
