"""This module fits ordinary least squares with rows left out, and searches the fit for additive outliers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from seasadj.errors import EstimationError, SpecError
from seasadj.spec import limits
from seasadj.timeseries import Floats

Mask: TypeAlias = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class LeastSquares:
    """A LeastSquares holds the solution for the rows that are `kept`.

    An outlier's row is fitted exactly, so it is left out as well, but it counts as an observation.
    """

    target: Floats  # less the effects that are fixed
    matrix: Floats  # the free columns
    fixed: Sequence[float | None]
    kept: Mask
    outliers: list[int]
    estimates: Floats
    inverse: Floats  # of X'X
    errors: Floats  # of every row

    @property
    def observations(self) -> int:
        """Return the number of rows that are kept."""
        return int(self.kept.sum())

    @property
    def residuals(self) -> Floats:
        """Return the errors, with zero in the rows that are left out."""
        residuals = np.where(self.kept, self.errors, 0.0)
        residuals[self.outliers] = 0.0
        return residuals

    @property
    def variance(self) -> float:
        """Return the maximum-likelihood estimate of the errors' variance."""
        return float(self.residuals @ self.residuals) / self.observations

    @property
    def parameters(self) -> int:
        """Return the number of coefficients that are estimated, counting one for each outlier."""
        return len(self.estimates) + len(self.outliers)

    @property
    def coefficients(self) -> Floats:
        """Return the coefficient of every column, whether estimated or fixed."""
        return self._by_column(self.estimates, [value or 0.0 for value in self.fixed])

    @property
    def std_errors(self) -> Floats:
        """Return the standard error of every coefficient, which is zero for a fixed one."""
        return self._by_column(np.sqrt(self.variance * np.diag(self.inverse)), [0.0] * len(self.fixed))

    @property
    def aicc(self) -> float:
        """Return −2 log L + 2np / (n − p − 1), where p counts the variance too."""
        count, parameters = self.observations, self.parameters + 1
        deviance = count * (math.log(2 * math.pi * max(self.variance, 1e-300)) + 1)
        return deviance + 2 * count * parameters / (count - parameters - 1)

    def f_statistic(self, columns: list[int]) -> tuple[float, int]:
        """Return F for the hypothesis that these free coefficients are zero, and the residual degrees of freedom."""
        free = [i for i, value in enumerate(self.fixed) if value is None]
        places = [free.index(column) for column in columns]
        estimates, freedom = self.estimates[places], self.observations - self.parameters
        explained = float(estimates @ np.linalg.solve(self.inverse[np.ix_(places, places)], estimates))
        return explained / len(places) * freedom / (self.variance * self.observations or math.nan), freedom

    def leverage(self) -> Floats:
        """Return x'(X'X)⁻¹x for every row x."""
        shares: Floats = ((self.matrix @ self.inverse) * self.matrix).sum(axis=1)
        return shares

    def refit(self, outliers: list[int]) -> "LeastSquares":
        """Return the solution with these outliers instead."""
        return _solved(self.target, self.matrix, self.fixed, self.kept, outliers)

    def _by_column(self, free: Floats, others: list[float]) -> Floats:
        values = np.array(others)
        values[[value is None for value in self.fixed]] = free
        return values


def least_squares(
    target: Floats, columns: Sequence[Floats], fixed: Sequence[float | None], kept: Mask, outliers: list[int]
) -> LeastSquares:
    """Regress the target on the columns. `fixed` has each column's coefficient, or None where it is to be estimated."""
    if (count := list(fixed).count(None)) > limits.IRREGULAR_REGRESSORS:
        cause = f"{count:,} regressors are to be estimated, and the limit is {limits.IRREGULAR_REGRESSORS}"
        raise SpecError(cause, "Remove some, or use the regression block", option="x11regression.variables")
    pairs = list(zip(columns, fixed, strict=True))
    target = target - sum(value * column for column, value in pairs if value is not None)
    matrix = np.array([column for column, value in pairs if value is None]).reshape(-1, len(target)).T
    return _solved(target, matrix, fixed, kept, outliers)


def _solved(
    target: Floats, matrix: Floats, fixed: Sequence[float | None], kept: Mask, outliers: list[int]
) -> LeastSquares:
    rows = kept.copy()
    rows[outliers] = False
    products = matrix[rows].T @ matrix[rows]
    if len(products) and (rows.sum() <= len(products) + 2 or np.linalg.cond(products) > 1e12):
        cause = "The regressors are collinear, or there are too few irregulars for them"
        raise EstimationError(cause, "Remove one, or widen the span", option="x11regression.variables")
    inverse = np.linalg.inv(products).astype(np.float64, copy=False)
    estimates = inverse @ (matrix[rows].T @ target[rows])
    return LeastSquares(target, matrix, fixed, kept, outliers, estimates, inverse, target - matrix @ estimates)


def with_outliers(fit: LeastSquares, searched: slice, critical: float, add_all: bool) -> LeastSquares:
    """Add outliers whose t, by a robust deviation, exceeds `critical`; then drop those that fail by the plain one."""
    while len(fit.outliers) < fit.observations // 3:
        residuals, t_values = fit.residuals, np.zeros(len(fit.target))
        t_values[searched] = (np.abs(residuals) / np.sqrt(np.maximum(1 - fit.leverage(), 1e-9)))[searched]
        significant = (t_values > critical * np.median(np.abs(residuals)) / 0.6745).nonzero()[0].tolist()
        if not significant:
            break
        fit = fit.refit(fit.outliers + (significant if add_all else [int(t_values.argmax())]))
    while fit.outliers:
        t_values = (np.abs(fit.errors) / np.sqrt(1 + fit.leverage()))[fit.outliers]
        if t_values.min() >= critical * math.sqrt(fit.variance):
            break
        weakest = fit.outliers[t_values.argmin()]
        fit = fit.refit([row for row in fit.outliers if row != weakest])
    return fit
