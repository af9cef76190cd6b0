cimport cython

from seasadj.numerics.lanes cimport Dispatched, LaneArray
from seasadj.numerics.memory_kernel cimport Arena
from seasadj.regarima.likelihood.polynomial_kernel cimport LagPolynomial


@cython.final
cdef class Whitener:
    cdef Arena arena
    cdef LagPolynomial ar, ma
    cdef Py_ssize_t rows, head, presample, size, count, padding
    cdef LaneArray gram, loadings, start, scales, work, small, determinant

    cdef LaneArray series(self, Py_ssize_t count) except NULL
    cdef Dispatched prepare(self, LaneArray parameters) noexcept
    cdef Dispatched whiten(self, LaneArray values, Py_ssize_t rows, LaneArray residuals) noexcept
    cdef Dispatched transpose(self, LaneArray residuals, LaneArray values) noexcept
    cdef Dispatched transpose_filters(self, LaneArray shocks, LaneArray values) noexcept
    cdef Dispatched respond(self, LaneArray first, Py_ssize_t count) noexcept
    cdef Dispatched _prepare_presample(self) noexcept
    cdef Dispatched _prepare_head(self) noexcept
    cdef Dispatched _autocovariances(self, LaneArray covariances) noexcept
