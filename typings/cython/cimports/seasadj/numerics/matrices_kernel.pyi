from seasadj.numerics.matrices_kernel import *  # noqa: F403
