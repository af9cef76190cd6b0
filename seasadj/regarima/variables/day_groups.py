"""This module builds the trading-day variables that give one coefficient to each group of days, td2 to td7."""

import numpy as np

from seasadj.calendars.days import WEEKDAYS, shared, weekday_counts
from seasadj.errors import SpecError
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.variables.context import RegressorContext
from seasadj.spec.grammar import DAY_GROUPS
from seasadj.spec.values import Variable
from seasadj.timeseries import Floats, Series, Span


def grouped_days(variable: Variable, context: RegressorContext) -> tuple[Regressor, ...]:
    """Return a column for each group but the last: its days, less as many of the last group's mean day.

    Past the dates that are needed, a value that the calendar lacks is NaN.
    """
    span = context.frame
    try:
        counts = _counts(context, span)
    except SpecError:
        span = context.needed
        counts = _counts(context, span)
    *groups, base = np.split(np.arange(7), np.cumsum(DAY_GROUPS[variable.kind])[:-1])
    columns = []
    for days in groups:
        name = "-".join(dict.fromkeys((WEEKDAYS[days[0]], WEEKDAYS[days[-1]])))
        contrast = Series(span.start, counts[:, days].sum(axis=1) - len(days) * counts[:, base].mean(axis=1))
        values = shared(contrast.over(context.frame))
        columns.append(Regressor(name, "Trading Day Groups", variable.kind, Effect.TRADING_DAY, values))
    return tuple(columns)


def _counts(context: RegressorContext, span: Span) -> Floats:
    options = context.spec.calendar
    if options is None or not options.sundays:
        return weekday_counts(span, context.shift)
    from seasadj.calendars.national import Calendar
    from seasadj.calendars.sundays import counts_with_sundays
    from seasadj.regarima.variables.national import calendar_of

    calendar = calendar_of(context) if options.has_holidays_as_sundays else Calendar()
    return counts_with_sundays(options.sundays, calendar, span, context.shift, centred=options.centresundays)
