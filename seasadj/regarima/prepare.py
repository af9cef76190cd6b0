"""This module runs RegARIMA's part of a job: it selects the model, fills the gaps and extends the series."""

from dataclasses import replace

import numpy as np

from seasadj.errors import DataError, Notice
from seasadj.regarima.fit import Fit
from seasadj.regarima.forecast import Prediction, backcast, forecast
from seasadj.regarima.late_outliers import to_span_end
from seasadj.regarima.model import Sample
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.selection import Selection, select_model
from seasadj.regarima.transform import Transform
from seasadj.regarima.variables import regressor_notices
from seasadj.spec.regarima import RegarimaSpec
from seasadj.timeseries import Floats, Series

_NO_VALUES = np.empty(0)
_NOAPPLY = {"td": Effect.TRADING_DAY, "userseasonal": Effect.USER_SEASONAL}


def prepare(setup: ModelSetup) -> Prepared:
    """Select and fit the model that the spec asks for, and return the series as the engines need it."""
    selection = select_model(setup)
    prepared = apply_model(setup, selection)
    context = setup.context(selection.transform, setup.arima.order)
    if setup.spec.regression.lateoutliers and selection.fit is not None:
        context = to_span_end(context)
    notices = regressor_notices(selection.variables, context)
    if setup.spec.forecast.maxback and not setup.backcasts:
        message = "No backcasts were made, as series.modelspan starts after the span. Remove forecast.maxback."
        notices += (Notice("no_backcasts", message),)
    if setup.spec.forecast.exclude != _excluded(setup.spec):
        message = "forecast.exclude has no effect, as the adjustment needs forecasts from the last date. Remove it."
        notices += (Notice("option_unused", message),)
    return replace(prepared, notices=(*notices, *prepared.notices)) if notices else prepared


def apply_model(setup: ModelSetup, selection: Selection) -> Prepared:
    """Return the series as the selected model, if there is one, fills and extends it."""
    fit = selection.fit
    if fit is None:
        _refuse_gaps(setup)
        sample, regressors = setup.design(selection.transform, selection.variables, None)
    else:
        sample, regressors = fit.sample, fit.regressors
    priors = setup.priors(sample.length_adjustment)
    values, filled = _transformed(setup, sample, fit), setup.values
    if setup.gaps:
        regressors = tuple(regressor for regressor in regressors if regressor.effect is not Effect.MISSING)
        filled = np.where(np.isnan(filled), priors.restore(sample.transform.invert(values), setup.span), filled)
    extended, before, after = Series(setup.span.start, values), None, None
    if fit is not None and selection.extend:
        before = backcast(fit, setup.backcasts) if setup.backcasts else None
        excluded = _excluded(setup.spec)
        after = forecast(fit, setup.leads, excluded) if setup.leads else None
        head = expected_values(before, setup.spec, sample.transform) if before else _NO_VALUES
        tail = expected_values(after, setup.spec, sample.transform) if after and not excluded else _NO_VALUES
        extended = Series(setup.span.start - len(head), np.concatenate([head, values, tail]))
    prepared = Prepared(
        spec=setup.spec,
        inputs=setup.inputs,
        original=setup.original,
        filled=setup.original.with_values(filled),
        constant=setup.constant,
        transform=sample.transform,
        frame=setup.frame,
        priors=priors,
        extended=extended,
        regressors=regressors,
        effects={} if fit is None else _effects(fit, regressors, setup.spec),
        fit=fit,
        forecast=after,
        backcast=before,
        variables=selection.variables,
        selection=selection,
        prior_calendar=setup.prior_calendar,
        notices=selection.notices,
    )
    if "td" in setup.spec.regression.noapply and any(r.effect is Effect.TRADING_DAY for r in regressors):
        return _with_length_left_in(prepared)
    return prepared


def _excluded(spec: RegarimaSpec) -> int:
    """Return how many periods before the end the forecasts start: none, if an engine's figures depend on them."""
    return 0 if spec.needs.exact_horizon else spec.forecast.exclude


def _with_length_left_in(prepared: Prepared) -> Prepared:
    """Put the leap-year factors back into the series, as they are part of a trading-day effect that stays in it."""
    if prepared.priors.length is None or not prepared.transform.is_log:
        return prepared
    logs, extended = Series(prepared.frame.start, np.log(prepared.priors.length)), prepared.extended
    ends = prepared.forecast, prepared.backcast
    after, before = (end and replace(end, mean=end.mean + logs.over(end.span)) for end in ends)
    extended = extended.with_values(extended.values + logs.over(extended.span))
    priors = replace(prepared.priors, length=None)
    return replace(prepared, priors=priors, extended=extended, forecast=after, backcast=before)


def unapplied_effects(spec: RegarimaSpec) -> set[Effect]:
    """Return the effects that `regression.noapply` leaves in the series."""
    return {_NOAPPLY.get(name) or Effect(name) for name in spec.regression.noapply}


def expected_values(prediction: Prediction, spec: RegarimaSpec, transform: Transform) -> Floats:
    """Return the forecasts on the transformed scale.

    With `lognormal` they invert to the mean, and not to the median.
    """
    if spec.forecast.lognormal and transform.is_log:
        return prediction.mean + prediction.std_errors**2 / 2
    return prediction.mean


def _transformed(setup: ModelSetup, sample: Sample, fit: Fit | None) -> Floats:
    """Return the sample's values with the model's estimate in each gap, or without a model NaN."""
    if not setup.gaps:
        return sample.values
    if fit is None:
        return np.where(np.isnan(setup.values), np.nan, sample.values)
    return sample.values - fit.effect(Effect.MISSING)[setup.frame.rows(setup.span)]


def _effects(fit: Fit, regressors: tuple[Regressor, ...], spec: RegarimaSpec) -> dict[Effect, Floats]:
    left_in = unapplied_effects(spec)
    kinds = {regressor.effect: None for regressor in regressors}
    return {kind: fit.effect(kind) for kind in kinds if kind not in left_in}


def _refuse_gaps(setup: ModelSetup) -> None:
    if setup.gaps and setup.spec.needs.values:
        raise DataError(
            f"{setup.gaps[0]} has no value, and the spec has no model to fill it from",
            "Add an arima, automdl or missing block, or start series.span after the gap",
            option="series",
        )
