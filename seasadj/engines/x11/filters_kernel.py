"""This module applies X-11's moving averages to tables (Ladiray and Quenneville, chapter 3).

`ratio` says that the components multiply. A "month" is any place in the seasonal cycle, and `averages` has a
MovingAverage for each month, or None for the stable filter.
"""

from typing import Any

import cython
from cython.cimports.libc.math import fabs
from cython.cimports.seasadj.engines.x11.table_kernel import PassTable
from cython.cimports.seasadj.numerics.averages_kernel import MovingAverage, smooth
from cython.cimports.seasadj.numerics.lanes import Dispatched
from cython.cimports.seasadj.numerics.memory_kernel import Arena


def centred_average(series: PassTable) -> PassTable:
    """Return the mean of the year around each value: for months, the 2×12 average. It lacks half a year at each end."""
    average = series.blank(series.margin + series.seasonal_period // 2)
    _yearly_means(series.values, series.seasonal_period, average.margin, series.count - average.margin, average.values)
    return average


@cython.cfunc
@cython.exceptval(check=False)
def _yearly_means(
    values: cython.p_double, cycle: cython.int, start: cython.Py_ssize_t, stop: cython.Py_ssize_t, out: cython.p_double
) -> Dispatched:
    """Write the centred means of the rows `start` to `stop`, a lag at a time so that the loops vectorise."""
    half = cycle // 2
    edge: cython.double = 1.0 if cycle % 2 else 0.5
    for t in range(start, stop):
        out[t] = edge * (values[t - half] + values[t + half]) + values[t]
    for lag in range(1, half):
        for t in range(start, stop):
            out[t] += values[t - lag] + values[t + lag]
    for t in range(start, stop):
        out[t] /= cycle


def seasonal_factors(si: PassTable, averages: Any, ratio: cython.bint) -> PassTable:
    """Smooth each month's SI ratios across the years with that month's average, and centre the result."""
    factors, cycle = si.blank(si.margin), si.seasonal_period
    for first in range(si.margin, si.margin + cycle):
        years = (si.count - si.margin - first + cycle - 1) // cycle
        smooth(si.values + first, years, cycle, averages[(first + si.phase) % cycle], factors.values + first)
    return centred(factors, averages, ratio)


def centred(factors: PassTable, averages: Any, ratio: cython.bint) -> PassTable:
    """Return the factors without their mean over the year around each, which is carried on to the ends."""
    cycle, half = factors.seasonal_period, factors.seasonal_period // 2
    first, last = factors.margin, factors.count - factors.margin - 1
    level: PassTable = centred_average(factors)
    level.margin = factors.margin
    for t in range(half):
        # A stable month takes its level from the nearest year, so that its factor stays as it is.
        early, late, has_year = first + t, last - t, first + t + cycle <= last - half
        stable = has_year and averages[(early + factors.phase) % cycle] is None
        level.values[early] = level.values[early + cycle if stable else first + half]
        stable = has_year and averages[(late + factors.phase) % cycle] is None
        level.values[late] = level.values[late - cycle if stable else last - half]
    return factors / level if ratio else factors - level


def with_ends(factors: PassTable) -> PassTable:
    """Return the factors with each one that is missing at an end taken from the nearest year."""
    table, cycle, last = factors.copy(), factors.seasonal_period, factors.count - 1
    for t in range(factors.margin):
        table.values[t], table.values[last - t] = factors.values[t + cycle], factors.values[last - t - cycle]
    table.margin = 0
    return table


def smoothed(series: PassTable, average: MovingAverage) -> PassTable:
    """Return the moving average of a table that has no margin."""
    trend = series.blank(0)
    smooth(series.values, series.count, 1, average, trend.values)
    return trend


def make_positive(trend: PassTable, start: cython.Py_ssize_t, stop: cython.Py_ssize_t) -> cython.bint:
    """Mend a new trend in place, and tell whether that was needed.

    Each value that is not positive becomes the mean of the nearest positive ones in rows `start` to `stop`.
    """
    values, had_any = trend.values, False
    for t in range(trend.count):
        if values[t] <= 0:
            before, after, had_any = t - 1, t + 1, True
            while after < stop and values[after] <= 0:
                after += 1
            if before >= start and after < stop:
                values[t] = (values[before] + values[after]) / 2
            elif before >= start or after < stop:
                values[t] = values[before] if before >= start else values[after]
    return had_any


def ic_ratio(
    irregular: PassTable, trend: PassTable, start: cython.Py_ssize_t, stop: cython.Py_ssize_t, ratio: cython.bint
) -> float:
    """Return the mean absolute change of the irregular over that of the trend, in rows `start` to `stop`."""
    trend_change = _total_change(trend.values + start, stop - start, ratio)
    return _total_change(irregular.values + start, stop - start, ratio) / trend_change if trend_change else 999.0


def moving_seasonality_ratio(si: PassTable, stop: cython.Py_ssize_t, ratio: cython.bint, pseudo: cython.bint) -> float:
    """Return the yearly change of the irregular over that of the seasonal, before row `stop` (Lothian 1984)."""
    cycle, arena = si.seasonal_period, Arena()
    seasonal, irregular = arena.doubles(stop // cycle + 1), arena.doubles(stop // cycle + 1)
    irregular_change: cython.double = 0.0
    seasonal_change: cython.double = 0.0
    for first in range(cycle):
        years = (stop - first + cycle - 1) // cycle
        _seven_year_average(si.values + first, years, cycle, seasonal)
        for year in range(years):
            value = si.values[first + year * cycle]
            irregular[year] = value / seasonal[year] if ratio and not pseudo else value - seasonal[year] + pseudo
        seasonal_change += _total_change(seasonal, years, ratio) * _seasonal_correction(years - 1)
        irregular_change += _total_change(irregular, years, ratio) * _irregular_correction(years - 1)
    if seasonal_change == 0 or irregular_change > 999 * seasonal_change:
        return 999.99
    return irregular_change / seasonal_change


@cython.cfunc
@cython.exceptval(check=False)
def _total_change(values: cython.p_double, count: cython.Py_ssize_t, ratio: cython.bint) -> cython.double:
    """Return the sum of the absolute changes, which are relative under `ratio`."""
    total: cython.double = 0.0
    for t in range(1, count):
        total += fabs(values[t] - values[t - 1]) / (values[t - 1] if ratio else 1.0)
    return total


@cython.cfunc
@cython.exceptval(check=False)
def _seven_year_average(
    month: cython.p_double, years: cython.Py_ssize_t, step: cython.Py_ssize_t, out: cython.p_double
) -> cython.void:
    """Average one month over seven years, after each end is extended with the mean of its three nearest years."""
    last = (years - 1) * step
    before = (month[0] + month[step] + month[2 * step]) / 3
    after = (month[last] + month[last - step] + month[last - 2 * step]) / 3
    for year in range(years):
        total: cython.double = 0.0
        for k in range(year - 3, year + 4):
            total += before if k < 0 else after if k >= years else month[k * step]
        out[year] = total / 7


# The extended ends damp the changes. These factors undo that, given the number of changes.


@cython.cfunc
def _seasonal_correction(changes: cython.Py_ssize_t) -> cython.double:
    if changes >= 6:
        return changes * 1.732051 / (8.485281 + (changes - 6) * 1.732051)
    return 1.30095 if changes == 5 else 1.55291 if changes == 4 else 3.0 if changes == 3 else 1.0


@cython.cfunc
def _irregular_correction(changes: cython.Py_ssize_t) -> cython.double:
    if changes >= 6:
        return changes * 12.247449 / (73.239334 + (changes - 6) * 12.247449)
    return 1.01383 if changes == 5 else 1.01779 if changes == 4 else 1.02584 if changes == 3 else 1.0
