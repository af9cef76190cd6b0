cimport cython

from seasadj.numerics.lanes cimport LaneArray


@cython.final
cdef class Arena:
    cdef void** latest

    cdef void* take(self, Py_ssize_t size) except NULL
    cdef double* doubles(self, Py_ssize_t count) except NULL
    cdef Py_ssize_t* indices(self, Py_ssize_t count) except NULL
    cdef LaneArray lanes(self, Py_ssize_t count) except NULL
