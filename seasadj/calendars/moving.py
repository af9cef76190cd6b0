"""Holidays that move through the months, with windows before, during and after them (Lin and Liu 2003)."""

import datetime
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from seasadj.calendars.counts import REFERENCE_YEARS
from seasadj.calendars.days import Days, window_shares
from seasadj.calendars.national import EPOCH, Calendar, check_cover, day_table, is_covered, national_holidays
from seasadj.errors import SpecError
from seasadj.series import Floats, Span
from seasadj.spec.text import unknown

SPRING_FESTIVAL = "springfestival"
_USUAL_FESTIVAL_DAYS = 7
_LONGEST_WAIT = 548  # days: halfway between one year and two


class Occasions(NamedTuple):
    """The first and last day of each time that a holiday comes round."""

    first: Days
    last: Days

    def shares(self, before: int, after: int, span: Span) -> dict[str, Floats]:
        windows = {"before": (self.first - before, self.first - 1), "during": (self.first, self.last)}
        windows["after"] = (self.last + 1, self.last + after)
        sizes = {"before": before, "during": 1, "after": after}
        return {name: window_shares(*window, span) for name, window in windows.items() if sizes[name]}


@lru_cache(maxsize=64)
def occasions(name: str, calendar: Calendar, dates: tuple[datetime.date, ...], years: range) -> Occasions:
    """From `dates` or else by name, in `years` and as far as is known in the years next to them."""
    if not dates and name == SPRING_FESTIVAL:
        return _spring_festival(calendar if (calendar.country or "").startswith("CN") else Calendar("CN"), years)
    option = f"calendar.moving.{name}"
    found = _runs(dates or _named_days(name, calendar.country, years, option))
    covered = range(_year_of(found.first[0]), _year_of(found.last[-1]) + 1)
    waits = np.flatnonzero(np.diff(found.first) > _LONGEST_WAIT)
    skipped = [year for year in (_year_of(found.first[k]) + 1 for k in waits) if year in years]
    if lacking := skipped or [year for year in years if year not in covered]:
        raise SpecError(
            f"The dates of {name} cover {covered[0]} to {covered[-1]}{' with gaps' if skipped else ''},"
            f" and {lacking[0]} is needed",
            f"List every year of the span and its forecasts in a file, and name it in {option}.dates",
            option=option,
        )
    return found


def mean_share(frequency: int) -> float:
    """Of a holiday that comes once a year. One of a lunar year comes 3% more often, which hardly moves the level."""
    return 1 / frequency


def _spring_festival(calendar: Calendar, years: range) -> Occasions:
    """The unbroken run of days off around the lunar New Year; seven from its eve until they are announced."""
    assert calendar.country is not None
    check_cover(calendar.country, years)
    runs = []
    for year in _with_neighbours(calendar.country, years):
        known = national_holidays(calendar.country, year)
        new_year = min(known.get_named("Spring Festival")).toordinal() - EPOCH
        table = day_table(calendar, year, year)
        worked = table.days[table.working]
        announced = year <= REFERENCE_YEARS[-1] or (table.weekend & table.working).any()
        if announced or any(day.year == year for day, _ in calendar.overruled):
            runs.append((worked[worked < new_year][-1] + 1, worked[worked > new_year][0] - 1))
        else:
            runs.append((new_year - 1, new_year + _USUAL_FESTIVAL_DAYS - 2))
    return Occasions(*np.array(runs, dtype=np.int64).T)


def _named_days(name: str, country: str | None, years: range, option: str) -> list[datetime.date]:
    if country is None:
        raise SpecError(f"The dates of {name} are not known", f"Set calendar.country, or {option}.dates", option=option)
    check_cover(country, years)
    days: dict[str, list[datetime.date]] = {}
    for year in _with_neighbours(country, years):
        known = national_holidays(country, year, every_kind=True) or national_holidays(country, year)
        for day in known:
            for title in known.get_list(day):
                if "observed" not in title:
                    for spelling in _spellings(title):
                        days.setdefault(spelling, []).append(day)
    if (wanted := re.sub(r"[\W_]", "", name)) not in days:
        error = unknown(f"a holiday of {country}", name, days)
        error.option = option
        raise error
    return days[wanted]


def _spellings(title: str) -> set[str]:
    """Diwali (Deepavali) is both diwali and deepavali."""
    parts = (re.sub(r"[\W_]", "", part).lower() for part in re.split(r"[()]", title))
    return {part for part in parts if part and part != "estimated"}


def _with_neighbours(country: str, years: range) -> list[int]:
    return [year for year in range(years[0] - 1, years[-1] + 2) if is_covered(country, year)]


def _runs(dates: Iterable[datetime.date]) -> Occasions:
    days = np.unique([date.toordinal() - EPOCH for date in dates]).astype(np.int64)
    breaks = np.diff(days) > 1
    return Occasions(days[np.append(True, breaks)], days[np.append(breaks, True)])


def _year_of(day: int) -> int:
    return datetime.date.fromordinal(EPOCH + int(day)).year
