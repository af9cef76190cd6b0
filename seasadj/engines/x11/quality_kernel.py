"""This module computes the sums behind X-11's tests of seasonality and its M statistics.

`ratio` says that the values are ratios. `cycle` is the seasonal period, and a "month" is any place in it.
"""

import cython
from cython.cimports.libc.math import NAN, fabs, log, sqrt
from cython.cimports.seasadj.numerics.memory_kernel import Arena
from cython.cimports.seasadj.numerics.native import ConstIndices, ConstVector


def mean_change(values: ConstVector, lag: cython.Py_ssize_t, ratio: cython.bint) -> float:
    """Return the mean absolute change over `lag` steps. A relative change is taken only from a positive value."""
    total: cython.double = 0.0
    count: cython.Py_ssize_t = 0
    for t in range(lag, values.shape[0]):
        if values[t - lag] > 0 or not ratio:
            total += fabs(values[t] - values[t - lag]) / (values[t - lag] if ratio else 1.0)
            count += 1
    return total / count


def variation(values: ConstVector, ratio: cython.bint, centred: cython.bint) -> float:
    """Return the sum of squares about the mean or about zero; for ratios, that of the logs of the positive ones."""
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
    """Return the mean length of the stretches over which the values keep rising or keep falling."""
    runs: cython.Py_ssize_t = 1
    direction: cython.double = 0.0
    for t in range(1, values.shape[0]):
        change = values[t] - values[t - 1]
        runs += change * direction < 0
        direction = change or direction
    return (len(values) - 1.0) / runs


def stable_seasonality(si: ConstVector, cycle: cython.Py_ssize_t) -> float:
    """Return F of the one-way analysis of variance of the SI ratios by month."""
    count = si.shape[0]
    overall: cython.double = 0.0
    between: cython.double = 0.0
    within: cython.double = 0.0
    for t in range(count):
        overall += si[t] / count
    for month in range(cycle):
        years = (count - month + cycle - 1) // cycle
        mean: cython.double = 0.0
        for year in range(years):
            mean += si[month + year * cycle] / years
        between += years * (mean - overall) ** 2
        for year in range(years):
            within += (si[month + year * cycle] - mean) ** 2
    return between / (cycle - 1) / (within / (count - cycle)) if within else NAN


def moving_seasonality(si: ConstVector, cycle: cython.Py_ssize_t, neutral: cython.double) -> float:
    """Return F for years in the two-way analysis of variance of |SI − neutral|, over the whole years."""
    years = si.shape[0] // cycle
    arena = Arena()
    months = arena.doubles(cycle)
    overall: cython.double = 0.0
    for month in range(cycle):
        months[month] = 0.0
        for year in range(years):
            months[month] += fabs(si[month + year * cycle] - neutral) / years
        overall += months[month] / cycle
    between: cython.double = 0.0
    residual: cython.double = 0.0
    for year in range(years):
        mean: cython.double = 0.0
        for month in range(cycle):
            mean += fabs(si[month + year * cycle] - neutral) / cycle
        between += cycle * (mean - overall) ** 2
        for month in range(cycle):
            residual += (fabs(si[month + year * cycle] - neutral) - mean - months[month] + overall) ** 2
    return between * (cycle - 1) / residual if residual else NAN


def kruskal_wallis(order: ConstIndices, cycle: cython.Py_ssize_t) -> float:
    """Return H = 12 Σ(rank sum of a month)² / (its count × n(n + 1)) − 3(n + 1). `order` sorts the SI ratios."""
    count: cython.Py_ssize_t = order.shape[0]
    arena = Arena()
    sums = arena.doubles(cycle)
    for month in range(cycle):
        sums[month] = 0.0
    for rank in range(count):
        sums[order[rank] % cycle] += rank + 1
    total: cython.double = 0.0
    for month in range(cycle):
        total += sums[month] ** 2 / ((count - month + cycle - 1) // cycle)
    return 12 * total / (count * (count + 1.0)) - 3 * (count + 1)


def seasonal_movement(
    factors: ConstVector, cycle: cython.Py_ssize_t, neutral: cython.double
) -> tuple[float, float, float, float]:
    """Return M8 to M11, each ten times a mean absolute yearly change of the factors over their root mean square.

    M8 takes every change from one year to the next, and M9 each month's drift from its first year to its last.
    M10 and M11 do the same over the four years that end two years before the last.
    """
    count = factors.shape[0]
    squares: cython.double = 0.0
    fluctuation: cython.double = 0.0
    for t in range(count):
        squares += (factors[t] - neutral) ** 2
    for t in range(cycle, count):
        fluctuation += fabs(factors[t] - factors[t - cycle]) / (count - cycle)
    drift: cython.double = 0.0
    recent_fluctuation: cython.double = 0.0
    recent_drift: cython.double = 0.0
    for last in range(count - cycle, count):
        drift += fabs(factors[last] - factors[last % cycle]) / (last // cycle) / cycle
        recent_drift += fabs(factors[last - 2 * cycle] - factors[last - 5 * cycle]) / (3 * cycle)
        for back in range(2, 5):
            change = factors[last - back * cycle] - factors[last - (back + 1) * cycle]
            recent_fluctuation += fabs(change) / (3 * cycle)
    scale = 10 / sqrt(squares / count)
    return scale * fluctuation, scale * drift, scale * recent_fluctuation, scale * recent_drift
