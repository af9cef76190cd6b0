cimport cython


@cython.final
cdef class NormalEquations:
    cdef Py_ssize_t size
    cdef (double*) matrix, gradient, scales, step, factor, direction

    cdef double damped_step(self, double radius, double damping) noexcept
    cdef double scaled_norm(self, double* values) noexcept
    cdef double curvature(self) noexcept
    cdef bint _solve(self, double damping) noexcept
    cdef double _newton_change(self, double radius, double length) noexcept
