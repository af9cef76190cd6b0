"""This module builds the holiday variables of weeks and days. They count days: a coefficient is one day's effect."""

import numpy as np

from seasadj.calendars.days import Days, easter_sundays, orthodox_easter_sundays
from seasadj.calendars.moving import Occasions
from seasadj.calendars.named import Periods, holiday_columns, nearby_column, table_around
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.variables.context import RegressorContext
from seasadj.regarima.variables.national import calendar_of, moving_occasions
from seasadj.spec.grammar import NAMED_HOLIDAYS
from seasadj.spec.values import Variable
from seasadj.timeseries import Floats, Span


def day_columns(variable: Variable, context: RegressorContext, span: Span) -> dict[str, Floats]:
    """Return the columns of a variable of the `calendar` block over these weeks or days, by name."""
    periods, kind = _periods(context, span), variable.kind
    calendar, options = calendar_of(context), context.spec.calendar
    assert options is not None
    if options.is_built_in(kind):
        has_windows = kind == NAMED_HOLIDAYS and any(options.moving.values())
        if not (calendar.days or calendar.extra or calendar.overruled or has_windows):
            raise context.error(f"The calendar has no holidays for {kind}", "Set calendar.country")
        return _named_holidays(context, periods) if kind == NAMED_HOLIDAYS else nearby_column(calendar, kind, periods)
    name, _, wanted = kind.partition(".")
    windows = _windows(name, context, periods)
    return {f"{name}.{window}": periods.counts(days) for window, days in windows.items() if wanted in ("", window)}


def easter_regressor(variable: Variable, context: RegressorContext) -> Regressor:
    """Return the count of the days before Easter or, for a window of 0, of Easter Sunday."""
    periods, window, orthodox = _periods(context, context.frame), variable.arguments[0], variable.kind != "easter"
    sundays = (orthodox_easter_sundays if orthodox else easter_sundays)(np.array(periods.years(), dtype=np.int64))
    days = Occasions(sundays, sundays).days(window, 0)["before" if window else "during"]
    group = "OrthodoxEaster" if orthodox else "Easter"
    return Regressor(f"{group}[{window}]", group, str(variable), Effect.HOLIDAY, periods.counts(days))


def _periods(context: RegressorContext, span: Span) -> Periods:
    options = context.spec.calendar
    return Periods.of(span, starting=options is not None and options.week == "starting")


def _named_holidays(context: RegressorContext, periods: Periods) -> dict[str, Floats]:
    """Return a column for each holiday, and the windows of the moving ones that are no variables of their own."""
    options, calendar, data = context.spec.calendar, calendar_of(context), context.inputs.series.span
    assert options is not None
    # The names follow the data and not the span, so that every span of a study has the same regressors.
    columns = holiday_columns(calendar, periods, _periods(context, data.widened(after=data.year_length)).years())
    listed = {variable.kind.partition(".")[0] for variable in context.terms.variables}
    table = table_around(calendar, periods)
    for name in (name for name, holiday in options.moving.items() if holiday and name not in listed):
        windows = _windows(name, context, periods)
        windows["during"] = np.setdiff1d(windows["during"], table.days[table.holiday])
        columns |= {f"{name}.{window}": periods.counts(days) for window, days in windows.items()}
    return columns


def _windows(name: str, context: RegressorContext, periods: Periods) -> dict[str, Days]:
    assert context.spec.calendar is not None
    holiday = context.spec.calendar.moving[name]
    assert holiday is not None
    return moving_occasions(name, context, periods.years()).days(holiday.before, holiday.after)
