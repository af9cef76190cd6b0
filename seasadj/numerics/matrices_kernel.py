"""This module solves small symmetric systems, for which a call of LAPACK costs more than the arithmetic.

Matrices lie row by row, `stride` apart, and only their lower triangles are read.
"""

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.seasadj.numerics.lanes import LANES, Dispatched, LaneArray, Lanes, splat


def cholesky(
    matrix: cython.p_double, size: cython.Py_ssize_t, stride: cython.Py_ssize_t, floor: cython.double
) -> cython.Py_ssize_t:
    """Factor the matrix in place as L L'.

    Return the first row of whose diagonal the earlier rows leave a share under `floor`, or else `size`.
    """
    for i in range(size):
        row = matrix + i * stride
        solve_lower(matrix, i, stride, row)
        left = row[i]
        for j in range(i):
            left -= row[j] * row[j]
        if not left > floor * row[i]:
            return i
        row[i] = sqrt(left)
    return size


def solve_lower(
    factor: cython.p_double, size: cython.Py_ssize_t, stride: cython.Py_ssize_t, values: cython.p_double
) -> cython.void:
    """Solve L x = values in place, with the L of `cholesky`."""
    for i in range(size):
        total = values[i]
        for j in range(i):
            total -= factor[i * stride + j] * values[j]
        values[i] = total / factor[i * stride + i]


def solve_upper(
    factor: cython.p_double, size: cython.Py_ssize_t, stride: cython.Py_ssize_t, values: cython.p_double
) -> cython.void:
    """Solve L' x = values in place, with the L of `cholesky`."""
    for i in range(size - 1, -1, -1):
        values[i] = solved = values[i] / factor[i * stride + i]
        for j in range(i):
            values[j] -= factor[i * stride + j] * solved


def invert(
    factor: cython.p_double, size: cython.Py_ssize_t, stride: cython.Py_ssize_t, inverse: cython.p_double
) -> cython.void:
    """Write both triangles of the inverse of the matrix that `cholesky` factored, with its rows `size` apart."""
    for i in range(size):
        row = inverse + i * size
        for j in range(i, size):
            row[j] = i == j
        corner = factor + i * stride + i
        solve_lower(corner, size - i, stride, row + i)
        solve_upper(corner, size - i, stride, row + i)
        for j in range(i):
            row[j] = inverse[j * size + i]


def cross_products(
    groups: LaneArray,
    count: cython.Py_ssize_t,
    rows: cython.Py_ssize_t,
    step: cython.Py_ssize_t,
    products: cython.p_double,
) -> Dispatched:
    """Write X'X of `count` groups of columns that start `step` apart. Its rows are count × LANES apart."""
    sums = cython.declare(Lanes[LANES])
    for i in range(count):
        left = cython.cast(cython.p_double, groups + i * step)
        for j in range(i + 1):
            right = groups + j * step
            for lane in range(LANES):
                sums[lane] = splat(0.0)
            for t in range(rows):
                for lane in range(LANES):
                    sums[lane] += right[t] * left[t * LANES + lane]
            for lane in range(LANES):
                cython.cast(LaneArray, products)[(i * LANES + lane) * count + j] = sums[lane]


def factor_lanes(matrix: LaneArray, size: cython.Py_ssize_t, work: LaneArray) -> Dispatched:
    """Factor each lane's matrix in place as L D L', with D on the diagonal. This needs no root and no branch."""
    for j in range(size):
        reciprocal: Lanes = splat(1.0) / matrix[j * size + j]
        for i in range(j + 1, size):
            row = matrix + i * size
            work[i] = row[j]
            multiplier: Lanes = row[j] * reciprocal
            row[j] = multiplier
            for k in range(j + 1, i + 1):
                row[k] -= multiplier * work[k]


def factor_displaced(
    first: LaneArray, tail: LaneArray, size: cython.Py_ssize_t, factor: LaneArray, work: LaneArray
) -> Dispatched:
    """Factor as L D L' the G with the column `first` and G[i, j] = G[i − 1, j − 1] − tail[i] tail[j].

    This is Schur's algorithm, in size² steps: each column of L is the one before, moved down and downdated by two
    vectors. It overwrites `first` and `tail`.
    """
    pivot: Lanes = first[0]
    first_weight: Lanes = splat(1.0) / pivot
    tail_weight: Lanes = splat(1.0)
    factor[0] = pivot
    for i in range(1, size):
        work[i] = first[i] * first_weight
        factor[i * size] = work[i]
    for j in range(1, size):
        by_first: Lanes = first[j]
        by_tail: Lanes = tail[j]
        between: Lanes = pivot - first_weight * by_first * by_first
        first_weight /= between
        first_gain: Lanes = first_weight * by_first
        first_weight *= pivot
        pivot = between - tail_weight * by_tail * by_tail
        tail_weight /= pivot
        tail_gain: Lanes = tail_weight * by_tail
        tail_weight *= between
        factor[j * size + j] = pivot
        for i in range(j + 1, size):
            entry: Lanes = work[i - j]
            first[i] -= by_first * entry
            entry -= first_gain * first[i]
            tail[i] -= by_tail * entry
            entry -= tail_gain * tail[i]
            work[i - j] = entry
            factor[i * size + j] = entry


def solve_lower_lanes(
    factor: LaneArray, size: cython.Py_ssize_t, stride: cython.Py_ssize_t, values: LaneArray
) -> Dispatched:
    """Solve L x = values in place, with the L of `factor_lanes`."""
    for i in range(1, size):
        total: Lanes = values[i]
        for j in range(i):
            total -= factor[i * stride + j] * values[j]
        values[i] = total


def solve_upper_lanes(
    factor: LaneArray, size: cython.Py_ssize_t, stride: cython.Py_ssize_t, values: LaneArray
) -> Dispatched:
    """Solve L' x = values in place, with the L of `factor_lanes`."""
    for i in range(size - 1, 0, -1):
        solved: Lanes = values[i]
        for j in range(i):
            values[j] -= factor[i * stride + j] * solved
