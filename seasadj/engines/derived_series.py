"""This module derives the series of Census's tables E5 to E8 and F1 from any decomposition."""

from collections.abc import Callable

import numpy as np

from seasadj.timeseries import Floats, Mode


def period_changes(values: Floats, mode: Mode) -> Floats:
    """Return the change into each period, which is relative if the mode is multiplicative. The first is NaN."""
    changes = np.diff(values, prepend=np.nan)
    return changes / np.roll(values, 1) if mode.multiplicative else changes


def in_per_cent(values: Floats, mode: Mode) -> Floats:
    """Return ratios in per cent, and differences as they are."""
    return 100 * values if mode.multiplicative else values


def cyclical_dominance(ic_ratio: Callable[[int], float], frequency: int) -> int:
    """Return MCD, the months for cyclical dominance: the lag from which on the I/C ratio stays below 1."""
    return min(frequency, next((lag + 1 for lag in range(frequency, 0, -1) if ic_ratio(lag) >= 1), 1))


def mcd_average(adjusted: Floats, irregular: Floats, trend: Floats, mode: Mode, frequency: int) -> Floats:
    """Return the centred average of the adjusted series over MCD periods, and at most six. Its ends are NaN."""

    def mean_change(values: Floats, lag: int) -> float:
        return float(np.abs(mode.remove(values[lag:], values[:-lag]) - mode.neutral).mean())

    def ic_ratio(lag: int) -> float:
        return mean_change(irregular, lag) / (mean_change(trend, lag) or np.nan)

    terms = min(cyclical_dominance(ic_ratio, frequency), 6)
    weights = np.convolve(np.ones(terms) / terms, [1.0] if terms % 2 else [0.5, 0.5])
    return np.pad(np.convolve(adjusted, weights, "valid"), terms // 2, constant_values=np.nan)
