"""This module holds the weights of X-11's seasonal moving averages (Ladiray and Quenneville, chapter 3)."""

from functools import cache, lru_cache

import numpy as np

from seasadj.numerics.averages_kernel import MovingAverage

# The end weights, from the last year back, in any unit. Those of 3×9 and 3×15 are published rounded.
_NEAREST_OF_3X15 = [[w] * 5 for w in (16000, 14667, 13333, 12000, 10667, 9333, 8000)] + [[4889, *[7111] * 4]]
_FARTHEST_OF_3X15 = (2222, 2220, 2223, 2221, 2219, 2222, 2220, 2220)
_SEASONAL_ENDS: dict[str, list[list[int]]] = {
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
    "s3x15": [[*_NEAREST_OF_3X15[row], *[6667] * (2 + row), 4444, _FARTHEST_OF_3X15[row]] for row in range(8)],
}
FEWEST_YEARS = {"s3x15": 20}


@lru_cache(maxsize=64)
def seasonal_averages(names: tuple[str, ...], msr: str, x11default: str) -> tuple[MovingAverage | None, ...]:
    """Return the average of each month, given the filters that the two automatic names stand for."""
    return tuple(seasonal_average({"msr": msr, "x11default": x11default}.get(name, name)) for name in names)


@cache
def seasonal_average(name: str) -> MovingAverage | None:
    """Return the 3×n average that a spec names, such as s3x5, or None for the stable filter."""
    if name == "stable":
        return None
    symmetric = np.convolve(np.ones(3), np.ones(int(name.removeprefix("s3x"))))
    rows = [*map(np.array, _SEASONAL_ENDS[name]), symmetric]
    return MovingAverage([row / row.sum() for row in rows], FEWEST_YEARS.get(name, 0))
