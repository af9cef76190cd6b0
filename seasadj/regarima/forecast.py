"""Forecasts and backcasts of a fitted model, on the transformed scale."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seasadj.errors import SpecError
from seasadj.numerics.distributions import normal_quantile
from seasadj.regarima.fit import Fit, fixed_effect
from seasadj.regarima.likelihood.forecast_kernel import forecast_errors
from seasadj.regarima.likelihood.regression_kernel import Regression
from seasadj.series import Floats, Span


@dataclass(frozen=True, eq=False)
class Forecast:
    span: Span
    mean: Floats
    fit: Fit
    regressor_errors: Floats  # a row per estimated regressor: what its own forecast would miss
    psi: Floats  # by lead, so backwards in time for backcasts
    backwards: bool = False

    @cached_property
    def std_errors(self) -> Floats:
        """From the shocks to come and the error in the regression coefficients."""
        errors = self.regressor_errors
        from_coefficients = (errors * (self.fit.estimated_covariance @ errors)).sum(axis=0)
        deviations: Floats = np.sqrt(self.fit.variance * (self.psi * self.psi).cumsum() + from_coefficients)
        return deviations[::-1] if self.backwards else deviations

    def limits(self, probability: float) -> tuple[Floats, Floats]:
        reach = normal_quantile((1 + probability) / 2) * self.std_errors
        return self.mean - reach, self.mean + reach


def forecast(fit: Fit, leads: int, exclude: int = 0) -> Forecast:
    """From the start of the model span to the end of the span, less `exclude` periods."""
    sample = fit.sample
    known = Span(sample.model_span.start, sample.span.end + -exclude)
    if len(known) <= fit.shape.conditioned + fit.shape.ar.degree + fit.shape.ma.degree and exclude:
        cause = f"Too few observations are left to forecast from: {len(known)}"
        raise SpecError(cause, "Exclude fewer", option="forecast.exclude")
    first = known.start - sample.frame.start
    rows = slice(first, first + len(known) + leads)
    mean, errors, psi = _extend(fit, sample.values[sample.span.rows(known)], rows, leads)
    return Forecast(Span(known.end + 1, known.end + leads), mean, fit, errors, psi)


def backcast(fit: Fit, leads: int, exclude: int = 0) -> Forecast:
    """From the whole span, less its first `exclude` periods."""
    known = fit.sample.span.widened(before=-exclude)
    first = known.start - fit.sample.frame.start - leads
    rows = slice(first + leads + len(known) - 1, first - 1 if first else None, -1)
    mean, errors, psi = _extend(fit, fit.sample.values[exclude:][::-1], rows, leads)
    return Forecast(Span(known.start + -leads, known.start + -1), mean[::-1], fit, errors, psi, backwards=True)


def _extend(fit: Fit, known: Floats, rows: slice, leads: int) -> tuple[Floats, Floats, Floats]:
    """`rows` of the frame hold the known values and then the leads."""
    values = np.zeros(len(known) + leads)
    values[: len(known)] = known
    free = [i for i, regressor in enumerate(fit.regressors) if regressor.fixed is None]
    coefficients = fit.coefficients
    if len(free) < len(fit.regressors):
        values -= fixed_effect(fit.regressors)[rows]
        coefficients = coefficients[free]
    columns = [np.ascontiguousarray(fit.regressors[i].values[rows]) for i in free]
    # As in Census, the presample is weighted as it was over the model span.
    regression = Regression(fit.shape, values, columns, 0, len(fit.sample.model_span))
    errors = forecast_errors(regression, fit.arma, leads)
    return coefficients @ errors[:-2] - errors[-2], errors[:-2], errors[-1]
