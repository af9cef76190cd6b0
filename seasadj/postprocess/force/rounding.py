"""Rounding that keeps each year's sum."""

import numpy as np

from seasadj.timeseries import Floats


def rounded(values: Floats, decimals: int, first: int, period: int) -> Floats:
    """Each year, whole or not, adds up to its own rounded sum: the largest remainders are rounded up."""
    years = []
    for year in np.split(values * 10.0**decimals, range(first or period, len(values), period)):
        units = np.floor(year)
        remainders = year - units
        # The margin keeps a total that ends in exactly one half from going down through rounding error.
        lacking = int(remainders.sum() + 0.5 + 1e-7)
        units[np.argsort(-remainders, kind="stable")[:lacking]] += 1
        years.append(units)
    result: Floats = np.concatenate(years) / 10.0**decimals
    return result
