cimport cython


@cython.final
cdef class Extremes:
    cdef double centre, lower, upper
    cdef Py_ssize_t period, phase, first, last, start, stop
    cdef double* irregular
    cdef double* weights

    cdef void weigh(self, double* irregular, double* weights, object groups)
    cdef void _by_year(self, bint again) noexcept
    cdef void _by_group(self, object groups, bint again)
    cdef double _sigma(self, Py_ssize_t start, Py_ssize_t stop, bint again) noexcept
    cdef void _grade(self, Py_ssize_t start, Py_ssize_t stop, Py_ssize_t step, double sigma, bint again) noexcept

cdef bint spreads_differ(double* irregular, Py_ssize_t count, Py_ssize_t period, double centre)
cdef void replace_extremes(double* si, double* weights, Py_ssize_t count, Py_ssize_t period) noexcept
