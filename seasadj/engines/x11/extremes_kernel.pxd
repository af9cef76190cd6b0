from seasadj.engines.x11.table_kernel cimport PassTable

cpdef PassTable extreme_weights(PassTable irregular, double neutral, object limits, object rows, object groups)
cdef bint spreads_differ(PassTable irregular, double neutral, Py_ssize_t start, Py_ssize_t stop)
cpdef PassTable replace_extremes(PassTable si, PassTable weights, Py_ssize_t stop)
