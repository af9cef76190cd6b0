"""This module runs recursive filters."""

import cython
import numpy as np
from cython.cimports.seasadj.numerics.native import ConstVector, Matrix

from seasadj.timeseries import Floats


def divided(values: Floats, polynomial: ConstVector, known: cython.Py_ssize_t = 0) -> Floats:
    """Solve polynomial(B)·x = values for x, down the first axis. The polynomial starts with 1.

    The first `known` rows of `values` are those of x itself; before them x is zero.
    """
    result = np.array(values, dtype=np.float64, order="C")
    table: Matrix = result.reshape(len(result), -1)
    t: cython.Py_ssize_t
    lag: cython.Py_ssize_t
    column: cython.Py_ssize_t
    for t in range(known, table.shape[0]):
        for lag in range(1, min(t + 1, polynomial.shape[0])):
            weight: cython.double = polynomial[lag]
            if weight != 0:
                for column in range(table.shape[1]):
                    table[t, column] -= weight * table[t - lag, column]
    return result
