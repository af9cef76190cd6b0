"""This module rounds a series so that each year's sum is kept."""

import numpy as np

from seasadj.timeseries import Floats


def rounded(values: Floats, decimals: int, first: int, frequency: int) -> Floats:
    """Round each year, whole or not, to add up to its rounded sum. The largest remainders are rounded up."""
    years = []
    for year in np.split(values * 10.0**decimals, range(first or frequency, len(values), frequency)):
        units = np.floor(year)
        remainders = year - units
        # The margin keeps a total that ends in exactly one half from going down through rounding error.
        lacking = int(remainders.sum() + 0.5 + 1e-7)
        units[np.argsort(-remainders, kind="stable")[:lacking]] += 1
        years.append(units)
    result: Floats = np.concatenate(years) / 10.0**decimals
    return result
