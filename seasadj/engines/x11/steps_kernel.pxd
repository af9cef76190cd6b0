cimport cython

from seasadj.engines.x11.table_kernel cimport Table


@cython.final
cdef class Steps:
    cdef object settings, options, extended
    cdef Py_ssize_t start, stop
    cdef bint ratio, pseudo

    # These are the steps that the passes call most often.
    cdef Table remove(self, Table series, Table component)
    cdef Table seasonal_factors(self, Table si, object averages)
    cdef Table adjusted(self, Table series, Table factors, Table trend)
    cdef Table si_irregular(self, Table si, object averages)
    cdef Table weights(self, Table irregular, bint by_month)
