"""ARMA coefficients by regression on lagged values and a long autoregression's residuals (1982)."""

import math

import numpy as np

from seasadj.errors import EstimationError
from seasadj.numerics.correlation_kernel import autocovariances, autoregression, lagged_regression
from seasadj.regarima.automatic.orders import Orders
from seasadj.timeseries import Floats

_LONGEST = 50


def hannan_rissanen(values: Floats, orders: Orders, period: int) -> tuple[list[float], list[float]]:
    """AR and MA coefficients with Census's signs, regular ones first, for the series about its mean."""
    for lag in (1,) * orders.d + (period,) * orders.seasonal_d:
        values = values[lag:] - values[:-lag]
    values = values - values.sum() / len(values)
    ar_lags = _product_lags(orders.p, orders.seasonal_p, period)
    ma_lags = _product_lags(orders.q, orders.seasonal_q, period)
    ar_degree, ma_degree = max(ar_lags, default=0), max(ma_lags, default=0)
    long = min(_long_order(len(values), max(ar_degree, 2 * ma_degree)), _LONGEST)
    on_values, on_shocks = _regress(values, ar_lags, ma_lags, long, centred=True)
    ar = [on_values[ar_lags.index(lag)] for lag in _own_lags(orders.p, orders.seasonal_p, period)]
    if ar_lags and ma_lags:
        # The MA part is estimated again from the series without its AR part.
        seasonal = np.zeros(orders.seasonal_p * period + 1)
        seasonal[::period] = [1.0, *(-c for c in ar[orders.p :])]
        values = np.convolve(values, np.convolve([1.0, *(-c for c in ar[: orders.p])], seasonal), "valid")
        long = _long_order(len(values), max(2 * ma_degree, ar_degree + ma_degree + 1))
        on_shocks = _regress(values, [], ma_lags, long, centred=False)[1]
    return ar, [-on_shocks[ma_lags.index(lag)] for lag in _own_lags(orders.q, orders.seasonal_q, period)]


def _product_lags(regular: int, seasonal: int, period: int) -> list[int]:
    return [year * period + lag for year in range(seasonal + 1) for lag in range(regular + 1)][1:]


def _own_lags(regular: int, seasonal: int, period: int) -> list[int]:
    return [*range(1, regular + 1), *range(period, period * seasonal + 1, period)]


def _long_order(count: int, least: int) -> int:
    order = max(int(math.log(count) ** 2), least)
    return order if order < count else min(order, count - count // 4)


def _regress(
    values: Floats, ar_lags: list[int], ma_lags: list[int], long: int, *, centred: bool
) -> tuple[list[float], list[float]]:
    shocks = values
    if ma_lags:
        shocks = np.convolve(values, autoregression(autocovariances(values, long, centred), 0.0)[0])
    found = lagged_regression(values, ar_lags, shocks, ma_lags)
    if found is None:
        raise EstimationError("The series is too short or too regular for the test of differences")
    return found[: len(ar_lags)], found[len(ar_lags) :]
