"""This module fits loess: a local constant or line, with tricube weights (Cleveland and others 1990)."""

import cython
import numpy as np
from cython.cimports.libc.math import NAN, fabs, isnan
from cython.cimports.seasadj.numerics.native import ConstVector, Matrix, Vector

from seasadj.timeseries import Floats

# As in the paper's own program, a weight this close to either end of its range is rounded to that end, and no slope is
# fitted to points that are spread over less than this share of the series.
TINY = cython.declare(cython.double, 0.001)


def loess(
    times: ConstVector,
    values: ConstVector,
    weights: ConstVector,
    targets: ConstVector,
    window: cython.Py_ssize_t,
    degree: cython.int,
) -> Floats:
    """Return the fit at each of `targets` to the `window` nearest values, or NaN where none of them has weight.

    Both `times` and `targets` rise. `weights` multiply the tricube's.
    """
    fits = np.empty(targets.shape[0])
    out: Vector = fits
    smoother: _Smoother = _Smoother(times, values, weights, window, degree)
    for row in range(targets.shape[0]):
        out[row] = smoother.fit_at(targets[row])
    return fits


def smooth_subseries(
    values: ConstVector, weights: ConstVector, period: cython.Py_ssize_t, window: cython.Py_ssize_t, degree: cython.int
) -> Floats:
    """Return the loess of each season's values, from one cycle before the first date to one after the last.

    A season's fit runs straight across a gap, and level beyond one cycle from its ends. Without a value it is NaN.
    """
    result = np.full(values.shape[0] + 2 * period, NAN)
    out: Vector = result
    own: Matrix = np.empty((3, values.shape[0] // period + 1))  # a season's cycles from 1, values and weights
    smoother: _Smoother = _Smoother(own[0], own[1], own[2], window, degree)
    season: cython.Py_ssize_t
    cycle: cython.Py_ssize_t
    for season in range(period):
        cycles: cython.Py_ssize_t = (values.shape[0] - 1 - season) // period + 1
        count: cython.Py_ssize_t = 0
        for cycle in range(1, cycles + 1):
            row: cython.Py_ssize_t = season + (cycle - 1) * period
            if not isnan(values[row]):
                own[0, count], own[1, count], own[2, count] = cycle, values[row], weights[row]
                count += 1
        if not count:
            continue
        smoother.count, smoother.first = count, 0
        before: cython.double = smoother.fit_at(own[0, 0] - 1)
        done: cython.Py_ssize_t = -1  # the last cycle that has its fit
        for k in range(count):
            cycle = cython.cast(cython.Py_ssize_t, own[0, k])
            fit: cython.double = _or_else(smoother.fit_at(cycle), own[1, k])
            for gap in range(done + 1, cycle):
                between: cython.double = fit + (before - fit) * (cycle - gap) / (cycle - done)
                out[season + gap * period] = between if k else _or_else(before, fit)
            out[season + cycle * period], before, done = fit, fit, cycle
        after: cython.double = _or_else(smoother.fit_at(done + 1), before)
        for cycle in range(done + 1, cycles + 2):
            out[season + cycle * period] = after
    return result


@cython.final
@cython.cclass
class _Smoother:
    """A _Smoother fits the first `count` values at one time after another, and moves its window along."""

    times: ConstVector
    values: ConstVector
    weights: ConstVector
    window: cython.Py_ssize_t
    degree: cython.int
    count: cython.Py_ssize_t
    first: cython.Py_ssize_t  # of the window

    def __init__(
        self,
        times: ConstVector,
        values: ConstVector,
        weights: ConstVector,
        window: cython.Py_ssize_t,
        degree: cython.int,
    ) -> None:
        self.times, self.values, self.weights, self.window, self.degree = times, values, weights, window, degree
        self.count, self.first = times.shape[0], 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def fit_at(self, target: cython.double) -> cython.double:
        size: cython.Py_ssize_t = min(self.window, self.count)
        while self.first + size < self.count and self.times[self.first + size] + self.times[self.first] < 2 * target:
            self.first += 1
        reach: cython.double = max(target - self.times[self.first], self.times[self.first + size - 1] - target)
        reach += (self.window - size) // 2
        total: cython.double = 0.0
        mean: cython.double = 0.0  # of the offsets from the target
        square: cython.double = 0.0
        level: cython.double = 0.0
        product: cython.double = 0.0
        for k in range(self.first, self.first + size):
            offset: cython.double = self.times[k] - target
            weight: cython.double = self.weights[k] * _tricube(fabs(offset), reach)
            total += weight
            mean += weight * offset
            square += weight * offset * offset
            level += weight * self.values[k]
            product += weight * offset * self.values[k]
        if not total > 0:
            return NAN
        mean, level = mean / total, level / total
        variance: cython.double = square / total - mean * mean
        least_spread: cython.double = TINY * (self.times[self.count - 1] - self.times[0])
        if self.degree and self.count > 1 and variance > least_spread * least_spread:
            return level - mean * (product / total - mean * level) / variance
        return level


def central_weights(window: cython.Py_ssize_t) -> Floats:
    """Return the moving average that loess is where the window is whole, evenly spaced and of equal weights."""
    half: cython.Py_ssize_t = window // 2
    weights = np.array([_tricube(fabs(offset), half) for offset in range(-half, half + 1)])
    normalised: Floats = weights / weights.sum()
    return normalised


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _tricube(distance: cython.double, reach: cython.double) -> cython.double:
    if distance <= TINY * reach:
        return 1.0
    if distance > (1 - TINY) * reach:
        return 0.0
    share: cython.double = distance / reach
    rest: cython.double = 1 - share * share * share
    return rest * rest * rest


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _or_else(fit: cython.double, other: cython.double) -> cython.double:
    return other if isnan(fit) else fit
