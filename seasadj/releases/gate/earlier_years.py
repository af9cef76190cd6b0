"""This module forecasts new weeks or days without a model, from the same weekdays of the years before."""

import warnings

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from seasadj.diagnostics.volatility import RelativeScale, robust_deviation, seasons_of
from seasadj.timeseries import Floats, Series, Span

_YEARS = 3  # whose median is the pattern
_MEASURED_YEARS = 6  # over which the errors are measured
_WEEKS_OF_LEVEL = 3
_NEARBY_WEEKS = 1  # a holiday falls up to so far from 52 weeks after the last


def expected_from_earlier_years(data: Series, new: Span, scale: RelativeScale) -> tuple[Floats, Floats]:
    """Return forecasts of the `new` last dates, and their standard errors on `scale`.

    A forecast is the pattern of the earlier years at the level of the last weeks. Its standard error is that which such
    forecasts had at that lead, or at that time of the year where that is larger, as around holidays.
    """
    week, count = seasons_of(data.unit), len(new)
    year, values = 52 * week, scale.apply(data.values)
    history = np.append(values[:-count], np.full(count, np.nan))[-count - (_MEASURED_YEARS + _YEARS) * year :]
    cycle = year if len(history) - count >= 2 * year else week
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # a median of gaps alone is NaN
        lags = [cycle * (k + 1) for k in range(max(_YEARS, count // cycle + 1))]
        pattern = np.nanmedian([_lagged(history, lag) for lag in lags], axis=0)
        level = np.nanmedian(_windows(history - pattern, _WEEKS_OF_LEVEL * week), axis=1)
        misses = (history - pattern - _lagged(level, lead) for lead in range(1, count + 1))
        by_lead = np.array([robust_deviation(miss) for miss in misses])
        nearby = _NEARBY_WEEKS * week
        largest = np.nanmax(_windows(np.abs(history - pattern - _lagged(level, 1)), 2 * nearby + 1), axis=1)
        by_date = np.nanmedian([_lagged(largest, k * year - nearby) for k in range(1, _MEASURED_YEARS + 1)], axis=0)
    return scale.invert(pattern[-count:] + level[-count - 1]), np.fmax(by_lead, by_date[-count:] / 2)


def _lagged(values: Floats, lag: int) -> Floats:
    return np.append(np.full(lag, np.nan), values)[: len(values)]


def _windows(values: Floats, length: int) -> Floats:
    """Return a row for each date, with its value and those before it."""
    return sliding_window_view(np.append(np.full(length - 1, np.nan), values), length)
