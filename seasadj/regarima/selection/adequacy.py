"""This module measures how well a model does: by its residuals, and by its forecasts of the last three years."""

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

_YEARS = 3  # over which forecasts and backcasts are judged


class ResidualCheck(NamedTuple):
    """A ResidualCheck holds the statistics of a model's residuals."""

    confidence: float  # with which Ljung–Box rejects white noise
    deviation: float
    mean_t: float  # the t value of their mean


def check_residuals(fit: Fit, lags: int | None = None) -> ResidualCheck:
    """Test the residuals for autocorrelation and for a mean, as Census's `mdlchk` does.

    By default Ljung–Box takes two years of lags for monthly data and else four, but six lags for 18 to 22 quarters and
    eight for yearly data.
    """
    count, frequency = fit.observations, fit.sample.span.frequency
    if lags is None:
        lags = 6 if frequency == 4 and 18 <= count <= 22 else {12: 24, 1: 8}.get(frequency, 4 * frequency)
    lags = lags if lags < count else count // 2
    statistic, mean, variance = ljung_box(fit.innovations, lags)
    freedom = lags - fit.arma_parameters
    confidence = 1 - chi2_sf(statistic, freedom) if freedom > 0 else 1.0
    return ResidualCheck(confidence, math.sqrt(fit.variance), mean / math.sqrt(variance / count or math.nan))


def forecast_error(fit: Fit, refit: EstimateSpec | None = None) -> float:
    """Return the mean absolute error, in per cent, of forecasts of each of the last three years from its start.

    With `refit`, each comes from a fit to the data before it. The error is infinite if the series is too short.
    The measure is that of Census's `amdfct`.
    """
    sample, span, year = fit.sample, fit.sample.model_span, fit.sample.span.year_length
    if fit.observations - _YEARS * year <= fit.shape.ar.degree + fit.shape.ma.degree:
        return math.inf
    forecasts = []
    for years in range(_YEARS, 0, -1):
        earlier = Span(span.start, span.end - years * year)
        model = fit if refit is None else _refitted(fit, earlier, refit)
        forecasts.append(forecast(model, year, sample.span.end - earlier.end).mean)
    actual = sample.values[sample.span.rows(span)][-_YEARS * year :]
    return _mean_per_cent_error(sample.transform.invert(actual), sample.transform.invert(np.concatenate(forecasts)))


def backcast_error(fit: Fit) -> float:
    """Return the mean absolute error, in per cent, of backcasts of each of the first three years from its end."""
    sample, year = fit.sample, fit.sample.span.year_length
    if len(sample.span) - _YEARS * year <= fit.shape.conditioned + fit.shape.ar.degree + fit.shape.ma.degree:
        return math.inf
    backcasts = np.concatenate([backcast(fit, year, years * year).mean for years in range(1, _YEARS + 1)])
    return _mean_per_cent_error(
        sample.transform.invert(sample.values[: len(backcasts)]), sample.transform.invert(backcasts)
    )


def _refitted(fit: Fit, span: Span, options: EstimateSpec) -> Fit:
    """Fit the model over a shorter span. Outliers that this span can't show keep their estimates."""
    rows = fit.sample.frame.rows(span)

    def held(regressor: Regressor, coefficient: float) -> Regressor:
        values = regressor.values[rows]
        lag = span.seasonal_period if regressor.effect is Effect.SO else 1
        unseen = np.array_equal(values[lag:], values[:-lag]) and regressor.variable != "const"
        return replace(regressor, fixed=coefficient) if unseen else regressor

    regressors = [held(*pair) for pair in zip(fit.regressors, fit.coefficients.tolist(), strict=True)]
    return estimate(replace(fit.sample, model_span=span), regressors, fit.restart, options)


def _mean_per_cent_error(actual: Floats, forecasts: Floats) -> float:
    """Return the mean absolute error in per cent of each value or, unless all are positive, of their mean size."""
    scale = actual if actual.min() > 0 else (1 + np.abs(actual).sum()) / len(actual)
    return float(100 * np.mean(np.abs(actual - forecasts) / scale))
