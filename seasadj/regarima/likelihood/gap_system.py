"""This module does generalised least squares on a dummy for each gap, in time and memory that follow the length.

With F for the differences and then the AR filter, F·y has a banded covariance Σ (Ansley 1979). With A for the
columns of F at the gaps, the dummies' coefficients γ solve Σλ + Aγ = F·y and A'λ = 0. Taken in blocks of dates, these
equations are block tridiagonal. M stands for the matrix that makes y'My the sum of squares that the dummies leave.
"""

from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seasadj.numerics.recursion_kernel import divided
from seasadj.regarima.likelihood.shape import Polynomial, Shape
from seasadj.regarima.roots import factors_of
from seasadj.timeseries import Floats

Rows = NDArray[np.intp]
_SHORTEST_BLOCK = 32
_LONGEST_FIRST_BLOCK = 1024


class _DateBlock(NamedTuple):
    """A _DateBlock is one diagonal block, with a λ for each date that has an equation, and then a γ for each gap."""

    dates: slice
    gaps: slice  # their places among all gaps
    equations: int
    current: Floats  # F from its own dates to its equations
    earlier: Floats  # F from the dates of the block before
    inverse: Floats  # of its matrix, once the earlier blocks are eliminated
    gain: Floats  # what that elimination takes off its right-hand side, from the block before


class _FilterMatrices:
    """_FilterMatrices give the parts of F and Σ for any dates. Before `settled`, F takes only the differences."""

    def __init__(self, shape: Shape, arma: tuple[float, ...]) -> None:
        ar, self.ma = _multiplied(shape.ar, arma[: shape.ar_count]), _multiplied(shape.ma, arma[shape.ar_count :])
        self.differencing, self.filter = np.array(shape.differencing), np.convolve(shape.differencing, ar)
        self.first, self.settled, self.exact_ma = shape.conditioned, len(self.filter) - 1, shape.exact_ma
        self.bandwidth = max(len(self.filter), len(self.ma))
        self.of_ma = _ahead(self.ma, self.ma)
        self._matrices: dict[tuple[int, int, int], tuple[Floats, ...]] = {}
        if self.first < self.settled:
            # The covariances of the differenced series with later values of the MA part, and with itself.
            self.mixed = _ahead(self.ma, divided(self.ma, ar))
            self.of_arma = _autocovariances(ar, self.mixed)

    def matrices_for(self, before: int, start: int, stop: int) -> tuple[Floats, ...]:
        """Return F and Σ for the equations from `start` to `stop`, each against those dates and the earlier ones."""
        shift = max(0, before - self.settled - self.bandwidth)  # past the first dates, only the lengths matter
        before, start, stop = key = before - shift, start - shift, stop - shift
        if key not in self._matrices:
            dates = np.arange(start, stop), np.arange(before, start)
            current, earlier = (some[some >= self.first] for some in dates)
            matrices = (self.matrix(current, some) for some in dates)
            self._matrices[key] = (*matrices, self.covariance(current, current), self.covariance(current, earlier))
        return self._matrices[key]

    def matrix(self, equations: Rows, dates: Rows) -> Floats:
        """Return these rows and columns of F."""
        lags = equations[:, None] - dates
        return np.where(equations[:, None] < self.settled, _at(self.differencing, lags), _at(self.filter, lags))

    def covariance(self, rows: Rows, columns: Rows) -> Floats:
        """Return these rows and columns of Σ."""
        lags = np.abs(rows[:, None] - columns)
        covariances = _at(self.of_ma, lags)
        if not len(columns) or columns[0] >= self.settled + len(self.ma):
            return covariances
        if not self.exact_ma:
            shocks = np.arange(self.settled, columns[-1] + 1)
            return _at(self.ma, rows[:, None] - shocks) @ _at(self.ma, columns[:, None] - shocks).T
        if self.first < self.settled:
            early_rows, early_columns = rows[:, None] < self.settled, columns < self.settled
            covariances = np.where(early_rows | early_columns, _at(self.mixed, lags), covariances)
            covariances = np.where(early_rows & early_columns, _at(self.of_arma, lags), covariances)
        return covariances


def first_block(shape: Shape, arma: tuple[float, ...], gaps: Rows, length: int) -> int | None:
    """Return a number of first dates whose own equations tell their gaps apart, or None if there is no small one."""
    filtered = _FilterMatrices(shape, arma)
    size = max(_SHORTEST_BLOCK, filtered.settled + filtered.bandwidth)
    while size <= min(length, _LONGEST_FIRST_BLOCK):
        matrix = filtered.matrix(np.arange(filtered.first, size), gaps[gaps < size])
        if not matrix.size or np.linalg.matrix_rank(matrix, rtol=1e-9) == matrix.shape[1]:
            return size
        size *= 2
    return None


