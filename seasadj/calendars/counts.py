"""Oshima's variables: holidays and working days, counted by month or quarter."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from seasadj.calendars.days import WEEKDAYS, boundaries, shared, weekday
from seasadj.calendars.national import Calendar, DayTable, day_table, is_covered
from seasadj.series import Floats, Period, Span

# Means are taken over one fixed cycle of the weekdays, so that they stay as they are when data are added.
REFERENCE_YEARS = range(1998, 2026)


def day_counts(calendar: Calendar, span: Span) -> dict[str, Floats]:
    """Days, working days, holidays outside the weekend, and Mondays to Sundays."""
    table = _table(calendar, span)
    flags = {
        "days": np.ones(len(table.days), dtype=bool),
        "working": table.working,
        "holidays": table.holiday & ~table.weekend,
        **{name.lower(): weekday(table.days) == day for day, name in enumerate(WEEKDAYS)},
    }
    return {name: _count(table, flag, span) for name, flag in flags.items()}


@lru_cache(maxsize=128)
def calendar_columns(calendar: Calendar, variable: str, span: Span, *, centred: bool = True) -> dict[str, Floats]:
    """By the names of the regressors."""
    if variable == "monthend":
        table = _table(calendar, span.widened(before=1))
        shut = ~table.working[boundaries(span) - 1 - table.days[0]]
        return {"Month End": shared(-np.diff(shut.astype(np.float64)))}
    columns = _columns(calendar, variable, span)
    if centred and variable != "workdays":
        usual = _columns(calendar, variable, _reference(calendar, span.frequency))
        columns = {name: values - usual[name].mean() for name, values in columns.items()}
    return {name: shared(values) for name, values in columns.items()}


def _columns(calendar: Calendar, variable: str, span: Span) -> dict[str, Floats]:
    table, counts = _table(calendar, span), day_counts(calendar, span)
    if variable == "holidays":
        return {"Holidays": counts["holidays"]}
    if variable == "allholidays":
        return {"All Holidays": _count(table, table.holiday, span)}
    if variable == "workdays":
        usual = day_counts(calendar, _reference(calendar, span.frequency))
        ratio = usual["working"].sum() / (usual["days"] - usual["working"]).sum()
        return {"Working Days": counts["working"] - ratio * (counts["days"] - counts["working"])}
    ordinary = [_count(table, (weekday(table.days) == day) & ~table.holiday, span) for day in range(7)]
    if variable == "tdholiday":
        return {f"Ordinary {WEEKDAYS[day]}": ordinary[day] - ordinary[6] for day in range(6)}
    days = {f"Working {WEEKDAYS[day]}": ordinary[day] for day in range(5)}
    days |= {
        "Any Sat": counts["sat"],
        "Weekday Holidays": _count(table, table.holiday & (weekday(table.days) < 5), span),
    }
    return {name: values - counts["sun"] for name, values in days.items()}


def _table(calendar: Calendar, span: Span) -> DayTable:
    return day_table(calendar, span.start.year, span.end.year)


def _count(table: DayTable, flags: NDArray[np.bool_], span: Span) -> Floats:
    running = np.append(0.0, np.cumsum(flags))
    return np.asarray(np.diff(running[boundaries(span) - table.days[0]]))


def _reference(calendar: Calendar, frequency: int) -> Span:
    years = [year for year in REFERENCE_YEARS if is_covered(calendar.country, year)] or REFERENCE_YEARS
    return Span(Period.of(years[0], 1, frequency), Period.of(years[-1], frequency, frequency))
