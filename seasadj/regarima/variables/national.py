"""This module builds the variables of the `calendar` block: counts of a country's days, and moving holidays."""

from seasadj.calendars.country import CountryDays
from seasadj.calendars.counts import calendar_columns
from seasadj.calendars.days import boundaries, day_of, years_between
from seasadj.calendars.moving import (
    CHINA,
    SPRING_FESTIVAL,
    Occasions,
    festival_calendar,
    mean_share,
    named_occasions,
    occasions_on,
    spring_festivals,
)
from seasadj.calendars.national import Calendar
from seasadj.calendars.resolving import days_for
from seasadj.errors import SpecError
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.variables.context import RegressorContext
from seasadj.spec.blocks.calendar import CalendarSpec
from seasadj.spec.grammar import DAY_VARIABLES, NAMED_HOLIDAYS
from seasadj.spec.values import Variable
from seasadj.timeseries import Floats, Series, Span

_GROUPS = {"tdholiday": "Ordinary Days", "tdworking": "Working Weekdays", NAMED_HOLIDAYS: "Named Holidays"}
_COUNTS_OF_HOLIDAYS = ("holidays", "allholidays", *DAY_VARIABLES)


def national_columns(variable: Variable, context: RegressorContext) -> tuple[Regressor, ...]:
    """Return a variable's regressors. Past the dates that are needed, a value that the calendar lacks is NaN."""
    span = context.frame
    try:
        columns = columns_over(variable, context, span)
    except SpecError:
        span = context.needed
        columns = columns_over(variable, context, span)
    kind = variable.kind
    counted = _is_built_in(kind, context)
    effect = Effect.TRADING_DAY if counted and kind not in _COUNTS_OF_HOLIDAYS else Effect.HOLIDAY
    group = _GROUPS.get(kind) if counted else kind.partition(".")[0]
    return tuple(
        Regressor(name, group or name, kind, effect, Series(span.start, values).over(context.frame))
        for name, values in columns.items()
    )


def columns_over(variable: Variable, context: RegressorContext, span: Span, centred: bool = True) -> dict[str, Floats]:
    """Return the values of each of a variable's columns over `span`, by name."""
    options = context.spec.calendar
    if options is None:
        cure = "Add one, as in `calendar: {country: JP}`"
        raise context.error(f"{variable} needs a calendar block", cure)
    name, _, window = variable.kind.partition(".")
    if window not in ("", "before", "during", "after"):
        raise context.error(f"{name} has no window {window}", "Write before, during or after")
    if not span.unit.is_part_of_year:
        from seasadj.regarima.variables.named_holidays import day_columns

        return day_columns(variable, context, span)
    if options.is_built_in(variable.kind):
        if variable.kind in DAY_VARIABLES:
            cause = f"{variable} is for weekly and daily data"
            raise context.error(cause, "Use holidays, workdays or the moving holidays of `calendar`")
        return calendar_columns(calendar_of(context), variable.kind, span, context.shift, centred=centred)
    holiday = options.moving[name]
    assert holiday is not None
    edges = boundaries(span, context.shift)
    shares = moving_occasions(name, context, years_between(edges)).shares(holiday.before, holiday.after, edges)
    mean = mean_share(span.frequency) if centred else 0.0
    return {f"{name}.{part}": values - mean for part, values in shares.items() if window in ("", part)}


def country_of(context: RegressorContext) -> CountryDays | None:
    """Return the days off of the spec's country, if it names one."""
    options = context.spec.calendar
    return _days(context, options.country.upper()) if options and options.country else None


def calendar_of(context: RegressorContext) -> Calendar:
    """Return the job's calendar: the country's days off, with the user's changes."""
    options = context.spec.calendar or CalendarSpec()
    return Calendar(country_of(context), options.extra, tuple(context.inputs.days_off.items()), options.announced or 0)


def followed_calendar(variable: Variable, context: RegressorContext) -> Calendar | None:
    """Return the calendar whose days off the variable depends on. A holiday with given dates depends on none."""
    name = variable.kind.partition(".")[0]
    if name == SPRING_FESTIVAL and name not in context.inputs.moving_dates:
        return festival_calendar(calendar_of(context), _china(context))
    return calendar_of(context) if _is_built_in(name, context) else None


def moving_occasions(name: str, context: RegressorContext, years: range) -> Occasions:
    """Return the dates of a moving holiday in these years."""
    if dates := context.inputs.moving_dates.get(name):
        return occasions_on(name, map(day_of, dates), years)
    if name == SPRING_FESTIVAL:
        china = _china(context)
        return spring_festivals(festival_calendar(calendar_of(context), china), china, years)
    return named_occasions(name, calendar_of(context), years)


def _is_built_in(kind: str, context: RegressorContext) -> bool:
    return (context.spec.calendar or CalendarSpec()).is_built_in(kind)


def _china(context: RegressorContext) -> CountryDays:
    days = _days(context, CHINA)
    assert days is not None
    return days


def _days(context: RegressorContext, country: str) -> CountryDays | None:
    """Return a country's days from the job's inputs or, if they lack it as in format 1, from the holidays package."""
    inputs = context.inputs
    return inputs.calendars.get(country) or days_for([context.spec], inputs.series.span, required=True).get(country)
