from seasadj.engines.x11.table_kernel cimport Table
from seasadj.numerics.averages_kernel cimport MovingAverage

cpdef Table centred_average(Table series)
cpdef Table seasonal_factors(Table si, object averages, bint ratio)
cpdef Table centred(Table factors, object averages, bint ratio)
cdef Table with_ends(Table factors)
cdef Table smoothed(Table series, MovingAverage average)
cdef bint make_positive(Table trend, Py_ssize_t start, Py_ssize_t stop) noexcept
cdef double ic_ratio(Table irregular, Table trend, Py_ssize_t start, Py_ssize_t stop, bint ratio) noexcept
cpdef double moving_seasonality_ratio(Table si, Py_ssize_t stop, bint ratio, bint pseudo)
