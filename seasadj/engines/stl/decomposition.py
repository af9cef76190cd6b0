"""This module carries out STL (Cleveland and others 1990), and MSTL (Bandara, Hyndman and Bergmeir 2021).

A gap is NaN. Each smoother is fitted at the observed dates, and runs straight across the gaps.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from seasadj.engines.stl.loess_kernel import central_weights, loess, smooth_subseries
from seasadj.spec.blocks.stl import StlSpec
from seasadj.timeseries import Floats

_TINY = 0.001  # a robustness weight is 1 or 0 within this share of the ends of its range


class Windows(NamedTuple):
    """Windows hold one seasonal period, and the lengths of its three smoothers."""

    period: int
    seasonal: int
    trend: int
    lowpass: int

    @staticmethod
    def of(period: int, seasonal: int, options: StlSpec) -> "Windows":
        """Return the windows of the options, or else the least that keep the trend and the seasonal apart."""
        trend = math.ceil(1.5 * period / (1 - 1.5 / seasonal))
        return Windows(period, seasonal, options.trend or trend | 1, options.lowpass or (period + 1) | 1)


class Decomposition(NamedTuple):
    """A Decomposition holds the trend, a seasonal for each period, and the last robustness weights, if any."""

    trend: Floats
    seasonals: Sequence[Floats]
    weights: Floats | None


def mstl(values: Floats, windows: Sequence[Windows], options: StlSpec) -> Decomposition:
    """Estimate each period's seasonal from the values less the others. The trend is that of the longest period."""
    seasonals = [np.zeros(len(values)) for _ in windows]
    for _ in range(options.iterate if len(windows) > 1 else 1):
        for k, own in enumerate(windows):
            values = values + seasonals[k]
            trend, (seasonals[k],), weights = stl(values, own, options)
            values = values - seasonals[k]
    return Decomposition(trend, seasonals, weights)


def stl(values: Floats, windows: Windows, options: StlSpec) -> Decomposition:
    """Estimate the seasonal and the trend in turn, and under `robust` do so again with new weights."""
    trend, seasonal = np.zeros((2, len(values)))
    weights = None
    for repeat in range(options.outer_passes):
        if repeat:
            weights = _robustness_weights(values - trend - seasonal)
        for _ in range(options.inner_passes):
            seasonal = _seasonal(values - trend, weights, windows, options)
            trend = _smoothed(values - seasonal, weights, windows.trend, options.trenddegree)
    return Decomposition(trend, [seasonal], weights)


def _seasonal(detrended: Floats, weights: Floats | None, windows: Windows, options: StlSpec) -> Floats:
    """Smooth each season's values, to one cycle beyond both ends, and take out the trend that this leaves."""
    period, weights = windows.period, np.ones(len(detrended)) if weights is None else weights
    cycles = low = smooth_subseries(detrended, weights, period, windows.seasonal, options.seasonaldegree)
    if (empty := np.isnan(cycles)).any():  # a season without any value, such as Christmas among business days
        cycles[empty] = np.interp(np.flatnonzero(empty), np.flatnonzero(~empty), cycles[~empty])
    for length in (period, period, 3):
        low = np.convolve(low, np.ones(length), "valid") / length
    return cycles[period:-period] - _smoothed(low, None, windows.lowpass, options.lowpassdegree)


def _smoothed(values: Floats, weights: Floats | None, window: int, degree: int) -> Floats:
    """Return the loess of the values at every date."""
    count, known = len(values), ~np.isnan(values)
    times, half = np.arange(float(count)), window // 2
    if weights is None and window < count and known.all():
        ends = loess(times, values, np.ones(count), np.delete(times, slice(half, -half)), window, degree)
        return np.concatenate([ends[:half], np.correlate(values, central_weights(window)), ends[half:]])
    weights = np.ones(count) if weights is None else weights
    fits = loess(times[known], values[known], weights[known], times[known], window, degree)
    smoothed: Floats = np.interp(times, times[known], np.where(np.isnan(fits), values[known], fits))
    return smoothed


def _robustness_weights(irregular: Floats) -> Floats:
    """Return the bisquare of each irregular over six times their median size."""
    if not (scale := 6 * np.nanmedian(np.abs(irregular))) > 0:
        return np.ones(len(irregular))
    shares = np.abs(irregular) / scale
    return np.select([shares <= _TINY, shares <= 1 - _TINY], [1.0, (1 - shares**2) ** 2], 0.0)
