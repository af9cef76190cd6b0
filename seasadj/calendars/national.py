"""This module says which days are holidays and which are worked, from a country's days and the spec's changes."""

import datetime
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seasadj.calendars.country import CountryDays, CountryYear
from seasadj.calendars.days import Days, day_of, first_days, weekday
from seasadj.errors import SpecError
from seasadj.spec.blocks.calendar import DaysOff


class Calendar(NamedTuple):
    """A Calendar is a country's days with the days that the spec adds or overrules."""

    days: CountryDays | None = None  # without a country, only Saturdays and Sundays are off
    extra: tuple[DaysOff, ...] = ()
    overruled: tuple[tuple[datetime.date, bool], ...] = ()
    announced: int = 0  # the last year whose days off the spec takes to be complete

    def years(self, wanted: range) -> list[CountryYear]:
        """Return those of the wanted years that the calendar has."""
        if self.days is None:
            return [CountryYear(year, ()) for year in wanted]
        return [entry for entry in self.days.years if entry.year in wanted]

    def is_announced(self, entry: CountryYear) -> bool:
        """Tell whether the year's days off are known, from the package or from the spec."""
        return (
            entry.announced or entry.year <= self.announced or any(day.year == entry.year for day, _ in self.overruled)
        )

    def check_cover(self, years: range) -> None:
        """Refuse years that the calendar does not have."""
        if years[0] < datetime.MINYEAR or years[-1] > datetime.MAXYEAR:
            raise SpecError("Calendars end with the year 9999", "Correct the dates", option="calendar")
        if self.days is not None and (lacking := set(years) - self.days.by_year.keys()):
            first, last = self.days.covers
            raise SpecError(
                f"The calendar of {self.days.country} covers {first} to {last}, and {min(lacking)} is needed",
                "Shorten series.span or the forecasts, or give the days off in calendar.file without a country",
                option="calendar.country",
            )


class DayTable(NamedTuple):
    """A DayTable says of each day of whole years whether it is a holiday, in the weekend, and worked."""

    days: Days
    holiday: NDArray[np.bool_]
    weekend: NDArray[np.bool_]
    working: NDArray[np.bool_]  # with the weekend days that make up for a holiday


@lru_cache(maxsize=32)
def day_table(calendar: Calendar, years: range) -> DayTable:
    """Return the days of the years, with the spec's changes."""
    calendar.check_cover(years)
    table = DayTable(*map(np.concatenate, zip(*map(_year_table, calendar.years(years)), strict=True)))
    changes = [(day, True) for days_off in calendar.extra for day in days_off.days(years)]
    for day, off in (*changes, *calendar.overruled):
        if day.year in years:
            row = day_of(day) - table.days[0]
            table.holiday[row], table.working[row] = off, not off
    return table


@lru_cache(maxsize=512)
def _year_table(entry: CountryYear) -> DayTable:
    start, stop = first_days(np.array([entry.year, entry.year + 1]))
    days = np.arange(start, stop, dtype=np.int64)
    holiday = np.isin(days, entry.holidays)
    weekend = np.isin(weekday(days), entry.weekend) ^ np.isin(days, entry.other_weekend)
    return DayTable(days, holiday, weekend, np.where(weekend, np.isin(days, entry.makeup), ~holiday))
