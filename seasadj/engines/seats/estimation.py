"""This module is SEATS's own estimation, for a model that it has changed or doubts.

It stops well short of the maximum, so its start, its coordinates and its steps follow Census's `STAVAL` and `SEARCH`.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from seasadj.engines.seats.model import SeatsModel
from seasadj.errors import EstimationError
from seasadj.numerics.correlation_kernel import autocovariances
from seasadj.spec.blocks.seats import SeatsSpec
from seasadj.timeseries import Floats

_EDGE = 0.98  # of the bound: a coordinate beyond this is put on the bound
_START_EDGE = 0.9  # of the bound: no coordinate starts beyond this
_LARGEST = 0.99
_DIFFERENCE_STEP = 2e-4  # of the bound, for the numerical derivatives
_HALVINGS = 40


class SeatsEstimate(NamedTuple):
    """A SeatsEstimate is a model with its estimated coefficients."""

    model: SeatsModel
    converged: bool


def coordinates(coefficients: Sequence[float]) -> list[float]:
    """Return a factor of up to three terms as numbers that lie between −1 and 1 when it is stable."""
    match coefficients:
        case [first, second]:
            return [_ratio(first, 1 - second), second]
        case [first, second, third]:
            low = (_ratio(first + second, 1 - third) + 1) / 2
            return [low, _ratio(1 + _ratio(first - second, 1 + third), 1 + low) - 1, third]
    return list(coefficients)


def _coefficients(point: Sequence[float]) -> tuple[float, ...]:
    """Return the coefficients of the factor that has these coordinates."""
    match point:
        case [first, second]:
            return first * (1 - second), second
        case [low, high, third]:
            total, gap = (2 * low - 1) * (1 - third), (1 + third) * ((1 + low) * (1 + high) - 1)
            return (total + gap) / 2, (total - gap) / 2, third
    return tuple(point)


def _ratio(top: float, bottom: float) -> float:
    """Divide, with a small number in place of a zero divisor."""
    return top / (bottom if abs(bottom) > 1e-9 else 1e-9)


def _point(model: SeatsModel) -> Floats:
    """Return the coordinates of all the model's factors."""
    return np.array([value for factor in model.factors.values() for value in coordinates(factor)])


def _at(model: SeatsModel, point: Floats) -> SeatsModel:
    """Return the model with the coefficients at these coordinates."""
    values = iter(point.tolist())
    factors: dict[str, Any] = {
        name: _coefficients([next(values) for _ in factor]) for name, factor in model.factors.items()
    }
    return replace(model, **factors)


def bounded(model: SeatsModel) -> SeatsModel:
    """Return the model with an AR root near the unit circle put on it, and an MA root at 0.99, whatever `xl` is."""
    point = _point(model)
    near = np.abs(point) > _EDGE * _LARGEST
    if not near.any():
        return model
    is_ar = np.arange(len(point)) < len(model.ar) + len(model.seasonal_ar)
    return _at(model, np.where(near, np.sign(point) * np.where(is_ar, 1.0, _LARGEST), point))


def estimate(model: SeatsModel, values: Floats, options: SeatsSpec, held: Sequence[float] = ()) -> SeatsEstimate:
    """Fit the orders of `model` by Gauss–Newton. The first coordinates stay at `held`."""
    differences = model.differenced(values)[0]
    if not any(model.factors.values()):
        return SeatsEstimate(model, converged=True)

    def residuals(point: Floats) -> Floats:
        shocks, scale = _at(model, point).residuals(differences)
        return shocks * scale

    bound = options.xl
    point = _point(_start(model, differences)).clip(-_START_EDGE * bound, _START_EDGE * bound)
    point[: len(held)] = held[: len(point)]
    free = np.arange(len(point)) >= len(held)
    for _ in range(options.maxit - 1):
        _hold_at_bounds(model, point, free, bound)
        if not free.any():
            break
        here, axes = residuals(point), np.eye(len(point))[free] * _DIFFERENCE_STEP * bound
        slopes = np.array([here - residuals(point + axis) for axis in axes])
        step = np.linalg.lstsq(slopes.T, here)[0] @ axes
        outside = free & (np.abs(point + step) > bound)
        if outside.any():
            step *= 0.8 * ((bound - np.sign(step) * point)[outside] / np.abs(step[outside])).min()
        for _ in range(_HALVINGS):
            if np.abs(step).max() <= 2 * bound * options.epsiv:
                return SeatsEstimate(_at(model, point), converged=True)
            there = residuals(point + step)
            if there @ there < here @ here:
                break
            step /= 2
        point += step
    return SeatsEstimate(_at(model, point), converged=not free.any())


