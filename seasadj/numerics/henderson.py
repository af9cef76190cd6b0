"""This module builds Henderson's trend filters, with Musgrave's end weights (Ladiray and Quenneville, chapter 3)."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from seasadj.numerics.averages_kernel import MovingAverage
from seasadj.timeseries import Floats


class TrendTerms(NamedTuple):
    """These are the lengths of the three Henderson filters among which the I/C ratio chooses."""

    short: int
    usual: int
    long: int


# By frequency. Census has X-11 for months and quarters only.
TREND_TERMS = {
    frequency: TrendTerms(*terms)
    for frequency, terms in {12: (9, 13, 23), 6: (5, 7, 11), 4: (5, 5, 7), 3: (5, 5, 7), 2: (5, 5, 5)}.items()
}
FLAT_ENDS = 0.001  # an I/C ratio so low that the end weights follow a straight line


@lru_cache(maxsize=128)
def henderson_average(terms: int, ic_ratio: float, true7term: bool = False) -> MovingAverage:
    """Return Henderson's average, with end weights for this I/C ratio. By default, seven terms end as five do."""
    if terms == 7 and not true7term:
        return MovingAverage([*_musgrave(5, FLAT_ENDS), _henderson(5), _henderson(7)])
    return MovingAverage([*_musgrave(terms, ic_ratio), _henderson(terms)])


def default_ic_ratio(terms: int | None, frequency: int) -> float:
    """Return the I/C ratio that Census assumes for the end weights of a filter; None is the usual filter."""
    if frequency <= 4:
        return 4.5 if terms and terms >= 7 else FLAT_ENDS
    return 3.5 if terms is None else 1.0 if terms <= 9 else 4.5 if terms > 13 else 3.5


def _henderson(terms: int) -> Floats:
    """Return the symmetric weights, which keep a cubic and have the smallest squared third differences."""
    n, squares = (terms + 3) // 2, np.arange(-(terms // 2), terms // 2 + 1.0) ** 2
    weights = ((n - 1) ** 2 - squares) * (n**2 - squares) * ((n + 1) ** 2 - squares)
    weights *= 3 * n**2 - 16 - 11 * squares
    normalised: Floats = weights / weights.sum()
    return normalised


def _musgrave(terms: int, ic_ratio: float) -> list[Floats]:
    """Return the end weights that are revised least if the series ends on a straight line (Doherty 2001)."""
    symmetric, slope_to_noise = _henderson(terms), 4 / (math.pi * ic_ratio**2)
    rows = []
    for known in range(terms // 2 + 1, terms):
        offsets = np.arange(terms) - (known - 1) / 2
        lost = symmetric[known:]
        tilt = slope_to_noise / (1 + slope_to_noise * known * (known**2 - 1) / 12) * (offsets[known:] @ lost)
        rows.append((symmetric[:known] + lost.sum() / known + tilt * offsets[:known])[::-1])
    return rows
