"""This module filters the columns of a table by long lag polynomials, at a cost that grows with their nonzero terms."""

from collections.abc import Sequence

import cython
import numpy as np
from cython.cimports.seasadj.numerics.lanes import Dispatched
from cython.cimports.seasadj.numerics.native import ConstMatrix, ConstVector, Indices, Matrix

from seasadj.timeseries import Floats


def filtered(
    values: Floats, times: Sequence[Floats] = (), over: Sequence[Floats] = (), backward: cython.bint = False
) -> Floats:
    """Multiply by the polynomials `times` and divide by those `over`, down the first axis. Each starts with 1.

    The values before the first row are zero. `backward` runs from the last row, which is the transposed filter.
    """
    result = np.array(values, dtype=np.float64, order="C")
    if not result.size:
        return result
    table: Matrix = result.reshape(len(result), -1)
    for polynomial in times:
        _filter(table, polynomial, polynomial.nonzero()[0][1:].copy(), False, backward)
    for polynomial in over:
        _filter(table, -polynomial, polynomial.nonzero()[0][1:].copy(), True, backward)
    return result


@cython.cfunc
def _filter(
    table: Matrix, weights: ConstVector, lags: Indices, recursive: cython.bint, backward: cython.bint
) -> cython.void:
    """Add to each row its lags times their weights: the lags as they become if `recursive`, or else as they were."""
    length, width = table.shape[0], table.shape[1]
    if lags.shape[0]:
        _add_lags(
            cython.address(table[length - 1 if backward else 0, 0]),
            -width if backward else width,
            length,
            weights,
            lags,
            recursive,
        )


@cython.cfunc
@cython.exceptval(check=False)
def _add_lags(
    first: cython.p_double,
    stride: cython.Py_ssize_t,
    length: cython.Py_ssize_t,
    weights: ConstVector,
    lags: Indices,
    recursive: cython.bint,
) -> Dispatched:
    width: cython.Py_ssize_t = abs(stride)
    for step in range(length):
        t: cython.Py_ssize_t = step if recursive else length - 1 - step
        row = first + t * stride
        for k in range(lags.shape[0]):
            if lags[k] > t:
                break
            earlier, weight = row - lags[k] * stride, weights[lags[k]]
            for column in range(width):
                row[column] += weight * earlier[column]


def shifted_products(weights: ConstVector, first_row: ConstVector) -> Floats:
    """Return the cross products of `weights` shifted down by 0, 1, … rows and cut at their end, given the first row."""
    size, last = first_row.shape[0], weights.shape[0] - 1
    result = np.empty((size, size))
    products: Matrix = result
    for j in range(size):
        products[0, j] = products[j, 0] = first_row[j]
    for i in range(1, size):
        for j in range(1, size):
            products[i, j] = products[i - 1, j - 1] - weights[last - i + 1] * weights[last - j + 1]
    return result


def sparse_product(left: ConstMatrix, right: ConstMatrix) -> Floats:
    """Return the product of two matrices, of which the left is mostly zero."""
    result = np.zeros((left.shape[0], right.shape[1]))
    product: Matrix = result
    for i in range(left.shape[0]):
        for k in range(left.shape[1]):
            weight: cython.double = left[i, k]
            if weight != 0:
                for j in range(right.shape[1]):
                    product[i, j] += weight * right[k, j]
    return result
