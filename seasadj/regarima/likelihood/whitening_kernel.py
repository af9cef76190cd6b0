"""This module writes the exact ARMA likelihood as a sum of squares (Ljung and Box 1979; Otto, Bell and Burman 1987).

With w the differenced series and z = φ(B) w from its (p+1)-th value on, z is a pure moving average. Its
residuals are a = θ(B)⁻¹ (u, z), where the q presample values u make them smallest. The first p values of w,
the head, are then standardised given z. A series of n values has the residuals (head, a), n + q in all.
Work is linear in n, and all that depends on the presample comes from one small Gram matrix.
"""

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.seasadj.numerics.lanes import LANES, Dispatched, LaneArray, Lanes, splat
from cython.cimports.seasadj.numerics.matrices_kernel import (
    factor_displaced,
    factor_lanes,
    solve_lower_lanes,
    solve_upper_lanes,
)
from cython.cimports.seasadj.numerics.memory_kernel import Arena
from cython.cimports.seasadj.regarima.likelihood.polynomial_kernel import LagPolynomial, clear

from seasadj.regarima.likelihood.shape import Shape


class Whitener:
    """A Whitener turns `rows` differenced values, or for a forecast up to `most_rows`, into uncorrelated residuals."""

    def __init__(self, shape: Shape, rows: cython.Py_ssize_t, most_rows: cython.Py_ssize_t) -> None:
        self.arena = arena = Arena()
        self.ar, self.ma = LagPolynomial(shape.ar, arena), LagPolynomial(shape.ma, arena)
        p, q = self.ar.degree, self.ma.degree
        self.rows = rows
        self.head = p if shape.exact_ar else 0
        self.presample = q if shape.exact_ma else 0
        self.size = self.presample * (2 if self.head else 1)
        self.count = self.head + self.presample + rows - p
        self.padding = p + q + len(shape.differencing)
        self.work = self.series(max(rows, most_rows) + q)
        self.small = arena.lanes(4 * (p + q + 1))
        self.gram = arena.lanes(self.size**2)
        self.loadings = arena.lanes(p * q)  # of the head on z's first q values, by head row
        self.start = arena.lanes(p * p)  # the head's covariance given z
        self.scales, self.determinant = arena.lanes(p), arena.lanes(1)

    def series(self, count: cython.Py_ssize_t) -> LaneArray:
        """Return an array with room on both sides for the filters to read."""
        return self.arena.lanes(count + 2 * self.padding) + self.padding

    def prepare(self, parameters: LaneArray) -> Dispatched:
        """Take these AR and then MA coefficients. A lane whose AR part is not stationary gets NaN."""
        self.ar.assign(parameters)
        self.ma.assign(parameters + self.ar.parameters)
        self.determinant[0] = splat(1.0)
        if self.presample:
            self._prepare_presample()
        if self.head:
            self._prepare_head()

    def whiten(self, values: LaneArray, rows: cython.Py_ssize_t, residuals: LaneArray) -> Dispatched:
        """Write the residuals (head, a) of the values w."""
        p, q, size = self.ar.degree, self.ma.degree, self.size
        count, shocks, work = rows - p, residuals + self.head, self.work
        averaged = values
        if p:
            averaged = shocks + self.presample
            self.ar.apply(values + p, averaged, count, 1)
        if self.presample:
            clear(work, q)
            self.ma.divide(averaged, work + q, count, 1)
            clear(work + q + count, q)
            self.ma.divide(work + q + count - 1, work + q + count - 1, q + count, -1)
            solve_lower_lanes(self.gram, size, size, work)
            for i in range(q):
                shocks[i] = -work[i] / self.gram[i * size + i]
            solve_upper_lanes(self.gram, q, size, shocks)
        if q:
            clear(shocks - q, q)
            self.ma.divide(shocks, shocks, self.presample, 1)
            self.ma.divide(averaged, shocks + self.presample, count, 1)
        elif not p:
            self.ar.apply(values, shocks, count, 1)
        for j in range(self.head):
            unexplained: Lanes = values[j]
            for r in range(self.presample):
                unexplained -= self.loadings[j * q + r] * work[q + r]
            residuals[j] = unexplained
        solve_lower_lanes(self.start, self.head, p, residuals)
        for j in range(self.head):
            residuals[j] *= self.scales[j]

    def transpose(self, residuals: LaneArray, values: LaneArray) -> Dispatched:
        """Apply the transpose of `whiten` to a combination of its results. This overwrites `residuals`."""
        p, q, head, work = self.head, self.presample, self.small, self.work
        shocks, count = residuals + p, self.count - p
        for j in range(p):
            head[j] = residuals[j] * self.scales[j]
        solve_upper_lanes(self.start, p, p, head)
        if p and q:
            clear(work, 2 * q)
            for j in range(p):
                for r in range(q):
                    work[q + r] += self.loadings[j * q + r] * head[j]
            solve_upper_lanes(self.gram, 2 * q, 2 * q, work)
            self.respond(work, 2 * q)
            for t in range(count):
                shocks[t] -= work[t]
        self.transpose_filters(shocks, values)
        for j in range(p):
            values[j] += head[j]

    def transpose_filters(self, shocks: LaneArray, values: LaneArray) -> Dispatched:
        """Apply the transpose of θ(B)⁻¹ φ(B), from a presample of zeros. This overwrites `shocks`."""
        p = self.ar.degree
        count = self.rows - p
        last = shocks + self.presample + count - 1
        clear(last + 1, p + self.ma.degree)
        self.ma.divide(last, last, count, -1)
        clear(last + 1 - self.rows, p)
        self.ar.apply(last, values + self.rows - 1, self.rows, -1)

    def respond(self, first: LaneArray, count: cython.Py_ssize_t) -> Dispatched:
        """Replace `count` values, which start in the presample and are followed by zeros, with their residuals."""
        length = self.count - self.head
        clear(first - self.ma.degree, self.ma.degree)
        clear(first + count, length - count)
        self.ma.divide(first, first, length, 1)

    def _prepare_presample(self) -> Dispatched:
        """Factor the Gram matrix of the residuals' responses to u and, with a head, to z's first q values."""
        size, gram, weights, tail = self.size, self.gram, self.work, self.small
        length = self.count - self.head
        weights[0] = splat(1.0)
        self.respond(weights, 1)
        for i in range(1, size):
            tail[i] = weights[length - i]
        clear(weights + length, self.ma.degree)
        self.ma.divide(weights + length - 1, weights + length - 1, length, -1)
        factor_displaced(weights, tail, size, gram, tail + size)
        for i in range(self.presample):
            self.determinant[0] *= gram[i * size + i]

    def _prepare_head(self) -> Dispatched:
        """Find the head's regression on z, and factor the covariance that it leaves."""
        p, q, size, start, loadings = self.head, self.presample, self.size, self.start, self.loadings
        psi, links = self.small, self.small + p + q + 1
        clear(self.work - p, p)
        self.ar.divide(self.ma.dense, self.work, q + 1, 1)
        for k in range(max(p, q) + 1):  # the covariance of z with w, k periods earlier
            link: Lanes = splat(0.0)
            for i in range(k, q + 1):
                link += self.ma.dense[i] * self.work[i - k]
            links[k] = psi[k] = link
        self._autocovariances(psi)
        for i in range(p):
            for j in range(i + 1):
                start[i * p + j] = psi[i - j]
        if q:
            corner = self.gram + q * size + q
            for j in range(p):
                linked = min(q, q + 1 - p + j)  # z's later values are independent of this one
                row = loadings + j * q
                clear(row, q)
                for s in range(linked):
                    row[s] = links[p + s - j]
                    for r in range(s):
                        row[r] += corner[s * size + r] * row[s]
                for r in range(linked):
                    psi[r] = row[r] * corner[r * size + r]
                for i in range(j + 1):
                    shared: Lanes = splat(0.0)
                    for r in range(q + 1 - p + i if p > i + 1 else q):
                        shared += psi[r] * loadings[i * q + r]
                    start[j * p + i] -= shared
        factor_lanes(start, p, psi)
        for j in range(p):
            self.determinant[0] *= start[j * p + j]
            variances = cython.cast(cython.p_double, start + j * p + j)
            for lane in range(LANES):
                cython.cast(cython.p_double, self.scales + j)[lane] = 1 / sqrt(variances[lane])

    def _autocovariances(self, values: LaneArray) -> Dispatched:
        """Replace the covariances of z with w at lags 0 to p by w's own, at lags 0 to p − 1.

        Levinson's recursion in reverse makes the equations φ(B) γ = values triangular. To take the pure AR's
        covariances through θ would lose most digits where an MA root nearly cancels a unit root.
        """
        p, levels = self.head, self.start
        for i in range(p):  # row m − 1 of `levels` is the best autoregression of order m
            levels[(p - 1) * p + i] = -self.ar.dense[i + 1]
        for m in range(p - 1, -1, -1):
            partial: Lanes = levels[m * p + m]
            growth: Lanes = splat(1.0) / (splat(1.0) - partial * partial)
            for i in range(m):
                levels[(m - 1) * p + i] = (levels[m * p + i] + partial * levels[m * p + m - 1 - i]) * growth
            for i in range((m + 3) // 2):
                low: Lanes = values[i]
                high: Lanes = values[m + 1 - i]
                values[i] = (low + partial * high) * growth
                values[m + 1 - i] = (high + partial * low) * growth
        for lag in range(2, p):
            for i in range(lag - 1):
                values[lag] += levels[(lag - 2) * p + i] * values[lag - 1 - i]
