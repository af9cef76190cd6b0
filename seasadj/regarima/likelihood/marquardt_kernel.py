"""This module finds the Levenberg–Marquardt step inside a trust region (Moré 1978)."""

import cython
from cython.cimports.libc.math import fabs, sqrt
from cython.cimports.seasadj.numerics.matrices_kernel import cholesky, solve_lower, solve_upper
from cython.cimports.seasadj.numerics.memory_kernel import Arena


class NormalEquations:
    """NormalEquations are (J'J + λD²) step = −J'f, for residuals f with the Jacobian J.

    The caller writes the lower triangle of J'J to `matrix`, J'f to `gradient`, and the diagonal of D to `scales`.
    """

    def __init__(self, size: cython.Py_ssize_t, arena: Arena) -> None:
        self.size = size
        self.matrix, self.factor = arena.doubles(size * size), arena.doubles(size * size)
        self.gradient, self.scales = arena.doubles(size), arena.doubles(size)
        self.step, self.direction = arena.doubles(size), arena.doubles(size)

    def damped_step(self, radius: cython.double, damping: cython.double) -> cython.double:
        """Set `step` so that |D step| is within a tenth of `radius`, or less with λ = 0.

        Return λ, for which `damping` is the first guess.
        """
        lower: cython.double = 0.0
        length: cython.double = 0.0
        if self._solve(0.0):
            length = self.scaled_norm(self.step)
            if length <= 1.1 * radius:
                return 0.0
            lower = self._newton_change(radius, length)
        slope: cython.double = 0.0
        for j in range(self.size):
            slope += (self.gradient[j] / self.scales[j]) ** 2
        upper = sqrt(slope) / radius
        damping = min(max(damping, lower), upper)
        if damping == 0:
            damping = sqrt(slope) / length if length else 0.001 * upper
        for attempt in range(10):
            while not self._solve(damping) and damping < upper:
                damping = max(10 * damping, 1e-15)
            length = self.scaled_norm(self.step)
            if fabs(length - radius) <= 0.1 * radius or attempt == 9:
                break
            if length > radius:
                lower = max(lower, damping)
            else:
                upper = min(upper, damping)
            damping = max(lower, damping + self._newton_change(radius, length))
            damping = damping or 0.001 * upper
        return damping

    def scaled_norm(self, values: cython.p_double) -> cython.double:
        """Return |D values|."""
        total: cython.double = 0.0
        for j in range(self.size):
            total += (values[j] * self.scales[j]) ** 2
        return sqrt(total)

    def curvature(self) -> cython.double:
        """Return |J step|²."""
        total: cython.double = 0.0
        for i in range(self.size):
            for j in range(i + 1):
                total += (1 if i == j else 2) * self.matrix[i * self.size + j] * self.step[i] * self.step[j]
        return max(total, 0.0)

    def _solve(self, damping: cython.double) -> cython.bint:
        """Set `step` for this λ. Return False if the equations are singular."""
        size, factor = self.size, self.factor
        for i in range(size):
            for j in range(i + 1):
                factor[i * size + j] = self.matrix[i * size + j]
            factor[i * size + i] += damping * self.scales[i] * self.scales[i]
            self.step[i] = -self.gradient[i]
        if cholesky(factor, size, size, 1e-15) < size:
            return False
        solve_lower(factor, size, size, self.step)
        solve_upper(factor, size, size, self.step)
        return True

    def _newton_change(self, radius: cython.double, length: cython.double) -> cython.double:
        """Return Hebden's correction of λ, which is exact if 1 / |D step| is linear in λ."""
        for j in range(self.size):
            self.direction[j] = self.scales[j] * self.scales[j] * self.step[j] / length
        solve_lower(self.factor, self.size, self.size, self.direction)
        squares: cython.double = 0.0
        for j in range(self.size):
            squares += self.direction[j] * self.direction[j]
        return (length - radius) / radius / squares
