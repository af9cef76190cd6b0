"""The sums behind X-11's tests of seasonality and its M statistics."""

import cython
from cython.cimports.libc.math import NAN, fabs, log, sqrt
from cython.cimports.seasadj.numerics.memory_kernel import Arena
from cython.cimports.seasadj.numerics.native import ConstIndices, ConstVector


def mean_change(values: ConstVector, lag: cython.Py_ssize_t, ratio: cython.bint) -> float:
    """Without regard to sign. A ratio is taken only from a positive value."""
    total: cython.double = 0.0
    count: cython.Py_ssize_t = 0
    for t in range(lag, values.shape[0]):
        if values[t - lag] > 0 or not ratio:
            total += fabs(values[t] - values[t - lag]) / (values[t - lag] if ratio else 1.0)
            count += 1
    return total / count


def variation(values: ConstVector, ratio: cython.bint, centred: cython.bint) -> float:
    """The sum of squares, of the logs of the positive values if they are ratios."""
    mean: cython.double = 0.0
    squares: cython.double = 0.0
    count: cython.Py_ssize_t = 0
    for t in range(values.shape[0]):
        if values[t] > 0 or not ratio:
            count += 1
            deviation = (log(values[t]) if ratio else values[t]) - mean
            if centred:
                mean += deviation / count
                squares += deviation * deviation * (count - 1) / count
            else:
                squares += deviation * deviation
    return squares


def mean_run(values: ConstVector) -> float:
    """The mean length of the stretches over which the values keep rising or keep falling."""
    runs: cython.Py_ssize_t = 1
    direction: cython.double = 0.0
    for t in range(1, values.shape[0]):
        change = values[t] - values[t - 1]
        runs += change * direction < 0
        direction = change or direction
    return (len(values) - 1.0) / runs


def stable_seasonality(si: ConstVector, period: cython.Py_ssize_t) -> float:
    """F of the one-way analysis of variance by month."""
    count = si.shape[0]
    overall: cython.double = 0.0
    between: cython.double = 0.0
    within: cython.double = 0.0
    for t in range(count):
        overall += si[t] / count
    for month in range(period):
        years = (count - month + period - 1) // period
        mean: cython.double = 0.0
        for year in range(years):
            mean += si[month + year * period] / years
        between += years * (mean - overall) ** 2
        for year in range(years):
            within += (si[month + year * period] - mean) ** 2
    return between / (period - 1) / (within / (count - period)) if within else NAN


def moving_seasonality(si: ConstVector, period: cython.Py_ssize_t, centre: cython.double) -> float:
    """F for years in the two-way analysis of variance of the ratios' sizes, which fill whole years."""
    years = si.shape[0] // period
    arena = Arena()
    months = arena.doubles(period)
    overall: cython.double = 0.0
    for month in range(period):
        months[month] = 0.0
        for year in range(years):
            months[month] += fabs(si[month + year * period] - centre) / years
        overall += months[month] / period
    between: cython.double = 0.0
    left: cython.double = 0.0
    for year in range(years):
        mean: cython.double = 0.0
        for month in range(period):
            mean += fabs(si[month + year * period] - centre) / period
        between += period * (mean - overall) ** 2
        for month in range(period):
            left += (fabs(si[month + year * period] - centre) - mean - months[month] + overall) ** 2
    return between * (period - 1) / left if left else NAN


def kruskal_wallis(order: ConstIndices, period: cython.Py_ssize_t) -> float:
    """From the positions of the ratios in rising order."""
    count: cython.Py_ssize_t = order.shape[0]
    arena = Arena()
    sums = arena.doubles(period)
    for month in range(period):
        sums[month] = 0.0
    for rank in range(count):
        sums[order[rank] % period] += rank + 1
    total: cython.double = 0.0
    for month in range(period):
        total += sums[month] ** 2 / ((count - month + period - 1) // period)
    return 12 * total / (count * (count + 1.0)) - 3 * (count + 1)


def seasonal_movement(
    factors: ConstVector, period: cython.Py_ssize_t, centre: cython.double
) -> tuple[float, float, float, float]:
    """M8 to M11: the factors' fluctuation and drift from year to year, overall and in recent years."""
    count = factors.shape[0]
    squares: cython.double = 0.0
    fluctuation: cython.double = 0.0
    for t in range(count):
        squares += (factors[t] - centre) ** 2
    for t in range(period, count):
        fluctuation += fabs(factors[t] - factors[t - period]) / (count - period)
    drift: cython.double = 0.0
    recent_fluctuation: cython.double = 0.0
    recent_drift: cython.double = 0.0
    for last in range(count - period, count):
        drift += fabs(factors[last] - factors[last % period]) / (last // period) / period
        recent_drift += fabs(factors[last - 2 * period] - factors[last - 5 * period]) / (3 * period)
        for back in range(2, 5):
            change = factors[last - back * period] - factors[last - (back + 1) * period]
            recent_fluctuation += fabs(change) / (3 * period)
    scale = 10 / sqrt(squares / count)
    return scale * fluctuation, scale * drift, scale * recent_fluctuation, scale * recent_drift
