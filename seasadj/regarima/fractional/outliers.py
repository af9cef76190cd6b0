"""This module detects outliers under the extended airline model, by exact t values at every date.

Some times of the year, such as the days after Christmas, fit badly in most years. To take them for outliers would
leave their pattern in the adjusted series, so a t value is measured by the larger of the shocks' variance and the
variance that is usual at its time of the year.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seasadj.regarima.fractional.estimation import Estimate
from seasadj.regarima.fractional.filters_kernel import filtered
from seasadj.regarima.fractional.likelihood import FractionalFit
from seasadj.timeseries import Floats

_ROUNDS = 20
_WEEKS = 52
_SPANNED = 1e-7  # the share of a candidate's sum of squares that is left when the model has it already
_TIE = 1e-8  # t values so close are a tie, which the earlier kind wins
_EXPLAINED = 1e-10  # with less of the sum of squares left, a scan has too few digits to go on


class OutlierKind(NamedTuple):
    """An OutlierKind is a jump that decays at `rate`: 0 for an additive outlier, and 1 for a level shift."""

    name: str
    rate: float
    critical: float
    allowed: NDArray[np.bool_]  # the dates that are searched

    def column(self, row: int) -> Floats:
        """Return the regressor, which for a level shift is zero from its date on."""
        jump = filtered(np.eye(1, len(self.allowed), row)[0], over=[self._decay])
        return jump - 1.0 if self.rate == 1 else jump

    def products(self, values: Floats) -> Floats:
        """Return the product of the values with the jump at each date."""
        return filtered(values, over=[self._decay], backward=True) if self.rate else values

    @property
    def _decay(self) -> Floats:
        return np.array([1.0, -self.rate])


class Outlier(NamedTuple):
    """An Outlier is one of a kind, at a row of the sample."""

    kind: OutlierKind
    row: int


def detect_outliers(
    start: Estimate, kinds: Sequence[OutlierKind], refit: Callable[[Floats, Floats], Estimate], most: int
) -> tuple[Estimate, list[Outlier]]:
    """Return the model with up to `most` outliers as its last columns, and those outliers by date.

    Each round adds the strongest candidate for as long as one is significant, estimates the parameters again, and
    drops the weakest outlier for as long as one is not. `refit` takes the columns and the parameters to start from.
    """
    given, current, scan = start.fit.columns, start, _Scan(start.fit, kinds)
    usual = _usual_variances(scan, most)
    outliers: list[Outlier] = []

    def refitted() -> Estimate:
        return refit(_with_columns(given, outliers), current.fit.theta)

    for _ in range(_ROUNDS):
        if not (added := [outlier for outlier, _ in scan.strongest(usual, most - len(outliers))]):
            break
        outliers = sorted(outliers + added, key=lambda outlier: (outlier.row, outlier.kind.name))
        current = refitted()
        while len(kept := _significant(current.fit, outliers, usual)) < len(outliers):
            outliers = kept
            current = refitted()
        scan = _Scan(current.fit, kinds)
    return current, outliers


def _with_columns(columns: Floats, outliers: Iterable[Outlier]) -> Floats:
    return np.column_stack([columns, *(kind.column(row) for kind, row in outliers)])


class _Scan:
    """A _Scan holds, for each kind and date, the product of a candidate with the residuals and with itself.

    Both are net of all that the model has, and adding an outlier changes them by one more projection.
    """

    def __init__(self, fit: FractionalFit, kinds: Sequence[OutlierKind]) -> None:
        self.fit, self.kinds = fit, kinds
        self.scores = self._products(fit.whiten(fit.residuals, transposed=True))
        gross = np.array([(fit.whiten(_first_jump(kind)) ** 2).cumsum()[::-1] for kind in kinds])
        self.squares, self.least = gross.copy(), np.where([kind.allowed for kind in kinds], _SPANNED * gross, np.inf)
        for shocks, _, _ in fit.uncertainty():
            weights = fit.whiten(shocks, transposed=True)
            for squares, kind in zip(self.squares, kinds, strict=True):
                products = kind.products(weights)
                squares -= np.einsum("ij,ij->i", products, products)

    def strongest(self, usual: Floats | float, most: int) -> Iterator[tuple[Outlier, float]]:
        """Yield the candidates that are significant when added in turn, each with the fall in the sum of squares."""
        fit, left, scores, squares = self.fit, self.fit.sum_of_squares, self.scores, self.squares
        critical = np.array([[kind.critical * (1 + _TIE * index)] for index, kind in enumerate(self.kinds)])
        directions = np.empty((most, fit.sample.length))
        for count in range(most):
            falls = scores**2 / np.where(squares > self.least, squares, np.inf)
            variances = np.maximum(np.maximum(left - falls, _EXPLAINED * left) / fit.sample.count, usual)
            strengths = falls / (variances * critical**2)
            index, row = map(int, np.unravel_index(strengths.argmax(), falls.shape))
            if strengths[index, row] <= 1:
                return
            yield Outlier(self.kinds[index], row), falls[index, row]
            if (left := left - falls[index, row]) <= _EXPLAINED * fit.sum_of_squares:
                return
            column, earlier = self.kinds[index].column(row), directions[:count]
            direction = fit.whiten(fit.regress(column)[1], transposed=True) - (earlier @ column) @ earlier
            length = math.sqrt(squares[index, row])
            directions[count] = direction / length
            products = self._products(directions[count])
            scores, squares = scores - products * (scores[index, row] / length), squares - products**2

    def _products(self, values: Floats) -> Floats:
        return np.array([kind.products(values) for kind in self.kinds])


def _usual_variances(scan: _Scan, most: int) -> Floats:
    """Return for each date the mean squared shock of the week or three weeks around it, in the median year."""
    fit = scan.fit
    period, length = fit.sample.model.periods[-1], fit.sample.length
    if period < _WEEKS:
        return np.zeros(length)
    # Through the seasonal, an outlier shows in the shocks of other years. So each is taken out, and counted once.
    suspects = list(scan.strongest(0.0, most))
    columns = _with_columns(fit.columns, (outlier for outlier, _ in suspects))
    squares = FractionalFit(fit.sample, fit.theta, columns).residuals ** 2
    for outlier, fall in suspects:
        squares[outlier.row] += fall
    window = np.ones(max(3, round(period / _WEEKS) | 1))
    squares = np.convolve(squares, window / len(window), "same")
    places = np.arange(math.ceil(period))
    rows = np.rint(period * np.arange(length / period)).astype(np.intp)[:, None] + places
    by_cycle = np.sort(np.where(rows < length, squares[np.minimum(rows, length - 1)], np.inf), axis=0)
    medians = by_cycle[((rows < length).sum(axis=0) - 1) // 2, places]
    usual: Floats = medians[(np.arange(length) % period).astype(np.intp)]
    return usual


def _first_jump(kind: OutlierKind) -> Floats:
    return kind.rate ** np.arange(len(kind.allowed), dtype=np.float64)


def _significant(fit: FractionalFit, outliers: list[Outlier], usual: Floats) -> list[Outlier]:
    """Return the outliers that remain when the weakest are dropped one after the other, at the fit's parameters."""
    own = slice(len(fit.coefficients) - len(outliers), None)
    kept, sizes, covariance = list(outliers), fit.coefficients[own], fit.unit_covariance[own, own]
    sum_of_squares = fit.sum_of_squares
    while kept:
        rises = sizes**2 / covariance.diagonal()
        variance = sum_of_squares / fit.sample.count
        strength = rises / np.array([kind.critical**2 * max(variance, usual[row]) for kind, row in kept])
        if strength[weakest := int(strength.argmin())] >= 1:
            break
        share, others = covariance[weakest] / covariance[weakest, weakest], np.arange(len(kept)) != weakest
        sizes = (sizes - share * sizes[weakest])[others]
        covariance = (covariance - np.outer(share, covariance[weakest]))[np.ix_(others, others)]
        sum_of_squares += rises[weakest]
        del kept[weakest]
    return kept
