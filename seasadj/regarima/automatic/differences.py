"""How often to difference, and whether a mean is left (Gómez and Maravall 2001, with Census's limits)."""

import math
from typing import NamedTuple

from seasadj.errors import EstimationError
from seasadj.regarima.automatic.hannan_rissanen import hannan_rissanen
from seasadj.regarima.automatic.orders import Linearized, Orders, changed, unit_roots
from seasadj.regarima.fit import Fit, pulled_back
from seasadj.regarima.model import Arima
from seasadj.regarima.roots import Factor
from seasadj.regarima.variables.periodic import constant, differencing
from seasadj.spec.blocks.automdl import AutomdlSpec
from seasadj.spec.values import Coefficient

_ROUNDS = 7
_EXACT_ITERATIONS = 200
_EXPLOSIVE = 1.02  # an estimate above this is not trusted, and is made again by maximum likelihood
_WILD = 1.12
# The t value that a mean needs, by the length of the series.
_LEVEL_LIMITS = ((80, 1.96), (200, 2.0), (math.inf, 2.55))
_DRIFT_LIMITS = ((80, 1.96), (155, 1.98), (230, 2.1), (350, 2.3), (math.inf, 2.5))


class _Pair(NamedTuple):
    """The coefficients of one (1, 1) factor."""

    ar: float = 0.0
    ma: float = 0.0


