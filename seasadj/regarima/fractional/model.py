"""This module has the polynomials of the extended airline model, and what the model says of the start of a series.

With B the lag, the model is (1 − B)ᵈ ∏ Sₚ(B) z = (1 − θ₀B) ∏ (1 − θₚBᵖ) e, where 1 − Bᵖ = (1 − B) Sₚ(B). A fractional
power of B is a weighted mean of its two neighbours. Then the roots of Sₚ lie just outside the unit circle, so it is
a stationary autoregression, and only 1 − B and the sums of whole periods are differences.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from seasadj.regarima.fractional.filters_kernel import filtered
from seasadj.timeseries import Floats

DIFFERENCE = np.array([1.0, -1.0])


def lag_factor(period: float, theta: float = 1.0) -> Floats:
    """Return 1 − θBᵖ."""
    whole, fraction = int(period), period % 1
    polynomial = np.zeros(math.ceil(period) + 1)
    polynomial[0], polynomial[whole] = 1.0, -theta * (1 - fraction)
    polynomial[-1] -= theta * fraction
    return polynomial


def seasonal_sum(period: float) -> Floats:
    """Return Sₚ, the sum over one period."""
    return np.minimum(period - np.arange(math.ceil(period), dtype=np.float64), 1.0)


def product(polynomials: Iterable[Floats]) -> Floats:
    """Multiply polynomials out."""
    return reduce(np.convolve, polynomials, np.ones(1))


def on_presample(polynomial: Floats, size: int) -> Floats:
    """Return the matrix that gives what `size` values before a series add to its first filtered values."""
    padded = np.zeros(2 * size)
    padded[: len(polynomial) - 1] = polynomial[1:]
    return np.array(sliding_window_view(padded, size)[:size, ::-1])


@dataclass(frozen=True)
class FractionalAirline:
    """A FractionalAirline is the form of the model. Its parameters are θ₀ and then a θ for each period."""

    periods: tuple[float, ...]
    differences: int

    @cached_property
    def lags(self) -> tuple[float, ...]:
        """Return the lag of each parameter."""
        return (1.0, *self.periods)

    @cached_property
    def _paired(self) -> list[int]:
        """Return the parameters whose factor has a difference to go with it: whole periods first, and θ₀ last."""
        seasonal = sorted(range(1, len(self.lags)), key=lambda index: self.lags[index] % 1 > 0)
        return [*seasonal, 0][: self.differences]

    @cached_property
    def ar(self) -> tuple[list[Floats], list[Floats]]:
        """Return the left side as the factors of a numerator and of a denominator, which all have few terms."""
        spare = self.differences - len(self.periods)
        return [*map(lag_factor, self.periods), *[DIFFERENCE] * spare], [DIFFERENCE] * -spare

    def ar_factor(self, index: int) -> Floats:
        """Return the factor of the left side that goes with a parameter."""
        return lag_factor(self.lags[index]) if index in self._paired else seasonal_sum(self.lags[index])

    def ma(self, theta: Floats) -> list[Floats]:
        """Return the factors of the right side."""
        return list(map(lag_factor, self.lags, theta.tolist()))

    @cached_property
    def with_presample(self) -> list[int]:
        """Return the parameters whose factors depend on values before the series.

        For a factor (1 − θBᵖ)/(1 − Bᵖ) of a whole period, those values add only a pattern that differencing removes.
        Leaving such factors out keeps the equations well conditioned when every θ is near 1.
        """
        return [index for index, lag in enumerate(self.lags) if lag % 1 or index not in self._paired]

    @property
    def degree(self) -> int:
        """Return the longest lag of either side."""
        seasonal = sum(map(math.ceil, self.periods))
        return seasonal + max(1, self.differences - len(self.periods))

    def patterns(self, length: int) -> Floats:
        """Return columns that span all that differencing removes. Their first rows have a determinant of 1."""
        whole = [period for period in self.periods if not period % 1]
        seasonal = _solutions([seasonal_sum(period) for period in whole], length)
        return np.hstack([seasonal, _solutions([DIFFERENCE] * self.differences, length) / math.prod(whole)])


def _solutions(factors: list[Floats], length: int) -> Floats:
    """Return the series that the product of the factors turns into zeros. Their first rows are a unit triangle."""
    columns, first = np.eye(length, sum(len(factor) - 1 for factor in factors)), 0
    for count, factor in enumerate(factors, 1):
        own = slice(first, first := first + len(factor) - 1)
        columns[:, own] = filtered(columns[:, own], over=factors[:count])
    return columns


@dataclass(frozen=True, eq=False)
class Presample:
    """A Presample is the distribution of the values of e/ar(B) before the series, which θ has no part in."""

    ar: Floats
    ar_effect: Floats  # see `on_presample`
    precision: Floats
    log_determinant: float  # of the precision

    @property
    def size(self) -> int:
        return len(self.precision)


@lru_cache(maxsize=8)
def presample_of(model: FractionalAirline) -> Presample:
    """Return the presample of the model's factors that have one."""
    lags = [model.lags[index] for index in model.with_presample]
    ar, size = product(map(model.ar_factor, model.with_presample)), sum(map(math.ceil, lags))
    # The inverse covariance of an autoregression, by Gohberg and Semencul's formula.
    effect, lower = on_presample(ar, size), filtered(np.eye(size), [ar])
    precision = lower.T @ lower - effect @ effect.T
    # That leaves the unit roots' directions diffuse. They are among the patterns, so any proper prior serves.
    diffuse = np.arange(len(ar) - 1 - sum(int(lag) for lag in lags if lag % 1))
    precision[diffuse, diffuse] += 1.0
    return Presample(ar, effect, precision, float(np.linalg.slogdet(precision)[1]))
