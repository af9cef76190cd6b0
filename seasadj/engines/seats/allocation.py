"""This module gives each AR root to the trend, the seasonal or the transitory, as Census's `F1RST` and `SIGEX` do."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from seasadj.engines.seats.model import SeatsModel, lag_polynomial, product
from seasadj.regarima.roots import Factor
from seasadj.spec.blocks.seats import SeatsSpec
from seasadj.timeseries import Floats

# In degrees, by seasonal period: the band around the main trading-day frequency.
_TRADING_DAY_BAND = {12: (122.5, 131.76), 4: (12.456, 19.656)}
_LONE_SEASONAL_MODULUS = 0.9  # what a seasonal root needs in a model that has no other
_WIDEST_AT_120_DEGREES = 2.5  # keeps clear of the trading-day band


class Allocation(NamedTuple):
    """An Allocation holds the AR polynomial of each component, differences included."""

    trend: Floats
    seasonal: Floats
    transitory: Floats
    trading_day_root: complex | None = None  # a root of the transitory, in the trading-day band


def inverse_roots(coefficients: tuple[float, ...]) -> list[complex]:
    """Return the inverse roots of 1 − c₁B − c₂B² − …"""
    if not coefficients:
        return []
    return Factor(1, tuple(range(1, len(coefficients) + 1)), coefficients).inverse_roots()


def allocate(model: SeatsModel, options: SeatsSpec) -> Allocation:
    """Share out the model's AR roots by their frequency and modulus.

    A strong root at or near frequency zero goes to the trend, and one within `epsphi` degrees of a seasonal frequency
    to the seasonal. The rest are transitory.
    """
    seasonal_period = model.seasonal_period
    trend = [lag_polynomial([1])] * (model.d + model.seasonal_d)
    seasonal = [np.ones(seasonal_period)] * model.seasonal_d
    transitory = []
    for coefficient in model.seasonal_ar:
        if coefficient > 0:
            modulus = coefficient ** (1 / seasonal_period)
            trend.append(lag_polynomial([modulus]))
            seasonal.append(modulus ** np.arange(seasonal_period))
        elif coefficient < 0:
            transitory.append(lag_polynomial([coefficient], seasonal_period))
    # Beside a complex pair, Census swaps the two moduli that a real root is held to.
    for_trend, for_seasonal = options.rmod, options.rmod if seasonal else _LONE_SEASONAL_MODULUS
    roots, trading_day_root = inverse_roots(model.ar), None
    for root in (root for root in roots if root.imag > 0):
        degrees, factor = math.degrees(cmath.phase(root)), lag_polynomial([2 * root.real, -(abs(root) ** 2)])
        if abs(root) > options.rmod and degrees < 180 / seasonal_period and seasonal_period != 3:
            trend.append(factor)
        elif abs(root) >= for_seasonal and _is_seasonal(degrees, seasonal_period, options.epsphi):
            seasonal.append(factor)
        else:
            transitory.append(factor)
            low, high = _TRADING_DAY_BAND.get(seasonal_period, (0, 0))
            trading_day_root = root if low < degrees < high else None
        for_trend, for_seasonal = for_seasonal, for_trend
    for real in (root.real for root in roots if not root.imag and root.real):
        component = trend if real >= for_trend else seasonal if -real >= for_seasonal else transitory
        component.append(lag_polynomial([real]))
    return Allocation(product(*trend), product(*seasonal), product(*transitory), trading_day_root)


def _is_seasonal(degrees: float, seasonal_period: int, tolerance: float) -> bool:
    """Tell whether a frequency lies within `tolerance` of a seasonal one, both in degrees."""
    narrower = {4: min(tolerance, _WIDEST_AT_120_DEGREES)} if seasonal_period == 12 else {}
    harmonics = range(1, seasonal_period // 2 + 1)
    return any(abs(degrees - 360 * k / seasonal_period) < narrower.get(k, tolerance) for k in harmonics)
