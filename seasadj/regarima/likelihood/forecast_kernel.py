"""This module forecasts the columns of a regression under an ARIMA model."""

from collections.abc import Sequence

import cython
import numpy as np
from cython.cimports.seasadj.numerics.lanes import LANES, splat
from cython.cimports.seasadj.numerics.native import Matrix
from cython.cimports.seasadj.regarima.likelihood.polynomial_kernel import clear
from cython.cimports.seasadj.regarima.likelihood.regression_kernel import Regression

from seasadj.timeseries import Floats


def forecast_errors(regression: Regression, parameters: Sequence[float], leads: cython.Py_ssize_t) -> Floats:
    """Return by how much the last `leads` values of each column exceed their forecasts from the values before.

    There is a row for each column, then one for the series, and last one of the ψ weights.
    """
    whitener = regression.whitener
    ar, ma, rows = whitener.ar, whitener.ma, regression.given - regression.lost - leads
    regression.assume_given(parameters)
    errors = np.empty((regression.columns + 2, leads))
    table: Matrix = errors
    shocks, ahead = whitener.series(rows + ma.degree + leads), whitener.series(leads)
    by_lane = cython.cast(cython.p_double, ahead)
    for group in range(regression.groups):
        values = regression.differenced + group * regression.step
        whitener.whiten(values, rows, shocks)
        future = shocks + whitener.count + rows - whitener.rows
        clear(future, leads)
        ma.apply(future, ahead, leads, 1)
        for lag in range(1, ar.degree + 1):
            ahead[-lag] = values[rows - lag]
        ar.divide(ahead, ahead, leads, 1)
        for column in range(group * LANES, min((group + 1) * LANES, regression.columns + 1)):
            for t in range(leads):
                index = t * LANES + column % LANES
                table[column, t] = cython.cast(cython.p_double, values + rows)[index] - by_lane[index]
    for t in range(-ar.degree, leads):
        ahead[t] = ma.dense[t] if 0 <= t <= ma.degree else splat(0.0)
    ar.divide(ahead, ahead, leads, 1)
    for t in range(leads):
        table[regression.columns + 1, t] = by_lane[t * LANES]
    for column in range(regression.columns + 2):
        for t in range(leads):
            for lag in range(1, min(t, regression.lost) + 1):
                table[column, t] -= regression.differencing[lag] * table[column, t - lag]
    return errors
