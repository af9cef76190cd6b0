"""This module finds the parameters of the extended airline model at which its likelihood is highest."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import fmin_l_bfgs_b

from seasadj.regarima.fractional.likelihood import FractionalFit
from seasadj.regarima.fractional.sample import FractionalSample
from seasadj.spec.limits import LARGEST_THETA
from seasadj.spec.values import Coefficient
from seasadj.timeseries import Floats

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


def estimate(
    sample: FractionalSample, columns: Floats, given: Sequence[Coefficient | None] = (), start: Floats | None = None
) -> Estimate:
    """Maximise the likelihood, with the coefficients of `columns` by generalised least squares.

    `given` has starting or fixed values of θ. `start`, from an earlier estimate, overrules the starting ones.
    """
    given = given or [None] * len(sample.model.lags)
    first = np.array([entry.value if entry else _START for entry in given]) if start is None else start
    free = np.array([not (entry and entry.fixed) for entry in given])
    if not free.any():
        return Estimate(FractionalFit(sample, first, columns))
    # A point is scale·arcsin θ, in which the information on each parameter is about 1 wherever it lies.
    scale = math.sqrt(sample.count)
    bound = scale * math.asin(LARGEST_THETA)

    def theta_at(point: Floats) -> Floats:
        theta = first.copy()
        theta[free] = np.sin(point / scale).clip(-LARGEST_THETA, LARGEST_THETA)
        return theta

    @lru_cache(maxsize=1)
    def fit_at(*point: float) -> FractionalFit:
        return FractionalFit(sample, theta_at(np.array(point)), columns)

    def loss(point: Floats) -> tuple[float, Floats]:
        fit, steps = fit_at(*point), np.where(point > 0, -_STEP, _STEP)
        # The coefficients are at their best, so holding them leaves the slope as it is.
        nearby = (FractionalFit(sample, theta_at(p), columns[:, :0], fit.effects) for p in point + np.diag(steps))
        return -fit.loglik, (fit.loglik - np.array([near.loglik for near in nearby])) / steps

    point = scale * np.arcsin(first[free])
    point, _, outcome = fmin_l_bfgs_b(
        loss, point, bounds=[(-bound, bound)] * len(point), factr=1.0, pgtol=_TOLERANCE, maxiter=_MAX_ITERATIONS
    )
    slope = np.abs(np.clip(point - outcome["grad"], -bound, bound) - point).max()
    return Estimate(fit_at(*point), bool(slope < _FLAT))
