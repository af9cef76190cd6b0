cimport cython

from seasadj.engines.x11.table_kernel cimport PassTable


@cython.final
cdef class Steps:
    cdef object settings, options, extended
    cdef Py_ssize_t start, stop
    cdef bint ratio, pseudo

    # These are the steps that the passes call most often.
    cdef PassTable remove(self, PassTable series, PassTable component)
    cdef PassTable seasonal_factors(self, PassTable si, object averages)
    cdef PassTable adjusted(self, PassTable series, PassTable factors, PassTable trend)
    cdef PassTable si_irregular(self, PassTable si, object averages)
    cdef PassTable weights(self, PassTable irregular, bint by_month)
