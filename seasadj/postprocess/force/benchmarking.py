"""This module finds corrections that add up to each year's discrepancy and move as little as they can.

See Quenneville, Cholette, Huot, Chiu and Di Fonzo (2004), "Adjustment of seasonally adjusted series
to annual totals". The years are consecutive, and the first starts at the row `first`.
"""

from functools import cache

import numpy as np

from seasadj.numerics.recursion_kernel import divided
from seasadj.timeseries import Floats

_DENTON_YEARS = 5


def regression(discrepancies: Floats, scales: Floats, first: int, frequency: int, rho: float) -> Floats:
    """Return the corrections as `scales` times the likeliest AR(1) path. With rho 1, that is a random walk."""
    years, recursion, powers = len(discrepancies), np.array([1.0, -rho]), rho ** np.arange(frequency + 1.0)
    rows = slice(first, first + years * frequency)
    by_year = scales[rows].reshape(years, frequency)
    # What each shock of a year, and the level before the year, add to the year's sum.
    to_sum, inherited = divided(by_year.T[::-1], recursion)[::-1].T, by_year @ powers[1:]
    squares, to_end = (to_sum * to_sum).sum(axis=1), powers[-2::-1]
    # A year's shocks are the least that meet its sum, plus a multiple of `free`, which moves only its last level.
    share = to_sum @ to_end / squares
    free = to_end - share[:, None] * to_sum
    terms = [inherited, discrepancies, squares, powers[-1] - share * inherited, share * discrepancies]
    levels, multiples = _yearly_path(np.array([*terms, (free * free).sum(axis=1)]).T.tolist(), 1 - rho**2)
    shocks = np.zeros(len(scales))
    shocks[rows] = (((discrepancies - inherited * levels) / squares)[:, None] * to_sum + multiples[:, None] * free).flat
    shocks[first] += rho * levels[0]
    path = divided(shocks, recursion)
    path[:first] = levels[0] * rho ** np.arange(first)[::-1]
    return scales * path


def _yearly_path(years: list[list[float]], precision: float) -> tuple[Floats, Floats]:
    """Find the level before each year, and its multiple of the free shocks, by dynamic programming.

    A year that starts from x ends at slope·x + shift + room·multiple, and its shocks have the sum of squares
    (discrepancy − inherited·x)²/squares + room·multiple². That of all later years is curvature·x² − 2·pull·x.
    """
    curvature, pull, later = 0.0, 0.0, []
    for inherited, discrepancy, squares, slope, shift, room in reversed(years):
        curvature, pull = curvature / (1 + curvature * room), pull / (1 + curvature * room)
        later.append((curvature, pull))
        pull = inherited * discrepancy / squares + slope * (pull - curvature * shift)
        curvature = inherited**2 / squares + slope**2 * curvature
    level, levels, multiples = pull / (curvature + precision), [], []
    for (*_, slope, shift, room), (curvature, pull) in zip(years, reversed(later), strict=True):
        levels.append(level)
        multiples.append(pull - curvature * (slope * level + shift))
        level = slope * level + shift + room * multiples[-1]
    return np.array(levels), np.array(multiples)


def denton(discrepancies: Floats, count: int, first: int, frequency: int) -> Floats:
    """Return Denton's corrections, solving each year with its four nearest. Outside the whole years they stay level."""
    years = len(discrepancies)
    window = min(years, _DENTON_YEARS)
    weights, corrections = _denton_weights(window, frequency), []
    for year in range(years):
        earliest = min(max(year - window // 2, 0), years - window)
        corrections.append(weights[year - earliest] @ discrepancies[earliest : earliest + window])
    return np.pad(np.concatenate(corrections), (first, count - first - years * frequency), mode="edge")


@cache
def _denton_weights(years: int, frequency: int) -> Floats:
    """Return the weights of the discrepancies, by year, month or quarter, and year of the discrepancy."""
    columns = [regression(unit, np.ones(years * frequency), 0, frequency, 1.0) for unit in np.eye(years)]
    return np.array(columns).T.reshape(years, frequency, years)
