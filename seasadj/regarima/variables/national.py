"""The variables of the `calendar` block."""

from seasadj.calendars.counts import calendar_columns
from seasadj.calendars.moving import mean_share, occasions
from seasadj.calendars.national import Calendar
from seasadj.errors import SpecError
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.variables.context import OPTION, RegressorContext
from seasadj.series import Floats, Series, Span
from seasadj.spec.grammar import CALENDAR_VARIABLES
from seasadj.spec.values import Variable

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
    calendar = Calendar.of(options, context.inputs.days_off)
    if variable.kind in CALENDAR_VARIABLES:
        return calendar_columns(calendar, variable.kind, span, centred=centred)
    name, _, window = variable.kind.partition(".")
    holiday = options.moving[name]
    assert holiday is not None
    years = range(span.start.year, span.end.year + 1)
    found = occasions(name, calendar, context.inputs.moving_dates.get(name, ()), years)
    shares = found.shares(holiday.before, holiday.after, span)
    if window not in ("", "before", "during", "after"):
        raise SpecError(f"{name} has no window {window}", "Write before, during or after", option=OPTION)
    mean = mean_share(span.frequency) if centred else 0.0
    return {f"{name}.{part}": values - mean for part, values in shares.items() if window in ("", part)}
