from seasadj.engines.x11.table_kernel cimport PassTable
from seasadj.numerics.averages_kernel cimport MovingAverage

cpdef PassTable centred_average(PassTable series)
cpdef PassTable seasonal_factors(PassTable si, object averages, bint ratio)
cpdef PassTable centred(PassTable factors, object averages, bint ratio)
cdef PassTable with_ends(PassTable factors)
cdef PassTable smoothed(PassTable series, MovingAverage average)
cdef bint make_positive(PassTable trend, Py_ssize_t start, Py_ssize_t stop) noexcept
cdef double ic_ratio(PassTable irregular, PassTable trend, Py_ssize_t start, Py_ssize_t stop, bint ratio) noexcept
cpdef double moving_seasonality_ratio(PassTable si, Py_ssize_t stop, bint ratio, bint pseudo)
