"""This module adds the outliers that a model has without a search, though `regression.variables` lacks them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from seasadj.errors import SpecError
from seasadj.regarima.regressor import Regressor
from seasadj.regarima.spans import outlier_span
from seasadj.regarima.variables.context import RegressorContext
from seasadj.regarima.variables.interventions import (
    AUTOMATIC_GROUP,
    Intervention,
    intervention_regressor,
    outlier_regressor,
    tc_rate,
)
from seasadj.timeseries import Span

NEW_VALUES_GROUP = "New Values"


def with_unlisted_outliers(listed: Sequence[Regressor], context: RegressorContext) -> tuple[Regressor, ...]:
    """Return the regressors, followed by those of `outlier.found` and `regression.aofrom`."""
    regressors = tuple(listed)
    if found := list(_found_earlier(context)):
        names = {regressor.name for regressor in regressors}
        regressors += tuple(outlier for outlier in found if outlier.name not in names)
    if new := list(_new_values(context)):
        taken = {regressor.date for regressor in regressors}
        regressors += tuple(outlier for outlier in new if outlier.date not in taken)
    return regressors


def _found_earlier(context: RegressorContext) -> Iterator[Regressor]:
    """Yield the outliers of `outlier.found` whose dates are not searched again."""
    options, unit = context.spec.outlier, context.span.unit
    if options is None or not options.found:
        return
    searched = outlier_span(options, context.span, context.span)
    for variable in dict.fromkeys(options.found):
        date = variable.dates[0].resolve(unit, "outlier.found")
        event = Intervention(variable.kind, date, date)
        if date not in searched and event.shows_in(context.model_span):
            outlier = intervention_regressor(event, context.frame, tc_rate(context.spec, unit.per_year))
            yield replace(outlier, group=AUTOMATIC_GROUP)


def _new_values(context: RegressorContext) -> Iterator[Regressor]:
    """Yield an AO for each date from `regression.aofrom` on."""
    if (written := context.spec.regression.aofrom) is None:
        return
    # Without an ARIMA model, the engine estimates the regressors over the whole span.
    span = context.span if context.order is None else context.model_span
    first = written.resolve(span.unit, "regression.aofrom")
    if first <= span.start:
        cause = f"Every value of {span} would be an outlier"
        raise SpecError(cause, "Give the date of the first new value", option="regression.aofrom")
    for date in Span(first, span.end):
        outlier = outlier_regressor("ao", date, context.frame, tc_rate(context.spec, span.unit.per_year))
        yield replace(outlier, group=NEW_VALUES_GROUP)
