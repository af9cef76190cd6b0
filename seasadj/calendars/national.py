"""Which days are holidays and which are worked, from the `holidays` package and the spec's own changes."""

import datetime
import warnings
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seasadj.calendars.days import Days, first_days, weekday
from seasadj.errors import SpecError
from seasadj.spec.blocks.calendar import CalendarSpec, DaysOff
from seasadj.spec.text import unknown

EPOCH = datetime.date(1970, 1, 1).toordinal()
OPTION = "calendar.country"


class Calendar(NamedTuple):
    country: str | None = None  # without one, only Saturdays and Sundays are off
    extra: tuple[DaysOff, ...] = ()
    overruled: tuple[tuple[datetime.date, bool], ...] = ()

    @staticmethod
    def of(options: CalendarSpec, days_off: Mapping[datetime.date, bool]) -> "Calendar":
        return Calendar(options.country and options.country.upper(), options.extra, tuple(days_off.items()))


class DayTable(NamedTuple):
    """Whole years, a value per day."""

    days: Days
    holiday: NDArray[np.bool_]
    weekend: NDArray[np.bool_]
    working: NDArray[np.bool_]  # with the weekend days that make up for a holiday


@lru_cache(maxsize=32)
def day_table(calendar: Calendar, first_year: int, last_year: int) -> DayTable:
    years = range(first_year, last_year + 1)
    check_cover(calendar.country, years)
    table = DayTable(*map(np.concatenate, zip(*(_year(calendar.country, year) for year in years), strict=True)))
    changes = [(day, True) for days_off in calendar.extra for day in days_off.days(years)]
    for day, off in (*changes, *calendar.overruled):
        if day.year in years:
            row = day.toordinal() - EPOCH - table.days[0]
            table.holiday[row], table.working[row] = off, not off
    return table


def covered_years(country: str | None) -> range:
    if country is None:
        return range(1, 10_000)
    whole = national_holidays(country, None)
    return range(whole.start_year, whole.end_year + 1)


def is_covered(country: str | None, year: int) -> bool:
    return year in covered_years(country) and (country is None or national_holidays(country, year) is not None)


def check_cover(country: str | None, years: range) -> None:
    if lacking := [year for year in years if not is_covered(country, year)]:
        known = [year for year in covered_years(country) if is_covered(country, year)]
        raise SpecError(
            f"The calendar of {country} covers {known[0]} to {known[-1]}, and {lacking[0]} is needed",
            "Shorten series.span or the forecasts, or give the days off in calendar.file without a country",
            option=OPTION,
        )


@lru_cache(maxsize=1024)
def national_holidays(country: str, year: int | None, *, every_kind: bool = False) -> Any:
    """With English names; None where the package warns that it lacks some of that year's."""
    import holidays

    code, _, subdivision = country.partition("-")
    supported = holidays.list_supported_countries()
    if code not in supported or (subdivision and subdivision not in map(str.upper, supported[code])):
        known = [f"{code}-{name}" for name in supported[code]] if code in supported else list(supported)
        error = unknown("a country or subdivision of the holidays package", country, known)
        error.option = OPTION
        raise error
    subdivision = next((name for name in supported[code] if name.upper() == subdivision), "")
    kinds = national_holidays(country, None).supported_categories if every_kind else None
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", UserWarning)
        found = holidays.country_holidays(
            code, subdiv=subdivision or None, years=year, expand=False, language="en_US", categories=kinds
        )
    return None if any(warning.category is UserWarning for warning in raised) else found


@lru_cache(maxsize=512)
def _year(country: str | None, year: int) -> DayTable:
    start, stop = first_days(np.array([year, year + 1]))
    days = np.arange(start, stop, dtype=np.int64)
    if country is None:
        weekend = weekday(days) >= 5
        return DayTable(days, np.zeros(len(days), dtype=bool), weekend, ~weekend)
    known = national_holidays(country, year)
    dates = [datetime.date.fromordinal(EPOCH + day) for day in days.tolist()]
    tests = (known.__contains__, known.is_weekend, known.is_working_day)
    return DayTable(days, *(np.array([test(date) for date in dates]) for test in tests))
