from seasadj.numerics.averages_kernel import *  # noqa: F403
