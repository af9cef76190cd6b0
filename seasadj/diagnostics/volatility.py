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
    changes, seasonal_period = np.diff(series.values, prepend=np.nan), seasons_of(series.unit)
    for season in range(seasonal_period):
        changes[season::seasonal_period] -= _median(changes[season::seasonal_period])
    return changes


def robust_deviation(errors: Floats) -> float:
    """Return a standard deviation that a few wrong values don't move, and that allows for heavy tails."""
    sizes = np.sort(np.abs(errors[~np.isnan(errors)]))
    if not len(sizes):
        return np.inf
    from_tail = sizes[9 * (len(sizes) - 1) // 10] / _NORMAL_NINTH_DECILE
    return float(max(_median(sizes) / _NORMAL_MEDIAN, from_tail, _SMALLEST_VOLATILITY))


def seasonal_deviations(errors: Floats, seasonal_period: int) -> Floats:
    """Return for each row the robust deviation of all the errors, or that of its own season where that is larger."""
    deviations = np.full(len(errors), robust_deviation(errors))
    for season in range(seasonal_period):
        of_season = _median(np.abs(errors[season::seasonal_period])) / _NORMAL_MEDIAN
        deviations[season::seasonal_period] = np.fmax(deviations[season::seasonal_period], of_season)
    return deviations


def _median(values: Floats) -> float:
    """Return the median of the values that are not NaN, in a tenth of the time that np.nanmedian takes."""
    known = np.sort(values[~np.isnan(values)])
    return float(known[len(known) // 2] + known[(len(known) - 1) // 2]) / 2 if len(known) else np.nan
