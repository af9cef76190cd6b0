cimport cython


@cython.final
cdef class Table:
    cdef bytearray memory
    cdef double* values
    cdef readonly Py_ssize_t count, seasonal_period, phase, margin

    cdef Table blank(self, Py_ssize_t margin)
    cpdef Table filled(self, double value)
    cdef Table copy(self)
    cdef Table combine(self, Py_UCS4 sign, object operand)
