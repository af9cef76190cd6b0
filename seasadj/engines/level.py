"""This module measures the level that is lost when seasonal factors sum to zero in logs, and so average above 1."""

import numpy as np

from seasadj.errors import Notice
from seasadj.timeseries import Floats

_MOST_LOST = 0.03


def lost_level(adjusted: Floats, seasonal: Floats, seasonal_period: int) -> Floats:
    """Return the smooth factor by which a year's total with the seasonal exceeds that without it.

    The factor has the length of `seasonal`, and stays at its last value past `adjusted`.
    """
    year = np.full(seasonal_period, 1 / seasonal_period)
    ratios = np.convolve(adjusted * seasonal[: len(adjusted)], year, "valid") / np.convolve(adjusted, year, "valid")
    # On a slope the ratios depend on the season that the year starts in. A second mean takes that out.
    means = np.convolve(ratios, year, "valid")
    return np.pad(means, (seasonal_period - 1, len(seasonal) - len(means) - seasonal_period + 1), "edge")


def level_notices(adjusted: Floats, level: Floats, label: str, engine: str) -> tuple[Notice, ...]:
    """Warn if the total of the adjusted series is far from what it would be with the lost level."""
    change = np.nansum(adjusted) / np.nansum(adjusted * level[: len(adjusted)]) - 1
    if not abs(change) > _MOST_LOST:
        return ()
    message = (
        f"{label}'s seasonal factors do not average 1, which leaves the adjusted series {abs(change):.0%}"
        f" {'below' if change < 0 else 'above'} the level of the data. Set {engine}.keeplevel: yes."
    )
    return (Notice("level_lost", message),)