class GapSystem:
    """A GapSystem holds the equations for `length` values under these ARMA coefficients, factored block by block.

    `gaps` are rows in rising order, and `first` comes from `first_block`.
    """

    def __init__(self, shape: Shape, arma: tuple[float, ...], gaps: Rows, length: int, first: int) -> None:
        self.gaps, self.length = gaps, length
        self.blocks: list[_DateBlock] = []
        filtered = _FilterMatrices(shape, arma)
        edges = [0, 0, *range(first, length, max(_SHORTEST_BLOCK, filtered.bandwidth)), length]
        missing, inverse = gaps[:0], np.empty((0, 0))
        for before, start, stop in zip(edges, edges[1:], edges[2:], strict=False):
            current, earlier, covariance, shared = filtered.matrices_for(before, start, stop)
            places = slice(*np.searchsorted(gaps, [start, stop]))
            earlier_missing, missing = missing, gaps[places] - start
            count, size = len(current), len(current) + len(missing)
            matrix, link = np.zeros((size, size)), np.zeros((size, len(inverse)))
            matrix[:count] = np.hstack([covariance, current[:, missing]])
            matrix[count:, :count] = current[:, missing].T
            link[:count] = np.hstack([shared, earlier[:, earlier_missing]])
            gain = link @ inverse
            inverse = np.linalg.inv(matrix - gain @ link.T).astype(np.float64, copy=False)
            self.blocks.append(_DateBlock(slice(start, stop), places, count, current, earlier, inverse, gain))

    def fit(self, columns: Floats) -> tuple[Floats, Floats]:
        """Return the dummies' coefficients for each column, and M times the columns."""
        return self._solve(columns, np.zeros((len(self.gaps), columns.shape[1])))

    def covariance_times(self, matrix: Floats) -> Floats:
        """Return the coefficients' covariance, for a variance of 1, times a matrix with a row for each gap."""
        return -self._solve(np.zeros((self.length, matrix.shape[1])), matrix)[0]

    def _solve(self, columns: Floats, at_gaps: Floats) -> tuple[Floats, Floats]:
        sides, side, before = [], np.empty((0, columns.shape[1])), slice(0)
        for block in self.blocks:
            filtered = block.current @ columns[block.dates] + block.earlier @ columns[before]
            side, before = np.vstack([filtered, at_gaps[block.gaps]]) - block.gain @ side, block.dates
            sides.append(side)
        coefficients, weighted, later = np.empty_like(at_gaps), np.zeros_like(columns), np.zeros_like(side)
        for block, side in zip(reversed(self.blocks), reversed(sides), strict=True):
            solved, start = block.inverse @ side - later, block.dates.start
            multipliers, coefficients[block.gaps] = solved[: block.equations], solved[block.equations :]
            weighted[block.dates] += block.current.T @ multipliers
            weighted[start - block.earlier.shape[1] : start] += block.earlier.T @ multipliers
            later = block.gain.T @ solved
        return coefficients, weighted

    def diagonals(self, rate: float = 0.0) -> tuple[Floats, Floats]:
        """Return the variance of each coefficient, and c'Mc for the step c from each date that decays at `rate`.

        It runs backwards. `form` is what the later blocks add to such a quadratic form, given the right-hand side
        that is handed to them and the height of the step at their first date.
        """
        variances, squares = np.empty(len(self.gaps)), np.empty(self.length)
        form, later = np.zeros((1, 1)), None
        for block in reversed(self.blocks):
            size, count = len(block.inverse), block.current.shape[1]
            steps = _at(rate ** np.arange(count), np.subtract.outer(np.arange(count), np.arange(count)))
            sides = np.eye(size, size + count)
            sides[: block.equations, size:] = block.current @ steps
            handed = np.zeros((len(form), size + count))
            if later is not None:
                handed[:-1] = -later.gain @ sides
                handed[: later.equations, size:] += later.earlier @ steps
                handed[-1, size:] = rate * steps[-1]
            total = sides.T @ block.inverse @ sides + handed.T @ form @ handed
            variances[block.gaps] = -total.diagonal()[block.equations : size]
            squares[block.dates] = total.diagonal()[size:]
            form, later = total[: size + 1, : size + 1], block
        return variances, squares


def _multiplied(polynomial: Polynomial, coefficients: tuple[float, ...]) -> Floats:
    return reduce(np.convolve, (factor.dense() for factor in factors_of(polynomial, coefficients)), np.ones(1))


def _at(weights: Floats, lags: Rows) -> Floats:
    """Return the weight at each lag, and zero where there is none."""
    return np.append(weights, 0.0)[np.clip(lags, -1, len(weights))]


def _ahead(first: Floats, second: Floats) -> Floats:
    """Return the sum of first[i + k]·second[i], for each k from 0."""
    return np.correlate(first, second, "full")[len(second) - 1 :]


def _autocovariances(ar: Floats, mixed: Floats) -> Floats:
    lags = np.arange(len(ar))
    system = _at(ar, lags[:, None] - lags) + _at(ar, lags[:, None] + lags) * (lags > 0)
    return np.linalg.solve(system, _at(mixed, lags)).astype(np.float64)
