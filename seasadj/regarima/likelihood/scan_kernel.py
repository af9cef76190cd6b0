"""The t value of an AO, LS and TC at every date, in one scan.

With W the whitening of a differenced column, a candidate c has t ∝ (Wc)'e / |Wc less its fit on WX|.
W'W is the Gram matrix of the plain filter θ(B)⁻¹φ(B)Δ, corrected by a few vectors for the presample and
the head, and the fit takes off one more for each regressor. Each vector, carried back through the
transposed filters, gives its product with every candidate as a running sum.
"""

from collections.abc import Sequence

import cython
import numpy as np
from cython.cimports.libc.math import fabs, sqrt
from cython.cimports.seasadj.numerics.lanes import LANES, Dispatched, LaneArray, Lanes, splat
from cython.cimports.seasadj.numerics.matrices_kernel import solve_upper, solve_upper_lanes
from cython.cimports.seasadj.numerics.memory_kernel import Arena
from cython.cimports.seasadj.numerics.native import ConstVector, Matrix
from cython.cimports.seasadj.regarima.likelihood.polynomial_kernel import clear
from cython.cimports.seasadj.regarima.likelihood.regression_kernel import Regression
from cython.cimports.seasadj.regarima.likelihood.whitening_kernel import Whitener

from seasadj.timeseries import Floats

AO = cython.declare(cython.Py_ssize_t, 0)
LS = cython.declare(cython.Py_ssize_t, 1)
TC = cython.declare(cython.Py_ssize_t, 2)
# A candidate with less of its sum of squares left than this is in the model already.
SPANNED = cython.declare(cython.double, 1e-9)


def scan(regression: Regression, parameters: Sequence[float], rate: cython.double, kinds: int) -> Floats:
    """A row for each of the first `kinds` of AO, LS and TC: its t values times the residuals' deviation."""
    regression.assume_given(parameters)
    regression.solve()
    scanner: _Scan = _Scan(regression, rate, kinds)
    scanner.plain_squares()
    scanner.correct_for_start()
    scanner.correct_for_regressors()
    return scanner.ratios()


def median_size(values: ConstVector) -> float:
    """The median absolute value, by Hoare's selection: np.median takes as long as a whole scan."""
    count, arena = values.shape[0], Arena()
    sizes = arena.doubles(count)
    for t in range(count):
        sizes[t] = fabs(values[t])
    middle, high = count // 2, count - 1
    low: cython.Py_ssize_t = 0
    while low < high:
        pivot, i, j = sizes[middle], low, high
        while i <= j:
            while sizes[i] < pivot:
                i += 1
            while pivot < sizes[j]:
                j -= 1
            if i <= j:
                sizes[i], sizes[j] = sizes[j], sizes[i]
                i, j = i + 1, j - 1
        low, high = i if j < middle else low, j if middle < i else high
    above: cython.double = sizes[middle]
    below = above if count % 2 else 0.0
    for t in range(middle):
        below = max(below, sizes[t])
    return (below + above) / 2


