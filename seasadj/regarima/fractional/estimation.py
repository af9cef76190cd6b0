"""This module finds the parameters of the extended airline model at which its likelihood is highest."""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import fmin_l_bfgs_b

from seasadj.regarima.fractional.likelihood import FractionalFit
from seasadj.regarima.fractional.sample import FractionalSample
from seasadj.timeseries import Floats

LARGEST_THETA = 0.99  # as in JDemetra+
_START = 0.8
# These two are in standard errors of a parameter.
_STEP = 1e-4  # of the numerical gradient
_TOLERANCE = 2e-3
_MAX_ITERATIONS = 100
_FLAT = 0.1  # a slope at which a search that can go no further has lost nothing that matters


class Estimate(NamedTuple):
    """An Estimate holds the fit at the parameters where the search ended."""

    fit: FractionalFit
    converged: bool = True


def estimate(sample: FractionalSample, columns: Floats, start: Floats | None = None) -> Estimate:
    """Maximise the likelihood, with the coefficients of `columns` by generalised least squares."""
    # In these coordinates, the information on each parameter is about 1 wherever it lies.
    scale = math.sqrt(sample.count)
    bound, no_columns = scale * math.asin(LARGEST_THETA), columns[:, :0]
    latest: dict[bytes, FractionalFit] = {}

    def fit_at(point: Floats) -> FractionalFit:
        if point.tobytes() not in latest:
            latest.clear()
            latest[point.tobytes()] = FractionalFit(sample, np.sin(point / scale), columns)
        return latest[point.tobytes()]

    def loss(point: Floats) -> tuple[float, Floats]:
        fit = fit_at(point)
        # The coefficients are at their best, so holding them leaves the slope as it is.
        effects, nearby = columns @ fit.coefficients, np.sin((point + _STEP * np.eye(len(point))) / scale)
        logliks = np.array([FractionalFit(sample, theta, no_columns, effects).loglik for theta in nearby])
        return -fit.loglik, (fit.loglik - logliks) / _STEP

    first = scale * np.arcsin(np.full(len(sample.model.lags), _START) if start is None else start)
    point, _, outcome = fmin_l_bfgs_b(
        loss, first, bounds=[(-bound, bound)] * len(first), factr=1.0, pgtol=_TOLERANCE, maxiter=_MAX_ITERATIONS
    )
    slope = np.abs(np.clip(point - outcome["grad"], -bound, bound) - point).max()
    return Estimate(fit_at(point), bool(slope < _FLAT))
