"""This module computes autocovariances, and the statistics that are built on them."""

import cython
import numpy as np
from cython.cimports.libc.math import NAN, fabs, sqrt
from cython.cimports.seasadj.numerics.matrices_kernel import cholesky, solve_lower, solve_upper
from cython.cimports.seasadj.numerics.memory_kernel import Arena
from cython.cimports.seasadj.numerics.native import ConstVector, Vector

from seasadj.timeseries import Floats


@cython.cfunc
@cython.exceptval(check=False)
def _covariance(values: cython.p_double, count: cython.Py_ssize_t, lag: cython.Py_ssize_t) -> cython.double:
    total: cython.double = 0.0
    for t in range(lag, count):
        total += values[t] * values[t - lag]
    return total / count


@cython.cfunc
@cython.exceptval(check=False)
def _centre(values: cython.p_double, count: cython.Py_ssize_t) -> cython.void:
    total: cython.double = 0.0
    for t in range(count):
        total += values[t]
    for t in range(count):
        values[t] -= total / count


@cython.cfunc
@cython.exceptval(check=False)
def _difference(values: cython.p_double, count: cython.Py_ssize_t) -> cython.Py_ssize_t:
    for t in range(count - 1):
        values[t] = values[t + 1] - values[t]
    return count - 1


def autocovariances(values: Floats, lags: cython.Py_ssize_t, about_mean: cython.bint = True) -> Floats:
    """Return the autocovariances at lags 0 to `lags`, with the length as divisor. `values` must not be empty."""
    centred: Vector = np.array(values, dtype=np.float64)
    count: cython.Py_ssize_t = centred.shape[0]
    if about_mean:
        _centre(cython.address(centred[0]), count)
    result = np.zeros(lags + 1)
    sums: Vector = result
    source: cython.p_double = cython.address(centred[0])
    target: cython.p_double = cython.address(sums[0])
    # With the lags innermost the sums are independent, so the loop vectorises.
    for t in range(count):
        value: cython.double = source[t] / count
        for lag in range(min(lags + 1, count - t)):
            target[lag] += value * source[t + lag]
    return result


def ljung_box(values: ConstVector, lags: cython.Py_ssize_t) -> tuple[float, float, float]:
    """Return Ljung and Box's Q = n (n + 2) Σ r²ₖ / (n − k), and the mean and the variance of the values."""
    count = values.shape[0]
    covariances: Vector = autocovariances(values, lags)
    mean: cython.double = 0.0
    total: cython.double = 0.0
    for t in range(count):
        mean += values[t] / count
    for lag in range(1, lags + 1):
        total += (covariances[lag] / covariances[0]) ** 2 / (count - lag)
    return total * count * (count + 2), mean, covariances[0]


def lagged_regression(
    values: ConstVector, lags: list[int], others: ConstVector, other_lags: list[int]
) -> list[float] | None:
    """Regress `values` on these lags of itself and of `others`. Return the coefficients, or None if collinear."""
    first: cython.Py_ssize_t = max(lags + other_lags)
    size, rows = len(lags) + len(other_lags), values.shape[0] - first
    if rows <= size:
        return None
    arena = Arena()
    products = arena.doubles((size + 1) * size)
    columns = cython.cast(cython.pp_const_double, arena.indices(size + 1))
    for i in range(size):
        start: cython.Py_ssize_t = first - (lags[i] if i < len(lags) else other_lags[i - len(lags)])
        columns[i] = cython.address(values[start]) if i < len(lags) else cython.address(others[start])
    columns[size] = cython.address(values[first])
    for i in range(size + 1):
        for j in range(min(i + 1, size)):
            total: cython.double = 0.0
            for t in range(rows):
                total += columns[i][t] * columns[j][t]
            products[i * size + j] = total
    if cholesky(products, size, size, 1e-14) < size:
        return None
    solve_lower(products, size, size, products + size * size)
    solve_upper(products, size, size, products + size * size)
    return [products[size * size + j] for j in range(size)]


