"""Corrections that add up to each year's discrepancy and move as little as they can.

See Quenneville, Cholette, Huot, Chiu and Di Fonzo (2004), "Adjustment of seasonally adjusted series
to annual totals". The years are consecutive, and the first starts at the row `first`.
"""

from functools import cache

import numpy as np

from seasadj.numerics.recursion_kernel import divided
from seasadj.series import Floats

_DENTON_YEARS = 5


def regression(discrepancies: Floats, scales: Floats, first: int, period: int, rho: float) -> Floats:
    """The corrections are `scales` times the likeliest AR(1) path; with rho 1, that is a random walk."""
    years, recursion = len(discrepancies), np.array([1.0, -rho])
    rows = np.arange(first, first + years * period)
    sums = np.zeros((len(scales), years))
    sums[rows, (rows - first) // period] = scales[rows]
    # What each shock of the path adds to each year's sum. The first, the path's start, is weighted apart.
    loadings = divided(sums[::-1], recursion)[::-1]
    start, later = loadings[0], loadings[1:]
    system = np.block([[later.T @ later, start[:, None]], [start, rho**2 - 1]])
    solution = np.linalg.solve(system, np.append(discrepancies, 0.0))
    return scales * divided(np.concatenate([solution[-1:], later @ solution[:-1]]), recursion)


def denton(discrepancies: Floats, count: int, first: int, period: int) -> Floats:
    """Each year is solved with its four nearest. Outside the whole years the correction stays level."""
    years = len(discrepancies)
    window = min(years, _DENTON_YEARS)
    weights, corrections = _denton_weights(window, period), []
    for year in range(years):
        earliest = min(max(year - window // 2, 0), years - window)
        corrections.append(weights[year - earliest] @ discrepancies[earliest : earliest + window])
    return np.pad(np.concatenate(corrections), (first, count - first - years * period), mode="edge")


@cache
def _denton_weights(years: int, period: int) -> Floats:
    """By year, period of the year, and year of the discrepancy."""
    columns = [regression(unit, np.ones(years * period), 0, period, 1.0) for unit in np.eye(years)]
    return np.array(columns).T.reshape(years, period, years)
