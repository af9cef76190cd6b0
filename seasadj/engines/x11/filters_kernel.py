"""X-11's moving averages, and the ratios that choose among them (Ladiray and Quenneville, chapter 3).

`ratio` says that components multiply. `phase` is the place in the year, from 0, of an array's first value.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.math import fabs
from cython.cimports.seasadj.numerics.averages_kernel import MovingAverage, smooth
from cython.cimports.seasadj.numerics.native import Vector

from seasadj.timeseries import Floats


def centred(factors: Floats, averages: Any, phase: int, ratio: bool) -> Floats:
    result = factors.copy()
    values: Vector = result
    work: Vector = np.empty(len(factors))
    centre(cython.address(values[0]), values.shape[0], averages, phase, ratio, cython.address(work[0]))
    return result


def remove(
    whole: cython.p_double,
    part: cython.p_double,
    count: cython.Py_ssize_t,
    ratio: cython.bint,
    out: cython.p_double,
) -> cython.void:
    if ratio:
        for t in range(count):
            out[t] = whole[t] / part[t]
    else:
        for t in range(count):
            out[t] = whole[t] - part[t]


def centred_average(
    values: cython.p_double, count: cython.Py_ssize_t, period: cython.Py_ssize_t, out: cython.p_double
) -> cython.void:
    """The mean over a year around each value; the first and last half year of `out` are left alone."""
    half = period // 2
    edge: cython.double = 1.0 if period % 2 else 0.5
    for t in range(half, count - half):
        out[t] = edge * (values[t - half] + values[t + half]) + values[t]
    for lag in range(1, half):
        for t in range(half, count - half):
            out[t] += values[t - lag] + values[t + lag]
    for t in range(half, count - half):
        out[t] /= period


def seasonal_factors(
    si: cython.p_double,
    count: cython.Py_ssize_t,
    averages: Any,
    phase: cython.Py_ssize_t,
    ratio: cython.bint,
    out: cython.p_double,
    work: cython.p_double,
) -> cython.void:
    """Each month smoothed across the years with its own average, and then centred."""
    period = len(averages)
    for first in range(period):
        years = (count - first + period - 1) // period
        smooth(
            si + first,
            years,
            period,
            cython.cast(MovingAverage, averages[(first + phase) % period]),
            out + first,
        )
    centre(out, count, averages, phase, ratio, work)


def centre(
    factors: cython.p_double,
    count: cython.Py_ssize_t,
    averages: Any,
    phase: cython.Py_ssize_t,
    ratio: cython.bint,
    work: cython.p_double,
) -> cython.void:
    """Take out the factors' mean over the year around each, which is carried on to the ends."""
    period, last = len(averages), count - 1
    half = period // 2
    centred_average(factors, count, period, work)
    for t in range(half):
        # A stable month takes its level from the nearest year, so that its factor stays as it is.
        late, room = last - t, t + period <= last - half
        work[t] = work[t + period] if room and averages[(t + phase) % period] is None else work[half]
        stable = room and averages[(late + phase) % period] is None
        work[late] = work[late - period] if stable else work[last - half]
    remove(factors, work, count, ratio, factors)


def total_change(
    values: cython.p_double, count: cython.Py_ssize_t, lag: cython.Py_ssize_t, ratio: cython.bint
) -> cython.double:
    total: cython.double = 0.0
    for t in range(lag, count):
        total += fabs(values[t] - values[t - lag]) / (values[t - lag] if ratio else 1.0)
    return total


def moving_seasonality_ratio(
    si: cython.p_double,
    count: cython.Py_ssize_t,
    period: cython.Py_ssize_t,
    ratio: cython.bint,
    pseudo: cython.bint,
    work: cython.p_double,
) -> cython.double:
    """The year-to-year change of the irregular over that of the seasonal (Lothian 1984)."""
    irregular_change: cython.double = 0.0
    seasonal_change: cython.double = 0.0
    for first in range(period):
        years = (count - first + period - 1) // period
        month = si + first
        _seven_year_average(month, years, period, work)
        seasonal_change += total_change(work, years, 1, ratio) * _seasonal_correction(years - 1)
        for year in range(years):
            if pseudo:
                work[year] = month[year * period] - work[year] + 1
            else:
                work[year] = month[year * period] / work[year] if ratio else month[year * period] - work[year]
        irregular_change += total_change(work, years, 1, ratio) * _irregular_correction(years - 1)
    if seasonal_change == 0 or irregular_change > 999 * seasonal_change:
        return 999.99
    return irregular_change / seasonal_change


@cython.cfunc
@cython.exceptval(check=False)
def _seven_year_average(
    month: cython.p_double, years: cython.Py_ssize_t, step: cython.Py_ssize_t, out: cython.p_double
) -> cython.void:
    """Each end is first extended with the mean of its three nearest years."""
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
@cython.exceptval(check=False)
def _seasonal_correction(changes: cython.Py_ssize_t) -> cython.double:
    if changes >= 6:
        return changes * 1.732051 / (8.485281 + (changes - 6) * 1.732051)
    return 1.30095 if changes == 5 else 1.55291 if changes == 4 else 3.0 if changes == 3 else 1.0


@cython.cfunc
@cython.exceptval(check=False)
def _irregular_correction(changes: cython.Py_ssize_t) -> cython.double:
    if changes >= 6:
        return changes * 12.247449 / (73.239334 + (changes - 6) * 12.247449)
    return 1.01383 if changes == 5 else 1.01779 if changes == 4 else 1.02584 if changes == 3 else 1.0
