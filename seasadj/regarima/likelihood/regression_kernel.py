"""This module does generalised least squares under an ARIMA model. Each column is filtered in a lane of its own."""

from collections.abc import Sequence
from typing import Any

import cython
import numpy as np
from cython.cimports.cpython.buffer import (
    Py_buffer,
    PyBUF_C_CONTIGUOUS,
    PyBUF_FORMAT,
    PyBuffer_Release,
    PyObject_GetBuffer,
)
from cython.cimports.seasadj.numerics.lanes import LANES, Dispatched, LaneArray, Lanes, splat
from cython.cimports.seasadj.numerics.matrices_kernel import cholesky, cross_products, solve_lower, solve_upper
from cython.cimports.seasadj.regarima.likelihood.polynomial_kernel import clear
from cython.cimports.seasadj.regarima.likelihood.whitening_kernel import Whitener

from seasadj.regarima.likelihood.shape import Shape
from seasadj.timeseries import Floats

# A column is collinear when the earlier ones leave less than this share of its sum of squares.
COLLINEAR = cython.declare(cython.double, 1e-12)
ROUNDING = cython.declare(cython.double, 1e-13)


@cython.cfunc
@cython.exceptval(check=False)
def _clear_rounding(column: cython.p_double, count: cython.Py_ssize_t, limit: cython.double) -> cython.void:
    """Zero a column that is all rounding error, as a fixed seasonal pattern is after a seasonal difference."""
    for t in range(count):
        if limit == 0 or abs(column[t * LANES]) > limit:
            return
    for t in range(count):
        column[t * LANES] = 0.0


def values_of(array: Floats, count: cython.Py_ssize_t) -> cython.p_double:
    """Return a pointer to the array's values, of which it must have `count`. It is valid while the array lives.

    A typed memoryview of each column would cost more than the column's fit.
    """
    view = cython.declare(Py_buffer)
    PyObject_GetBuffer(array, cython.address(view), PyBUF_C_CONTIGUOUS | PyBUF_FORMAT)
    usable = view.format[0] == ord("d") and view.len >= count * view.itemsize
    start = cython.cast(cython.p_double, view.buf)
    PyBuffer_Release(cython.address(view))
    if not usable:
        raise ValueError(f"{count} float64 values are needed")
    return start


def weighted_sum(columns: Sequence[Floats | None], weights: Sequence[Any], count: cython.Py_ssize_t) -> Floats:
    """Return the sum of the columns that are not None, each times its weight."""
    total = np.zeros(count)
    sums = values_of(total, count)
    for index, column in enumerate(columns):
        if column is not None:
            values = values_of(column, count)
            weight: cython.double = weights[index]
            for t in range(count):
                sums[t] += weight * values[t]
    return total


class Regression:
    """A Regression holds `values` and the rows of `columns` from `first` on, all differenced.

    The series is kept as the last column. The model is fitted on `length` rows, of which differencing takes `lost`; a
    forecast may be given more or fewer.
    """

    def __init__(
        self,
        shape: Shape,
        values: Floats,
        columns: Sequence[Floats],
        first: cython.Py_ssize_t,
        length: cython.Py_ssize_t,
    ) -> None:
        differencing: tuple[Any, ...] = shape.differencing
        self.given = given = len(values)
        self.length, self.lost, self.columns = length, len(differencing) - 1, len(columns)
        self.whitener = whitener = Whitener(shape, length - self.lost, given)
        arena = whitener.arena
        self.parameters = whitener.ar.parameters + whitener.ma.parameters
        self.groups = self.columns // LANES + 1
        self.stride = self.groups * LANES
        self.step = max(given, length) + whitener.ma.degree + 2 * whitener.padding
        self.differenced = whitener.series(self.groups * self.step)
        self.whitened = whitener.series(self.groups * self.step)
        self.trial, self.weights = arena.lanes(self.parameters), arena.lanes(self.groups)
        self.products = arena.doubles(self.stride * self.stride)
        self.coefficients, self.differencing = arena.doubles(self.stride), arena.doubles(self.lost + 1)
        for lag in range(self.lost + 1):
            self.differencing[lag] = differencing[lag]
        clear(self.differenced + (self.groups - 1) * self.step, given)
        for index in range(self.columns):
            self.load(values_of(columns[index], first + given) + first, index, given)
        self.load(values_of(values, given), self.columns, given)
        for group in range(self.groups):
            self.difference(self.differenced + group * self.step, given)
        for index in range(self.columns):
            column = cython.cast(cython.p_double, self.differenced + index // LANES * self.step) + index % LANES
            _clear_rounding(column, min(given, length) - self.lost, ROUNDING * self.coefficients[index])

    def load(self, column: cython.p_double, index: cython.Py_ssize_t, count: cython.Py_ssize_t) -> cython.void:
        """Copy a column into its lane."""
        target = cython.cast(cython.p_double, self.differenced + index // LANES * self.step) + index % LANES
        for t in range(count):
            target[t * LANES] = column[t]
        self.coefficients[index] = 0.0  # until `solve`, the size of the column's start
        for t in range(min(count, self.lost + 1)):
            self.coefficients[index] += abs(target[t * LANES])

    def difference(self, values: LaneArray, count: cython.Py_ssize_t) -> Dispatched:
        """Difference the values in place. The result starts where the values did."""
        lost, work = self.lost, self.whitener.work
        for t in range(count - lost):
            work[t] = values[t + lost]
        for lag in range(1, lost + 1):
            weight = self.differencing[lag]
            if weight != 0:
                for t in range(count - lost):
                    work[t] += values[t + lost - lag] * weight
        for t in range(count - lost):
            values[t] = work[t]

    def assume(self, parameters: cython.p_double) -> Dispatched:
        """Take these ARMA coefficients for the calls of `solve` that follow."""
        for k in range(self.parameters):
            self.trial[k] = splat(parameters[k])
        self.whitener.prepare(self.trial)

    def assume_given(self, parameters: Sequence[float]) -> cython.void:
        """Do as `assume` does, with coefficients from Python."""
        point = self.whitener.arena.doubles(self.parameters)
        for k in range(self.parameters):
            point[k] = parameters[k]
        self.assume(point)

    def solve(self) -> cython.Py_ssize_t:
        """Estimate the coefficients under the assumed model. Return the first collinear column, or `columns`."""
        whitener, size, stride = self.whitener, self.columns, self.stride
        for group in range(self.groups):
            offset = group * self.step
            whitener.whiten(self.differenced + offset, whitener.rows, self.whitened + offset)
        cross_products(self.whitened, self.groups, whitener.count, self.step, self.products)
        independent = cholesky(self.products, size, stride, COLLINEAR)
        if independent == size:
            for j in range(size):
                self.coefficients[j] = self.products[size * stride + j]
            solve_lower(self.products, size, stride, self.coefficients)
            solve_upper(self.products, size, stride, self.coefficients)
        return independent

    def errors(self, target: LaneArray) -> Dispatched:
        """Write the differenced series less its regression effects to every lane of `target`."""
        weights = cython.cast(cython.p_double, self.weights)
        for j in range(self.stride):
            weights[j] = -self.coefficients[j] if j < self.columns else j == self.columns
        rows, step, differenced = self.whitener.rows, self.step, self.differenced
        clear(target, rows)
        for group in range(self.groups):
            weight: Lanes = self.weights[group]
            for t in range(rows):
                target[t] += weight * differenced[group * step + t]
        for t in range(rows):
            total: cython.double = 0.0
            for lane in range(LANES):
                total += cython.cast(cython.p_double, target + t)[lane]
            target[t] = splat(total)
