"""This module holds Census's frequencies, and its visual test for a peak at a seasonal or trading-day frequency."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seasadj.adjustment.diagnosis import Peaks
from seasadj.diagnostics.spectral_density import Frequencies
from seasadj.timeseries import Floats

_STEPS = 120  # to a cycle per observation
_STARS = 52  # in the range of a spectrum: the height of Census's line-printer plot
TRADING_DAY_CYCLES = (0.3482, 0.432)  # a month
_ALTERNATIVE_TRADING_DAY = 0.3036
_FEWEST_FOR_TRADING_DAY = 61


class PeakCandidate(NamedTuple):
    """A PeakCandidate is a frequency at which a peak is looked for. Its integers are places in the grid."""

    label: str  # as Census has it: s1, t2
    frequency: float
    place: int
    below: int
    above: int
    nearby: tuple[int, ...]  # at a peak, none of these is higher


class FrequencyGrid(NamedTuple):
    """A FrequencyGrid holds the frequencies at which a spectrum is computed, and says which are plotted and tested."""

    frequencies: Frequencies
    plotted: NDArray[np.intp]  # the 61 places that Census plots, and takes the median and range of
    seasonal: tuple[PeakCandidate, ...]
    trading_day: tuple[PeakCandidate, ...]


@cache
def census_grid(seasonal_period: int, width: int, *, alternative: bool, even: bool, local: float) -> FrequencyGrid:
    """Return steps of 1/120 and, for months, the trading-day frequencies with their neighbours `width` steps away.

    Unless `even`, those take the place of the nearest steps in the plot. A higher value within `local` of a candidate
    does not count against its peak.
    """
    steps = [k / _STEPS for k in range(_STEPS // 2 + 1)]
    trading = ((_ALTERNATIVE_TRADING_DAY,) if alternative else ()) + TRADING_DAY_CYCLES if seasonal_period == 12 else ()
    around = [(f - width / _STEPS, f, f + width / _STEPS) for f in trading]
    cycles = sorted(steps + [f for triple in around for f in triple])
    plotted = list(steps)
    for frequency in () if even else (f for triple in around for f in triple):
        step = round(frequency * _STEPS)
        if step % (_STEPS // seasonal_period):
            plotted[step] = frequency

    def candidate(label: str, triple: tuple[float, ...], *, both_sides: bool) -> PeakCandidate:
        below, place, above = map(cycles.index, triple)
        between = range(below + 1, above if both_sides else place)
        nearby = tuple(k for k in between if abs(cycles[k] - cycles[place]) > local and len(between) > 1)
        return PeakCandidate(label, round(cycles[place], 4), place, below, above, nearby)

    harmonics = range(_STEPS // seasonal_period, _STEPS // 2, _STEPS // seasonal_period)
    return FrequencyGrid(
        Frequencies.of(np.array(cycles)),
        np.array([cycles.index(f) for f in plotted], dtype=np.intp),
        tuple(
            candidate(f"s{i}", (steps[k - width], steps[k], steps[k + width]), both_sides=False)
            for i, k in enumerate(harmonics, 1)
        ),
        tuple(candidate(f"t{i}", triple, both_sides=True) for i, triple in enumerate(around, 1)),
    )


def find_peaks(decibels: Floats, grid: FrequencyGrid, observations: int, limit: float) -> Peaks:
    """Measure each candidate's height above its higher neighbour, in stars, and find the visually significant ones.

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

    def significant(candidates: tuple[PeakCandidate, ...]) -> list[float]:
        return [
            c.frequency
            for c in candidates
            if stars[c.label] > limit
            and values[c.place] > median
            and all(values[k] <= values[c.place] for k in c.nearby)
        ]

    # Census does not count the fifth harmonic, which lies next to a trading-day frequency.
    return Peaks(median, extent, stars, significant(grid.seasonal[:4]), significant(trading_day))