@cython.final
@cython.cclass
class _Scan:
    regression: Regression
    whitener: Whitener
    rate: cython.double
    kinds: cython.Py_ssize_t
    length: cython.Py_ssize_t
    vector: LaneArray  # among the residuals
    carried: LaneArray  # among the differenced values
    levels: LaneArray
    products: LaneArray  # of the last vectors with each candidate, by kind and date
    corrections: LaneArray
    weights: LaneArray
    squares: cython.p_double

    def __init__(self, regression: Regression, rate: cython.double, kinds: cython.Py_ssize_t) -> None:
        self.regression, self.rate, self.kinds, self.length = regression, rate, kinds, regression.length
        self.whitener = whitener = regression.whitener
        self.vector = whitener.series(whitener.count + self.length)
        self.carried, self.levels = whitener.series(self.length), whitener.series(self.length)
        self.products = whitener.arena.lanes(2 * kinds * self.length + regression.stride + 1)
        self.corrections = self.products + kinds * self.length
        self.weights = self.corrections + kinds * self.length
        self.squares = whitener.arena.doubles(kinds * self.length)
        clear(self.corrections, kinds * self.length)

    @cython.cfunc
    @cython.exceptval(check=False)
    def plain_squares(self) -> cython.void:
        """Past the values that the filters use up, each candidate's response is the last one's, shifted."""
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
        whitener = self.whitener
        p, target = whitener.ar.degree, self.vector + whitener.presample
        self.regression.difference(self.levels, self.length)
        whitener.ar.apply(self.levels + p, target, whitener.rows - p, 1)
        clear(target - whitener.ma.degree, whitener.ma.degree)
        whitener.ma.divide(target, target, whitener.rows - p, 1)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _lower_steps(self, count: cython.Py_ssize_t) -> Dispatched:
        """A level shift is a step less one, which matters when nothing is differenced."""
        for t in range(self.length):
            self.levels[t] = splat(1.0)
        self._filter_levels()
        ones: cython.double = 0.0
        for t in range(count):
            ones += cython.cast(cython.p_double, self.vector + self.whitener.presample + t)[0] ** 2
        self.whitener.transpose_filters(self.vector, self.carried)
        clear(self.weights, 1)
        self._correlate(self.weights)
        for t in range(LS * self.length, (LS + 1) * self.length):
            self.squares[t] -= ones + 2 * cython.cast(cython.p_double, self.products + t)[0]

    @cython.cfunc
    @cython.exceptval(check=False)
    def correct_for_start(self) -> Dispatched:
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
            self._correlate(self.weights)
        for first in range(0, whitener.head, LANES):
            clear(vector, whitener.count)
            self.weights[0] = splat(1.0)
            for i in range(first, min(first + LANES, whitener.head)):
                cython.cast(cython.p_double, vector + i)[i - first] = 1.0
            whitener.transpose(vector, self.carried)
            self._correlate(self.weights)

    @cython.cfunc
    @cython.exceptval(check=False)
    def correct_for_regressors(self) -> Dispatched:
        """With the whitened regressors made orthonormal; the residuals follow them, in the last lane used."""
        regression, vector, count = self.regression, self.vector, self.whitener.count
        columns, mix = regression.columns, self.weights + 1
        solved = regression.products + columns * regression.stride  # a row that is no longer needed
        for first in range(0, columns + 1, LANES):
            used = min(first + LANES, columns + 1)
            clear(self.weights, used + 1)
            for column in range(first, used):
                for j in range(column + 1):
                    solved[j] = 1.0 if j == column else -regression.coefficients[j] if column == columns else 0.0
                if column < columns:
                    solve_upper(regression.products, column + 1, regression.stride, solved)
                    cython.cast(cython.p_double, self.weights)[column - first] = -1.0
                for j in range(column + 1):
                    cython.cast(cython.p_double, mix + j)[column - first] = solved[j]
            clear(vector, count)
            for j in range(used):
                source = cython.cast(cython.p_double, regression.whitened + j // LANES * regression.step)
                share: Lanes = mix[j]
                for t in range(count):
                    vector[t] += share * source[t * LANES + j % LANES]
            self.whitener.transpose(vector, self.carried)
            self._correlate(self.weights)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _correlate(self, weights: LaneArray) -> Dispatched:
        """Add the weighted squares of the carried vectors' products with each candidate."""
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
        weight: Lanes = weights[0]
        for t in range(self.kinds * length):
            self.corrections[t] += weight * products[t] * products[t]

    @cython.cfunc
    def ratios(self) -> Floats:
        found = np.empty((self.kinds, self.length))
        table: Matrix = found
        ratios = cython.address(table[0, 0])
        products = cython.cast(cython.p_double, self.products) + self.regression.columns % LANES
        for t in range(self.kinds * self.length):
            left = self.squares[t]
            for lane in range(LANES):
                left += cython.cast(cython.p_double, self.corrections + t)[lane]
            ratios[t] = products[t * LANES] / sqrt(left) if left > SPANNED * (1 + self.squares[t]) else 0.0
        return found