class DifferenceTest:
    """An autoregression shows the clear unit roots; ARMA(1,1) factors then show the others, one at a time."""

    def __init__(self, options: AutomdlSpec, seasonal: bool) -> None:
        self.options, self.seasonal = options, seasonal
        self.cancel = options.cancel  # narrows with every round of every test
        self.differences = [0, 0]
        self.largest = [-1.0, -1.0]  # the inverse roots that fell short of 1
        self.last = Orders()

    def run(self, series: Linearized) -> tuple[int, int]:
        limits = self.options.difference_limits
        self._first_round(series)
        again, doubtful = True, False
        for number in range(2, _ROUNDS + 2):
            found = self.differences
            if found[0] > 2 or found[1] > 1:
                self.differences, again = [min(found[0], 2), min(found[1], 1)], number == 2
            if any(count > limit for count, limit in zip(self.differences, limits, strict=True)):
                break
            if not again or number > _ROUNDS:
                break
            again, doubtful = self._later_round(series, number, doubtful)
        self.differences = [min(pair) for pair in zip(self.differences, limits, strict=True)]
        return self.differences[0], self.differences[1]

    def has_mean(self, series: Linearized) -> bool:
        count = len(series.values)
        if not any(self.differences):
            t, limits = math.sqrt(count) * series.values.mean() / series.values.std(), _LEVEL_LIMITS
            return bool(abs(t) >= next(limit for most, limit in limits if count <= most))
        arima = self.last.arima
        mean = constant(series.sample.frame, differencing(arima.order, series.frequency))
        t = series.fit(arima, series.rough, (mean,)).t_values[0]
        return bool(abs(t) >= next(limit for most, limit in _DRIFT_LIMITS if count <= most))

    def _first_round(self, series: Linearized) -> None:
        period = series.frequency
        p = min(self.options.firstar, period - 1) if self.seasonal else self.options.firstar
        self.last = Orders(p, 0, 0, int(self.seasonal))
        ar = hannan_rissanen(series.values, self.last, period)[0]
        factors = [Factor(1, tuple(range(1, p + 1)), tuple(ar[:p]))]
        factors += [Factor(period, (period,), (ar[p],))] if self.seasonal else []
        if any(f.reach() > 1 for f in factors) and (p > 1 or any(f.reach() > _EXPLOSIVE for f in factors)):
            factors = self._maximum(series, self.last.arima).ar_factors
        self.differences, self.largest = [0, 0], [-1.0, -1.0]
        for side, factor in enumerate(factors):
            self.differences[side], self.largest[side] = unit_roots(factor, self.options.ub1)

    def _later_round(self, series: Linearized, number: int, doubtful: bool) -> tuple[bool, bool]:
        """Whether another round is needed, and whether that one is to use maximum likelihood."""
        regular, seasonal = pairs = self._estimate(series, number, doubtful)
        self.cancel -= 0.002
        nearness = (1.005 - min(self.options.ub2, 0.869), 0.19)
        doubts = [
            pair.ar > _EXPLOSIVE if abs(1 - pair.ar) <= near else abs(pair.ar) > _WILD
            for pair, near in zip(pairs, nearness, strict=True)
        ]
        clear = [
            abs(1 - pair.ar) <= near and not doubt and abs(pair.ar - pair.ma) > self.cancel
            for pair, near, doubt in zip(pairs, nearness, doubts, strict=True)
        ]
        clear[1] = clear[1] and not self.differences[1]
        if all(clear) or (number == 2 and not any(clear + self.differences) and self._persists(regular, seasonal)):
            clear = [self.largest[0] > self.largest[1], self.largest[0] <= self.largest[1]]
        self.differences = [count + more for count, more in zip(self.differences, clear, strict=True)]
        if not any(self.differences) and (abs(1 - regular.ar) <= 0.15 or abs(1 - seasonal.ar) <= 0.25):
            self.largest = [regular.ar, seasonal.ar]
            self.differences[regular.ar <= seasonal.ar] += 1
        settled = clear[1] or (clear[0] and number == 2 and self.differences == [1, 0] and not self.last.d)
        return any(clear + doubts), any(doubts) and not settled

    def _persists(self, regular: _Pair, seasonal: _Pair) -> bool:
        """For a series that is not yet differenced: whether the first round's roots were large after all."""
        pairs = (regular, seasonal) if self.seasonal else (regular,)
        first, second = self.largest
        if any(abs(pair.ar - pair.ma) <= self.cancel for pair in pairs) and max(first, second) >= 0.9:
            return True
        if (abs(1 - regular.ar) <= 0.15 or abs(1 - seasonal.ar) <= 0.16) and (first >= 0.9 or second >= 0.88):
            return True
        return (self.seasonal or abs(1 - regular.ar) <= 0.16) and (first >= 0.91 or second >= 0.89)

    def _estimate(self, series: Linearized, number: int, doubtful: bool) -> tuple[_Pair, _Pair]:
        d, seasonal_d = self.differences
        self.last = Orders(1, d, 1, 1, seasonal_d, 1) if self.seasonal else Orders(1, d, 1)
        if doubtful:
            fit = self._maximum(series, self.last.arima)
            ar, ma = list(fit.ar), list(fit.ma)
        else:
            ar, ma = hannan_rissanen(series.values, self.last, series.frequency)
        if not doubtful and number > 2 and not any(self.differences):
            start = starting_at(self.last, ar, ma, series.frequency)
            fit = self._maximum(series, start)
            ar, ma = list(fit.ar), list(fit.ma)
        return _Pair(ar[0], ma[0]), _Pair(ar[1], ma[1]) if self.seasonal else _Pair()

    def _maximum(self, series: Linearized, start: Arima) -> Fit:
        conditional, how = changed(series.rough, exact="ma"), self.options.exactdiff
        if how == "no":
            return series.fit(start, conditional)
        most = _EXACT_ITERATIONS if how == "first" else series.rough.maxiter
        fit = series.fit(start, changed(series.rough, exact="arma", maxiter=most))
        if not fit.converged and how == "first":
            fit = series.fit(fit.restart, conditional)
        if not fit.converged:
            raise EstimationError(f"The estimation of {start.order} for the test of differences did not converge")
        return fit


def starting_at(orders: Orders, ar: list[float], ma: list[float], period: int) -> Arima:
    """These values if they are stationary and invertible, and else the usual ones."""

    def factors(values: list[float], regular: int) -> list[Factor]:
        parts = ((1, values[:regular]), (period, values[regular:]))
        return [Factor(step, tuple(step * (k + 1) for k in range(len(c))), tuple(c)) for step, c in parts if c]

    if any(factor.reach() >= 1 for factor in factors(ar, orders.p) + factors(ma, orders.q)):
        return orders.arima
    ma = pulled_back(factors(ma, orders.q))
    return Arima(orders.arima.order, tuple(map(Coefficient, ar)), tuple(map(Coefficient, ma)))
