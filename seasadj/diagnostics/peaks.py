"""Census's frequencies, and its visual test for a peak at a seasonal or trading-day frequency."""

from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seasadj.diagnostics.spectra import Frequencies
from seasadj.timeseries import Floats

_STEPS = 120  # to a cycle per observation
_STARS = 52  # in the range of a spectrum: the height of Census's line-printer plot
_TRADING_DAY = (0.3482, 0.432)
_ALTERNATIVE_TRADING_DAY = 0.3036
_FEWEST_FOR_TRADING_DAY = 61


class Candidate(NamedTuple):
    """A frequency at which a peak is looked for. All but `label` and `frequency` are places in the grid."""

    label: str  # as Census has it: s1, t2
    frequency: float
    place: int
    below: int
    above: int
    rivals: tuple[int, ...]  # nearby, and none may be higher


@dataclass(frozen=True, eq=False)
class Grid:
    frequencies: Frequencies
    plotted: NDArray[np.intp]  # the 61 places that Census plots, and takes the median and range of
    seasonal: tuple[Candidate, ...]
    trading_day: tuple[Candidate, ...]


@cache
def census_grid(period: int, width: int, *, alternative: bool, even: bool, local: float) -> Grid:
    """Steps of 1/120, and for months the trading-day frequencies with their neighbours `width` steps away.

    Unless `even`, those take the place of the nearest steps in the plot. Within `local` of a candidate,
    a higher value is no rival.
    """
    steps = [k / _STEPS for k in range(_STEPS // 2 + 1)]
    trading = ((_ALTERNATIVE_TRADING_DAY,) if alternative else ()) + _TRADING_DAY if period == 12 else ()
    around = [(f - width / _STEPS, f, f + width / _STEPS) for f in trading]
    cycles = sorted(steps + [f for three in around for f in three])
    plotted = list(steps)
    for frequency in () if even else (f for three in around for f in three):
        step = round(frequency * _STEPS)
        if step % (_STEPS // period):
            plotted[step] = frequency

    def candidate(label: str, three: tuple[float, ...], *, rivals_above: bool) -> Candidate:
        below, place, above = map(cycles.index, three)
        between = range(below + 1, above if rivals_above else place)
        rivals = tuple(k for k in between if abs(cycles[k] - cycles[place]) > local and len(between) > 1)
        return Candidate(label, round(cycles[place], 4), place, below, above, rivals)

    harmonics = range(_STEPS // period, _STEPS // 2, _STEPS // period)
    return Grid(
        Frequencies.of(np.array(cycles)),
        np.array([cycles.index(f) for f in plotted], dtype=np.intp),
        tuple(
            candidate(f"s{i}", (steps[k - width], steps[k], steps[k + width]), rivals_above=False)
            for i, k in enumerate(harmonics, 1)
        ),
        tuple(candidate(f"t{i}", three, rivals_above=True) for i, three in enumerate(around, 1)),
    )


def find_peaks(decibels: Floats, grid: Grid, observations: int, limit: float) -> dict[str, Any]:
    """Each candidate's height above its higher neighbour, in stars, and the visually significant ones.

    Those are more than `limit` stars high, and above the median.
    """
    values = decibels.tolist()
    ranked = sorted(decibels[grid.plotted].tolist())
    median, extent = ranked[len(ranked) // 2], ranked[-1] - ranked[0]
    scale = _STARS / extent if extent else 0.0
    trading_day = grid.trading_day if observations >= _FEWEST_FOR_TRADING_DAY else ()
    stars = {
        c.label: (values[c.place] - max(values[c.below], values[c.above])) * scale for c in grid.seasonal + trading_day
    }

    def significant(candidates: tuple[Candidate, ...]) -> list[float]:
        return [
            c.frequency
            for c in candidates
            if stars[c.label] > limit
            and values[c.place] > median
            and all(values[k] <= values[c.place] for k in c.rivals)
        ]

    return {
        "median": median,
        "range": extent,
        "stars": stars,
        # Census does not count the fifth harmonic, which lies next to a trading-day frequency.
        "seasonal_peaks": significant(grid.seasonal[:4]),
        "trading_day_peaks": significant(trading_day),
    }
