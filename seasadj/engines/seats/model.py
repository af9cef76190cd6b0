"""This module holds the ARIMA model that SEATS decomposes, with its residuals and forecasts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np

from seasadj.errors import SpecError
from seasadj.numerics.recursion_kernel import divided
from seasadj.regarima.fit import Fit
from seasadj.regarima.roots import Factor
from seasadj.timeseries import Floats

MOST_TERMS = 3  # the highest p, d and q


def product(*polynomials: Floats) -> Floats:
    """Return the product of polynomials, each given by its coefficients from the constant on."""
    return reduce(np.convolve, polynomials, np.ones(1))


def lag_polynomial(coefficients: Sequence[float], step: int = 1) -> Floats:
    """Return the polynomial 1 − c₁B^step − c₂B^2·step − …"""
    polynomial = np.zeros(1 + step * len(coefficients))
    polynomial[::step] = 1.0, *(-value for value in coefficients)
    return polynomial


@dataclass(frozen=True)
class SeatsModel:
    """A SeatsModel is an ARIMA model (p d q)(P D Q), whose coefficients have Census's signs."""

    seasonal_period: int
    ar: tuple[float, ...]
    d: int
    ma: tuple[float, ...]
    seasonal_ar: tuple[float, ...]
    seasonal_d: int
    seasonal_ma: tuple[float, ...]
    mean: bool  # of the differenced series
    conditional: bool = False  # the shocks before the data are taken as zero, not estimated
    weighted_mean: bool = False  # the mean is the model's least-squares estimate, not the plain average

    def __str__(self) -> str:
        seasonal = f"({len(self.seasonal_ar)} {self.seasonal_d} {len(self.seasonal_ma)})"
        return f"({len(self.ar)} {self.d} {len(self.ma)}){seasonal}"

    @property
    def factors(self) -> dict[str, tuple[float, ...]]:
        """Return the coefficients of each of the four factors, by the name of its field."""
        return {"ar": self.ar, "seasonal_ar": self.seasonal_ar, "ma": self.ma, "seasonal_ma": self.seasonal_ma}

    def describe(self) -> dict[str, Any]:
        """Return the model as diagnostics.json has it."""
        ar, ma = [*self.ar, *self.seasonal_ar], [*self.ma, *self.seasonal_ma]
        return {"arima": str(self), "ar": ar, "ma": ma, "mean": self.mean}

    @cached_property
    def stationary_ar(self) -> Floats:
        """Return the polynomial φ(B)Φ(Bˢ)."""
        return product(lag_polynomial(self.ar), lag_polynomial(self.seasonal_ar, self.seasonal_period))

    @cached_property
    def differencing(self) -> Floats:
        """Return the polynomial (1 − B)ᵈ(1 − Bˢ)ᴰ."""
        return product(*[lag_polynomial([1])] * self.d, *[lag_polynomial([1], self.seasonal_period)] * self.seasonal_d)

    @cached_property
    def full_ar(self) -> Floats:
        """Return the AR polynomial, differences included."""
        return product(self.stationary_ar, self.differencing)

    @cached_property
    def full_ma(self) -> Floats:
        """Return the polynomial θ(B)Θ(Bˢ)."""
        return product(lag_polynomial(self.ma), lag_polynomial(self.seasonal_ma, self.seasonal_period))

    def differenced(self, values: Floats) -> tuple[Floats, float]:
        """Return the differenced series less its mean, and that mean."""
        differences = np.convolve(values, self.differencing, "valid")
        mean = float(differences.mean()) if self.mean else 0.0
        if self.mean and self.weighted_mean:
            of_ones = self.residuals(np.ones(len(differences)))[0]
            mean = float(of_ones @ self.residuals(differences)[0] / (of_ones @ of_ones))
        return differences - mean, mean

    def residuals(self, differences: Floats) -> tuple[Floats, float]:
        """Return the shocks, led by those before the data, and the factor that makes their squares a likelihood.

        That likelihood is conditional in the AR part.
        """
        order = len(self.full_ma) - 1
        averaged = np.convolve(differences, self.stationary_ar, "valid")
        if self.conditional or not order:
            return divided(np.concatenate([np.zeros(order), averaged]), self.full_ma), 1.0
        columns = np.eye(order + len(averaged), order + 1)
        columns[order:, order] = averaged
        columns = divided(columns, self.full_ma, order)
        responses, shocks = columns[:, :order], columns[:, order]
        normal = responses.T @ responses
        shocks = shocks - responses @ np.linalg.solve(normal, responses.T @ shocks)
        return shocks, float(np.exp(np.linalg.slogdet(normal)[1] / (2 * len(averaged))))

    def extended(self, values: Floats, leads: int) -> tuple[Floats, float]:
        """Return the values with their forecasts, and the constant c of full_ar(B)·x = c that these end in."""
        differences, mean = self.differenced(values)
        constant, order = mean * float(self.stationary_ar.sum()), len(self.full_ma) - 1
        shocks = self.residuals(differences)[0]
        ahead = np.convolve(np.concatenate([shocks[len(shocks) - order :], np.zeros(leads)]), self.full_ma, "valid")
        return divided(np.concatenate([values, ahead + constant]), self.full_ar, len(values)), constant


def model_of(fit: Fit, mean: bool) -> SeatsModel:
    """Return RegARIMA's model, or raise a SpecError if it lacks the form that SEATS's rules are made for."""
    seasonal_period = fit.sample.span.seasonal_period
    differences = {1: 0, seasonal_period: 0}
    for factor, step in zip(fit.order.factors, fit.order.periods(seasonal_period), strict=True):
        differences[step] = differences.get(step, 0) + factor.differences
    ar, seasonal_ar, ma, seasonal_ma = (
        _coefficients(factors, step) for factors in (fit.ar_factors, fit.ma_factors) for step in (1, seasonal_period)
    )
    seasonal_d = differences[seasonal_period]
    if seasonal_period == 1:  # every factor of yearly data is a regular one
        seasonal_ar, seasonal_d, seasonal_ma = (), 0, ()
    regular, seasonal = max(len(ar), differences[1], len(ma)), max(len(seasonal_ar), len(seasonal_ma))
    if differences.keys() - {1, seasonal_period} or regular > MOST_TERMS or seasonal > 1:
        raise SpecError(
            f"SEATS can't decompose {fit.order}: it takes (p d q)(P D Q), with p, d and q to 3, and P and Q to 1",
            "Give a smaller model",
            option="seats",
        )
    return SeatsModel(seasonal_period, ar, differences[1], ma, seasonal_ar, seasonal_d, seasonal_ma, mean)


def _coefficients(factors: list[Factor], step: int) -> tuple[float, ...]:
    """Return the coefficients of the product of the factors in B^step."""
    polynomial = product(*(np.array(factor.dense(step)) for factor in factors if factor.period == step))
    return tuple((-polynomial[1:]).tolist())
