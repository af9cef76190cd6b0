cimport cython

from seasadj.numerics.lanes cimport Dispatched, LaneArray, Lanes
from seasadj.numerics.memory_kernel cimport Arena


@cython.final
cdef class DifferencedLikelihood:
    cdef Arena arena
    cdef const double[:, ::1] first_rows, differences, filters
    cdef Py_ssize_t count, columns, blocks, order, degree, size
    cdef LaneArray noises, ar, polynomial, covariances, reflected, predictions, innovations, products, triangle
    cdef LaneArray solution, forecasts, cycle, system, path, determinant
    cdef double* log_determinants

    cdef void _assume(self, const double[:, ::1] points, Py_ssize_t first) noexcept
    cdef Dispatched _start(self) noexcept
    cdef Dispatched _with_ar(self, Py_ssize_t row, bint multiply) noexcept
    cdef Dispatched _filter(self, Py_ssize_t start, Py_ssize_t stop) noexcept
    cdef void _take_logs(self) noexcept
    cdef Dispatched _regress(self, bint divide) noexcept
    cdef Dispatched _substitute(self, LaneArray triangle, Py_ssize_t size) noexcept
    cdef Dispatched _turn_round(self) noexcept
    cdef Dispatched _separate_cycle(self) noexcept
    cdef Dispatched _continue_cycle(self, Py_ssize_t start) noexcept
