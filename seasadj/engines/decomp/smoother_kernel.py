"""This module runs the Kalman filter and the fixed-interval smoother, for an irregular of variance 1."""

import cython
import numpy as np
from cython.cimports.libc.math import isnan
from cython.cimports.seasadj.numerics.native import ConstMatrix, ConstVector, Indices, Matrix, Vector

from seasadj.timeseries import Floats


@cython.cfunc
@cython.exceptval(check=False)
def _dot(left: cython.p_double, right: cython.p_double, size: cython.Py_ssize_t) -> cython.double:
    total: cython.double = 0.0
    for i in range(size):
        total += left[i] * right[i]
    return total


@cython.final
@cython.cclass
class _SparseTransition:
    """A _SparseTransition holds the entries of a transition matrix F that are not zero."""

    rows: Indices
    columns: Indices
    entries: Vector
    work: Matrix

    def __init__(self, matrix: Floats) -> None:
        rows, columns = matrix.nonzero()
        self.rows, self.columns, self.entries = rows.copy(), columns.copy(), matrix[rows, columns]
        self.work = np.empty((len(matrix), len(matrix) + 1))

    @cython.cfunc
    def move(self, moments: Matrix) -> cython.void:
        """Replace a symmetric P, which has a vector a in a last row, by F P F' and F a."""
        work, size = self.work, moments.shape[1]
        work[:, :] = 0.0
        for k in range(self.entries.shape[0]):
            row, column, entry = self.rows[k], self.columns[k], self.entries[k]
            for j in range(size + 1):
                work[row, j] += entry * moments[j, column]
        moments[:, :] = 0.0
        for k in range(self.entries.shape[0]):
            row, column, entry = self.rows[k], self.columns[k], self.entries[k]
            for j in range(size):
                moments[row, j] += entry * work[j, column]
        for i in range(size):
            moments[size, i] = work[i, size]
            for j in range(i):
                moments[j, i] = moments[i, j]


def smooth(
    values: ConstVector,
    loadings: Matrix,
    transition: Floats,
    noises: ConstVector,
    prior: tuple[Floats, Floats],
    readings: Floats,
) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """Estimate the `readings`, which at each date are weighted sums of the state, a row each.

    `values[t]` is `loadings[t]` times the state plus the irregular, or NaN. Return the readings filtered, the readings
    smoothed and their variances, and then the last state and its covariance.
    """
    length: cython.Py_ssize_t = values.shape[0]
    size: cython.Py_ssize_t = loadings.shape[1]
    count: cython.Py_ssize_t = readings.shape[1]
    weights: ConstMatrix = readings.reshape(length * count, size)
    last = np.vstack([prior[1], prior[0]])
    estimates = np.zeros((3, length * count))
    moments: Matrix = last
    results: Matrix = estimates
    gains: Matrix = np.zeros((length, size + 2))  # then the innovation over its variance, and 1 over that variance
    spreads: Matrix = np.zeros((length * count, size))  # the covariances of a filtered reading with the state
    work: Vector = np.empty(size + 1)

    step = _SparseTransition(transition)
    for t in range(length):
        step.move(moments)
        for i in range(size):
            moments[i, i] += noises[i]
        if not isnan(values[t]):
            for i in range(size + 1):
                work[i] = _dot(cython.address(moments[i, 0]), cython.address(loadings[t, 0]), size)
            work[size] -= values[t]
            precision = 1 / (1 + _dot(cython.address(work[0]), cython.address(loadings[t, 0]), size))
            for i in range(size + 1):
                gains[t, i] = gain = work[i] * precision
                for j in range(size):
                    moments[i, j] -= gain * work[j]
            gains[t, size], gains[t, size + 1] = -gains[t, size], precision
        for row in range(t * count, (t + 1) * count):
            for i in range(size):
                if weights[row, i] != 0:
                    results[0, row] += weights[row, i] * moments[size, i]
                    for j in range(size):
                        spreads[row, j] += weights[row, i] * moments[i, j]

    # What the later values say of the state: Durbin and Koopman's N, with r in the last row.
    moments = np.zeros((size + 1, size))
    step = _SparseTransition(transition.T)
    for t in range(length - 1, -1, -1):
        for row in range(t * count, (t + 1) * count):
            spread = cython.address(spreads[row, 0])
            results[1, row] = results[0, row] + _dot(spread, cython.address(moments[size, 0]), size)
            for i in range(size):
                results[2, row] += spread[i] * (weights[row, i] - _dot(spread, cython.address(moments[i, 0]), size))
        for i in range(size + 1):
            work[i] = _dot(cython.address(moments[i, 0]), cython.address(gains[t, 0]), size)
        both = gains[t, size + 1] + _dot(cython.address(work[0]), cython.address(gains[t, 0]), size)
        for i in range(size):
            moments[size, i] += loadings[t, i] * (gains[t, size] - work[size])
            for j in range(size):
                moments[i, j] += loadings[t, i] * (both * loadings[t, j] - work[j]) - work[i] * loadings[t, j]
        step.move(moments)
    filtered, smoothed, variances = estimates.reshape(3, length, count).transpose(0, 2, 1).copy()
    return filtered, smoothed, variances, last[size], last[:size]
