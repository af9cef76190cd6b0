"""This module warns where a calendar regressor may not count the days that the series had."""

from collections.abc import Iterator, Sequence

import numpy as np

from seasadj.calendars.country import CountryDays
from seasadj.calendars.days import WEEKDAYS, boundaries, first_days, years_between
from seasadj.calendars.national import Calendar
from seasadj.calendars.quarters import is_calendar_quarter
from seasadj.errors import Notice
from seasadj.regarima.variables.context import RegressorContext
from seasadj.regarima.variables.feasts import ORTHODOX_KINDS, WESTERN_KINDS
from seasadj.regarima.variables.national import calendar_of, country_of, followed_calendar
from seasadj.regarima.variables.rules import WITHOUT_CALENDAR
from seasadj.regarima.variables.trading_days import ONE_COEFFICIENT_KINDS
from seasadj.spec.grammar import DAY_GROUPS, is_national
from seasadj.spec.values import Variable
from seasadj.timeseries.units import WEEKS

_MONTHS = "January February March April May June July August September October November December".split()


def calendar_notices(variables: Sequence[Variable], context: RegressorContext) -> Iterator[Notice]:
    """Yield the notices for the variables that the model kept, and for those that an engine estimates itself."""
    spec, of_engine = context.spec, context.spec.needs.calendar_variables
    kinds = {variable.kind for variable in (*variables, *(of_engine or ()))}
    if kinds - WITHOUT_CALENDAR or of_engine is not None or spec.transform.adjust != "none":
        yield from _doubtful_quarters(context)
        yield from _doubtful_weeks(context)
    if spec.calendar is None:
        return
    if (days := country_of(context)) is not None:
        yield from _western_easter(kinds | set(spec.regression.aictest), days)
        yield from _other_weekend(kinds, days, context)
    followed = [followed_calendar(variable, context) for variable in variables if is_national(variable)]
    if spec.calendar.has_holidays_as_sundays and not kinds.isdisjoint(DAY_GROUPS):
        followed.append(calendar_of(context))
    for calendar in dict.fromkeys(filter(None, followed)):
        yield from _unannounced(calendar, context)


def _doubtful_quarters(context: RegressorContext) -> Iterator[Notice]:
    """Warn if the dates in the file suggest quarters other than the calendar's."""
    date, options = context.inputs.first_day, context.spec.calendar
    if context.span.unit.per_year != 4 or date is None or is_calendar_quarter(date) or (options and options.firstmonth):
        return
    usual = (date.month - 1) // 3 * 3
    # A date at the end of a month closes its quarter, and any other is more likely to open it.
    other = date.month - 1 if date.day < 28 else (date.month - 3) % 12
    other = (usual - 1) % 12 if other == usual else other
    message = (
        f"The first quarter is dated {date}, and its calendar effects were counted for {_months_from(usual)}."
        " If that is right, set `calendar: {firstmonth: jan}`. For fiscal or seasonal quarters, give the month in"
        f" which they start: `firstmonth: {_MONTHS[other][:3].lower()}` counts {_months_from(other)}."
    )
    yield Notice("quarters_doubtful", message)


def _doubtful_weeks(context: RegressorContext) -> Iterator[Notice]:
    """Warn if weeks are dated by their Mondays, as those are more often first days than last."""
    options = context.spec.calendar
    if context.span.unit is WEEKS[0] and not (options and options.has("week")):
        message = (
            "The weeks are dated by Mondays, and their holidays were counted as if each ended on its date."
            " Set calendar.week to starting, or to ending if that is right."
        )
        yield Notice("weeks_doubtful", message)


def _months_from(first: int) -> str:
    return f"{_MONTHS[first]} to {_MONTHS[(first + 2) % 12]}"


def _western_easter(kinds: set[str], days: CountryDays) -> Iterator[Notice]:
    """Warn of the Western Easter in a country that keeps the Orthodox one."""
    if days.keeps_orthodox_easter and kinds & WESTERN_KINDS and not kinds & ORTHODOX_KINDS:
        cure = "orthodoxeasterstock" if "easterstock" in kinds else "orthodoxeaster"
        message = (
            f"{min(kinds & WESTERN_KINDS)} is the Western Easter, and {days.country} keeps the Orthodox one, up to five"
            f" weeks later. Use {cure}[8] among the variables, or {cure} in aictest, in its place or beside it."
        )
        yield Notice("easter_western", message)


def _other_weekend(kinds: set[str], days: CountryDays, context: RegressorContext) -> Iterator[Notice]:
    """Warn of a contrast of weekdays with the weekend, in a country whose weekend is on other days."""
    if not (used := kinds & (ONE_COEFFICIENT_KINDS | {"td2", "td3"})):
        return
    years = calendar_of(context).years(years_between(boundaries(context.span, context.shift)))
    if others := [year for year in years if min(year.weekend, default=5) < 5]:
        weekend = " and ".join(WEEKDAYS[day] for day in others[-1].weekend)
        cure = "tdstock" if "tdstock1coef" in used else "workdays or td"
        message = (
            f"{min(used)} takes Saturday and Sunday for the weekend, and that of {days.country} was {weekend}"
            f" in {others[-1].year}. Use {cure} in its place."
        )
        yield Notice("weekend_differs", message)


def _unannounced(calendar: Calendar, context: RegressorContext) -> Iterator[Notice]:
    """Warn of the years whose days off the country has yet to announce."""
    span, needed = context.span, context.needed
    edges = boundaries(needed, context.shift)
    years = [entry.year for entry in calendar.years(years_between(edges)) if not calendar.is_announced(entry)]
    if not years or calendar.days is None:
        return
    first = needed.start + int(np.argmax(edges[1:] > first_days(np.array(years[0]))))
    if first <= span.end:
        code, touched = "calendar_unannounced", f"the model, and most of all the figures from {max(first, span.start)}"
    else:
        code, touched = "calendar_unannounced_ahead", f"only the forecasts and projected factors from {first}"
    source = calendar.days.source
    rows = "list each year's days in calendar.file, " if calendar == calendar_of(context) else ""
    message = (
        f"{calendar.days.country} announces its days off a year at a time, and {source} has none announced from"
        f" {years[0]}, so the standing rules were used. That touches {touched}. Upgrade holidays, {rows}or accept"
        f" the rules with `calendar.announced: {years[-1]}`."
    )
    yield Notice(code, message)
