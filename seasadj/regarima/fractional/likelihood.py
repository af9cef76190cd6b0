"""This module computes the exact likelihood at given parameters, as one problem of least squares.

Filtering the series from a start at zero gives its shocks, but for some unknowns: the values before the series, the
values in its gaps, the patterns that differencing removes, and the regression coefficients. All four enter linearly.
The first three are integrated out, as Ljung and Box (1979) do with the first. The filters have a dozen terms and the
presample a fixed size, so the cost is linear in the length of the series.
"""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.linalg import LinAlgError, cho_solve, cholesky, solve_triangular

from seasadj.errors import EstimationError
from seasadj.regarima.fractional.filters_kernel import filtered, shifted_products, sparse_product
from seasadj.regarima.fractional.model import on_presample, product
from seasadj.regarima.fractional.sample import FractionalSample
from seasadj.timeseries import Floats

_ROUNDING = 1e-11  # of the series' spread: the least noise, so that a perfect fit has a likelihood too
_AT_ONCE = 32  # columns that are filtered together; a year of their rows stays in the processor's cache


class FractionalFit:
    """A FractionalFit is the generalised least squares fit of `columns` to the sample less `known`, at `theta`."""

    def __init__(self, sample: FractionalSample, theta: Floats, columns: Floats, known: Floats | float = 0.0) -> None:
        self.sample, self.theta, self.columns, self.values = sample, theta, columns, sample.values - known
        self.ma = sample.model.ma(theta)
        self._presample_ma = [self.ma[index] for index in sample.model.with_presample]
        # The places of the unknowns, in the order of the normal equations.
        before, gaps = sample.presample.size, len(sample.gaps)
        self._before, self._gaps, self._dense = slice(before), slice(before, before + gaps), slice(before + gaps, None)
        self._first_coefficient = before + gaps + sample.patterns.shape[1]
        self._forcing = self._presample_forcing()
        self._whitened = self.whiten(np.hstack([sample.patterns, columns]))
        try:
            self._factor = cholesky(self._normal_matrix(), lower=True, overwrite_a=True, check_finite=False)
        except LinAlgError:
            cause = "The observed values can't tell the model's seasonal patterns, gaps and regressors apart"
            raise EstimationError(cause, "Use fewer periods or regressors, or a span with fewer gaps") from None
        self._unknowns, self.residuals = self.regress(self.values - self.values.mean())
        start = self._unknowns[self._before]
        squares = self.residuals @ self.residuals + start @ sample.presample.precision @ start
        self.sum_of_squares = float(squares + sample.length * (_ROUNDING * sample.values.std()) ** 2)

    @property
    def variance(self) -> float:
        return self.sum_of_squares / self.sample.count

    @property
    def loglik(self) -> float:
        """Return the log likelihood of the differenced series, with the variance concentrated out."""
        pivots = self._factor.diagonal()[: self._first_coefficient]
        log_determinant = 2 * float(np.log(pivots).sum()) - self.sample.presample.log_determinant
        return -(self.sample.count * (math.log(2 * math.pi * self.variance) + 1) + log_determinant) / 2

    @property
    def coefficients(self) -> Floats:
        return self._unknowns[self._first_coefficient :]

    @cached_property
    def unit_covariance(self) -> Floats:
        """Return the covariance of the coefficients, in units of the shocks' variance."""
        own = self._factor[self._first_coefficient :, self._first_coefficient :]
        return np.linalg.inv(own).T @ np.linalg.inv(own)

    @property
    def std_errors(self) -> Floats:
        return np.sqrt(self.variance * self.unit_covariance.diagonal())

    @cached_property
    def filled(self) -> Floats:
        """Return the series with its expected value in each gap.

        Where the data say nothing of a pattern, as of a weekday that never has a value, it is taken to be flat.
        """
        change, unseen = np.zeros(self.sample.length), self.sample.unseen
        change[self.sample.gaps] = -self._unknowns[self._gaps]
        return self.values + np.where(self.sample.observed, 0.0, change - unseen @ (change @ unseen))

    @property
    def effects(self) -> Floats:
        return self.columns @ self.coefficients

    @property
    def linearized(self) -> Floats:
        """Return the filled series less the regression effects."""
        return self.filled - self.effects

    def whiten(self, values: Floats, *, transposed: bool = False) -> Floats:
        """Filter values into shocks, from a start at zero."""
        numerator, denominator = self.sample.model.ar
        return filtered(values, numerator, [*denominator, *self.ma], transposed)

    def regress(self, values: Floats) -> tuple[Floats, Floats]:
        """Return the unknowns and the expected shocks of any series under this model."""
        shocks = self.whiten(values[:, None])
        right_side = np.vstack([self._sparse_products(shocks), self._whitened.T @ shocks])
        unknowns = cho_solve((self._factor, True), right_side, check_finite=False)
        return unknowns[:, 0], (shocks - self._shocks_of(unknowns))[:, 0]

    def uncertainty(self) -> Iterator[tuple[Floats, Floats, Floats]]:
        """Yield the independent errors in the unknowns, each of the shocks' variance, a few columns at a time.

        They come as their parts in the shocks, in the gaps and in the coefficients.
        """
        size = len(self._factor)
        for first in range(0, size, _AT_ONCE):
            units = np.eye(size, min(_AT_ONCE, size - first), -first)
            errors = solve_triangular(self._factor, units, trans="T", lower=True, check_finite=False)
            yield self._shocks_of(errors), errors[self._gaps], errors[self._first_coefficient :]

    def _presample_forcing(self) -> Floats:
        """Return the matrix that turns the presample into values which, divided by its MA part, add to the shocks."""
        presample = self.sample.presample
        ma_effect = on_presample(product(self._presample_ma), presample.size)
        return filtered(presample.ar_effect, self._presample_ma) - filtered(ma_effect, [presample.ar])

    def _shocks_of(self, unknowns: Floats) -> Floats:
        """Return what each column of unknowns adds to the shocks."""
        forced = np.zeros((self.sample.length, unknowns.shape[1]))
        forced[self._before] = sparse_product(self._forcing, np.ascontiguousarray(unknowns[self._before]))
        shocks = filtered(forced, over=self._presample_ma) + self._whitened @ unknowns[self._dense]
        if len(self.sample.gaps):
            forced[self._before] = 0.0
            forced[self.sample.gaps] = unknowns[self._gaps]
            shocks += self.whiten(forced)
        return shocks

    def _sparse_products(self, shocks: Floats) -> Floats:
        """Return the products of these columns with the shocks of each value of the presample, and of each gap."""
        summed = filtered(shocks, over=self._presample_ma, backward=True)[self._before]
        products = sparse_product(self._forcing_transposed, summed)
        if not len(self.sample.gaps):
            return products
        return np.vstack([products, self.whiten(shocks, transposed=True)[self.sample.gaps]])

    @cached_property
    def _forcing_transposed(self) -> Floats:
        return np.ascontiguousarray(self._forcing.T)

    def _normal_matrix(self) -> Floats:
        """Return the matrix of the normal equations. Only its lower triangle is whole."""
        sample, sparse = self.sample, self._gaps.stop
        matrix = np.zeros((sparse + self._whitened.shape[1],) * 2, order="F")
        if sample.presample.size:
            matrix[self._before, self._before] = self._presample_products() + sample.presample.precision
        for first in range(0, len(sample.gaps), _AT_ONCE):
            gaps, row = sample.gaps[first : first + _AT_ONCE], self._gaps.start + first
            units = np.zeros((sample.length, len(gaps)))
            units[gaps, np.arange(len(gaps))] = 1.0
            matrix[row : row + len(gaps), :sparse] = self._sparse_products(self.whiten(units)).T
        matrix[self._dense, :sparse] = self._sparse_products(self._whitened).T
        matrix[self._dense, self._dense] = self._whitened.T @ self._whitened
        return matrix

    def _presample_products(self) -> Floats:
        """Return the cross products of the presample's shocks, which are sums of one response at different lags."""
        response = filtered(np.eye(1, self.sample.length)[0], over=self._presample_ma)
        first_row = filtered(response, over=self._presample_ma, backward=True)[self._before]
        half = sparse_product(self._forcing_transposed, shifted_products(response, first_row))
        return sparse_product(self._forcing_transposed, np.ascontiguousarray(half.T))