def _hold_at_bounds(model: SeatsModel, point: Floats, free: Any, bound: float) -> None:
    """Hold each coordinate that has come to its bound."""
    for i in (free & (np.abs(point) > _EDGE * bound)).nonzero()[0]:
        if i >= len(model.ar) + len(model.seasonal_ar):
            point[i] = math.copysign(bound, point[i])
        elif point[i] > 0:
            point[i] = _LARGEST
        elif model.d < 2 if i < len(model.ar) else not model.seasonal_d:
            point[i] = -1.0
        else:
            continue
        free[i] = False


def _start(model: SeatsModel, differences: Floats) -> SeatsModel:
    """Return the model with rough starting values, from the autocorrelations."""
    seasonal_period, q = model.seasonal_period, len(model.ma)
    lags = 2 * seasonal_period + q + 3
    covariances = autocovariances(np.pad(differences, (0, lags)), lags, about_mean=False)
    if not covariances[0] > 0:
        cause = f"The differencing of {model} leaves nothing of the series for SEATS to estimate"
        raise EstimationError(cause, "Give a model with fewer differences", option="seats")
    r = (covariances / covariances[0]).tolist()
    ar = 0.0
    if model.ar:
        later = (q + 2, q + 3) if seasonal_period == 12 else (seasonal_period + q + 2, 2 * seasonal_period + q + 2)
        decays = [_ratio(r[lag], r[lag - 1]) for lag in (q + 1, *later)]
        ar = sum(decays) / 3 if min(decays) > 0 or max(decays) < 0 else 0.2
        ar = 0.9 if ar >= 1 else ar
        # What is left for the MA part once that AR(1) is filtered out.
        variance = 1 + ar**2 - 2 * ar * r[1]
        for lags_together in [(1, 2), (seasonal_period,)] if model.seasonal_ma else [(1, 2)]:
            left = {k: _ratio((1 + ar**2) * r[k] - ar * (r[k - 1] + r[k + 1]), variance) for k in lags_together}
            r = [left.get(k, value) for k, value in enumerate(r)]
    seasonal_ma = _first_order_ma(r[seasonal_period])
    seasonal_ma = 0.5 + 0.4 * seasonal_ma if abs(r[seasonal_period]) < 0.5 else seasonal_ma
    return replace(
        model,
        ar=(ar, ar / 2, ar / 4)[: len(model.ar)],
        ma=(_first_order_ma(r[1]),)[:q] if q < 2 else (*_second_order_ma(r[1], r[2]), 0.0)[:q],
        seasonal_ar=(min(max(_ratio(r[2 * seasonal_period], r[seasonal_period]), 0.0), 0.8),)[: len(model.seasonal_ar)],
        seasonal_ma=(seasonal_ma,)[: len(model.seasonal_ma)],
    )


def _first_order_ma(correlation: float) -> float:
    """Return the θ of the MA(1) with this autocorrelation, or ±0.9 if there is none."""
    if abs(correlation) >= 0.5:
        return -math.copysign(0.9, correlation)
    return -2 * correlation / (1 + math.sqrt(1 - 4 * correlation**2))


def _second_order_ma(first: float, second: float) -> tuple[float, float]:
    """Return the MA(2) with these autocorrelations, once they are moved to where one exists."""
    second = math.copysign(0.45, second) if abs(second) >= 0.5 else second
    largest = 2 * math.sqrt(second * (1 - 2 * second)) if second > 1 / 6 else 0.5 + second
    first = math.copysign(0.9 * largest, first) if abs(first) >= largest else first
    roots = np.roots([second, first, 1, first, second])
    polynomial = np.poly(sorted(roots, key=abs)[:2]).real if len(roots) > 1 else np.zeros(3)
    return -float(polynomial[1]), -float(polynomial[2])
