"""Maximum likelihood by iterated generalised least squares (Otto, Bell and Burman 1987).

Regression steps alternate with Levenberg–Marquardt on the ARMA coefficients. Steps and stopping rules are
Census's: its automatic choices rest on fits that stop early, so another route would choose other models.
"""

from collections.abc import Sequence

import cython
import numpy as np
from cython.cimports.libc.math import fabs, log, pow, sqrt
from cython.cimports.seasadj.numerics.lanes import LANES, Dispatched, LaneArray, Lanes, splat
from cython.cimports.seasadj.numerics.matrices_kernel import cholesky, cross_products, invert
from cython.cimports.seasadj.numerics.native import Vector
from cython.cimports.seasadj.regarima.likelihood.marquardt_kernel import damped_step, scaled_norm
from cython.cimports.seasadj.regarima.likelihood.regression_kernel import Regression
from cython.cimports.seasadj.regarima.likelihood.whitening_kernel import Whitener

from seasadj.timeseries import Floats

EPSILON = cython.declare(cython.double, 2.220446049250313e-16)


@cython.final
@cython.cclass
class Estimation:
    """Lane 0 holds a trial point, and each other lane moves one free coefficient, for the Jacobian."""

    regression: Regression
    whitener: Whitener
    size: cython.Py_ssize_t  # the free coefficients
    groups: cython.Py_ssize_t
    step: cython.Py_ssize_t
    places: cython.p_Py_ssize_t
    free: cython.p_double
    point: cython.p_double
    trial: cython.p_double
    normal: cython.p_double  # J'J
    gradient: cython.p_double  # J'f
    products: cython.p_double
    scales: cython.p_double
    move: cython.p_double
    work: cython.p_double
    errors: LaneArray
    residuals: LaneArray
    power: cython.double
    scale: cython.double
    trial_determinant: cython.double
    objective: cython.double
    iterations = cython.declare(cython.Py_ssize_t, visibility="readonly")
    converged = cython.declare(cython.bint, visibility="readonly")

    def __init__(self, regression: Regression, start: Sequence[float], free: Sequence[bool]) -> None:
        self.regression = regression
        self.whitener = whitener = regression.whitener
        arena, count = whitener.arena, regression.parameters
        self.places = arena.indices(count)
        self.free = arena.doubles(7 * count + 2 * count * count + (count + LANES) ** 2)
        self.point, self.trial = self.free + count, self.free + 2 * count
        self.gradient, self.scales = self.free + 3 * count, self.free + 4 * count
        self.move, self.normal = self.free + 5 * count, self.free + 6 * count
        self.work = self.normal + count * count
        self.products = self.work + count * (count + 1)
        for k in range(count):
            self.point[k], self.free[k] = start[k], free[k]
            if self.free[k]:
                self.places[self.size] = k
                self.size += 1
        self.groups = self.size // LANES + 1
        self.step = whitener.count + 2 * whitener.padding
        self.errors = whitener.series(whitener.rows)
        self.residuals = whitener.series(self.groups * self.step)
        self.power = 0.5 / (whitener.count - whitener.presample)

    def run(
        self,
        tolerance: cython.double,
        first_tolerance: cython.double,
        inner_tolerance: cython.double,
        most_iterations: cython.Py_ssize_t,
        most_inner: cython.Py_ssize_t,
    ) -> cython.Py_ssize_t:
        """Returns the first collinear column, the number of columns if there is none, or −1 for a bad start.

        The tolerances are changes in the log likelihood: overall, and within the first two and the later
        rounds of ARMA steps.
        """
        regression, relative = self.regression, 4 * self.power
        if not self._is_stable(self.point):
            return -1
        moving = self.size > 0
        previous: cython.double = 0.0
        self.converged = True
        for rounds in range(most_iterations + 2):
            if regression.columns:
                regression.assume(self.point)
                independent = regression.solve()
                if independent < regression.columns:
                    return independent
            regression.errors(self.errors)
            self.objective = self._evaluate(self.point)
            if not self.objective >= 0:
                return -1
            self._linearize(self.point)
            settled = rounds > 1 and fabs(previous / self.objective - 1) < relative * tolerance
            if not moving or settled or self.objective == 0:
                break
            if self.iterations >= most_iterations:
                self.converged = False
                break
            previous, before = self.objective, self.iterations
            if regression.columns:
                inner = inner_tolerance if rounds > 1 else first_tolerance
                self._descend(relative * inner, self.iterations + most_inner)
                moving = self.iterations > before
            else:
                self.converged = self._descend(relative * tolerance, most_iterations)
                moving = False
        return regression.columns

    def results(self) -> tuple[tuple[float, ...], float, float, Floats]:
        """The ARMA coefficients, the sum of squares, the log determinant, and an array that holds in turn
        the regression coefficients, the inverses of X'X and J'J (NaN if singular), and the residuals."""
        regression, size = self.regression, self.size
        columns, count = regression.columns, self.whitener.count
        packed = np.empty(columns * (columns + 1) + size * size + count)
        view: Vector = packed
        out = cython.address(view[0])
        for j in range(columns):
            out[j] = regression.coefficients[j]
        invert(regression.products, columns, regression.stride, out + columns)
        out += columns * (columns + 1)
        if cholesky(self.normal, size, size, 1e-14) == size:
            invert(self.normal, size, size, out)
        else:
            for j in range(size * size):
                out[j] = np.nan
        out += size * size
        for t in range(count):
            out[t] = cython.cast(cython.p_double, self.residuals + t)[0] / self.scale
        point = tuple([self.point[k] for k in range(regression.parameters)])
        return point, self.objective / self.scale**2, log(self.trial_determinant), packed

    @cython.cfunc
    @cython.exceptval(check=False)
    def _descend(self, tolerance: cython.double, most_iterations: cython.Py_ssize_t) -> cython.bint:
        """Levenberg–Marquardt steps, with Moré's rules for the trust region. False if they ran out."""
        size, scales, move = self.size, self.scales, self.move
        started, damping = self.iterations, 0.0
        for j in range(size):
            scales[j] = sqrt(self.normal[j * size + j]) or 1.0
            move[j] = self.point[self.places[j]]
        radius = 100 * (scaled_norm(move, scales, size) or 1.0)
        for _ in range(max(most_iterations, 200) * (size + 1)):
            if scaled_norm(self.gradient, scales, size) == 0:
                return True
            damping = damped_step(self.normal, self.gradient, scales, size, radius, damping, move, self.work)
            length = scaled_norm(move, scales, size)
            if self.iterations == started:
                radius = min(radius, length)
            objective = self._try(move)
            hopeless = not objective < 100 * self.objective
            gain = -1.0 if hopeless else 1 - objective / self.objective
            damped = damping * length * length / self.objective
            slope = self._curvature(move) / self.objective + damped
            promised = slope + damped
            ratio = gain / promised if promised else 0.0
            if ratio <= 0.25:
                shrink = 0.1 if hopeless else 0.5 if gain >= 0 else max(0.1, slope / (2 * slope - gain))
                radius, damping = shrink * min(radius, 10 * length), damping / shrink
            elif damping == 0 or ratio >= 0.75:
                radius, damping = 2 * length, damping / 2
            accepted = ratio >= 1e-4
            if accepted:
                self.point, self.trial, self.objective = self.trial, self.point, objective
                self.iterations += 1
            limit = max(tolerance, EPSILON)
            if (fabs(gain) <= limit and promised <= limit and ratio <= 2) or not radius > EPSILON * scales[0]:
                return True
            if self.iterations >= most_iterations:
                break
            if accepted:
                self._linearize(self.point)
                for j in range(size):
                    scales[j] = max(scales[j], sqrt(self.normal[j * size + j]))
        return False

    @cython.cfunc
    @cython.exceptval(check=False)
    def _try(self, move: cython.p_double) -> cython.double:
        for k in range(self.regression.parameters):
            self.trial[k] = self.point[k]
        for j in range(self.size):
            self.trial[self.places[j]] += move[j]
        return self._evaluate(self.trial) if self._is_stable(self.trial) else 100 * self.objective

    @cython.cfunc
    @cython.exceptval(check=False)
    def _curvature(self, move: cython.p_double) -> cython.double:
        """|J move|²"""
        total: cython.double = 0.0
        for i in range(self.size):
            for j in range(i + 1):
                total += (1 if i == j else 2) * self.normal[i * self.size + j] * move[i] * move[j]
        return max(total, 0.0)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_stable(self, point: cython.p_double) -> cython.bint:
        """A conditional likelihood needs no stationarity."""
        skipped = self.whitener.ar.parameters
        if self.whitener.head and not self.whitener.ar.is_stable(point, self.free):
            return False
        return self.whitener.ma.is_stable(point + skipped, self.free + skipped)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _evaluate(self, point: cython.p_double) -> cython.double:
        """The sum of squares times the n-th root of the determinant, which falls as the likelihood rises."""
        self._differences(point, 0)
        cross_products(self.residuals, 1, self.whitener.count, self.step, self.products)
        objective: cython.double = self.products[0]
        return objective

    @cython.cfunc
    @cython.exceptval(check=False)
    def _linearize(self, point: cython.p_double) -> cython.void:
        """J'J and J'f at the point that was evaluated last."""
        size, stride = self.size, self.groups * LANES
        if self.groups > 1:
            for group in range(1, self.groups):
                self._differences(point, group)
            cross_products(self.residuals, self.groups, self.whitener.count, self.step, self.products)
        for i in range(size):
            row = self.products + (i + 1) * stride
            # A nudge across the edge of stationarity gives NaN, and that coefficient then stays.
            usable = row[i + 1] >= 0
            nudge = _nudge(point[self.places[i]])
            self.gradient[i] = row[0] / nudge if usable else 0.0
            for j in range(i + 1):
                entry = row[j + 1] / (nudge * _nudge(point[self.places[j]]))
                self.normal[i * size + j] = entry if entry == entry else 0.0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _differences(self, point: cython.p_double, group: cython.Py_ssize_t) -> Dispatched:
        """One group of columns of (f, J), but for the division by each nudge."""
        whitener, trial = self.whitener, self.regression.trial
        for k in range(self.regression.parameters):
            trial[k] = splat(point[k])
        for column in range(max(1, group * LANES), min(self.size + 1, (group + 1) * LANES)):
            k = self.places[column - 1]
            cython.cast(cython.p_double, trial + k)[column % LANES] += _nudge(point[k])
        whitener.prepare(trial)
        residuals = self.residuals + group * self.step
        whitener.whiten(self.errors, whitener.rows, residuals)
        factors, nudged = cython.declare(Lanes[1]), cython.declare(Lanes[1])
        determinants = cython.cast(cython.p_double, whitener.determinant)
        for lane in range(LANES):
            cython.cast(cython.p_double, factors)[lane] = pow(determinants[lane], self.power)
            cython.cast(cython.p_double, nudged)[lane] = group > 0 or lane > 0
        scale: Lanes = factors[0]
        mask: Lanes = nudged[0]
        base = cython.cast(cython.p_double, self.residuals)
        base_scale: cython.double = 1.0
        if group == 0:
            self.trial_determinant = determinants[0]
            self.scale = base_scale = cython.cast(cython.p_double, factors)[0]
        for t in range(whitener.count):
            residuals[t] = residuals[t] * scale - mask * (base[t * LANES] * base_scale)


@cython.cfunc
@cython.exceptval(check=False)
def _nudge(value: cython.double) -> cython.double:
    return sqrt(EPSILON) * (fabs(value) or 1.0)
