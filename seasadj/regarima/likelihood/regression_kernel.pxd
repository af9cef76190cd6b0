cimport cython

from seasadj.numerics.lanes cimport Dispatched, LaneArray
from seasadj.regarima.likelihood.whitening_kernel cimport Whitener


@cython.final
cdef class Regression:
    cdef Whitener whitener
    cdef readonly Py_ssize_t length, columns
    cdef Py_ssize_t given, lost, groups, step, stride, parameters
    cdef LaneArray differenced, whitened, trial, weights
    cdef (double*) differencing, products, coefficients

    cdef void load(self, double* column, Py_ssize_t index, Py_ssize_t count) noexcept
    cdef Dispatched difference(self, LaneArray values, Py_ssize_t count) noexcept
    cdef Dispatched assume(self, double* parameters) noexcept
    cdef void assume_given(self, object parameters)
    cdef Py_ssize_t solve(self) noexcept
    cdef Dispatched errors(self, LaneArray target) noexcept

cdef double* values_of(object array, Py_ssize_t count) except? NULL
