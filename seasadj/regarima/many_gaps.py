"""This module fits a series with hundreds of gaps, whose dummies are too many for a dense regression.

At each regression step the series and the other regressors are filled with what the model expects of them. An
ordinary regression on those has the coefficients and the residuals of the whole one (Frisch and Waugh).
"""

from collections.abc import Sequence
from typing import Self

import numpy as np

from seasadj.numerics.recursion_kernel import divided
from seasadj.regarima.fit import CollinearError, Fit, Start, fixed_effect, run_estimation
from seasadj.regarima.likelihood.gap_system import GapSystem, first_block
from seasadj.regarima.likelihood.regression_kernel import Regression
from seasadj.regarima.limits import check_regressors
from seasadj.regarima.model import Sample
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.spec.blocks.estimate import EstimateSpec
from seasadj.support.lazy import cached_property
from seasadj.timeseries import Floats

_SPANNED = 1e-9  # a column with less of its sum of squares left than this is in the model already
_NO_STEP = EstimateSpec(maxiter=0)


class _GapDesign:
    """A _GapDesign sorts the estimated regressors into the gaps' dummies and the others.

    `gaps` and `others` are places among them. `columns` holds the others and last the series, over the model span.
    """

    def __init__(self, sample: Sample, regressors: Sequence[Regressor]) -> None:
        self.sample, self.regressors, span = sample, tuple(regressors), sample.model_span
        self.estimated = [regressor for regressor in regressors if regressor.fixed is None]
        rows = {
            place: regressor.date - span.start
            for place, regressor in enumerate(self.estimated)
            if regressor.effect is Effect.MISSING and regressor.date is not None and regressor.date in span
        }
        self.gaps = sorted(rows, key=rows.__getitem__)
        self.others = [place for place in range(len(self.estimated)) if place not in rows]
        check_regressors([self.estimated[place] for place in self.others], len(span))
        self.rows = np.array([rows[place] for place in self.gaps], dtype=np.intp)
        within = sample.frame.rows(span)
        series = sample.values[sample.span.rows(span)] - fixed_effect(regressors)[within]
        self.columns = np.array([*(self.estimated[place].values[within] for place in self.others), series]).T

    def filled(self, at_gaps: Floats, differencing: Sequence[float]) -> Floats:
        """Return a row for each of the columns, less these effects of the gaps."""
        filled = self.columns.T.copy()
        filled[:, self.rows] -= at_gaps.T
        for column, unfilled in zip(filled[:-1], self.columns.T, strict=False):
            left, given = (np.convolve(values, differencing, "valid") for values in (column, unfilled))
            column *= left @ left > _SPANNED**2 * (given @ given)  # rounding error would pass for a regressor
        return filled


class ManyGapsFit(Fit):
    """A ManyGapsFit is one regression step, at the ARMA coefficients of `point`."""

    def __init__(self, design: _GapDesign, point: Start, first: int) -> None:
        length = len(design.columns)
        self._design, self._system = design, GapSystem(point.shape, point.values, design.rows, length, first)
        at_gaps, self._weighted = self._system.fit(design.columns)
        self._loadings = at_gaps[:, :-1]
        *columns, series = filled = design.filled(at_gaps, point.shape.differencing)
        regression = Regression(point.shape, series, columns, 0, length)
        estimation, independent = run_estimation(regression, point, _NO_STEP)
        if independent < len(columns):
            regressor = design.estimated[design.others[independent]]
            cause = f"At the observed dates, the regressor {regressor.name} is zero or collinear with the others"
            raise CollinearError.of(regressor, cause)
        super().__init__(design.sample, design.regressors, point, estimation.results())
        self._others, self._inverse = self._estimates.coefficients, self._estimates.inverse
        self.estimated_columns = len(design.estimated)
        self._free_coefficients = self._joined(self._others, at_gaps[:, -1] - self._loadings @ self._others)
        self.errors = series - self._others @ filled[:-1]

    def as_last_step(self, converged: bool, iterations: int) -> Self:
        """Record how the iteration that led to this step has ended."""
        self.converged, self.iterations = converged, iterations
        return self

    @cached_property
    def _variances(self) -> Floats:
        inherited = (self._loadings @ self._inverse * self._loadings).sum(axis=1)
        return self._joined(self._inverse.diagonal(), self._system.diagonals()[0] + inherited)

    def covariance_times(self, matrix: Floats) -> Floats:
        at_gaps = matrix[self._design.gaps]
        others = self._inverse @ (matrix[self._design.others] - self._loadings.T @ at_gaps)
        gaps = self._system.covariance_times(at_gaps) - self._loadings @ others
        return self.variance * self._joined(others, gaps)

    def outlier_ratios(self, rate: float, kinds: int) -> Floats:
        system, weighted, ratios = self._system, self._weighted, []
        for decay in (0.0, 1.0, rate)[:kinds]:
            squares, products = system.diagonals(decay)[1], _with_steps(weighted, decay)
            if decay == 1:  # a level shift is a step less one
                of_ones = _with_steps(system.fit(np.ones((system.length, 1)))[1], decay)[:, 0]
                squares, products = squares - 2 * of_ones + of_ones[0], products - products[0]
            others = products[:, :-1]
            left = squares - (others @ self._inverse * others).sum(axis=1)
            left[left <= _SPANNED * (1 + squares)] = np.inf
            ratios.append((products[:, -1] - others @ self._others) / np.sqrt(left))
        return np.array(ratios)

    def _joined(self, others: Floats, gaps: Floats) -> Floats:
        """Merge the rows of the other regressors and of the gaps, in the order of the regressors."""
        joined = np.empty((self.estimated_columns, *gaps.shape[1:]))
        joined[self._design.others], joined[self._design.gaps] = others, gaps
        return joined


def estimate_with_many_gaps(
    sample: Sample, regressors: Sequence[Regressor], start: Start, options: EstimateSpec
) -> Fit | None:
    """Fit by the steps and stopping rules of `Estimation.run`.

    Return None if the first years can't tell the gaps apart.
    """
    design, length = _GapDesign(sample, regressors), len(sample.model_span)
    # This refuses a start that is not stationary, which would have no covariance.
    run_estimation(Regression(start.shape, design.columns[:, -1].copy(), [], 0, length), start, _NO_STEP)
    if (first := first_block(start.shape, start.values, design.rows, length)) is None:
        return None
    point, iterations, previous, rounds, moving = start, 0, 0.0, 0, any(start.free)
    while True:
        fit = ManyGapsFit(design, point, first)
        settled = not moving or (rounds > 1 and abs(fit.loglik - previous) < options.tol)
        if settled or iterations >= options.maxiter:
            return fit.as_last_step(settled, iterations)
        tolerance = options.nltol or options.tol * (1 if rounds > 1 else 100)
        inner = EstimateSpec(tol=tolerance, maxiter=max(1, options.maxnliter))
        descent = run_estimation(Regression(start.shape, fit.errors, [], 0, length), point, inner)[0].results()
        point, moving = point._replace(values=descent.arma), descent.iterations > 0
        iterations, previous, rounds = iterations + descent.iterations, fit.loglik, rounds + 1


def _with_steps(columns: Floats, decay: float) -> Floats:
    """Return the product of each column with the decaying step that starts at each date."""
    return divided(columns[::-1], np.array([1.0, -decay]))[::-1]
