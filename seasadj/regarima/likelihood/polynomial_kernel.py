"""This module filters series by AR and MA polynomials."""

import cython
from cython.cimports.seasadj.numerics.lanes import Dispatched, LaneArray, Lanes, splat
from cython.cimports.seasadj.numerics.memory_kernel import Arena

from seasadj.regarima.likelihood.shape import Polynomial


class LagPolynomial:
    """A LagPolynomial is a product of factors 1 − c₁B^l₁ − c₂B^l₂ − …, with other coefficients in each lane.

    Its filters take a `step` of 1 to run forward in time, and of −1 for the transposed filter, from the last value
    back. Both read `degree` values before their first one.
    """

    def __init__(self, polynomial: Polynomial, arena: Arena) -> None:
        factors, lags = polynomial
        self.factors, self.terms, self.degree = len(factors), len(lags), lags[0] if lags else 0
        self.lags = arena.indices(self.terms)  # those of the product that can have a coefficient, longest first
        self.weights = arena.lanes(self.terms)  # the product's coefficients at `lags`
        self.dense = arena.lanes(self.degree + 1)  # its coefficients at every lag, from B⁰
        self.periods, self.factor_ends = arena.indices(self.factors), arena.indices(self.factors)
        self.parameter_lags, self.work = arena.indices(self.degree), arena.doubles(self.degree + 1)
        for k in range(self.terms):
            self.lags[k] = lags[k]
        self.parameters = 0
        for factor in range(self.factors):
            self.periods[factor], factor_lags = factors[factor]
            for lag in factor_lags:
                self.parameter_lags[self.parameters] = lag
                self.parameters += 1
            self.factor_ends[factor] = self.parameters

    def assign(self, parameters: LaneArray) -> Dispatched:
        """Multiply out the factors with these coefficients."""
        dense = self.dense
        clear(dense, self.degree + 1)
        dense[0] = splat(1.0)
        first: cython.Py_ssize_t = 0
        degree: cython.Py_ssize_t = 0
        for factor in range(self.factors):
            last = self.factor_ends[factor]
            for power in range(degree, -1, -1):
                for k in range(first, last):
                    dense[power + self.parameter_lags[k]] -= dense[power] * parameters[k]
            degree += self.parameter_lags[last - 1]
            first = last
        for k in range(self.terms):
            self.weights[k] = dense[self.lags[k]]

    def is_stable(self, parameters: cython.p_double, free: cython.p_double) -> cython.bint:
        """Tell whether each factor with a free coefficient has its roots outside the unit circle (Schur–Cohn)."""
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
        """Write the polynomial times `source` to `target`, which must not overlap it."""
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
        """Solve polynomial × target = source for `target`, which may be `source` itself."""
        weights, lags, distant = self.weights, self.lags, self.terms
        nearest: Lanes = splat(0.0)
        previous: Lanes = splat(0.0)
        # The last value stays in a register: each step of the loop waits for it.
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


def clear(values: LaneArray, count: cython.Py_ssize_t) -> Dispatched:
    """Set the first `count` values to zero in every lane."""
    for t in range(count):
        values[t] = splat(0.0)
