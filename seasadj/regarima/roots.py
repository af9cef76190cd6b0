"""This module splits an AR or MA polynomial into its factors, and finds their roots."""

import cmath
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from seasadj.regarima.likelihood.shape import Polynomial


class Factor(NamedTuple):
    """A Factor is a polynomial 1 − c₁B^l₁ − c₂B^l₂ − …, with the lags in observations."""

    period: int
    lags: tuple[int, ...]
    coefficients: tuple[float, ...]

    def dense(self, step: int = 1) -> list[float]:
        """Return all its coefficients as a polynomial in B^step, from the constant on."""
        polynomial = [1.0] + [0.0] * (self.lags[-1] // step)
        for lag, coefficient in zip(self.lags, self.coefficients, strict=True):
            polynomial[lag // step] = -coefficient
        return polynomial

    def inverse_roots(self) -> list[complex]:
        """Return the reciprocals of its roots as a polynomial in B^period."""
        _, *rest = polynomial = self.dense(self.period)
        if len(rest) == 1:
            return [complex(-rest[0])]
        if len(rest) == 2:
            spread = cmath.sqrt(rest[0] ** 2 - 4 * rest[1])
            return [(-rest[0] + spread) / 2, (-rest[0] - spread) / 2]
        return list(map(complex, np.roots(polynomial)))

    def largest_inverse_root(self) -> float:
        """Return the largest modulus of an inverse root, which is under 1 if the factor is stationary or invertible."""
        if len(self.lags) == 1 and self.lags[0] == self.period:
            return abs(self.coefficients[0])
        return max(map(abs, self.inverse_roots()))


def factors_of(polynomial: Polynomial, coefficients: Sequence[float]) -> Iterator[Factor]:
    """Yield each factor of a polynomial, with its share of the coefficients."""
    first = 0
    for period, lags in polynomial.factors:
        yield Factor(period, lags, tuple(coefficients[first : first + len(lags)]))
        first += len(lags)
