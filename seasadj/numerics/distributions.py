"""This module computes the tail probabilities and the quantiles of the normal, χ² and F distributions."""

import math
from collections.abc import Callable
from functools import lru_cache

from seasadj.numerics.tails_kernel import incomplete_beta, upper_gamma


def chi2_sf(statistic: float, df: float) -> float:
    """Return the probability that a χ² variable exceeds the statistic."""
    return upper_gamma(df / 2, statistic / 2)


def f_sf(statistic: float, df_above: float, df_below: float) -> float:
    """Return the probability that an F variable exceeds the statistic. `df_above` is that of the numerator."""
    return incomplete_beta(df_below / 2, df_above / 2, df_below / (df_below + df_above * statistic))


@lru_cache(maxsize=64)
def normal_quantile(probability: float) -> float:
    """Return the value that a standard normal variable stays below with this probability."""
    return _crossing(lambda x: math.erfc(x / math.sqrt(2)) / 2, 1 - probability, -40.0, 40.0)


@lru_cache(maxsize=64)
def chi2_quantile(probability: float, df: float) -> float:
    """Return the value that a χ² variable stays below with this probability."""
    return _crossing(lambda x: chi2_sf(x, df), 1 - probability, 0.0, 200 + 10 * df)


def _crossing(tail: Callable[[float], float], level: float, low: float, high: float) -> float:
    """Find by bisection where a tail probability falls to `level`."""
    for _ in range(70):
        middle = (low + high) / 2
        low, high = (middle, high) if tail(middle) > level else (low, middle)
    return low
