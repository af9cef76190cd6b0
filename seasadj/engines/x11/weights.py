"""The weights of X-11's moving averages (Ladiray and Quenneville, chapter 3)."""

import math
from functools import cache, lru_cache

import numpy as np

from seasadj.engines.x11.filters_kernel import MovingAverage
from seasadj.timeseries import Floats

# The end weights, from the last year back, in any unit. Those of 3×9 and 3×15 are published rounded.
_SEASONAL_ENDS: dict[str, list[list[float]]] = {
    "s3x1": [[61, 39]],
    "s3x3": [[11, 11, 5], [7, 10, 7, 3]],
    "s3x5": [[17, 17, 17, 9], [15, 15, 15, 11, 4], [9, 13, 13, 13, 8, 4]],
    "s3x9": [
        [246, 221, 197, 173, 112, 51],
        [208, 192, 176, 160, 144, 92, 28],
        [173, 163, 154, 143, 133, 123, 79, 32],
        [141, 137, 132, 128, 123, 117, 113, 75, 34],
        [84, 120, 118, 117, 116, 114, 113, 111, 73, 34],
    ],
    "s3x15": [
        [*near, *[6667] * (2 + row), 4444, farthest]
        for row, (near, farthest) in enumerate(
            [
                ([16000] * 5, 2222),
                ([14667] * 5, 2220),
                ([13333] * 5, 2223),
                ([12000] * 5, 2221),
                ([10667] * 5, 2219),
                ([9333] * 5, 2222),
                ([8000] * 5, 2220),
                ([4889, *[7111] * 4], 2220),
            ]
        )
    ],
}
FEWEST_YEARS = {"s3x15": 20}
# Henderson's short, usual and long filter by frequency. Census has X-11 for months and quarters only.
TREND_TERMS = {12: (9, 13, 23), 6: (5, 7, 11), 4: (5, 5, 7), 3: (5, 5, 7), 2: (5, 5, 5)}
FLAT_ENDS = 0.001  # an I/C ratio so low that the end weights follow a straight line


@cache
def seasonal_average(name: str) -> MovingAverage | None:
    """None is the stable filter."""
    if name == "stable":
        return None
    symmetric = np.convolve(np.ones(3), np.ones(int(name.removeprefix("s3x"))))
    rows = [*map(np.array, _SEASONAL_ENDS[name]), symmetric]
    return MovingAverage(_matrix([row / row.sum() for row in rows]), FEWEST_YEARS.get(name, 0))


@lru_cache(maxsize=128)
def henderson_average(terms: int, ic_ratio: float, true7term: bool = False) -> MovingAverage:
    """With Musgrave's end weights. By default, seven terms end as five do."""
    if terms == 7 and not true7term:
        ends = [np.append(row, 0.0) for row in [*_musgrave(5, FLAT_ENDS), _henderson(5)]]
        return MovingAverage(_matrix([*ends, _henderson(7)]))
    return MovingAverage(_matrix([*_musgrave(terms, ic_ratio), _henderson(terms)]))


def default_ic_ratio(terms: int | None, frequency: int) -> float:
    if frequency <= 4:
        return 4.5 if terms and terms >= 7 else FLAT_ENDS
    return 3.5 if terms is None else 1.0 if terms <= 9 else 4.5 if terms > 13 else 3.5


def _henderson(terms: int) -> Floats:
    n, squares = (terms + 3) // 2, np.arange(-(terms // 2), terms // 2 + 1.0) ** 2
    weights = ((n - 1) ** 2 - squares) * (n**2 - squares) * ((n + 1) ** 2 - squares)
    weights *= 3 * n**2 - 16 - 11 * squares
    normalised: Floats = weights / weights.sum()
    return normalised


def _musgrave(terms: int, ic_ratio: float) -> list[Floats]:
    """The weights that are revised least if the series ends on a straight line (Doherty 2001)."""
    symmetric, slope_to_noise = _henderson(terms), 4 / (math.pi * ic_ratio**2)
    rows = []
    for known in range(terms // 2 + 1, terms):
        offsets = np.arange(terms) - (known - 1) / 2
        lost = symmetric[known:]
        tilt = slope_to_noise / (1 + slope_to_noise * known * (known**2 - 1) / 12) * (offsets[known:] @ lost)
        rows.append((symmetric[:known] + lost.sum() / known + tilt * offsets[:known])[::-1])
    return rows


def _matrix(rows: list[Floats]) -> Floats:
    matrix = np.zeros((len(rows), len(rows[-1])))
    for target, row in zip(matrix, rows, strict=True):
        target[: len(row)] = row
    return matrix