def autoregression(covariances: ConstVector, floor: cython.double) -> tuple[Floats, Floats, float]:
    """Return the AR polynomial, the partial autocorrelations and the innovation variance, by Durbin–Levinson.

    The order stops growing once less than `floor` of the variance is left.
    """
    order: cython.Py_ssize_t = covariances.shape[0] - 1
    polynomial, partials = np.zeros(order + 1), np.zeros(order)
    ar: Vector = polynomial
    partial: Vector = partials
    ar[0] = 1.0
    variance: cython.double = covariances[0]
    for m in range(1, order + 1):
        if variance <= floor * covariances[0]:
            break
        unexplained: cython.double = 0.0
        for i in range(m):
            unexplained += ar[i] * covariances[m - i]
        partial[m - 1] = reflection = unexplained / variance
        for i in range(m // 2 + 1):
            ar[i], ar[m - i] = ar[i] - reflection * ar[m - i], ar[m - i] - reflection * ar[i]
        variance *= 1.0 - reflection * reflection
    return polynomial, partials, variance


def squared_gain(weights: ConstVector, cosines: ConstVector, sines: ConstVector) -> Floats:
    """Return |Σ weights[k]·exp(ikω)|² at each ω, which is given by its cosine and sine."""
    count: cython.Py_ssize_t = cosines.shape[0]
    result = np.zeros(2 * count)
    parts: Vector = result
    real: cython.p_double = cython.address(parts[0])
    imaginary: cython.p_double = cython.address(parts[count])
    for k in range(weights.shape[0] - 1, -1, -1):
        weight: cython.double = weights[k]
        for i in range(count):
            turned: cython.double = real[i] * cosines[i] - imaginary[i] * sines[i]
            imaginary[i] = real[i] * sines[i] + imaginary[i] * cosines[i]
            real[i] = turned + weight
    for i in range(count):
        real[i] = real[i] * real[i] + imaginary[i] * imaginary[i]
    return result[:count]


def qs_statistic(
    values: Floats, seasonal_period: cython.Py_ssize_t, differences: cython.Py_ssize_t, noise: cython.double
) -> float:
    """Return Maravall's QS: Ljung–Box at the first two seasonal lags, counting positive correlations only.

    The values are differenced and centred, or used as they are when `differences` is 0. NaN when too few
    are left, or they vary by no more than `noise`.
    """
    work: Vector = np.array(values, dtype=np.float64)
    count: cython.Py_ssize_t = work.shape[0]
    if count - differences <= seasonal_period + 1:
        return NAN
    changes: cython.p_double = cython.address(work[0])
    for _ in range(differences):
        count = _difference(changes, count)
    if differences:
        _centre(changes, count)
    variance: cython.double = _covariance(changes, count, 0)
    if differences == 1 and variance > 0 and _still_trends(changes, count, seasonal_period, variance):
        count = _difference(changes, count)
        variance = _covariance(changes, count, 0)
    if not variance > noise * noise:
        return NAN
    total: cython.double = 0.0
    for cycles in range(1, 3):
        correlation: cython.double = _covariance(changes, count, cycles * seasonal_period) / variance
        if correlation <= 0:
            break
        total += correlation * correlation / (count - cycles * seasonal_period)
    return total * count * (count + 2)


@cython.cfunc
@cython.exceptval(check=False)
def _still_trends(
    changes: cython.p_double, count: cython.Py_ssize_t, seasonal_period: cython.Py_ssize_t, variance: cython.double
) -> cython.bint:
    """Tell whether the short lags are as positive as the seasonal one, which then says nothing of seasonality."""
    limit: cython.double = 0.0 if seasonal_period > 4 else 0.2 * variance
    for lag in range(1, min(seasonal_period, 4) + 1):
        if _covariance(changes, count, lag) <= limit:
            return False
    return _covariance(changes, count, seasonal_period) > limit


def shape_statistics(values: ConstVector) -> tuple[float, float, float, float]:
    """Return the skewness, the kurtosis, Geary's a and Durbin–Watson, of values that are not all equal."""
    count: cython.Py_ssize_t = values.shape[0]
    mean: cython.double = 0.0
    steps: cython.double = 0.0
    for t in range(count):
        mean += values[t] / count
    for t in range(1, count):
        steps += (values[t] - values[t - 1]) * (values[t] - values[t - 1]) / count
    variance: cython.double = 0.0
    for t in range(count):
        variance += (values[t] - mean) * (values[t] - mean) / count
    absolute: cython.double = 0.0
    third: cython.double = 0.0
    fourth: cython.double = 0.0
    scale: cython.double = 1.0 / sqrt(variance)
    for t in range(count):
        standard: cython.double = (values[t] - mean) * scale
        absolute += fabs(standard)
        third += standard * standard * standard
        fourth += standard * standard * standard * standard
    return third / count, fourth / count, absolute / count, steps / (variance + mean * mean)


def deviation_of_changes(values: ConstVector, in_per_cent: cython.bint) -> float:
    """Return the standard deviation of the changes from one value to the next. There must be three values."""
    count: cython.Py_ssize_t = values.shape[0] - 1
    changes: Vector = np.empty(count)
    for t in range(count):
        changes[t] = values[t + 1] - values[t]
        if in_per_cent:
            changes[t] *= 100.0 / values[t]
    _centre(cython.address(changes[0]), count)
    return sqrt(_covariance(cython.address(changes[0]), count, 0) * count / (count - 1))
