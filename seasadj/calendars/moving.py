"""This module finds moving holidays, and the windows before, during and after them (Lin and Liu 2003)."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from seasadj.calendars.country import CountryDays
from seasadj.calendars.days import Days, date_of, runs, window_shares
from seasadj.calendars.national import Calendar, day_table
from seasadj.errors import SpecError
from seasadj.timeseries import Floats

SPRING_FESTIVAL = "springfestival"
CHINA = "CN"
_USUAL_FESTIVAL_DAYS = 7  # in China
# A weekend or another holiday can break an occasion. Moldova's two Christmases, 13 days apart, are two.
_LONGEST_STEP = 10
_LONGEST_WAIT = 548  # days: halfway between one year and two


class Occasions(NamedTuple):
    """Occasions hold the first and last day of each time that a holiday comes round."""

    first: Days
    last: Days

    @staticmethod
    def of(ends: Iterable[tuple[int, int]]) -> "Occasions":
        """Return the occasions that have these first and last days."""
        return Occasions(*np.array(list(ends), dtype=np.int64).T)

    def shares(self, before: int, after: int, edges: Days) -> dict[str, Floats]:
        """Return each window's shares in the periods that have these boundaries."""
        return {name: window_shares(*window, edges) for name, window in self._windows(before, after).items()}

    def days(self, before: int, after: int) -> dict[str, Days]:
        """Return each window's days."""
        return {
            name: np.concatenate(list(map(np.arange, first, last + 1)))
            for name, (first, last) in self._windows(before, after).items()
        }

    def _windows(self, before: int, after: int) -> dict[str, tuple[Days, Days]]:
        windows = {"before": (self.first - before, self.first - 1), "during": (self.first, self.last)}
        windows["after"] = (self.last + 1, self.last + after)
        sizes = {"before": before, "during": 1, "after": after}
        return {name: window for name, window in windows.items() if sizes[name]}


def mean_share(frequency: int) -> float:
    """Return a yearly holiday's mean share in a period. One of a lunar year comes 3% more often, which is ignored."""
    return 1 / frequency


def occasions_on(name: str, days: Iterable[int], years: range) -> Occasions:
    """Return the occasions that a holiday's days form. It is an error unless they cover `years`."""
    ends = runs(sorted(set(days)), _LONGEST_STEP)
    starts = [date_of(first) for first, _ in ends]
    covered = range(starts[0].year, date_of(ends[-1][1]).year + 1)
    waits = ((earlier, later) for earlier, later in pairwise(starts) if (later - earlier).days > _LONGEST_WAIT)
    gaps = (range(earlier.year + 1, max(later.year, earlier.year + 2)) for earlier, later in waits)
    skipped = [year for gap in gaps for year in gap if year in years]
    if lacking := skipped or [year for year in years if year not in covered]:
        option = f"calendar.moving.{name}"
        raise SpecError(
            f"The dates of {name} cover {covered[0]} to {covered[-1]}{' with gaps' if skipped else ''},"
            f" and {lacking[0]} is needed",
            f"List every year of the span and its forecasts in a file, and name it in {option}.dates",
            option=option,
        )
    return Occasions.of(ends)


@lru_cache(maxsize=64)
def named_occasions(name: str, calendar: Calendar, years: range) -> Occasions:
    """Return the occasions of a holiday that the country's calendar has under this name."""
    option = f"calendar.moving.{name}"
    if calendar.days is None:
        raise SpecError(f"The dates of {name} are not known", f"Set calendar.country, or {option}.dates", option=option)
    calendar.check_cover(years)
    if not (days := calendar.days.days_named(name)):
        raise SpecError(f"{name} is not a holiday of {calendar.days.country}", f"Set {option}.dates", option=option)
    return occasions_on(name, days, years)


def has_spring_festival(days: CountryDays) -> bool:
    """Tell whether a country keeps the lunar New Year, or another feast that is named the spring festival."""
    return days.keeps_lunar_new_year or bool(days.days_named(SPRING_FESTIVAL))


def festival_calendar(calendar: Calendar, china: CountryDays) -> Calendar:
    """Return the calendar that `springfestival` follows: the country's if it has one, and otherwise China's."""
    if calendar.days and has_spring_festival(calendar.days):
        return calendar
    return Calendar(china, announced=calendar.announced)


@lru_cache(maxsize=64)
def spring_festivals(calendar: Calendar, china: CountryDays, years: range) -> Occasions:
    """Return the unbroken runs of days off around the lunar New Year, in `years` and the known years beside them."""
    if calendar.days is None or not calendar.days.keeps_lunar_new_year:  # Egypt's and Azerbaijan's are other feasts
        return named_occasions(SPRING_FESTIVAL, calendar, years)
    calendar.check_cover(years)
    ends, chinese = [], china.by_year
    for entry in calendar.years(range(years.start - 1, years.stop + 1)):
        if not entry.lunar_new_year:  # it was not yet a holiday, and the Chinese calendar has the day
            if entry.year in years:
                Calendar(china).check_cover(range(entry.year, entry.year + 1))
            ends += [(day, day) for day in chinese[entry.year].lunar_new_year] if entry.year in chinese else []
        elif calendar.days.country.startswith(CHINA) and not calendar.is_announced(entry):
            eve = entry.lunar_new_year[0] - 1
            ends.append((eve, eve + _USUAL_FESTIVAL_DAYS - 1))
        else:
            table, new_year = day_table(calendar, range(entry.year, entry.year + 1)), entry.lunar_new_year[0]
            worked = table.days[table.working]
            before = worked[worked < new_year].max(initial=table.days[0] - 1)
            ends.append((before + 1, worked[worked > new_year].min(initial=table.days[-1] + 1) - 1))
    return Occasions.of(ends)
