"""This module computes Oshima's variables, which count holidays and working days by month or quarter."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from seasadj.calendars.country import SATURDAY_AND_SUNDAY
from seasadj.calendars.days import WEEKDAYS, Days, boundaries, shared, weekday, years_between
from seasadj.calendars.national import Calendar, DayTable, day_table
from seasadj.timeseries import Floats, Period, Span

# Means are taken over one fixed cycle of the weekdays, so that they stay as they are when data are added.
REFERENCE_YEARS = range(1998, 2026)

Flags = NDArray[np.bool_]


def day_counts(calendar: Calendar, span: Span, shift: int) -> dict[str, Floats]:
    """Count each period's days, working days, holidays outside the weekend, and Mondays to Sundays."""
    edges = boundaries(span, shift)
    table = day_table(calendar, years_between(edges))
    flags = {
        "days": np.ones(len(table.days), dtype=bool),
        "working": table.working,
        "holidays": table.holiday & ~table.weekend,
        **{name.lower(): weekday(table.days) == day for day, name in enumerate(WEEKDAYS)},
    }
    return {name: _count(table, flag, edges) for name, flag in flags.items()}


@lru_cache(maxsize=128)
def calendar_columns(
    calendar: Calendar, variable: str, span: Span, shift: int, *, centred: bool = True
) -> dict[str, Floats]:
    """Return a variable's columns, by the names of their regressors.

    If they are `centred`, the counts are taken less their means over the reference years.
    """
    if variable == "monthend":
        edges = boundaries(span.widened(before=1), shift)
        table = day_table(calendar, years_between(edges))
        shut = ~table.working[edges[1:] - 1 - table.days[0]]
        return {"Month End": shared(-np.diff(shut.astype(np.float64)))}
    columns = _columns(calendar, variable, span, shift)
    if centred and variable != "workdays":
        usual = _columns(calendar, variable, reference_span(calendar, span.frequency), 0)
        columns = {name: values - usual[name].mean() for name, values in columns.items()}
    return {name: shared(values) for name, values in columns.items()}


def _columns(calendar: Calendar, variable: str, span: Span, shift: int) -> dict[str, Floats]:
    """Return a variable's columns before they are centred."""
    if variable == "holidays":
        return {"Holidays": day_counts(calendar, span, shift)["holidays"]}
    if variable == "workdays":
        counts, usual = (
            day_counts(calendar, span, shift),
            day_counts(calendar, reference_span(calendar, span.frequency), 0),
        )
        ratio = usual["working"].sum() / (usual["days"] - usual["working"]).sum()
        return {"Working Days": counts["working"] - ratio * (counts["days"] - counts["working"])}
    edges = boundaries(span, shift)
    table = day_table(calendar, years_between(edges))
    if variable == "allholidays":
        return {"All Holidays": _count(table, table.holiday, edges)}
    if variable == "tdholiday":
        *kinds, base = ((weekday(table.days) == day) & ~table.holiday for day in range(7))
        flags = {f"Ordinary {name}": kind for name, kind in zip(WEEKDAYS, kinds, strict=False)}
    else:
        flags, base = _working_week(table, _latest_weekend(calendar))
    return {name: _count(table, flag, edges) - _count(table, base, edges) for name, flag in flags.items()}


def _working_week(table: DayTable, weekend: tuple[int, ...]) -> tuple[dict[str, Flags], Flags]:
    """Return the kinds of day in `tdworking`, and the one that they are set against: the weekend's last day.

    A day's kind is its place in the working week, so the columns keep their meaning where the weekend has moved. They
    are named after the week that has this `weekend`.
    """
    # A week is repeated at each end, so that the first and last days have their neighbours.
    off = np.concatenate([table.weekend[:7], table.weekend, table.weekend[-7:]])
    ends = off & ~np.roll(off, -1) & ~np.roll(off, -2)  # Brunei's weekend is Friday and Sunday
    worked = np.cumsum(~off)
    places = (worked - np.maximum.accumulate(np.where(ends, worked, 0)))[7:-7]

    last = next(day for day in weekend if not {(day + 1) % 7, (day + 2) % 7} & set(weekend))
    week = [(last + k) % 7 for k in range(1, 7)]
    working = [day for day in week if day not in weekend]
    places = np.where(table.weekend | table.holiday, 0, np.minimum(places, len(working)))
    flags = {f"Working {WEEKDAYS[day]}": places == place for place, day in enumerate(working, 1)}
    base = table.weekend
    if others := [day for day in week if day in weekend]:
        base = ends[7:-7]
        flags[f"Any {WEEKDAYS[others[0]]}"] = table.weekend & ~base
    return flags | {"Weekday Holidays": table.holiday & ~table.weekend}, base


def _latest_weekend(calendar: Calendar) -> tuple[int, ...]:
    """Return the weekend of the last reference year, so that no later data rename a column."""
    years = calendar.years(REFERENCE_YEARS)
    return years[-1].weekend if years else SATURDAY_AND_SUNDAY


def _count(table: DayTable, flags: Flags, edges: Days) -> Floats:
    """Count the flagged days of each period."""
    running = np.append(0.0, np.cumsum(flags))
    return np.asarray(np.diff(running[edges - table.days[0]]))


def reference_span(calendar: Calendar, frequency: int) -> Span:
    """Return the periods of the reference years that the calendar has."""
    years = [entry.year for entry in calendar.years(REFERENCE_YEARS)] or REFERENCE_YEARS
    return Span(Period.of(years[0], 1, frequency), Period.of(years[-1], frequency, frequency))
