"""This module tests how often to difference a series, and whether a mean is left (Gómez and Maravall 2001).

Round 1 fits an autoregression, whose roots near 1 become differences. Each later round fits (1 d 1)(1 D 1), and
`next_round` adds at most one difference. Every rule and threshold is that of Census's `iddiff`. A pair holds the
value for the regular factor, and then that for the seasonal one.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from seasadj.errors import EstimationError
from seasadj.regarima.fit import Fit
from seasadj.regarima.model import Arima
from seasadj.regarima.selection.automdl.hannan_rissanen import factors, hannan_rissanen
from seasadj.regarima.selection.orders import NO_ROOT, Linearized, Orders, changed, unit_roots
from seasadj.regarima.variables.periodic import constant, differencing
from seasadj.spec.blocks.automdl import AutomdlSpec

_MOST_ROUNDS = 7
_MOST_REGULAR_DIFFERENCES = 2
_EXACT_ITERATIONS = 200  # under exactdiff = first, before the conditional likelihood takes over
_CANCEL_STEP = 0.002  # by which `cancel` narrows in each round
# An AR coefficient is near 1 within 1.005 − ub2 (regular) or 0.19 (seasonal); an ub2 above 0.869 counts as that.
_UB2_BASE, _HIGHEST_UB2, _SEASONAL_NEAR_ONE = 1.005, 0.869, 0.19
# A coefficient is doubtful above the first of these if it is near 1, and beyond ± the second if it is not.
_DOUBTFUL_NEAR_ONE, _DOUBTFUL_ELSEWHERE = 1.02, 1.12
_FAIRLY_NEAR_ONE = (0.15, 0.25)  # enough for a difference, if the series has none
_LARGE_ROOT = 0.9
# In a row: how near 1 either AR coefficient of round 2 must be, and how large either inverse root of round 1.
_PERSISTENCE = (
    ((0.15, 0.16), (_LARGE_ROOT, 0.88)),
    # The infinity looks like a slip in `iddiff`. It has a limit of 0.17 there, but applies it only to a seasonal
    # coefficient that is within 0.16 already, and lets every other pass. Don't mend it: models would differ.
    ((0.16, math.inf), (0.91, 0.89)),
)
# In a row: the longest series, and the t value that its mean needs; without differences, and with them.
_LEVEL_LIMITS = ((80, 1.96), (200, 2.0), (math.inf, 2.55))
_DRIFT_LIMITS = ((80, 1.96), (155, 1.98), (230, 2.1), (350, 2.3), (math.inf, 2.5))


class Round(NamedTuple):
    """A Round holds what the test knows at the end of a round."""

    number: int
    differences: Sequence[int]
    roots: Sequence[float]  # the largest inverse AR roots that fell short of 1
    again: bool = True  # whether another round is needed
    doubtful: bool = False  # whether that round is to use maximum likelihood


class DifferenceTest:
    """A DifferenceTest serves one run of `automdl`, since `cancel` goes on narrowing from one test to the next."""

    def __init__(self, options: AutomdlSpec, seasonal: bool) -> None:
        self.options, self.seasonal, self.cancel = options, seasonal, options.cancel

    def run(self, series: Linearized) -> tuple[tuple[int, int], Orders]:
        """Return the regular and seasonal differences, and the model that the last round fitted."""
        most_d, most_seasonal_d = self.options.difference_limits
        p = min(self.options.firstar, series.seasonal_period - 1) if self.seasonal else self.options.firstar
        orders = Orders(p, seasonal_p=int(self.seasonal))
        last = self._first_round(series, orders)
        d, seasonal_d = last.differences
        while last.again and last.number < _MOST_ROUNDS and d <= most_d and seasonal_d <= most_seasonal_d:
            orders = Orders(1, d, 1, 1, seasonal_d, 1) if self.seasonal else Orders(1, d, 1)
            ar, ma = self._estimates(series, orders, last.doubtful)
            self.cancel -= _CANCEL_STEP
            last = next_round(last, ar, ma, self.cancel, self.options.ub2)
            d, seasonal_d = last.differences
        return (min(d, most_d), min(seasonal_d, most_seasonal_d)), orders

    def _first_round(self, series: Linearized, orders: Orders) -> Round:
        """Count the unit roots of an autoregression. An explosive estimate is made again by maximum likelihood."""
        ar = hannan_rissanen(series.values, orders, series.seasonal_period)[0]
        ar_factors = factors(ar, orders.p, series.seasonal_period)
        if any(factor.largest_inverse_root() > (1 if orders.p > 1 else _DOUBTFUL_NEAR_ONE) for factor in ar_factors):
            ar_factors = self._maximum_likelihood(series, orders.arima).ar_factors
        d, root = unit_roots(ar_factors[0], self.options.ub1)
        seasonal_d, seasonal_root = unit_roots(ar_factors[1], self.options.ub1) if self.seasonal else (0, NO_ROOT)
        return Round(1, (min(d, _MOST_REGULAR_DIFFERENCES), seasonal_d), (root, seasonal_root))

    def _estimates(self, series: Linearized, orders: Orders, doubtful: bool) -> tuple[list[float], list[float]]:
        """Return the AR and the MA pair of a later round. A missing seasonal factor is NaN, which meets no rule."""
        if doubtful:
            fit = self._maximum_likelihood(series, orders.arima)
            ar, ma = list(fit.ar), list(fit.ma)
        else:
            ar, ma = hannan_rissanen(series.values, orders, series.seasonal_period)
        return [*ar, math.nan][:2], [*ma, math.nan][:2]

    def _maximum_likelihood(self, series: Linearized, start: Arima) -> Fit:
        """Fit the model by the likelihood that `exactdiff` names: exact, conditional, or the one and then the other."""
        conditional, exactdiff = changed(series.rough, exact="ma"), self.options.exactdiff
        if exactdiff == "no":
            return series.fit(start, conditional)
        iterations = _EXACT_ITERATIONS if exactdiff == "first" else series.rough.maxiter
        fit = series.fit(start, changed(series.rough, exact="arma", maxiter=iterations))
        if not fit.converged and exactdiff == "first":
            fit = series.fit(fit.restart, conditional)
        if not fit.converged:
            raise EstimationError(f"The estimation of {start.order} for the test of differences did not converge")
        return fit


def next_round(last: Round, ar: Sequence[float], ma: Sequence[float], cancel: float, ub2: float) -> Round:
    """Apply the rules to the estimates of (1 d 1)(1 D 1), with the differences of the `last` round.

    1. A factor has a unit root if its AR coefficient is near 1, is not doubtful, and is not within `cancel` of its
       MA coefficient. One seasonal difference is the most.
    2. If both have one, only the factor with the larger root in round 1 is differenced.
    3. So is that factor if round 2 leaves the series without differences and a root of round 1 persists.
    4. If there is still no difference and an AR coefficient is fairly near 1, the larger one gets a difference.
    5. Another round follows a doubtful coefficient, or a difference by rules 1 to 3. It uses maximum likelihood for
       a doubt, unless this round gave a seasonal difference, or round 2 gave the series its first by rule 3.
    """
    near_one = _near_one(ar, (_UB2_BASE - min(ub2, _HIGHEST_UB2), _SEASONAL_NEAR_ONE))
    doubtful = [ar[k] > _DOUBTFUL_NEAR_ONE if near_one[k] else abs(ar[k]) > _DOUBTFUL_ELSEWHERE for k in (0, 1)]
    cancelled = [abs(ar[k] - ma[k]) <= cancel for k in (0, 1)]
    regular, seasonal = (near_one[k] and not doubtful[k] and not cancelled[k] for k in (0, 1))
    added = regular, seasonal and not last.differences[1]
    first_try = last.number == 1 and not any(last.differences)
    if all(added) or (first_try and not any(added) and _root_persists(last.roots, ar, any(cancelled))):
        added = _larger(last.roots)
    differences, roots = (last.differences[0] + added[0], last.differences[1] + added[1]), last.roots
    if not any(differences) and any(_near_one(ar, _FAIRLY_NEAR_ONE)):
        differences, roots = ((1, 0) if _larger(ar)[0] else (0, 1)), ar
    settled = added[1] or (added[0] and first_try and not regular)
    return Round(last.number + 1, differences, roots, any(added) or any(doubtful), any(doubtful) and not settled)


def _near_one(ar: Sequence[float], distances: Sequence[float]) -> list[bool]:
    return [abs(1 - coefficient) <= distance for coefficient, distance in zip(ar, distances, strict=True)]


def _larger(pair: Sequence[float]) -> tuple[bool, bool]:
    """Mark the factor with the larger value. A tie goes to the seasonal one."""
    return (False, True) if pair[0] <= pair[1] else (True, False)


def _root_persists(roots: Sequence[float], ar: Sequence[float], cancelled: bool) -> bool:
    """Tell whether a large root of round 1 is hidden in round 2 by cancellation, or shows there again."""
    return (cancelled and max(roots) >= _LARGE_ROOT) or any(
        any(_near_one(ar, distances)) and (roots[0] >= least[0] or roots[1] >= least[1])
        for distances, least in _PERSISTENCE
    )


def has_mean(series: Linearized, differences: tuple[int, int], orders: Orders) -> bool:
    """Tell whether the series has a significant mean: its plain average or, with differences, that under `orders`."""
    count, arima = len(series.values), orders.arima
    if any(differences):
        mean = constant(series.sample.frame, differencing(arima.order, series.seasonal_period))
        t = series.fit(arima, series.rough, (mean,)).t_values[0]
    else:
        t = math.sqrt(count) * series.values.mean() / series.values.std()
    limits = _DRIFT_LIMITS if any(differences) else _LEVEL_LIMITS
    return bool(abs(t) >= next(limit for longest, limit in limits if count <= longest))
