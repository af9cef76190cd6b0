"""This module measures, without a model, how much a series usually moves, so that limits can follow each series."""

from dataclasses import dataclass

import numpy as np

from seasadj.timeseries import Floats, Series, TimeUnit

_MOSTLY_POSITIVE = 0.95  # the share of positive values from which a zero is out of the ordinary
_NORMAL_MEDIAN = 0.6745  # of |z| for a standard normal z
_NORMAL_NINTH_DECILE = 1.645
_SMALLEST_VOLATILITY = 1e-9


@dataclass(frozen=True)
class RelativeScale:
    """A RelativeScale is the scale asinh(value / unit), on which a difference is a relative change.

    It is the logarithm, up to a constant, for values well above `unit`. Unlike that, it takes zero and negative values.
    """

    unit: float

    @staticmethod
    def of(values: Floats, *, linear: bool = False) -> "RelativeScale":
        """Return the scale that is logarithmic for a positive series, and nearly linear for one that changes sign."""
        known = values[~np.isnan(values)]
        sizes = np.sort(np.abs(known[known != 0]))
        if not len(sizes):
            return RelativeScale(1.0)
        if not linear and np.count_nonzero(known > 0) >= _MOSTLY_POSITIVE * len(known):
            return RelativeScale(0.02 * float(sizes[0] if len(sizes) == len(known) else sizes[len(sizes) // 10]))
        return RelativeScale(2 * float(sizes[3 * len(sizes) // 4]))

    def apply(self, values: Floats) -> Floats:
        """Return the values on this scale."""
        return np.arcsinh(values / self.unit)

    def invert(self, values: Floats) -> Floats:
        """Return values of this scale on the scale of the data."""
        return self.unit * np.sinh(values)


def seasons_of(unit: TimeUnit) -> int:
    """Count the seasons that recur exactly: the months or quarters, or the days of the week. Weeks have one."""
    return int(period) if (period := unit.seasonal_periods[0]) % 1 == 0 else 1


def unseasonal_changes(series: Series) -> Floats:
    """Return each change from the period before, less the median change of its season."""
    changes = np.concatenate([[np.nan], series.values[1:] - series.values[:-1]])
    changes -= _seasonal_medians(changes, seasons_of(series.unit))
    return changes


def robust_deviation(errors: Floats) -> float:
    """Return a standard deviation that a few wrong values don't move, and that allows for heavy tails."""
    sizes = np.sort(np.abs(errors[~np.isnan(errors)]))
    if not len(sizes):
        return np.inf
    from_tail = sizes[9 * (len(sizes) - 1) // 10] / _NORMAL_NINTH_DECILE
    median = (sizes[len(sizes) // 2] + sizes[(len(sizes) - 1) // 2]) / 2
    return float(max(median / _NORMAL_MEDIAN, from_tail, _SMALLEST_VOLATILITY))


def seasonal_deviations(errors: Floats, seasonal_period: int) -> Floats:
    """Return for each row the robust deviation of all the errors, or that of its own season where that is larger."""
    return np.fmax(robust_deviation(errors), _seasonal_medians(np.abs(errors), seasonal_period) / _NORMAL_MEDIAN)


def _seasonal_medians(values: Floats, seasonal_period: int) -> Floats:
    """Return for each row the median of its season's known values. np.nanmedian would take many times as long."""
    cycles = np.full((len(values) // seasonal_period + 1, seasonal_period), np.nan)
    cycles.ravel()[: len(values)] = values
    cycles.sort(axis=0)  # NaN goes last
    known, seasons = (cycles == cycles).sum(axis=0), np.arange(seasonal_period)
    medians: Floats = (cycles[known // 2, seasons] + cycles[(known - 1) // 2, seasons]) / 2
    return medians[np.arange(len(values)) % seasonal_period]
