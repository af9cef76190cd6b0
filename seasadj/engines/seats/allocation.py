"""Which component each AR root belongs to."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from seasadj.engines.seats.model import Model, lag_polynomial, product
from seasadj.regarima.roots import Factor
from seasadj.spec.blocks.seats import SeatsSpec
from seasadj.timeseries import Floats

# In degrees, by period: the band around the main trading-day frequency.
_TRADING_DAY_BAND = {12: (122.5, 131.76), 4: (12.456, 19.656)}
_LONE_SEASONAL_MODULUS = 0.9  # what a seasonal root needs in a model that has no other
_WIDEST_AT_120_DEGREES = 2.5  # keeps clear of the trading-day band


class Allocation(NamedTuple):
    """The AR polynomial of each component, differences included."""

    trend: Floats
    seasonal: Floats
    transitory: Floats
    trading_day_root: complex | None = None  # a root of the transitory, in the trading-day band


def inverse_roots(coefficients: tuple[float, ...]) -> list[complex]:
    if not coefficients:
        return []
    return Factor(1, tuple(range(1, len(coefficients) + 1)), coefficients).inverse_roots()


def allocate(model: Model, options: SeatsSpec) -> Allocation:
    period = model.period
    trend = [lag_polynomial([1])] * (model.d + model.seasonal_d)
    seasonal = [np.ones(period)] * model.seasonal_d
    transitory = []
    for coefficient in model.seasonal_ar:
        if coefficient > 0:
            modulus = coefficient ** (1 / period)
            trend.append(lag_polynomial([modulus]))
            seasonal.append(modulus ** np.arange(period))
        elif coefficient < 0:
            transitory.append(lag_polynomial([coefficient], period))
    # Beside a complex pair, Census swaps the two moduli that a real root is held to.
    for_trend, for_seasonal = options.rmod, options.rmod if seasonal else _LONE_SEASONAL_MODULUS
    roots, trading_day_root = inverse_roots(model.ar), None
    for root in (root for root in roots if root.imag > 0):
        degrees, factor = math.degrees(cmath.phase(root)), lag_polynomial([2 * root.real, -(abs(root) ** 2)])
        if abs(root) > options.rmod and degrees < 180 / period and period != 3:
            trend.append(factor)
        elif abs(root) >= for_seasonal and _is_seasonal(degrees, period, options.epsphi):
            seasonal.append(factor)
        else:
            transitory.append(factor)
            low, high = _TRADING_DAY_BAND.get(period, (0, 0))
            trading_day_root = root if low < degrees < high else None
        for_trend, for_seasonal = for_seasonal, for_trend
    for real in (root.real for root in roots if not root.imag and root.real):
        owner = trend if real >= for_trend else seasonal if -real >= for_seasonal else transitory
        owner.append(lag_polynomial([real]))
    return Allocation(product(*trend), product(*seasonal), product(*transitory), trading_day_root)


def _is_seasonal(degrees: float, period: int, tolerance: float) -> bool:
    return any(
        abs(degrees - 360 * k / period)
        < (min(tolerance, _WIDEST_AT_120_DEGREES) if (period, k) == (12, 4) else tolerance)
        for k in range(1, period // 2 + 1)
    )
