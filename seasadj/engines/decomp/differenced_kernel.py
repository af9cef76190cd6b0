"""This module computes the two-pass likelihood of a series without gaps, some ten times faster than the Kalman filter.

The recursions of all the blocks together turn the series into a moving average, and its first values take up the flat
prior. The forward pass starts from the backward pass's covariance, so the two are one filter over the reversed series
followed by the series, in which only the mean is set anew at the turn. Schur's algorithm gives that filter's gains, in
a time that is linear in the size of the state. Each lane runs its own parameters.
"""

from collections.abc import Sequence
from functools import reduce

import cython
import numpy as np
from cython.cimports.libc.math import M_PI, log
from cython.cimports.seasadj.numerics.lanes import LANES, Dispatched, LaneArray, Lanes, splat
from cython.cimports.seasadj.numerics.memory_kernel import Arena
from cython.cimports.seasadj.numerics.native import ConstMatrix, Matrix

from seasadj.timeseries import Floats

# So many innovation variances are multiplied before a log is taken.
RUN = cython.declare(cython.Py_ssize_t, 16)


class DifferencedLikelihood:
    """A DifferencedLikelihood evaluates the same points as a `Likelihood`.

    `table` has a column for each regressor, and the series last. If `order` is not 0, block 1 is the AR.
    """

    def __init__(self, table: Floats, recursions: Sequence[Floats], order: cython.Py_ssize_t) -> None:
        self.count, self.columns, self.blocks, self.order = len(table), table.shape[1], len(recursions), order
        self.filters = filters = _noise_filters(recursions, order)
        self.degree = filters.shape[1] - 1
        self.size = size = self.degree + order
        self.first_rows = np.ascontiguousarray(table[:size])
        both_ways = np.vstack([table[::-1], table]).T
        self.differences = np.column_stack([np.convolve(column, filters[self.blocks], "valid") for column in both_ways])
        self.arena = arena = Arena()
        self.noises, self.ar = arena.lanes(self.blocks + 1), arena.lanes(order + 1)
        self.polynomial = arena.lanes(size + 1)
        # Schur's two generators. The first holds an innovation's covariances with its own and the later differences.
        self.covariances, self.reflected = arena.lanes(size + 1), arena.lanes(size + 1)
        self.predictions = arena.lanes(self.columns * (size + 1))  # of each column's next differences
        self.innovations = arena.lanes(self.columns)
        self.products, self.triangle = arena.lanes(self.columns**2), arena.lanes(self.columns**2)
        self.solution, self.system = arena.lanes(self.columns + order), arena.lanes(2 * (order + 1) * (order + 1))
        self.forecasts, self.path, self.cycle = arena.lanes(2 * size), arena.lanes(2 * size), arena.lanes(2 * size)
        self.determinant, self.log_determinants = arena.lanes(1), arena.doubles(LANES)

    def evaluate(self, points: ConstMatrix) -> Floats:
        """Return a row for each point, with the log likelihood and the variance of the irregular."""
        results = np.empty((points.shape[0], 2))
        rows: Matrix = results
        turn, last = self.count - self.degree, self.columns * self.columns - 1
        for group in range((points.shape[0] + LANES - 1) // LANES):
            first = group * LANES
            self._assume(points, first)
            self._start()
            self._filter(self.order, turn)
            # Only the forward pass counts, so what the backward pass has summed is taken off.
            self.determinant[0] = splat(1.0)
            for lane in range(LANES):
                self.log_determinants[lane] = 0.0
            self._regress(True)
            self.products[last] -= self.triangle[last]
            self._turn_round()
            self._filter(turn, turn + self.count)
            self._regress(False)
            for lane in range(min(LANES, points.shape[0] - first)):
                variance = cython.cast(cython.p_double, self.triangle + last)[lane] / self.count
                rows[first + lane, 0] = -(self.count * (log(2 * M_PI * variance) + 1) + self.log_determinants[lane]) / 2
                rows[first + lane, 1] = variance
        return results

    def _assume(self, points: ConstMatrix, first: cython.Py_ssize_t) -> cython.void:
        """Give each lane one of the points from `first` on. `ar` is the polynomial, with its leading 1."""
        ar, work = self.ar, self.polynomial
        ar[0] = self.noises[self.blocks] = splat(1.0)
        for lane in range(LANES):
            row = min(first + lane, points.shape[0] - 1)
            for block in range(self.blocks):
                cython.cast(cython.p_double, self.noises + block)[lane] = points[row, block]
            for lag in range(self.order):
                cython.cast(cython.p_double, ar + lag + 1)[lane] = -points[row, self.blocks + lag]
        for lag in range(1, self.order + 1):  # Levinson's recursion
            for i in range(1, lag):
                work[i] = ar[i] + ar[lag] * ar[lag - i]
            for i in range(1, lag):
                ar[i] = work[i]

    def _start(self) -> Dispatched:
        """Start from the moving average's autocovariances. The irregular comes last, and leaves its `polynomial`."""
        for lag in range(self.size + 1):
            self.covariances[lag] = self.reflected[lag] = splat(0.0)
        for noise in range(self.blocks + 1):
            self._with_ar(noise, noise != 1)
            for lag in range(self.size + 1):
                total: Lanes = splat(0.0)
                for i in range(lag, self.size + 1):
                    total += self.polynomial[i] * self.polynomial[i - lag]
                self.covariances[lag] += self.noises[noise] * total
        for lag in range(self.size):
            self.reflected[lag] = self.covariances[lag + 1]
        for i in range(self.columns * (self.size + 1)):
            self.predictions[i] = splat(0.0)
        for i in range(self.columns * self.columns):
            self.products[i] = splat(0.0)

    def _with_ar(self, row: cython.Py_ssize_t, multiply: cython.bint) -> Dispatched:
        """Set `polynomial` to a row of `filters`, times the AR's if that is asked for."""
        for i in range(self.size + 1):
            self.polynomial[i] = splat(0.0)
        for lag in range(self.order + 1 if multiply else 1):
            for i in range(self.degree + 1):
                self.polynomial[lag + i] += self.ar[lag] * splat(self.filters[row, i])

    def _filter(self, start: cython.Py_ssize_t, stop: cython.Py_ssize_t) -> Dispatched:
        """Filter these rows of the differences, and sum the products of the innovations and their log variances."""
        size, columns, order, ar, innovations = self.size, self.columns, self.order, self.ar, self.innovations
        covariances, reflected, products = self.covariances, self.reflected, self.products
        for t in range(start, stop):
            self.determinant[0] *= covariances[0]
            precision: Lanes = splat(1.0) / covariances[0]
            for column in range(columns):
                predictions = self.predictions + column * (size + 1)
                innovation: Lanes = splat(self.differences[t, column])
                for lag in range(1, order + 1):
                    innovation += ar[lag] * splat(self.differences[t - lag, column])
                innovations[column] = innovation - predictions[0]
                weight: Lanes = innovations[column] * precision
                for i in range(size):
                    predictions[i] = predictions[i + 1] + weight * covariances[i + 1]
                for i in range(column + 1):
                    products[i * columns + column] += weight * innovations[i]
            reflection: Lanes = reflected[0] * precision
            covariances[0] -= reflection * reflected[0]
            for i in range(1, size + 1):
                covariance: Lanes = covariances[i]
                other: Lanes = reflected[i]
                covariances[i] = covariance - reflection * other
                reflected[i - 1] = other - reflection * covariance
            if t % RUN == 0:
                self._take_logs()

    def _take_logs(self) -> cython.void:
        """Move the product of the latest variances into the log determinants."""
        for lane in range(LANES):
            self.log_determinants[lane] += log(cython.cast(cython.p_double, self.determinant)[lane])
        self.determinant[0] = splat(1.0)

    def _regress(self, divide: cython.bint) -> Dispatched:
        """Regress the series on the other columns, and multiply or divide the determinant by their information's.

        The coefficients go to `solution`, and the residual sum of squares to the last entry of `triangle`.
        """
        columns, triangle = self.columns, self.triangle
        for i in range(columns * columns):
            triangle[i] = self.products[i]
        self._take_logs()
        for k in range(columns - 1):
            row = triangle + k * columns
            inverse: Lanes = splat(1.0) / row[k]
            self.determinant[0] = inverse if divide else row[k]
            self._take_logs()
            for i in range(k + 1, columns):
                weight: Lanes = row[i] * inverse
                for j in range(i, columns):
                    triangle[i * columns + j] -= weight * row[j]
        self._substitute(triangle, columns - 1)

    def _substitute(self, triangle: LaneArray, size: cython.Py_ssize_t) -> Dispatched:
        """Solve an upper triangular system, whose rows end with the right-hand side, into `solution`."""
        for i in range(size - 1, -1, -1):
            row = triangle + i * (size + 1)
            total: Lanes = row[size]
            for j in range(i + 1, size):
                total -= row[j] * self.solution[j]
            self.solution[i] = total / row[i]

    def _turn_round(self) -> Dispatched:
        """Change the predictions of the series to those of the backcast state, run forwards."""
        size, series, polynomial = self.size, self.columns - 1, self.polynomial
        # The backward pass's forecasts of the series less the regression, after its last `size` values.
        forecasts, predictions = self.forecasts + size, self.predictions + series * (size + 1)
        for i in range(size):
            forecasts[-1 - i], forecasts[i] = splat(self.first_rows[i, series]), predictions[i]
            for k in range(series):
                forecasts[-1 - i] -= self.solution[k] * splat(self.first_rows[i, k])
                forecasts[i] -= self.solution[k] * self.predictions[k * (size + 1) + i]
        for i in range(size):
            for lag in range(1, size + 1):
                forecasts[i] -= polynomial[lag] * forecasts[i - lag]
        self._separate_cycle()
        # The trend and the seasonal have the same recursion in both directions.
        path, cycle = self.path + size, self.cycle + size
        for i in range(self.degree):
            path[-1 - i] = forecasts[i] - cycle[i]
        for i in range(size):
            path[i] = splat(0.0)
            for lag in range(1, self.degree + 1):
                path[i] -= splat(self.filters[self.blocks, lag]) * path[i - lag]
        for i in range(self.order):
            cycle[-1 - i] = cycle[i]
        self._continue_cycle(0)
        for i in range(size):
            change: Lanes = path[i] + cycle[i] - forecasts[i]
            for lag in range(size - i):
                predictions[i + lag] += polynomial[lag] * change

    def _separate_cycle(self) -> Dispatched:
        """Set `cycle` to the AR's share of the forecasts, which is all that differencing leaves of them."""
        order, cycle = self.order, self.cycle + self.size
        vectors, triangle = self.system, self.system + (order + 1) * order
        for k in range(order + 1):  # the differences under each first value of the AR, and then the forecasts'
            for i in range(order):
                cycle[i] = splat(1.0 if i == k else 0.0)
            self._continue_cycle(order)
            values = cycle if k < order else self.forecasts + self.size
            for i in range(order):
                total: Lanes = splat(0.0)
                for lag in range(self.degree + 1):
                    total += splat(self.filters[self.blocks, lag]) * values[self.degree + i - lag]
                vectors[k * order + i] = total
        for k in range(order):  # Gram and Schmidt's method needs no pivots, which would differ between the lanes
            row = triangle + k * (order + 1)
            for j in range(k, order + 1):
                row[j] = splat(0.0)
                for i in range(order):
                    row[j] += vectors[k * order + i] * vectors[j * order + i]
                for i in range(order if j > k else 0):
                    vectors[j * order + i] -= row[j] / row[k] * vectors[k * order + i]
        self._substitute(triangle, order)
        for i in range(order):
            cycle[i] = self.solution[i]
        self._continue_cycle(order)

    def _continue_cycle(self, start: cython.Py_ssize_t) -> Dispatched:
        """Run the AR's recursion over `cycle` from this place on."""
        cycle = self.cycle + self.size
        for i in range(start, self.size):
            cycle[i] = splat(0.0)
            for lag in range(1, self.order + 1):
                cycle[i] -= self.ar[lag] * cycle[i - lag]


def _noise_filters(recursions: Sequence[Floats], order: int) -> Floats:
    """Return the polynomial, without the AR's, by which each block's noise and then the irregular is differenced."""
    factors = {b: np.append(1.0, -recursion) for b, recursion in enumerate(recursions) if not (order and b == 1)}
    filters = np.zeros((len(recursions) + 1, 1 + sum([len(factor) - 1 for factor in factors.values()])))
    for noise, row in enumerate(filters):
        product = reduce(np.convolve, [factor for b, factor in factors.items() if b != noise], np.ones(1))
        row[: len(product)] = product
    return filters
