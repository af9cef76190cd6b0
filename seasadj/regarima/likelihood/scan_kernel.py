"""This module finds the t value of an AO, an LS and a TC at every date, in one scan.

With W the whitening of a differenced column, a candidate c has t ∝ (Wc)'e / |Wc less its fit on WX|.
W'W is the Gram matrix of the plain filter θ(B)⁻¹φ(B)Δ, corrected by a few vectors for the presample and
the head, and the fit takes off one more for each regressor. Each vector, carried back through the
transposed filters, gives its product with every candidate as a running sum.
"""

from collections.abc import Sequence

import cython
import numpy as np
from cython.cimports.libc.math import sqrt
from cython.cimports.seasadj.numerics.lanes import LANES, Dispatched, LaneArray, Lanes, splat
from cython.cimports.seasadj.numerics.matrices_kernel import solve_upper, solve_upper_lanes
from cython.cimports.seasadj.regarima.likelihood.polynomial_kernel import clear
from cython.cimports.seasadj.regarima.likelihood.regression_kernel import Regression, values_of
from cython.cimports.seasadj.regarima.likelihood.whitening_kernel import Whitener

from seasadj.timeseries import Floats

AO = cython.declare(cython.Py_ssize_t, 0)
LS = cython.declare(cython.Py_ssize_t, 1)
TC = cython.declare(cython.Py_ssize_t, 2)
# A candidate with less of its sum of squares left than this is in the model already.
SPANNED = cython.declare(cython.double, 1e-9)


def scan(regression: Regression, parameters: Sequence[float], rate: cython.double, kinds: int) -> Floats:
    """Return a row for each of the first `kinds` of AO, LS and TC: its t values times the residuals' deviation."""
    regression.assume_given(parameters)
    regression.solve()
    scanner: _OutlierScan = _OutlierScan(regression, rate, kinds)
    scanner.plain_squares()
    scanner.correct_for_start()
    scanner.correct_for_regressors()
    return scanner.ratios()


