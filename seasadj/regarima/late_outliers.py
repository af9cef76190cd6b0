"""This module estimates outliers after the end of the model span, where Census neither searches nor estimates any."""

from dataclasses import replace

from seasadj.errors import Notice
from seasadj.regarima.fit import Fit, estimate
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.outliers import detect_outliers, detection_of
from seasadj.regarima.regressor import OUTLIERS, Effect, Regressor
from seasadj.regarima.variables import RegressorContext, build_regressors
from seasadj.regarima.variables.unlisted import NEW_VALUES_GROUP, with_unlisted_outliers
from seasadj.spec.values import Variable
from seasadj.timeseries import Span


def with_late_outliers(setup: ModelSetup, fit: Fit, variables: tuple[Variable, ...]) -> tuple[Fit, tuple[Notice, ...]]:
    """Return the fit with the late outliers that the spec asks for, and a notice of those that it leaves out."""
    spec = setup.spec
    wanted, late = spec.regression.lateoutliers, Span(setup.model_span.end + 1, setup.span.end)
    if not len(late) or not (wanted or spec.outlier or spec.regression.aofrom):
        return fit, ()
    context = setup.context(fit.sample.transform, fit.order)
    given = [outlier for outlier in _given(variables, context) if wanted or outlier.group == NEW_VALUES_GROUP]
    held = _held_over(to_span_end(context).model_span, fit, given, setup)
    searched, detection = held, detection_of(spec, held.sample)
    if detection is not None and len(dates := Span(max(late.start, detection.span.start), detection.span.end)):
        searched = detect_outliers(held, detection._replace(span=dates), spec)
    if outliers := _estimates(searched if wanted else held, len(fit.regressors)):
        fit = estimate(fit.sample, [*fit.regressors, *outliers], fit.start, spec.estimate)
    return fit, () if wanted else _left_out(searched, late)


def to_span_end(context: RegressorContext) -> RegressorContext:
    """Return the context with a model span that goes on to the end of the span."""
    return context._replace(model_span=Span(context.model_span.start, context.span.end))


def _given(variables: tuple[Variable, ...], context: RegressorContext) -> list[Regressor]:
    """Return the outliers of the spec that only the dates after the model span bring in."""
    inside, to_end = (
        with_unlisted_outliers(build_regressors(variables, c), c) for c in (context, to_span_end(context))
    )
    names = {regressor.name for regressor in inside}
    return [regressor for regressor in to_end if regressor.effect in OUTLIERS and regressor.name not in names]


def _held_over(span: Span, fit: Fit, outliers: list[Regressor], setup: ModelSetup) -> Fit:
    """Fit these outliers over a longer span, with the model's other coefficients held."""
    # A level shift leaves the latest level as it is, so without differences the mean has to move with it.
    has_mean = not any(factor.differences for factor in fit.order.factors)
    held = [
        regressor if has_mean and regressor.effect is Effect.CONSTANT else replace(regressor, fixed=b, automatic=False)
        for regressor, b in zip(fit.regressors, fit.coefficients.tolist(), strict=True)
    ]
    return estimate(replace(fit.sample, model_span=span), [*held, *outliers], fit.fixed_arima, setup.spec.estimate)


def _estimates(fit: Fit, first: int) -> list[Regressor]:
    """Return the regressors from the `first` on, fixed at their estimates."""
    pairs = zip(fit.regressors[first:], fit.coefficients[first:].tolist(), strict=True)
    return [replace(regressor, fixed=b, late=regressor.fixed is None) for regressor, b in pairs]


def _left_out(searched: Fit, late: Span) -> tuple[Notice, ...]:
    """Warn of the late outliers of the last year. Earlier ones may be the reason why the model span ends early."""
    recent = [r.name for r in searched.regressors if r.automatic and r.date and late.end - r.date < late.year_length]
    if not recent:
        return ()
    message = (
        f"The model span ends in {late.start - 1}, so these later outliers are not in the model: {', '.join(recent)}."
        " Check the data. Set regression.lateoutliers to yes to have them estimated."
    )
    return (Notice("outlier_after_model_span", message),)
