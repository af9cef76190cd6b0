cimport cython

from seasadj.numerics.lanes cimport Dispatched, LaneArray


@cython.final
cdef class LagPolynomial:
    cdef Py_ssize_t degree, parameters, factors, terms
    cdef (Py_ssize_t*) factor_ends, periods, parameter_lags, lags
    cdef LaneArray dense, weights
    cdef double* work

    cdef Dispatched assign(self, LaneArray parameters) noexcept
    cdef bint is_stable(self, double* parameters, double* free) noexcept
    cdef Dispatched apply(self, LaneArray source, LaneArray target, Py_ssize_t count, Py_ssize_t step) noexcept
    cdef Dispatched divide(self, LaneArray source, LaneArray target, Py_ssize_t count, Py_ssize_t step) noexcept

cdef Dispatched clear(LaneArray values, Py_ssize_t count) noexcept
