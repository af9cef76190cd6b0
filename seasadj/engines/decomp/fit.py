"""This module estimates DECOMP's parameters by maximum likelihood, and smooths the series under them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seasadj.engines.decomp.differenced_kernel import DifferencedLikelihood
from seasadj.engines.decomp.likelihood_kernel import Likelihood
from seasadj.engines.decomp.maximum import DecompEstimate, maximise
from seasadj.engines.decomp.model import DecompModel
from seasadj.engines.decomp.smoother_kernel import smooth
from seasadj.engines.own_regression import Basis
from seasadj.errors import DataError, EstimationError
from seasadj.timeseries import Floats

# The most by which the two forms of the likelihood may differ at a maximum, for the quicker one to stand.
_SAME_LOGLIK = 1e-8
# The prior has seen the data already. Widened by this much, it adds next to nothing to their information.
_WIDENING = 1e5
# A coefficient is not identified if its variance is so many times the irregular's.
_UNIDENTIFIED = 1e10


class Smoothed(NamedTuple):
    """Smoothed holds the estimates, a row for each reading and a column for each date, and the coefficients."""

    filtered: Floats
    smoothed: Floats
    coefficients: Floats


class DecompSample:
    """A DecompSample holds a series and its regressors, scaled for the filter of one model.

    `values` has NaN in the gaps. `regressors` has a column each, and may run on past the values. The smoother takes the
    coefficients that are `held` as known.
    """

    def __init__(
        self, model: DecompModel, values: Floats, regressors: Floats, held: Sequence[float | None] = ()
    ) -> None:
        self.model, self.held, self.given = model, held, (values, regressors)
        observed = np.flatnonzero(~np.isnan(values))
        self.count, self.size = len(observed), model.states + regressors.shape[1]
        check_length(model, values, regressors.shape[1])
        _check_noise(model, values, regressors)
        # Neither the level nor the scales change the results, and without them the filter loses fewer digits.
        self.level = float(values[observed].mean())
        self.scale = float(np.abs(values[observed] - self.level).max())
        self.scales = np.abs(regressors[observed]).max(axis=0)
        self.regressors = np.ascontiguousarray(regressors / self.scales)
        self.values = np.full(len(regressors), np.nan)
        self.values[: len(values)] = (values - self.level) / self.scale
        dummy = model.options.seasonal == "dummy"
        self.likelihood = Likelihood(
            self.values[: observed[-1] + 1],
            self.regressors,
            model.recursions,
            model.order,
            dummy,
            _identified(model, observed),
            model.diffuse,
        )

    def evaluate(self, point: Floats) -> tuple[float, float]:
        """Return the log likelihood at a point, and the standard deviation of the irregular."""
        loglik, variance = self.likelihood.evaluate(point[np.newaxis])[0].tolist()
        if not math.isfinite(loglik):
            raise self._breakdown()
        loglik -= (self.count - self.likelihood.unknowns) * math.log(self.scale)
        if self.model.diffuse:
            loglik -= float(np.log(self.scales).sum())
        return loglik, math.sqrt(variance) * self.scale

    def aic(self, point: Floats) -> float:
        """Return the AIC, without a Jacobian.

        The diffuse likelihood leaves out more values for a larger model. Its AIC is that of all the values, with the
        first state and the coefficients as parameters.
        """
        if not self.model.diffuse:
            return float(2 * (len(point) + 1 + self.size - self.evaluate(point)[0]))
        loglik = self.likelihood.profile(point) - self.count * math.log(self.scale)
        return float(2 * (len(point) + 1 + self.likelihood.unknowns - loglik))

    def estimate(self) -> DecompEstimate:
        """Maximise the likelihood from each of the model's starts, and return the best."""
        starts = self.model.starts()
        if not any(self.model.free):
            return DecompEstimate(starts[0])
        quick = self.model.options.quick and self.count == len(self.given[0])
        maxima = self._quick_maxima(starts) if quick else map(self._maximise, starts)
        return max(maxima, key=lambda maximum: maximum.loglik)

    def _maximise(self, start: Floats) -> DecompEstimate:
        """Return the maximum that is reached from `start`."""
        return maximise(self.model, self.likelihood.evaluate, self.count, start)

    def _quick_maxima(self, starts: list[Floats]) -> list[DecompEstimate]:
        """Climb the likelihood of the differences, and start again with the filter where that has lost digits.

        This makes a fit four to five times as fast. It is not the default, since other rounding can lead a long climb
        to another maximum. Starting from the last vintage's estimates does that far more often.
        """
        table = np.column_stack([self.regressors, self.values])[: self.count]
        differenced = DifferencedLikelihood(table, self.model.recursions, self.model.order)
        maxima = [maximise(self.model, differenced.evaluate, self.count, start) for start in starts]
        logliks = self.likelihood.evaluate(np.array([maximum.point for maximum in maxima]))[:, 0]
        return [
            maximum if abs(maximum.loglik - loglik) <= _SAME_LOGLIK else self._maximise(start)
            for start, maximum, loglik in zip(starts, maxima, logliks, strict=True)
        ]

    def readings(self, *sums: tuple[str, Floats | None]) -> Floats:
        """Return the weights that read these sums from the state at each date.

        Each sum is a component plus, if they are given, some columns times the regression coefficients.
        """
        readings = np.zeros((len(self.values), len(sums), self.size))
        for index, (component, columns) in enumerate(sums):
            readings[:, index, : self.model.states] = self.model.loading(component)
            if columns is not None:
                readings[:, index, self.model.states :] = columns / self.scales
        return readings

    def smooth(self, point: Floats, readings: Floats) -> Smoothed:
        """Return the readings, filtered and smoothed, at the level and the scale of the series."""
        mean, covariance, transition = self._start(point)
        filtered, smoothed, _, state, _ = self._run(point, transition, (mean, covariance), readings)
        levels = self.level * readings[0, :, :1]  # the trend is the first state
        coefficients = self.scale * state[self.model.states :] / self.scales
        return Smoothed(levels + self.scale * filtered, levels + self.scale * smoothed, coefficients)

    def std_errors(self, point: Floats, readings: Floats) -> tuple[Floats, Floats]:
        """Return the standard errors of the smoothed readings and of the coefficients, over the irregular's deviation.

        The data count once here: the start is diffuse, but for the AR, which starts from its stationary state.
        """
        mean, covariance, transition = self._start(point)
        covariance *= _WIDENING
        if order := self.model.order:
            block = slice(self.model.heads[1], self.model.heads[1] + order)
            companion, shock = transition[block, block], point[1] * np.eye(order * order)[0]
            covariance[block] = covariance[:, block] = 0.0
            stationary = np.linalg.solve(np.eye(order * order) - np.kron(companion, companion), shock)
            covariance[block, block] = stationary.reshape(order, order)
        _, _, variances, _, last = self._run(point, transition, (mean, covariance), readings)
        return _root(variances), _root(last.diagonal()[self.model.states :]) / self.scales

    def ar(self, point: Floats) -> list[float]:
        """Return the coefficients of the AR component."""
        first = self.model.options.trendorder
        return list(self.likelihood.prior(point)[2][first : first + self.model.order].tolist())

    def _start(self, point: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the mean and the covariance of the first state, given the held coefficients, and the transition."""
        mean, covariance, coefficients = self.likelihood.prior(point)
        spread = covariance.diagonal()[self.model.states :]
        if not (np.isfinite(covariance).all() and np.all((spread > 0) & (spread < _UNIDENTIFIED))):
            raise self._breakdown()
        for index, value in enumerate(self.held):
            if value is not None:
                state = self.model.states + index
                gain = covariance[state] / covariance[state, state]
                mean = mean + gain * (value * self.scales[index] / self.scale - mean[state])
                covariance = covariance - np.outer(gain, covariance[state])
                covariance[state] = covariance[:, state] = 0.0
        return mean, covariance, self.model.transition(coefficients, len(self.scales))

    def _run(
        self, point: Floats, transition: Floats, prior: tuple[Floats, Floats], readings: Floats
    ) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        heads = self.model.heads
        noises, loadings = np.zeros(self.size), np.zeros((len(self.values), self.size))
        noises[heads], loadings[:, heads] = point[: len(heads)], 1.0
        loadings[:, self.model.states :] = self.regressors
        return smooth(self.values, loadings, transition, noises, prior, readings)

    def _breakdown(self) -> EstimationError:
        return EstimationError(
            "At these parameters, DECOMP can't tell its components and regressors apart",
            "Lower arorder, fix other parameters, or remove a regressor of the last few dates",
            option=self.model.block,
        )


def check_length(model: DecompModel, values: Floats, regressors: int) -> None:
    """Refuse a series that has too few values for the model, or none for one of its seasons."""
    observed = np.flatnonzero(~np.isnan(values))
    needed = max(2 * model.seasons, model.states + regressors + len(model.free) + 2)
    if len(observed) < needed:
        raise EstimationError(
            f"{len(observed)} observations are too few for DECOMP with {regressors} regressors: it needs {needed}",
            "Use a longer span, fewer regressors or a lower arorder",
            option=model.block,
        )
    if not np.bincount(observed % model.seasons, minlength=model.seasons).all():
        raise DataError(
            "One period of the year has no value in any year, so DECOMP can't find its seasonal",
            "Fill the gaps with a missing block",
            option="series",
        )


def _check_noise(model: DecompModel, values: Floats, regressors: Floats) -> None:
    """Refuse regressors that can't be told apart, and a series that they and the model fit exactly."""
    basis = Basis(values, model.options.trendorder, model.seasons)
    if not all(map(basis.add, regressors.T)):
        raise EstimationError(
            "DECOMP can't estimate every regressor over the dates that its parameters are estimated on",
            "Widen the model span, or remove the regressor that does not vary in it",
            option="series.modelspan",
        )
    if basis.fits_exactly(values):
        raise EstimationError(
            "The series is constant, or a fixed trend and seasonal fit it exactly, so DECOMP has no likelihood",
            "Check that the right column was read",
            option="series",
        )


def _identified(model: DecompModel, observed: NDArray[np.intp]) -> int:
    """Return how many last dates determine the state well: twice its size in values, and each season twice."""
    latest_first = observed[::-1]
    seasons = np.equal.outer(latest_first % model.seasons, np.arange(model.seasons)).cumsum(axis=0)
    enough = max(2 * model.states, np.count_nonzero(seasons.min(axis=1) < 2))
    return int(observed[-1] - latest_first[min(enough, len(observed) - 1)]) + 1


def _root(variances: Floats) -> Floats:
    return np.sqrt(np.maximum(variances, 0.0))
