cimport cython

from seasadj.numerics.lanes cimport Dispatched, LaneArray
from seasadj.numerics.memory_kernel cimport Arena


@cython.final
cdef class LagPolynomial:
    cdef Py_ssize_t degree, parameters, factors, terms
    cdef Py_ssize_t* factor_ends
    cdef Py_ssize_t* periods
    cdef Py_ssize_t* parameter_lags
    cdef Py_ssize_t* lags
    cdef LaneArray dense
    cdef LaneArray weights
    cdef double* work

    cdef Dispatched assign(self, LaneArray parameters) noexcept
    cdef bint is_stable(self, double* parameters, double* free) noexcept
    cdef Dispatched apply(self, LaneArray source, LaneArray target, Py_ssize_t count, Py_ssize_t step) noexcept
    cdef Dispatched divide(self, LaneArray source, LaneArray target, Py_ssize_t count, Py_ssize_t step) noexcept

cdef LagPolynomial lag_polynomial(object shape, Arena arena)
cdef Dispatched clear(LaneArray values, Py_ssize_t count) noexcept
