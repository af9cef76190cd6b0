"""This module makes the forecasts and backcasts of a fitted model, on the transformed scale."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from seasadj.errors import SpecError
from seasadj.regarima.fit import Fit
from seasadj.regarima.likelihood.forecast_kernel import forecast_errors
from seasadj.regarima.likelihood.regression_kernel import Regression, weighted_sum
from seasadj.support.lazy import cached_property
from seasadj.timeseries import Floats, Span

_AT_ONCE = 64  # regressors that are forecast together


class Prediction(Protocol):
    """A Prediction holds forecasts over `span`, on the transformed scale and less the prior factors."""

    @property
    def span(self) -> Span: ...
    @property
    def mean(self) -> Floats: ...
    @property
    def std_errors(self) -> Floats: ...


@dataclass(frozen=True, eq=False)
class Forecast:
    """A Forecast holds the forecasts or the backcasts of a fit over `span`."""

    span: Span
    mean: Floats
    fit: Fit
    psi: Floats  # by lead, so backwards in time for backcasts
    rows: slice  # of the frame: the known values and then the leads, in the forecast's direction

    @cached_property
    def std_errors(self) -> Floats:
        """Return the standard errors, which allow for the shocks to come and for the error in the coefficients."""
        fit = self.fit
        columns = [r.values[self.rows] for r in fit.regressors if r.fixed is None]
        variances = fit.variance * (self.psi * self.psi).cumsum()
        if columns:
            batches = (columns[first : first + _AT_ONCE] for first in range(0, len(columns), _AT_ONCE))
            errors = np.vstack([self._regressor_errors(batch) for batch in batches])
            variances += (errors * fit.covariance_times(errors)).sum(axis=0)
        deviations: Floats = np.sqrt(variances)
        return deviations[:: self.rows.step]

    def _regressor_errors(self, columns: list[Floats]) -> Floats:
        """Return a row for each column, with the errors that the ARIMA model makes in forecasting it."""
        *others, last = map(np.ascontiguousarray, columns)
        return _errors(self.fit, last, others, len(self.span))[:-1]


def forecast(fit: Fit, leads: int, exclude: int = 0) -> Forecast:
    """Forecast from the data between the start of the model span and the end of the span, less `exclude` periods."""
    sample = fit.sample
    known = Span(sample.model_span.start, sample.span.end - exclude)
    if len(known) <= fit.shape.conditioned + fit.shape.ar.degree + fit.shape.ma.degree and exclude:
        cause = f"Too few observations are left to forecast from: {len(known)}"
        raise SpecError(cause, "Exclude fewer", option="forecast.exclude")
    first = known.start - sample.frame.start
    rows = slice(first, first + len(known) + leads)
    mean, psi = _extend(fit, sample.values[sample.span.rows(known)], rows, leads)
    return Forecast(Span(known.end + 1, known.end + leads), mean, fit, psi, rows)


def backcast(fit: Fit, leads: int, exclude: int = 0) -> Forecast:
    """Backcast from the data of the whole span, less its first `exclude` periods."""
    known = fit.sample.span.widened(before=-exclude)
    first = known.start - fit.sample.frame.start - leads
    rows = slice(first + leads + len(known) - 1, first - 1 if first else None, -1)
    mean, psi = _extend(fit, fit.sample.values[exclude:][::-1], rows, leads)
    return Forecast(Span(known.start - leads, known.start - 1), mean[::-1], fit, psi, rows)


def _extend(fit: Fit, known: Floats, rows: slice, leads: int) -> tuple[Floats, Floats]:
    """Return the forecasts and the ψ weights. With zeros for the leads, a forecast is minus its own error."""
    values = np.zeros(len(known) + leads)
    values[: len(known)] = known
    if fit.regressors:
        effects = weighted_sum([r.values for r in fit.regressors], fit.coefficients.tolist(), len(fit.sample.frame))
        values -= effects[rows]
    errors, psi = _errors(fit, values, [], leads)
    return -errors, psi


def _errors(fit: Fit, values: Floats, columns: list[Floats], leads: int) -> Floats:
    # As in Census, the presample is weighted as it was over the model span.
    return forecast_errors(Regression(fit.shape, values, columns, 0, len(fit.sample.model_span)), fit.arma, leads)
