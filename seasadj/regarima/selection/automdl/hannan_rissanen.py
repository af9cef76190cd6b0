"""This module estimates ARMA coefficients without iterating (Hannan and Rissanen 1982; Census's `amdest`).

The series is regressed on its own lags, and on those of the residuals of a long autoregression.
"""

import math

import numpy as np

from seasadj.errors import EstimationError
from seasadj.numerics.correlation_kernel import autocovariances, autoregression, lagged_regression
from seasadj.regarima.fit import pulled_back
from seasadj.regarima.model import Arima
from seasadj.regarima.roots import Factor
from seasadj.regarima.selection.orders import Orders, differenced
from seasadj.spec.values import Coefficient
from seasadj.timeseries import Floats

_LONGEST = 50  # the highest order of the first long autoregression


def hannan_rissanen(values: Floats, orders: Orders, seasonal_period: int) -> tuple[list[float], list[float]]:
    """Return the AR and MA coefficients of the series about its mean, with Census's signs, regular ones first."""
    values = differenced(values, orders.d, orders.seasonal_d, seasonal_period)
    values = values - values.sum() / len(values)
    ar_lags = _product_lags(orders.p, orders.seasonal_p, seasonal_period)
    ma_lags = _product_lags(orders.q, orders.seasonal_q, seasonal_period)
    ar_degree, ma_degree = max(ar_lags, default=0), max(ma_lags, default=0)
    long = min(_long_order(len(values), max(ar_degree, 2 * ma_degree)), _LONGEST)
    on_values, on_shocks = _regress(values, ar_lags, ma_lags, long, centred=True)
    ar = [on_values[ar_lags.index(lag)] for lag in _factor_lags(orders.p, orders.seasonal_p, seasonal_period)]
    if ar_lags and ma_lags:
        # The MA part is estimated again from the series without its AR part.
        seasonal = np.zeros(orders.seasonal_p * seasonal_period + 1)
        seasonal[::seasonal_period] = [1.0, *(-c for c in ar[orders.p :])]
        values = np.convolve(values, np.convolve([1.0, *(-c for c in ar[: orders.p])], seasonal), "valid")
        long = _long_order(len(values), max(2 * ma_degree, ar_degree + ma_degree + 1))
        on_shocks = _regress(values, [], ma_lags, long, centred=False)[1]
    return ar, [-on_shocks[ma_lags.index(lag)] for lag in _factor_lags(orders.q, orders.seasonal_q, seasonal_period)]


def factors(coefficients: list[float], regular: int, seasonal_period: int) -> list[Factor]:
    """Return the factor of the first `regular` coefficients and the seasonal factor of the rest, if they have any."""
    by_step = ((1, coefficients[:regular]), (seasonal_period, coefficients[regular:]))
    return [Factor(step, tuple(range(step, step * len(c) + 1, step)), tuple(c)) for step, c in by_step if c]


def starting_at(orders: Orders, ar: list[float], ma: list[float], seasonal_period: int) -> Arima:
    """Return the model with these starting values if they are stationary and invertible, and else the default ones."""
    ma_factors = factors(ma, orders.q, seasonal_period)
    if any(factor.largest_inverse_root() >= 1 for factor in factors(ar, orders.p, seasonal_period) + ma_factors):
        return orders.arima
    return Arima(orders.arima.order, tuple(map(Coefficient, ar)), tuple(map(Coefficient, pulled_back(ma_factors))))


def _product_lags(regular: int, seasonal: int, seasonal_period: int) -> list[int]:
    """Return the lags of the product of a regular and a seasonal factor of these orders."""
    return [year * seasonal_period + lag for year in range(seasonal + 1) for lag in range(regular + 1)][1:]


def _factor_lags(regular: int, seasonal: int, seasonal_period: int) -> list[int]:
    """Return the lags of a regular and a seasonal factor of these orders, without their cross products."""
    return [*range(1, regular + 1), *range(seasonal_period, seasonal_period * seasonal + 1, seasonal_period)]


def _long_order(count: int, least: int) -> int:
    """Return the order of the long autoregression: (log n)², or `least` if that is more and the series allows it."""
    order = max(int(math.log(count) ** 2), least)
    return order if order < count else min(order, count - count // 4)


def _regress(
    values: Floats, ar_lags: list[int], ma_lags: list[int], long: int, *, centred: bool
) -> tuple[list[float], list[float]]:
    """Return the coefficients on lagged values, and on lagged residuals of an autoregression of order `long`."""
    shocks = values
    if ma_lags:
        shocks = np.convolve(values, autoregression(autocovariances(values, long, centred), 0.0)[0])
    coefficients = lagged_regression(values, ar_lags, shocks, ma_lags)
    if coefficients is None:
        raise EstimationError("The series is too short or too regular for the test of differences")
    return coefficients[: len(ar_lags)], coefficients[len(ar_lags) :]
