cimport cython

from seasadj.numerics.lanes cimport Dispatched, LaneArray
from seasadj.numerics.memory_kernel cimport Arena


@cython.final
cdef class Likelihood:
    cdef Arena arena
    cdef const double[::1] values
    cdef const double[:, ::1] regressors
    cdef Py_ssize_t blocks, states, size, order, dummy, count, identified, stride, columns, active
    cdef bint diffuse
    cdef readonly Py_ssize_t unknowns
    cdef (Py_ssize_t*) starts, heads
    cdef LaneArray coefficients, doubled, autocovariances, noises, storage, table, products, work, determinant
    cdef double* log_determinants

    cdef void _assume(self, const double[:, ::1] points, Py_ssize_t first) noexcept
    cdef void _results(self, double[:, ::1] rows, Py_ssize_t first, Py_ssize_t count) noexcept
    cdef void _start_cycle(self) noexcept
    cdef void _take_logs(self) noexcept
    cdef void _clear_sums(self) noexcept
    cdef Py_ssize_t _slot(self, Py_ssize_t block, Py_ssize_t lag) noexcept
    cdef Dispatched _predict(self, Py_ssize_t step) noexcept
    cdef Dispatched _update(self, Py_ssize_t t) noexcept
    cdef Dispatched _absorb(self, Py_ssize_t remaining) noexcept
    cdef Dispatched _backward(self) noexcept
    cdef Dispatched _backcast(self) noexcept
    cdef Dispatched _forward(self) noexcept
