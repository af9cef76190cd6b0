from seasadj.engines.x11.table_kernel cimport Table

cpdef Table extreme_weights(Table irregular, double neutral, object limits, object rows, object groups)
cdef bint spreads_differ(Table irregular, double neutral, Py_ssize_t start, Py_ssize_t stop)
cpdef Table replace_extremes(Table si, Table weights, Py_ssize_t stop)
