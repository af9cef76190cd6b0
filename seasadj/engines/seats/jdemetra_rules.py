"""This module holds the rules in which the SEATS of JDemetra+ differs from Census's, for `seats.rules: jdemetra`."""

import cmath
import math
from dataclasses import replace

import numpy as np

from seasadj.engines.seats import approximation
from seasadj.engines.seats.allocation import Allocation, inverse_roots
from seasadj.engines.seats.model import SeatsModel, lag_polynomial, product
from seasadj.spec.blocks.seats import SeatsSpec

_USUAL_XL = 0.95
_LARGEST_XL = 0.9999  # the filters need an invertible model
_ROUNDING = 1e-6


def bounded(model: SeatsModel, options: SeatsSpec) -> SeatsModel:
    """Return the model with each inverse MA root beyond `xl` drawn in to it, and with its mean by least squares."""
    bound = min(options.xl if options.has("xl") else _USUAL_XL, _LARGEST_XL)

    def within(coefficients: tuple[float, ...]) -> tuple[float, ...]:
        roots = inverse_roots(coefficients)
        if all(abs(root) <= bound for root in roots):
            return coefficients
        drawn_in = [root if abs(root) <= bound else root * bound / abs(root) for root in roots]
        return tuple((-np.poly(drawn_in)[1:].real).tolist())

    return replace(model, ma=within(model.ma), seasonal_ma=within(model.seasonal_ma), weighted_mean=True)


def simpler(model: SeatsModel) -> SeatsModel:
    """Return the model to try next. A seasonal AR term beside a seasonal difference is the first to go."""
    if model.seasonal_ar and model.seasonal_d:
        return approximation.with_orders(model, seasonal_p=0, seasonal_q=1)
    return approximation.simpler(model)


def allocate(model: SeatsModel, options: SeatsSpec) -> Allocation:
    """Share out the AR roots, those of the seasonal factor one by one like any other.

    A complex root near a seasonal frequency goes to the seasonal however weak it is, and a negative one from `smod` on.
    """
    period = model.seasonal_period
    trend = [lag_polynomial([1])] * (model.d + model.seasonal_d)
    seasonal = [np.ones(period)] * model.seasonal_d
    transitory = []
    roots = inverse_roots(model.ar)
    for coefficient in filter(None, model.seasonal_ar):
        roots += [complex(coefficient) ** (1 / period) * cmath.rect(1, math.tau * k / period) for k in range(period)]
    for root in (root for root in roots if root.imag > -_ROUNDING):
        degrees, is_real = abs(math.degrees(cmath.phase(root))), root.imag < _ROUNDING
        factor = lag_polynomial([root.real] if is_real else [2 * root.real, -(abs(root) ** 2)])
        distance = min(abs(degrees - 360 * k / period) for k in range(1, period // 2 + 1))
        if abs(root) >= options.rmod and degrees < 180 / period - _ROUNDING:
            trend.append(factor)
        elif -root.real > options.smod if is_real else distance <= options.epsphi + _ROUNDING:
            seasonal.append(factor)
        else:
            transitory.append(factor)
    return Allocation(product(*trend), product(*seasonal), product(*transitory))
