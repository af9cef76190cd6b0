# Array types for the kernels. Named here because mypy cannot read `double[::1]` in an annotation.
ctypedef double[::1] Vector
ctypedef const double[::1] ConstVector
ctypedef double[:, ::1] Matrix
ctypedef const double[:, ::1] ConstMatrix
ctypedef Py_ssize_t[::1] Indices
ctypedef const Py_ssize_t[::1] ConstIndices
