"""This module declares the `calendar` block."""

import datetime
import re
from calendar import isleap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from seasadj.errors import SpecError
from seasadj.spec import limits
from seasadj.spec.documents.text import quote
from seasadj.spec.grammar import CALENDAR_VARIABLES, CENSUS_VARIABLES, DAY_GROUPS, DAY_VARIABLES, MONTH_NUMBERS
from seasadj.spec.holiday_rules import HolidayRule, parse_holiday_rule
from seasadj.spec.kinds import FILE, TEXT, YES_NO, FrozenMap, Integer, Keyword, ListOf, Named, Scalar
from seasadj.spec.schema import Block, Nested, option
from seasadj.timeseries import MONTHS

if TYPE_CHECKING:
    from seasadj.spec.spec import Spec

_DAY = re.compile(r"(?:([0-9]{4})-)?([0-9]{1,2})-([0-9]{1,2})")
_MONTH = re.compile(r"([a-z]+|0?[1-9]|1[0-2])(-1|\+0)?")
_LEAP_YEAR = 2000  # stands for every year
_RESERVED = {*CENSUS_VARIABLES, *CALENDAR_VARIABLES, *DAY_GROUPS} - {*DAY_VARIABLES}
_LONGEST_WINDOW = 180
_GROUPS_FOR = {"td": "td7", "tdnolpyear": "td7", "td1coef": "td2", "td1nolpyear": "td2"}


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
    sundays: tuple[HolidayRule, ...] = option(
        ListOf(Scalar(parse_holiday_rule, "a holiday's rule"), most=limits.HOLIDAY_RULES, split=False),
        (),
        "What `td2` to `td7` count as Sundays: `holidays` for those above, or rules such as `07-14` and `easter+1`.",
    )
    centresundays: bool = option(YES_NO, True, "Take out their long-run mean in each period of the year.")
    announced: int | None = option(
        Integer(1, 9999), None, "The last year whose days off are complete, where the package has none announced."
    )
    firstmonth: FirstMonth | None = option(
        Scalar(parse_first_month, "a month"),
        None,
        "For quarterly data, the month in which the first quarter starts: `apr`, or `oct-1` in the year before.",
    )
    week: str = option(
        Keyword("ending starting"),
        "ending",
        "For weekly data, whether a date is the last day of its week or the first.",
    )
    record: Path | None = option(FILE, None, "The days that a frozen run used, as `seasadj freeze` writes them.")

    @property
    def has_holidays_as_sundays(self) -> bool:
        """Tell whether `sundays` takes in the holidays of the block's other options."""
        return any(rule.day is None for rule in self.sundays)

    def is_built_in(self, kind: str) -> bool:
        """Tell whether a variable is one of the block's counts. A moving holiday may take the name of some."""
        return kind in CALENDAR_VARIABLES and not self.moving.get(kind)

    def validate_in(self, spec: "Spec") -> None:
        if not self.sundays:
            return
        kinds = [variable.kind for variable in spec.regression.variables]
        named = kinds if not DAY_GROUPS.keys().isdisjoint(kinds) else [*kinds, *spec.regression.aictest]
        if kind := next((kind for kind in named if kind in _GROUPS_FOR), None):
            cure = f"Use {_GROUPS_FOR[kind]} in its place, and lpyear for the leap year"
            raise SpecError(f"{kind} is Census's, and counts no holiday as a Sunday", cure, option="calendar.sundays")

    def validate(self) -> None:
        if self.has_holidays_as_sundays and not (self.country or self.extra or self.file):
            raise SpecError(
                "The block has no holidays", "Set calendar.country, or list rules", option="calendar.sundays"
            )
        for name in self.moving:
            if name in _RESERVED or not re.fullmatch(r"[^\W\d]\w*", name):
                cure = "Use letters and digits, and no built-in variable's name"
                raise SpecError(f"{quote(name)} can't be a holiday's name", cure, option="calendar.moving")
