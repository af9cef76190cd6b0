"""The variables of the `calendar` block."""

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
from seasadj.regarima.variables.context import OPTION, RegressorContext
from seasadj.spec.grammar import CALENDAR_VARIABLES
from seasadj.spec.values import Variable
from seasadj.timeseries import Floats, Series, Span

_GROUPS = {"tdholiday": "Ordinary Days", "tdworking": "Working Weekdays"}
_COUNTS_OF_HOLIDAYS = ("holidays", "allholidays")


def national_columns(variable: Variable, context: RegressorContext) -> tuple[Regressor, ...]:
    """Past the dates that are needed, a value that the calendar does not reach is NaN."""
    span = context.frame
    try:
        columns = columns_over(variable, context, span)
    except SpecError:
        span = context.needed
        columns = columns_over(variable, context, span)
    kind = variable.kind
    counted = kind in CALENDAR_VARIABLES
    effect = Effect.TRADING_DAY if counted and kind not in _COUNTS_OF_HOLIDAYS else Effect.HOLIDAY
    return tuple(
        Regressor(
            name,
            _GROUPS.get(kind, name) if counted else kind.partition(".")[0],
            kind,
            effect,
            Series(span.start, values).over(context.frame),
        )
        for name, values in columns.items()
    )


def columns_over(variable: Variable, context: RegressorContext, span: Span, centred: bool = True) -> dict[str, Floats]:
    options = context.spec.calendar
    if options is None:
        cure = "Add one, as in `calendar: {country: JP}`"
        raise SpecError(f"{variable} needs a calendar block", cure, option=OPTION)
    if variable.kind in CALENDAR_VARIABLES:
        return calendar_columns(calendar_of(context), variable.kind, span, context.shift, centred=centred)
    name, _, window = variable.kind.partition(".")
    holiday = options.moving[name]
    assert holiday is not None
    edges = boundaries(span, context.shift)
    shares = _occasions(name, context, years_between(edges)).shares(holiday.before, holiday.after, edges)
    if window not in ("", "before", "during", "after"):
        raise SpecError(f"{name} has no window {window}", "Write before, during or after", option=OPTION)
    mean = mean_share(span.frequency) if centred else 0.0
    return {f"{name}.{part}": values - mean for part, values in shares.items() if window in ("", part)}


def country_of(context: RegressorContext) -> CountryDays | None:
    options = context.spec.calendar
    return _days(context, options.country.upper()) if options and options.country else None


def calendar_of(context: RegressorContext) -> Calendar:
    options = context.spec.calendar
    assert options is not None
    return Calendar(country_of(context), options.extra, tuple(context.inputs.days_off.items()), options.announced or 0)


def followed_calendar(variable: Variable, context: RegressorContext) -> Calendar | None:
    """The calendar whose days off the variable depends on. A holiday's own dates depend on none."""
    name = variable.kind.partition(".")[0]
    if name == SPRING_FESTIVAL and name not in context.inputs.moving_dates:
        return festival_calendar(calendar_of(context), _china(context))
    return calendar_of(context) if name in CALENDAR_VARIABLES else None


def _occasions(name: str, context: RegressorContext, years: range) -> Occasions:
    if dates := context.inputs.moving_dates.get(name):
        return occasions_on(name, map(day_of, dates), years)
    if name == SPRING_FESTIVAL:
        china = _china(context)
        return spring_festivals(festival_calendar(calendar_of(context), china), china, years)
    return named_occasions(name, calendar_of(context), years)


def _china(context: RegressorContext) -> CountryDays:
    days = _days(context, CHINA)
    assert days is not None
    return days


def _days(context: RegressorContext, country: str) -> CountryDays | None:
    """The job's own days. The package is asked only for inputs that lack the country, as those in format 1 do."""
    inputs = context.inputs
    return inputs.calendars.get(country) or days_for([context.spec], inputs.series.span, required=True).get(country)
