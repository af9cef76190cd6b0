"""How well a model does: its residuals' autocorrelation, and its forecasts of the last three years."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from seasadj.numerics.correlation_kernel import ljung_box
from seasadj.numerics.distributions import chi2_sf
from seasadj.regarima.fit import Fit, estimate
from seasadj.regarima.forecast import backcast, forecast
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.spec.blocks.estimate import EstimateSpec
from seasadj.timeseries import Floats, Span

_YEARS = 3


class ResidualCheck(NamedTuple):
    confidence: float  # with which Ljung–Box rejects white noise
    deviation: float
    mean_t: float


def check_residuals(fit: Fit, lags: int | None = None) -> ResidualCheck:
    count, period = fit.observations, fit.sample.span.frequency
    if lags is None:
        lags = 24 if period == 12 else 6 if period == 4 and 18 <= count <= 22 else 4 * period
    lags = lags if lags < count else count // 2
    statistic, mean, variance = ljung_box(fit.innovations, lags)
    freedom = lags - fit.arma_parameters
    confidence = 1 - chi2_sf(statistic, freedom) if freedom > 0 else 1.0
    return ResidualCheck(confidence, math.sqrt(fit.variance), mean / math.sqrt(variance / count or math.nan))


def forecast_error(fit: Fit, refit: EstimateSpec | None = None) -> float:
    """The mean absolute error, in per cent, of forecasts for each of the last three years from its start.

    With `refit`, each comes from a fit to the data before it. Infinite if the series is too short.
    """
    sample, span = fit.sample, fit.sample.model_span
    period = span.frequency
    if fit.observations - _YEARS * period <= fit.shape.ar.degree + fit.shape.ma.degree:
        return math.inf
    forecasts = []
    for years in range(_YEARS, 0, -1):
        earlier = Span(span.start, span.end - years * period)
        basis = fit if refit is None else _refitted(fit, earlier, refit)
        forecasts.append(forecast(basis, period, sample.span.end - earlier.end).mean)
    actual = sample.values[sample.span.rows(span)][-_YEARS * period :]
    return _per_cent(sample.transform.invert(actual), sample.transform.invert(np.concatenate(forecasts)))


def backcast_error(fit: Fit) -> float:
    """The same for the first three years, backwards."""
    sample, period = fit.sample, fit.sample.span.frequency
    if len(sample.span) - _YEARS * period <= fit.shape.conditioned + fit.shape.ar.degree + fit.shape.ma.degree:
        return math.inf
    backcasts = np.concatenate([backcast(fit, period, years * period).mean for years in range(1, _YEARS + 1)])
    return _per_cent(sample.transform.invert(sample.values[: len(backcasts)]), sample.transform.invert(backcasts))


def _refitted(fit: Fit, span: Span, options: EstimateSpec) -> Fit:
    """Outliers that the shorter span can't show keep their estimates."""
    rows = fit.sample.frame.rows(span)

    def held(regressor: Regressor, coefficient: float) -> Regressor:
        values = regressor.values[rows]
        lag = span.frequency if regressor.effect is Effect.SO else 1
        unseen = np.array_equal(values[lag:], values[:-lag]) and regressor.variable != "const"
        return replace(regressor, fixed=coefficient) if unseen else regressor

    regressors = [held(*pair) for pair in zip(fit.regressors, fit.coefficients.tolist(), strict=True)]
    return estimate(replace(fit.sample, model_span=span), regressors, fit.restart, options)


def _per_cent(actual: Floats, forecasts: Floats) -> float:
    scale = actual if actual.min() > 0 else (1 + np.abs(actual).sum()) / len(actual)
    return float(100 * np.mean(np.abs(actual - forecasts) / scale))
