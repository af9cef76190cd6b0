"""This module computes the regularised incomplete gamma and beta functions.

scipy has them, but importing it takes longer than adjusting a hundred series.
"""

import cython
from cython.cimports.libc.math import exp, fabs, lgamma, log

PRECISION = cython.declare(cython.double, 1e-15)
TINY = cython.declare(cython.double, 1e-300)
MOST_TERMS = cython.declare(cython.Py_ssize_t, 10_000)


def upper_gamma(shape: cython.double, x: cython.double) -> cython.double:
    """Return Q(shape, x), by DLMF 8.7.1 on the near side of the mean and 8.9.2 beyond it."""
    if x <= 0:
        return 1.0
    front = exp(shape * log(x) - x - lgamma(shape))
    if x < shape + 1:
        total = term = 1 / shape
        for k in range(1, MOST_TERMS):
            term *= x / (shape + k)
            total += term
            if term < PRECISION * total:
                break
        return 1 - front * total
    fraction = upper = x + 1 - shape
    lower: cython.double = 0.0
    for k in range(1, MOST_TERMS):
        lower = 1 / _nonzero(x + 2 * k + 1 - shape - k * (k - shape) * lower)
        upper = _nonzero(x + 2 * k + 1 - shape - k * (k - shape) / upper)
        fraction *= upper * lower
        if not fabs(upper * lower - 1) > PRECISION:
            break
    return front / fraction


def incomplete_beta(a: cython.double, b: cython.double, x: cython.double) -> cython.double:
    """Return I_x(a, b), by the continued fraction DLMF 8.17.22."""
    if x <= 0 or x >= 1:
        return 0.0 if x <= 0 else 1.0
    mirrored = x > (a + 1) / (a + b + 2)
    if mirrored:
        a, b, x = b, a, 1 - x
    fraction: cython.double = 1.0
    upper: cython.double = 1.0
    lower: cython.double = 0.0
    for k in range(1, MOST_TERMS):
        m = k // 2
        term = x * (-(a + m) * (a + b + m) if k % 2 else m * (b - m)) / ((a + k - 1) * (a + k))
        lower = 1 / _nonzero(1 + term * lower)
        upper = _nonzero(1 + term / upper)
        fraction *= upper * lower
        if not fabs(upper * lower - 1) > PRECISION:
            break
    value = exp(lgamma(a + b) - lgamma(a) - lgamma(b) + a * log(x) + b * log(1 - x)) / (a * fraction)
    return 1 - value if mirrored else value


@cython.cfunc
@cython.exceptval(check=False)
def _nonzero(value: cython.double) -> cython.double:
    return value if value != 0 else TINY
