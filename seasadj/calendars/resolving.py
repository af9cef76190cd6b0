"""This module finds which countries, years and moving holidays a job can need, and their days."""

import re
from collections.abc import Iterator
from contextlib import suppress

from seasadj.calendars.country import CountryDays, CountryYear
from seasadj.calendars.counts import REFERENCE_YEARS
from seasadj.calendars.moving import CHINA, SPRING_FESTIVAL, has_spring_festival
from seasadj.calendars.package import country_days, holiday_names
from seasadj.errors import SpecError
from seasadj.spec import Spec
from seasadj.spec.blocks import engine_blocks
from seasadj.spec.blocks.calendar import CalendarSpec
from seasadj.spec.blocks.regression import RegressionSpec
from seasadj.spec.documents.text import unknown
from seasadj.spec.grammar import DAY_VARIABLES, NAMED_HOLIDAYS, is_national
from seasadj.spec.regarima import RegarimaSpec
from seasadj.timeseries import Span

_RANGE = re.compile(r"^\s*\d+\s*\.\.\s*(\d+)(?:\s*/.*)?$")


def may_use_days(spec: Spec) -> bool:
    """Tell whether the regression has a variable of the `calendar` block, or a search may give it one."""
    as_sundays = spec.calendar is not None and spec.calendar.has_holidays_as_sundays
    return as_sundays or spec.search is not None or any(map(is_national, spec.regression.variables))


def resolve_calendars(spec: Spec, data: Span) -> dict[str, CountryDays]:
    """Return the package's days, by country, for any part of the data and any candidate of a search."""
    return days_for([variant.regarima for variant in (spec, *_candidates(spec))], data, required=may_use_days(spec))


def days_for(variants: list[RegarimaSpec], data: Span, *, required: bool) -> dict[str, CountryDays]:
    """Return the days that any of these models can need. An unknown country is an error if they are `required`."""
    blocks = [variant.calendar for variant in variants if variant.calendar]
    countries = sorted({block.country.upper() for block in blocks if block.country})
    moving = (item for block in blocks for item in block.moving.items())
    names = sorted({name for name, holiday in moving if holiday and not holiday.dates})
    years = _years(variants, data)
    titled = any(variable.kind in DAY_VARIABLES for variant in variants for variable in variant.regression.variables)
    calendars = {}
    for country in countries:
        try:
            calendars[country] = country_days(country, years, tuple(names), titled=titled)
        except SpecError:
            if required:
                raise
    if SPRING_FESTIVAL in names and CHINA not in calendars:
        calendars[CHINA] = _china([calendars.get((block.country or "").upper()) for block in blocks], years)
    return calendars


def _china(countries: list[CountryDays | None], years: range) -> CountryDays:
    """Return China's days. Countries with their own festival need only the dates of the New Years that they lack."""
    china = country_days(CHINA, years)
    keeping = [days for days in countries if days and has_spring_festival(days)]
    if len(keeping) < len(countries):
        return china
    entries = (entry for days in keeping if days.keeps_lunar_new_year for entry in days.years)
    lacking = {entry.year for entry in entries if not entry.lunar_new_year}
    needed = (entry for entry in china.years if entry.year in lacking)
    dates = (CountryYear(entry.year, (), lunar_new_year=entry.lunar_new_year) for entry in needed)
    return china._replace(years=tuple(dates))


def check_holiday_names(options: CalendarSpec, regression: RegressionSpec, days: CountryDays) -> None:
    """Refuse a moving holiday of the regression that has neither a file of dates nor days in the calendar."""
    listed = {variable.kind.partition(".")[0] for variable in regression.variables}
    takes_all = NAMED_HOLIDAYS in listed and options.is_built_in(NAMED_HOLIDAYS)
    used = (set(options.moving) if takes_all else listed) - {SPRING_FESTIVAL}
    for name, holiday in options.moving.items():
        if name in used and holiday and not holiday.dates and not days.days_named(name):
            error = unknown(f"a holiday of {days.country}", name, holiday_names(days))
            error.option = f"calendar.moving.{name}"
            raise error


def _candidates(spec: Spec) -> Iterator[Spec]:
    """Yield the spec with each value that its search tries for the calendar or the forecasts; of a range, the last."""
    for step in spec.search.steps if spec.search else ():
        for key, given in step.items():
            if key.startswith(("calendar", "forecast", *engine_blocks())):
                for value in given if isinstance(given, tuple) else (given,):
                    with suppress(SpecError):  # the search itself says what is wrong
                        yield spec.with_options({key: _RANGE.sub(r"\1", value) if isinstance(value, str) else value})


def _years(variants: list[RegarimaSpec], data: Span) -> range:
    """Return the years of the frame and of the means, and the next on each side, whose holidays' windows reach in."""
    backcasts = max(variant.forecast.maxback or 0 for variant in variants)
    leads = max(data.year_length, *(variant.leads(data.year_length) for variant in variants))
    frame = data.widened(backcasts, leads)
    margin = 1 + any(variant.calendar and variant.calendar.firstmonth for variant in variants)
    first, last = min(frame.start.year - margin, REFERENCE_YEARS[0]), max(frame.end.year + margin, REFERENCE_YEARS[-1])
    return range(first, last + 1)
