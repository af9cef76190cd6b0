"""The weights of X-11's moving averages (Ladiray and Quenneville, chapter 3)."""

from functools import cache

import numpy as np

from seasadj.numerics.averages_kernel import MovingAverage
from seasadj.numerics.henderson import TREND_TERMS as TREND_TERMS
from seasadj.numerics.henderson import default_ic_ratio as default_ic_ratio
from seasadj.numerics.henderson import henderson_average as henderson_average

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


@cache
def seasonal_average(name: str) -> MovingAverage | None:
    """None is the stable filter."""
    if name == "stable":
        return None
    symmetric = np.convolve(np.ones(3), np.ones(int(name.removeprefix("s3x"))))
    rows = [*map(np.array, _SEASONAL_ENDS[name]), symmetric]
    return MovingAverage([row / row.sum() for row in rows], FEWEST_YEARS.get(name, 0))
