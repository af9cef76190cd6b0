"""How much a series usually moves, measured without a model, so that limits can follow each series."""

from dataclasses import dataclass

import numpy as np

from seasadj.timeseries import Floats, Series

_MOSTLY_POSITIVE = 0.95  # the share of positive values from which a zero is out of the ordinary
_NORMAL_MEDIAN = 0.6745  # of |z| for a standard normal z
_NORMAL_NINTH_DECILE = 1.645
_SMALLEST_VOLATILITY = 1e-9


@dataclass(frozen=True)
class RelativeScale:
    """The scale asinh(value / unit), on which a difference is a relative change.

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
        return np.arcsinh(values / self.unit)

    def invert(self, values: Floats) -> Floats:
        return self.unit * np.sinh(values)


def unseasonal_changes(series: Series) -> Floats:
    """Return each change from the period before, less the median change of its month or quarter."""
    changes = np.diff(series.values, prepend=np.nan)
    for season in range(series.frequency):
        changes[season :: series.frequency] -= _median(changes[season :: series.frequency])
    return changes


def robust_deviation(errors: Floats) -> float:
    """Return a standard deviation that a few wrong values don't move, and that allows for heavy tails."""
    sizes = np.sort(np.abs(errors[~np.isnan(errors)]))
    if not len(sizes):
        return np.inf
    from_tail = sizes[9 * (len(sizes) - 1) // 10] / _NORMAL_NINTH_DECILE
    return float(max(_median(sizes) / _NORMAL_MEDIAN, from_tail, _SMALLEST_VOLATILITY))


def seasonal_deviations(errors: Floats, frequency: int) -> Floats:
    """Return for each row the robust deviation of all the errors, or that of its own season where that is larger."""
    deviations = np.full(len(errors), robust_deviation(errors))
    for season in range(frequency):
        own = _median(np.abs(errors[season::frequency])) / _NORMAL_MEDIAN
        deviations[season::frequency] = np.fmax(deviations[season::frequency], own)
    return deviations


def _median(values: Floats) -> float:
    """Return the median of the values that are not NaN, in a tenth of the time that np.nanmedian takes."""
    known = np.sort(values[~np.isnan(values)])
    return float(known[len(known) // 2] + known[(len(known) - 1) // 2]) / 2 if len(known) else np.nan
