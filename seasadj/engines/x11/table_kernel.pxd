cimport cython


@cython.final
cdef class PassTable:
    cdef bytearray memory
    cdef double* values
    cdef readonly Py_ssize_t count, seasonal_period, phase, margin

    cdef PassTable blank(self, Py_ssize_t margin)
    cpdef PassTable filled(self, double value)
    cdef PassTable copy(self)
    cdef PassTable combine(self, Py_UCS4 sign, object operand)
