cimport cython

from seasadj.numerics.native cimport ConstMatrix


@cython.final
cdef class MovingAverage:
    cdef ConstMatrix weights
    cdef readonly Py_ssize_t half_length, fewest_values

cdef void smooth(double* values, Py_ssize_t count, Py_ssize_t step, MovingAverage average, double* out) noexcept
