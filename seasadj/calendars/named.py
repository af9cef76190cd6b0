"""This module marks the days of each holiday and those around days off, and counts marked days by week or day."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seasadj.calendars.days import Days, day_of, weekday, years_between
from seasadj.calendars.national import Calendar, DayTable, day_table
from seasadj.timeseries import Floats, Span

_REACH = 31  # days: no run of days off is longer
_SURE = 3  # times on one weekday show that a holiday is tied to it


class Periods(NamedTuple):
    """Periods hold the first day of each week or day of a span, and the number of days in one."""

    first: Days
    length: int

    @staticmethod
    def of(span: Span, *, starting: bool = False) -> "Periods":
        """Return the days of a span's periods. A week ends on its date, unless it is `starting` on it."""
        days, length = span.unit.days(span.ordinals()).astype(np.int64), 7 if span.unit.noun == "week" else 1
        return Periods(days if starting else days - (length - 1), length)

    def years(self, reach: int = 0) -> range:
        """Return the years that the periods touch, with `reach` more days at both ends."""
        return years_between(np.array([self.first[0] - reach, self.first[-1] + self.length + reach]))

    def counts(self, days: Days, weights: Floats | None = None) -> Floats:
        """Return the number of these days in each period, or the sum of their weights."""
        rows = np.searchsorted(self.first, days, "right") - 1
        inside = (rows >= 0) & (days < self.first[rows] + self.length)
        totals = np.bincount(rows[inside], None if weights is None else weights[inside], len(self.first))
        return totals.astype(np.float64)


def table_around(calendar: Calendar, periods: Periods) -> DayTable:
    """Return the days of the periods' years, with the next year at each end where that is near and known."""
    calendar.check_cover(periods.years())
    known = calendar.years(periods.years(_REACH))
    return day_table(calendar, range(known[0].year, known[-1].year + 1))


def holiday_columns(calendar: Calendar, periods: Periods, named_in: range) -> dict[str, Floats]:
    """Return the count of each holiday that the years `named_in` have, by its name.

    A holiday counts outside the weekend, unless it always falls there. Holidays that meet share their day.
    """
    table = table_around(calendar, periods)
    all_days, names = _days_by_name(calendar, table), _days_by_name(calendar, _table_of(calendar, named_in))
    tied, rows = _tied_to_weekday(calendar), {}
    for name, days in all_days.items():
        own = days - table.days[0]
        rows[name] = own[table.holiday[own] & (~table.weekend[own] | (name in tied))]
    sharing = np.bincount(np.concatenate([np.zeros(0, np.int64), *rows.values()]), minlength=len(table.days))
    columns = {name: periods.counts(table.days[own], 1 / sharing[own]) for name, own in rows.items()}
    if (table.weekend & table.working).any() or _has_makeup_days(calendar, named_in):
        columns["Make-up Days"] = periods.counts(table.days[table.weekend & table.working])
    return {name: np.zeros(len(periods.first)) for name in names} | columns


def nearby_column(calendar: Calendar, variable: str, periods: Periods) -> dict[str, Floats]:
    """Return the count of the holidays on a weekend, or of the working days before, after or between days off.

    Days off count if a holiday outside the weekend is among them. A bridge day is neither before nor after.
    """
    table = table_around(calendar, periods)
    run = np.cumsum(table.working)
    off = np.pad(~table.working, 1)
    holidays = np.pad(~table.working & np.isin(run, run[table.holiday & ~table.weekend]), 1)
    before, after = table.working & holidays[2:], table.working & holidays[:-2]
    bridges = (before | after) & off[2:] & off[:-2]
    name, flags = {
        "beforeholidays": ("Before Holidays", before & ~bridges),
        "afterholidays": ("After Holidays", after & ~bridges),
        "bridgedays": ("Bridge Days", bridges),
        "weekendholidays": ("Weekend Holidays", table.holiday & table.weekend & ~_on_tied_days(calendar, table)),
    }[variable]
    return {name: periods.counts(table.days[flags])}


def _table_of(calendar: Calendar, years: range) -> DayTable:
    known = calendar.years(years)
    return day_table(calendar, range(known[0].year, known[-1].year + 1))


def _has_makeup_days(calendar: Calendar, years: range) -> bool:
    table = _table_of(calendar, years)
    return bool((table.weekend & table.working).any())


def _days_by_name(calendar: Calendar, table: DayTable) -> dict[str, Days]:
    """Return the table's days of each of the country's holidays, of each entry of `extra`, and of the file's others."""
    years = years_between(np.array([table.days[0], table.days[-1] + 1]))
    listed: dict[str, list[int]] = defaultdict(list)
    for entry in calendar.years(years):
        for name, days in entry.titled:
            listed[name] += days
    for days_off in calendar.extra:
        taken = {day for days in listed.values() for day in days}
        listed[f"Days Off {days_off}"] += (day for day in map(day_of, days_off.days(years)) if day not in taken)
    taken = {day for days in listed.values() for day in days}
    listed["Other Days Off"] += (day for day in table.days[table.holiday].tolist() if day not in taken)
    return {name: np.array(days, dtype=np.int64) for name, days in listed.items() if days}


def _tied_to_weekday(calendar: Calendar) -> set[str]:
    """Return the names of the holidays that always fall on the same day of the week, as Easter Sunday does."""
    weekdays: dict[str, list[int]] = defaultdict(list)
    for entry in calendar.days.years if calendar.days else ():
        for name, days in entry.titled:
            weekdays[name] += weekday(np.array(days)).tolist()
    return {name for name, own in weekdays.items() if len(own) >= _SURE and len(set(own)) == 1}


def _on_tied_days(calendar: Calendar, table: DayTable) -> NDArray[np.bool_]:
    tied = _tied_to_weekday(calendar)
    return np.isin(
        table.days, [day for name, days in _days_by_name(calendar, table).items() if name in tied for day in days]
    )
