cdef void remove(double* whole, double* part, Py_ssize_t count, bint ratio, double* out) noexcept
cdef void centred_average(double* values, Py_ssize_t count, Py_ssize_t period, double* out) noexcept
cdef void seasonal_factors(
    double* si, Py_ssize_t count, object averages, Py_ssize_t phase, bint ratio, double* out, double* work
) noexcept
cdef void centre(double* factors, Py_ssize_t count, object averages, Py_ssize_t phase, bint ratio, double* work) noexcept
cdef double total_change(double* values, Py_ssize_t count, Py_ssize_t lag, bint ratio) noexcept
cdef double moving_seasonality_ratio(
    double* si, Py_ssize_t count, Py_ssize_t period, bint ratio, bint pseudo, double* work
) noexcept
