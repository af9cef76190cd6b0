"""A product of factors 1 − c₁B^l₁ − c₂B^l₂ − …, with other coefficients in each lane."""

from typing import Any

import cython
from cython.cimports.seasadj.numerics.lanes import Dispatched, LaneArray, Lanes, splat
from cython.cimports.seasadj.numerics.memory_kernel import Arena


class LagPolynomial:
    """`step` is 1 to filter forward in time, and −1 for the transposed filter, from the last value back.

    Both filters read `degree` values before their first one.
    """

    if not cython.compiled:
        degree: int
        parameters: int
        factors: int
        terms: int  # the lags of the product that can have a coefficient, longest first
        factor_ends: Any
        periods: Any
        parameter_lags: Any
        lags: Any
        dense: Any  # the product's coefficients, from B⁰
        weights: Any  # those at `lags`
        work: Any

    def assign(self, parameters: LaneArray) -> Dispatched:
        dense = self.dense
        clear(dense, self.degree + 1)
        dense[0] = splat(1.0)
        first: cython.Py_ssize_t = 0
        reached: cython.Py_ssize_t = 0
        for factor in range(self.factors):
            last = self.factor_ends[factor]
            for power in range(reached, -1, -1):
                for k in range(first, last):
                    dense[power + self.parameter_lags[k]] -= dense[power] * parameters[k]
            reached += self.parameter_lags[last - 1]
            first = last
        for k in range(self.terms):
            self.weights[k] = dense[self.lags[k]]

    def is_stable(self, parameters: cython.p_double, free: cython.p_double) -> cython.bint:
        """Whether each factor with a free coefficient has its roots outside the unit circle (Schur–Cohn)."""
        work = self.work
        first: cython.Py_ssize_t = 0
        for factor in range(self.factors):
            last = self.factor_ends[factor]
            order = self.parameter_lags[last - 1] // self.periods[factor]
            for i in range(order + 1):
                work[i] = 0.0
            moves: cython.double = 0.0
            for k in range(first, last):
                work[self.parameter_lags[k] // self.periods[factor]] = parameters[k]
                moves += free[k]
            for m in range(order if moves else 0, 0, -1):
                partial = work[m]
                room = 1 - partial * partial
                if not room > 0:
                    return False
                for i in range(1, m // 2 + 1):
                    low, high = work[i], work[m - i]
                    work[i], work[m - i] = (low + partial * high) / room, (high + partial * low) / room
            first = last
        return True

    def apply(
        self, source: LaneArray, target: LaneArray, count: cython.Py_ssize_t, step: cython.Py_ssize_t
    ) -> Dispatched:
        """`target` must not overlap `source`."""
        for t in range(count):
            target[t * step] = source[t * step]
        for k in range(self.terms):
            weight: Lanes = self.weights[k]
            lagged = source - self.lags[k] * step
            for t in range(count):
                target[t * step] += weight * lagged[t * step]

    def divide(
        self, source: LaneArray, target: LaneArray, count: cython.Py_ssize_t, step: cython.Py_ssize_t
    ) -> Dispatched:
        """The inverse filter, which may work in place."""
        weights, lags, distant = self.weights, self.lags, self.terms
        nearest: Lanes = splat(0.0)
        previous: Lanes = splat(0.0)
        # The last value stays in a register: the loop runs only as fast as that one comes round.
        if distant and lags[distant - 1] == 1:
            distant -= 1
            nearest, previous = weights[distant], target[-step]
        if distant == 2:  # the airline model
            far: Lanes = weights[0]
            near: Lanes = weights[1]
            far_values, near_values = target - lags[0] * step, target - lags[1] * step
            for t in range(count):
                i = t * step
                previous = source[i] - far * far_values[i] - near * near_values[i] - nearest * previous
                target[i] = previous
            return
        for t in range(count):
            value: Lanes = source[t * step]
            for k in range(distant):
                value -= weights[k] * target[(t - lags[k]) * step]
            previous = value - nearest * previous
            target[t * step] = previous


def lag_polynomial(shape: Any, arena: Arena) -> LagPolynomial:
    """From the factors, each a period and its lags in observations, and the lags of their product."""
    factors: tuple[Any, ...] = shape[0]
    lags: tuple[Any, ...] = shape[1]
    made: LagPolynomial = LagPolynomial.__new__(LagPolynomial)
    made.factors, made.terms, made.degree = len(factors), len(lags), lags[0] if lags else 0
    made.lags = arena.indices(made.terms + 2 * made.factors + made.degree)
    made.periods = made.lags + made.terms
    made.factor_ends = made.periods + made.factors
    made.parameter_lags = made.factor_ends + made.factors
    made.dense = arena.lanes(2 * made.degree + 2 + made.terms)
    made.weights = made.dense + made.degree + 1
    made.work = cython.cast(cython.p_double, made.weights + made.terms)
    for k in range(made.terms):
        made.lags[k] = lags[k]
    for factor in range(made.factors):
        made.periods[factor], own_lags = factors[factor]
        for lag in own_lags:
            made.parameter_lags[made.parameters] = lag
            made.parameters += 1
        made.factor_ends[factor] = made.parameters
    return made


def clear(values: LaneArray, count: cython.Py_ssize_t) -> Dispatched:
    for t in range(count):
        values[t] = splat(0.0)