@cython.final
@cython.cclass
class _OutlierScan:
    """An _OutlierScan builds up the numerator and the denominator of each candidate's t value."""

    regression: Regression
    whitener: Whitener
    rate: cython.double
    kinds: cython.Py_ssize_t
    length: cython.Py_ssize_t
    vector: LaneArray  # as long as the residuals
    carried: LaneArray  # `vector` through the transposed filters, as long as the differenced values
    levels: LaneArray  # candidates before they are differenced
    products: LaneArray  # of the last vectors with each candidate, by kind and date
    squares: cython.p_double  # each candidate's sum of squares after the plain filter
    corrections: LaneArray  # summed over the lanes, what has to be added to `squares`
    weights: LaneArray  # one value: the weight of each lane's squared products in `corrections`
    shares: LaneArray  # of each whitened column in the lanes of `vector`
    solved: cython.p_double  # those of one lane

    def __init__(self, regression: Regression, rate: cython.double, kinds: cython.Py_ssize_t) -> None:
        self.regression, self.rate, self.kinds, self.length = regression, rate, kinds, regression.length
        self.whitener = whitener = regression.whitener
        self.vector = whitener.series(whitener.count + self.length)
        self.carried, self.levels = whitener.series(self.length), whitener.series(self.length)
        arena, candidates = whitener.arena, kinds * self.length
        self.products, self.corrections = arena.lanes(candidates), arena.lanes(candidates)
        self.squares, self.weights = arena.doubles(candidates), arena.lanes(1)
        self.shares, self.solved = arena.lanes(regression.columns + 1), arena.doubles(regression.columns + 1)
        clear(self.corrections, candidates)

    @cython.cfunc
    @cython.exceptval(check=False)
    def plain_squares(self) -> cython.void:
        """Set each candidate's sum of squares after the plain filter.

        Only the early dates, which the filters use up, are filtered one by one. A later candidate's response is that of
        the last of them, shifted, so its squares are a partial sum.
        """
        length, whitener = self.length, self.whitener
        early = self.regression.lost + whitener.ar.degree
        count = length - early
        shapes = cython.cast(cython.p_double, self.levels)
        responses = cython.cast(cython.p_double, self.vector + whitener.presample)
        candidates = self.kinds * (early + 1)
        for first in range(0, candidates, LANES):
            clear(self.levels, length)
            for index in range(first, min(first + LANES, candidates)):
                kind = index % self.kinds
                decay = 0.0 if kind == AO else 1.0 if kind == LS else self.rate
                value: cython.double = 1.0
                for t in range(index // self.kinds, length):
                    shapes[t * LANES + index - first] = value
                    value *= decay
                    if value < 1e-20:
                        break
            self._filter_levels()
            for index in range(first, min(first + LANES, candidates)):
                date = index // self.kinds
                squares = self.squares + index % self.kinds * length
                total: cython.double = 0.0
                for t in range(count):
                    total += responses[t * LANES + index - first] ** 2
                    if date == early:
                        squares[length - 1 - t] = total
                squares[date] = total
        if self.kinds > LS and self.regression.lost == 0:
            self._lower_steps(count)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _filter_levels(self) -> Dispatched:
        """Write `levels` through the plain filter θ(B)⁻¹φ(B)Δ to `vector`."""
        whitener = self.whitener
        p, target = whitener.ar.degree, self.vector + whitener.presample
        self.regression.difference(self.levels, self.length)
        whitener.ar.apply(self.levels + p, target, whitener.rows - p, 1)
        clear(target - whitener.ma.degree, whitener.ma.degree)
        whitener.ma.divide(target, target, whitener.rows - p, 1)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _lower_steps(self, count: cython.Py_ssize_t) -> Dispatched:
        """Correct the squares of the level shifts, each a step less one. This matters if nothing is differenced."""
        for t in range(self.length):
            self.levels[t] = splat(1.0)
        self._filter_levels()
        ones: cython.double = 0.0
        for t in range(count):
            ones += cython.cast(cython.p_double, self.vector + self.whitener.presample + t)[0] ** 2
        self.whitener.transpose_filters(self.vector, self.carried)
        clear(self.weights, 1)
        self._correlate()
        for t in range(LS * self.length, (LS + 1) * self.length):
            self.squares[t] -= ones + 2 * cython.cast(cython.p_double, self.products + t)[0]

    @cython.cfunc
    @cython.exceptval(check=False)
    def correct_for_start(self) -> Dispatched:
        """Take off each sum of squares what the presample explains, and add the squares of the head."""
        whitener, vector = self.whitener, self.vector
        q, size = whitener.presample, whitener.size
        weights = cython.cast(cython.p_double, self.weights)
        for first in range(0, q, LANES):
            clear(vector, q)
            clear(self.weights, 1)
            for i in range(first, min(first + LANES, q)):
                cython.cast(cython.p_double, vector + i)[i - first] = 1.0
                weights[i - first] = -1 / cython.cast(cython.p_double, whitener.gram + i * size + i)[0]
            solve_upper_lanes(whitener.gram, q, size, vector)
            whitener.respond(vector, q)
            whitener.transpose_filters(vector, self.carried)
            self._correlate()
        for first in range(0, whitener.head, LANES):
            clear(vector, whitener.count)
            self.weights[0] = splat(1.0)
            for i in range(first, min(first + LANES, whitener.head)):
                cython.cast(cython.p_double, vector + i)[i - first] = 1.0
            whitener.transpose(vector, self.carried)
            self._correlate()

    @cython.cfunc
    @cython.exceptval(check=False)
    def correct_for_regressors(self) -> Dispatched:
        """Take each candidate's fit on the regressors off its sum of squares.

        With X'X = L L' for the whitened regressors X, the columns of X L'⁻¹ are orthonormal, so the fit is the sum of
        the squared products with them. The residuals follow as one more vector, of weight 0, which leaves their
        products for `ratios`.
        """
        columns, weights = self.regression.columns, cython.cast(cython.p_double, self.weights)
        for first in range(0, columns + 1, LANES):
            for lane in range(LANES):
                weights[lane] = -1.0 if first + lane < columns else 0.0
            self._combine_columns(first, min(first + LANES, columns + 1))
            self.whitener.transpose(self.vector, self.carried)
            self._correlate()

    @cython.cfunc
    @cython.exceptval(check=False)
    def _combine_columns(self, first: cython.Py_ssize_t, stop: cython.Py_ssize_t) -> Dispatched:
        """Set the lanes of `vector` to these columns of (X L'⁻¹, y − Xβ), each a sum of the columns of (X, y)."""
        regression, vector, count = self.regression, self.vector, self.whitener.count
        clear(vector, count)
        clear(self.shares, stop)
        for column in range(first, stop):
            is_residual = column == regression.columns
            for j in range(column):
                self.solved[j] = -regression.coefficients[j] if is_residual else 0.0
            self.solved[column] = 1.0
            if not is_residual:
                solve_upper(regression.products, column + 1, regression.stride, self.solved)
            for j in range(column + 1):
                cython.cast(cython.p_double, self.shares + j)[column - first] = self.solved[j]
        for j in range(stop):
            whitened = cython.cast(cython.p_double, regression.whitened + j // LANES * regression.step) + j % LANES
            share: Lanes = self.shares[j]
            for t in range(count):
                vector[t] += share * whitened[t * LANES]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _correlate(self) -> Dispatched:
        """Find the products of `carried` with each candidate, and add their weighted squares to `corrections`."""
        length, lost, products, carried = self.length, self.regression.lost, self.products, self.carried
        clear(products, length)
        for lag in range(lost + 1):
            coefficient = self.regression.differencing[lag]
            if coefficient != 0:
                for t in range(length - lost):
                    products[t + lost - lag] += carried[t] * coefficient
        total: Lanes = splat(0.0)
        if self.kinds > LS:
            for t in range(length):
                products[LS * length + t] = total
                total -= products[t]
        if self.kinds > TC:
            total = splat(0.0)
            for t in range(length - 1, -1, -1):
                total = products[t] + total * self.rate
                products[TC * length + t] = total
        weight: Lanes = self.weights[0]
        for t in range(self.kinds * length):
            self.corrections[t] += weight * products[t] * products[t]

    @cython.cfunc
    def ratios(self) -> Floats:
        """Return each candidate's product with the residuals, over the root of what is left of its squares."""
        table = np.empty((self.kinds, self.length))
        ratios = values_of(table, self.kinds * self.length)
        products = cython.cast(cython.p_double, self.products) + self.regression.columns % LANES
        for t in range(self.kinds * self.length):
            left = self.squares[t]
            for lane in range(LANES):
                left += cython.cast(cython.p_double, self.corrections + t)[lane]
            ratios[t] = products[t * LANES] / sqrt(left) if left > SPANNED * (1 + self.squares[t]) else 0.0
        return table
