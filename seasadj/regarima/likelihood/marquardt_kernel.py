"""The Levenberg–Marquardt step inside a trust region (Moré 1978), from the normal equations."""

import cython
from cython.cimports.libc.math import fabs, sqrt
from cython.cimports.seasadj.numerics.matrices_kernel import cholesky, solve_lower, solve_upper


def damped_step(
    normal: cython.p_double,
    gradient: cython.p_double,
    scales: cython.p_double,
    size: cython.Py_ssize_t,
    radius: cython.double,
    damping: cython.double,
    step: cython.p_double,
    work: cython.p_double,
) -> cython.double:
    """Solve (J'J + λD²) step = −J'f so that |D step| is within a tenth of `radius`, or less with λ = 0.

    Returns λ, for which `damping` is the first guess. `work` has room for size × (size + 1) values.
    """
    lower: cython.double = 0.0
    length: cython.double = 0.0
    if _solve(normal, gradient, scales, size, 0.0, step, work):
        length = scaled_norm(step, scales, size)
        if length <= 1.1 * radius:
            return 0.0
        lower = _newton_change(scales, size, radius, length, step, work)
    slope: cython.double = 0.0
    for j in range(size):
        slope += (gradient[j] / scales[j]) ** 2
    upper = sqrt(slope) / radius
    damping = min(max(damping, lower), upper)
    if damping == 0:
        damping = sqrt(slope) / length if length else 0.001 * upper
    for attempt in range(10):
        while not _solve(normal, gradient, scales, size, damping, step, work) and damping < upper:
            damping = max(10 * damping, 1e-15)
        length = scaled_norm(step, scales, size)
        if fabs(length - radius) <= 0.1 * radius or attempt == 9:
            break
        if length > radius:
            lower = max(lower, damping)
        else:
            upper = min(upper, damping)
        damping = max(lower, damping + _newton_change(scales, size, radius, length, step, work))
        damping = damping or 0.001 * upper
    return damping


def scaled_norm(values: cython.p_double, scales: cython.p_double, size: cython.Py_ssize_t) -> cython.double:
    total: cython.double = 0.0
    for j in range(size):
        total += (values[j] * scales[j]) ** 2
    return sqrt(total)


@cython.cfunc
@cython.exceptval(check=False)
def _solve(
    normal: cython.p_double,
    gradient: cython.p_double,
    scales: cython.p_double,
    size: cython.Py_ssize_t,
    damping: cython.double,
    step: cython.p_double,
    factor: cython.p_double,
) -> cython.bint:
    for i in range(size):
        for j in range(i + 1):
            factor[i * size + j] = normal[i * size + j]
        factor[i * size + i] += damping * scales[i] * scales[i]
        step[i] = -gradient[i]
    if cholesky(factor, size, size, 1e-15) < size:
        return False
    solve_lower(factor, size, size, step)
    solve_upper(factor, size, size, step)
    return True


@cython.cfunc
@cython.exceptval(check=False)
def _newton_change(
    scales: cython.p_double,
    size: cython.Py_ssize_t,
    radius: cython.double,
    length: cython.double,
    step: cython.p_double,
    factor: cython.p_double,
) -> cython.double:
    """Hebden's correction of λ, which is exact if 1 / |D step| is linear in it."""
    direction = factor + size * size
    for j in range(size):
        direction[j] = scales[j] * scales[j] * step[j] / length
    solve_lower(factor, size, size, direction)
    curvature: cython.double = 0.0
    for j in range(size):
        curvature += direction[j] * direction[j]
    return (length - radius) / radius / curvature
