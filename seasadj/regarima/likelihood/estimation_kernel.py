"""This module maximises the likelihood by iterated generalised least squares (Otto, Bell and Burman 1987).

Regression steps alternate with Levenberg–Marquardt on the ARMA coefficients. Steps and stopping rules are
Census's: its automatic choices rest on fits that stop early, so another route would choose other models.
"""

from collections.abc import Sequence

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY, fabs, log, pow, sqrt
from cython.cimports.seasadj.numerics.lanes import LANES, Dispatched, LaneArray, Lanes, splat
from cython.cimports.seasadj.numerics.matrices_kernel import cholesky, cross_products, invert
from cython.cimports.seasadj.regarima.likelihood.marquardt_kernel import NormalEquations
from cython.cimports.seasadj.regarima.likelihood.regression_kernel import Regression, values_of
from cython.cimports.seasadj.regarima.likelihood.whitening_kernel import Whitener

from seasadj.regarima.likelihood.estimates import ModelEstimates
from seasadj.spec.blocks.estimate import EstimateSpec

EPSILON = cython.declare(cython.double, 2.220446049250313e-16)


@cython.final
@cython.cclass
class Estimation:
    """An Estimation finds the coefficients of one model, from a start for its ARMA coefficients.

    Lane 0 holds a trial point, and each other lane moves one free coefficient, for the Jacobian J of the residuals f.
    """

    regression: Regression
    whitener: Whitener
    equations: NormalEquations
    size: cython.Py_ssize_t  # the number of free coefficients
    groups: cython.Py_ssize_t  # of LANES columns each, which hold f and J
    step: cython.Py_ssize_t  # from one group to the next
    places: cython.p_Py_ssize_t  # of the free coefficients among all
    free: cython.p_double  # 1 for a free coefficient, and 0 for a fixed one
    point: cython.p_double
    trial: cython.p_double
    products: cython.p_double  # the cross products of f and J
    errors: LaneArray  # the differenced series less its regression effects
    residuals: LaneArray  # f and J
    power: cython.double  # f is the residuals times this power of the determinant
    scale: cython.double  # that power of the determinant
    trial_determinant: cython.double
    objective: cython.double  # f'f
    unstable_objective: cython.double  # stands for f'f at a point that is not stationary and invertible
    stalled: cython.bint  # the last descent found no step to take
    iterations: cython.Py_ssize_t
    converged: cython.bint

    def __init__(self, regression: Regression, start: Sequence[float], free: Sequence[bool]) -> None:
        self.regression = regression
        self.whitener = whitener = regression.whitener
        arena, count = whitener.arena, regression.parameters
        self.places, self.free = arena.indices(count), arena.doubles(count)
        self.point, self.trial = arena.doubles(count), arena.doubles(count)
        for k in range(count):
            self.point[k], self.free[k] = start[k], free[k]
            if self.free[k]:
                self.places[self.size] = k
                self.size += 1
        self.groups = self.size // LANES + 1
        self.equations = NormalEquations(self.size, arena)
        self.products = arena.doubles((self.groups * LANES) ** 2)
        self.step = whitener.count + 2 * whitener.padding
        self.errors = whitener.series(whitener.rows)
        self.residuals = whitener.series(self.groups * self.step)
        self.power = 0.5 / (whitener.count - whitener.presample)

    def run(self, options: EstimateSpec) -> cython.Py_ssize_t:
        """Maximise the likelihood.

        Return the first collinear column, the number of columns if there is none, or −1 for a bad start.
        """
        # These are changes in the log likelihood: overall, and in the first two and the later rounds of ARMA steps.
        tolerance: cython.double = options.tol
        first_tolerance: cython.double = options.nltol or 100 * tolerance
        inner_tolerance: cython.double = options.nltol or tolerance
        most_iterations: cython.Py_ssize_t = options.maxiter
        most_inner: cython.Py_ssize_t = options.maxnliter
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
            if not rounds:
                self.unstable_objective = self.whitener.count * self._largest_residual() ** 2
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
            self.stalled = self.iterations == before
        return regression.columns

    def results(self) -> ModelEstimates:
        """Return the estimates that `run` ended with."""
        regression, size, normal = self.regression, self.size, self.equations.matrix
        columns, count = regression.columns, self.whitener.count
        coefficients, residuals = np.empty(columns), np.empty(count)
        inverse, arma_inverse = np.empty((columns, columns)), np.empty((size, size))
        target = values_of(coefficients, columns)
        for j in range(columns):
            target[j] = regression.coefficients[j]
        invert(regression.products, columns, regression.stride, values_of(inverse, columns * columns))
        longest: cython.double = 0.0
        widest: cython.double = 0.0
        for j in range(size):
            longest = max(longest, normal[j * size + j])
        if cholesky(normal, size, size, 1e-14) == size:
            target = values_of(arma_inverse, size * size)
            invert(normal, size, size, target)
            for j in range(size):
                widest = max(widest, target[j * size + j])
        else:
            arma_inverse.fill(np.nan)
            longest = widest = INFINITY
        target = values_of(residuals, count)
        for t in range(count):
            target[t] = cython.cast(cython.p_double, self.residuals + t)[0] / self.scale
        arma = tuple([self.point[k] for k in range(regression.parameters)])
        squares, log_determinant = self.objective / self.scale**2, log(self.trial_determinant)
        return ModelEstimates(
            arma,
            coefficients,
            inverse,
            arma_inverse,
            residuals,
            squares,
            log_determinant,
            self.iterations,
            self.converged,
            sqrt(longest * widest),
            self.scale if self.stalled else 1.0,
        )

    @cython.cfunc
    @cython.exceptval(check=False)
    def _descend(self, tolerance: cython.double, most_iterations: cython.Py_ssize_t) -> cython.bint:
        """Take Levenberg–Marquardt steps, with Moré's rules for the trust region. Return False if they ran out."""
        equations, size = self.equations, self.size
        scales, move = equations.scales, equations.step
        started, damping = self.iterations, 0.0
        for j in range(size):
            scales[j] = sqrt(equations.matrix[j * size + j]) or 1.0
            move[j] = self.point[self.places[j]]
        radius = 100 * (equations.scaled_norm(move) or 1.0)
        for _ in range(max(most_iterations, 200) * (size + 1)):
            if equations.scaled_norm(equations.gradient) == 0:
                return True
            damping = equations.damped_step(radius, damping)
            length = equations.scaled_norm(move)
            if self.iterations == started:
                radius = min(radius, length)
            objective = self._try(move)
            diverged = not objective < 100 * self.objective
            gain = -1.0 if diverged else 1 - objective / self.objective
            damped = damping * length * length / self.objective
            slope = equations.curvature() / self.objective + damped
            predicted = slope + damped
            ratio = gain / predicted if predicted else 0.0
            if ratio <= 0.25:
                shrink = 0.1 if diverged else 0.5 if gain >= 0 else max(0.1, slope / (2 * slope - gain))
                radius, damping = shrink * min(radius, 10 * length), damping / shrink
            elif damping == 0 or ratio >= 0.75:
                radius, damping = 2 * length, damping / 2
            accepted = ratio >= 1e-4
            if accepted:
                self.point, self.trial, self.objective = self.trial, self.point, objective
                self.iterations += 1
            limit = max(tolerance, EPSILON)
            if (fabs(gain) <= limit and predicted <= limit and ratio <= 2) or not radius > EPSILON * scales[0]:
                return True
            if self.iterations >= most_iterations:
                break
            if accepted:
                self._linearize(self.point)
                for j in range(size):
                    scales[j] = max(scales[j], sqrt(equations.matrix[j * size + j]))
        return False

    @cython.cfunc
    @cython.exceptval(check=False)
    def _try(self, move: cython.p_double) -> cython.double:
        """Return the objective at the point plus `move`.

        If that is not stable, each residual counts as the largest one at the start, as in Census's `fcnar`. How far the
        trust region then shrinks decides where a fit meets the edge of stationarity.
        """
        for k in range(self.regression.parameters):
            self.trial[k] = self.point[k]
        for j in range(self.size):
            self.trial[self.places[j]] += move[j]
        return self._evaluate(self.trial) if self._is_stable(self.trial) else self.unstable_objective

    @cython.cfunc
    @cython.exceptval(check=False)
    def _largest_residual(self) -> cython.double:
        """Return the largest size of an element of f, at the point that was evaluated last."""
        largest: cython.double = 0.0
        for t in range(self.whitener.count):
            largest = max(largest, fabs(cython.cast(cython.p_double, self.residuals + t)[0]))
        return largest

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_stable(self, point: cython.p_double) -> cython.bint:
        """Tell whether the point is stationary and invertible. A conditional likelihood needs no stationarity."""
        skipped = self.whitener.ar.parameters
        if self.whitener.head and not self.whitener.ar.is_stable(point, self.free):
            return False
        return self.whitener.ma.is_stable(point + skipped, self.free + skipped)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _evaluate(self, point: cython.p_double) -> cython.double:
        """Return the sum of squares times the n-th root of the determinant, which falls as the likelihood rises."""
        self._differences(point, 0)
        cross_products(self.residuals, 1, self.whitener.count, self.step, self.products)
        objective: cython.double = self.products[0]
        return objective

    @cython.cfunc
    @cython.exceptval(check=False)
    def _linearize(self, point: cython.p_double) -> cython.void:
        """Set J'J and J'f at the point that was evaluated last."""
        size, stride = self.size, self.groups * LANES
        if self.groups > 1:
            for group in range(1, self.groups):
                self._differences(point, group)
            cross_products(self.residuals, self.groups, self.whitener.count, self.step, self.products)
        for i in range(size):
            row = self.products + (i + 1) * stride
            # An increment across the edge of stationarity gives NaN, and that coefficient then stays.
            usable = row[i + 1] >= 0
            increment = _increment(point[self.places[i]])
            self.equations.gradient[i] = row[0] / increment if usable else 0.0
            for j in range(i + 1):
                entry = row[j + 1] / (increment * _increment(point[self.places[j]]))
                self.equations.matrix[i * size + j] = entry if entry == entry else 0.0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _differences(self, point: cython.p_double, group: cython.Py_ssize_t) -> Dispatched:
        """Set one group of columns of (f, J), but for the division by each increment."""
        whitener, trial = self.whitener, self.regression.trial
        for k in range(self.regression.parameters):
            trial[k] = splat(point[k])
        for column in range(max(1, group * LANES), min(self.size + 1, (group + 1) * LANES)):
            k = self.places[column - 1]
            cython.cast(cython.p_double, trial + k)[column % LANES] += _increment(point[k])
        whitener.prepare(trial)
        residuals = self.residuals + group * self.step
        whitener.whiten(self.errors, whitener.rows, residuals)
        factors, moved = cython.declare(Lanes[1]), cython.declare(Lanes[1])
        determinants = cython.cast(cython.p_double, whitener.determinant)
        for lane in range(LANES):
            cython.cast(cython.p_double, factors)[lane] = pow(determinants[lane], self.power)
            cython.cast(cython.p_double, moved)[lane] = group > 0 or lane > 0
        scale: Lanes = factors[0]
        mask: Lanes = moved[0]
        base = cython.cast(cython.p_double, self.residuals)
        base_scale: cython.double = 1.0
        if group == 0:
            self.trial_determinant = determinants[0]
            self.scale = base_scale = cython.cast(cython.p_double, factors)[0]
        for t in range(whitener.count):
            residuals[t] = residuals[t] * scale - mask * (base[t * LANES] * base_scale)


@cython.cfunc
@cython.exceptval(check=False)
def _increment(value: cython.double) -> cython.double:
    """Return the step of the forward difference for a coefficient of this value."""
    return sqrt(EPSILON) * (fabs(value) or 1.0)
