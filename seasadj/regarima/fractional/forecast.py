"""This module forecasts a series under the extended airline model."""

import numpy as np

from seasadj.numerics.recursion_kernel import divided
from seasadj.regarima.fractional.filters_kernel import filtered
from seasadj.regarima.fractional.likelihood import FractionalFit
from seasadj.regarima.fractional.model import DIFFERENCE, product, seasonal_sum
from seasadj.timeseries import Floats


def forecast_means(fit: FractionalFit, columns: Floats) -> Floats:
    """Return the expected values at the dates after the sample, at which the regressors have the rows of `columns`."""
    return _continued(fit, fit.linearized, fit.residuals, len(columns)) + columns @ fit.coefficients


def forecast_std_errors(fit: FractionalFit, columns: Floats) -> Floats:
    """Return their standard errors, which allow for the shocks to come and for all that is estimated but θ."""
    sample, leads = fit.sample, len(columns)
    numerator, denominator = sample.model.ar
    variances = (filtered(np.eye(1, leads)[0], [*denominator, *fit.ma], numerator) ** 2).cumsum()
    for shocks, gaps, coefficients in fit.uncertainty():
        past = fit.columns @ coefficients
        past[sample.gaps] += gaps
        variances += ((columns @ coefficients - _continued(fit, past, shocks, leads)) ** 2).sum(axis=1)
    std_errors: Floats = np.sqrt(fit.variance * variances)
    return std_errors


def _continued(fit: FractionalFit, values: Floats, shocks: Floats, leads: int) -> Floats:
    """Carry on a series that has had these shocks, with no more of them."""
    model = fit.sample.model
    recent = model.degree
    moving = filtered(np.concatenate([shocks[-recent:], np.zeros((leads, *shocks.shape[1:]))]), fit.ma)
    moving[:recent] = values[-recent:]
    ar = product([*map(seasonal_sum, model.periods), *[DIFFERENCE] * model.differences])
    return divided(moving, ar, recent)[recent:]
