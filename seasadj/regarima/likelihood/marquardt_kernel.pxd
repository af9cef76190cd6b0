cdef double damped_step(
    double* normal, double* gradient, double* scales, Py_ssize_t size, double radius, double damping,
    double* step, double* work,
) noexcept
cdef double scaled_norm(double* values, double* scales, Py_ssize_t size) noexcept
