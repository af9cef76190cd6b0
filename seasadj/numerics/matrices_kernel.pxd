from seasadj.numerics.lanes cimport Dispatched, LaneArray

cdef Py_ssize_t cholesky(double* matrix, Py_ssize_t size, Py_ssize_t stride, double floor) noexcept
cdef void solve_lower(double* factor, Py_ssize_t size, Py_ssize_t stride, double* values) noexcept
cdef void solve_upper(double* factor, Py_ssize_t size, Py_ssize_t stride, double* values) noexcept
cdef void invert(double* factor, Py_ssize_t size, Py_ssize_t stride, double* inverse) noexcept
cdef Dispatched cross_products(
    LaneArray groups, Py_ssize_t count, Py_ssize_t rows, Py_ssize_t step, double* products
) noexcept
cdef Dispatched factor_lanes(LaneArray matrix, Py_ssize_t size, LaneArray work) noexcept
cdef Dispatched solve_lower_lanes(LaneArray factor, Py_ssize_t size, Py_ssize_t stride, LaneArray values) noexcept
cdef Dispatched solve_upper_lanes(LaneArray factor, Py_ssize_t size, Py_ssize_t stride, LaneArray values) noexcept
cdef Dispatched factor_displaced(
    LaneArray first, LaneArray tail, Py_ssize_t size, LaneArray factor, LaneArray work
) noexcept
