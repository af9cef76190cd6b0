"""This module factors covariance matrices that are banded, and whose rows repeat each year, as L·D·L′."""

import cython
import numpy as np
from cython.cimports.libc.math import log
from cython.cimports.seasadj.numerics.native import ConstMatrix, ConstVector, Matrix, Vector

from seasadj.timeseries import Floats


@cython.cfunc
@cython.exceptval(check=False)
def _eliminate(band: ConstMatrix, values: ConstVector, factor: Matrix, errors: Vector) -> cython.void:
    """Put D in the first column of `factor` and D·L′ in the others, and L⁻¹·values in `errors`."""
    t: cython.Py_ssize_t
    lag: cython.Py_ssize_t
    k: cython.Py_ssize_t
    width: cython.Py_ssize_t = band.shape[1]
    for t in range(values.shape[0]):
        row: cython.p_double = cython.address(factor[t, 0])
        season: cython.Py_ssize_t = t % band.shape[0]
        for k in range(width):
            row[k] = band[season, k]
        error: cython.double = values[t]
        for lag in range(1, min(t + 1, width)):
            above: cython.p_double = cython.address(factor[t - lag, lag])
            ratio: cython.double = above[0] / factor[t - lag, 0]
            error -= ratio * errors[t - lag]
            for k in range(width - lag):
                row[k] -= ratio * above[k]
        errors[t] = error


def likelihood_terms(bands: Floats, values: ConstVector) -> tuple[Floats, Floats]:
    """Return log |Σ| and values′·Σ⁻¹·values for each Σ. `bands[m, t % seasons, lag]` is Σ[t, t + lag] of model m."""
    factor: Matrix = np.empty((values.shape[0], bands.shape[2]))
    errors: Vector = np.empty(values.shape[0])
    log_determinants, squares = np.empty(len(bands)), np.empty(len(bands))
    t: cython.Py_ssize_t
    for model, band in enumerate(bands):
        _eliminate(band, values, factor, errors)
        log_determinant: cython.double = 0.0
        total: cython.double = 0.0
        for t in range(values.shape[0]):
            log_determinant += log(factor[t, 0])
            total += errors[t] * errors[t] / factor[t, 0]
        log_determinants[model], squares[model] = log_determinant, total
    return log_determinants, squares


def solve(band: ConstMatrix, values: ConstVector) -> Floats:
    """Return Σ⁻¹·values, where `band[t % seasons, lag]` is Σ[t, t + lag]."""
    count: cython.Py_ssize_t = values.shape[0]
    factor: Matrix = np.empty((count, band.shape[1]))
    result = np.empty(count)
    solution: Vector = result
    _eliminate(band, values, factor, solution)
    t: cython.Py_ssize_t
    lag: cython.Py_ssize_t
    for t in range(count - 1, -1, -1):
        for lag in range(1, min(count - t, band.shape[1])):
            solution[t] -= factor[t, lag] * solution[t + lag]
        solution[t] /= factor[t, 0]
    return result
