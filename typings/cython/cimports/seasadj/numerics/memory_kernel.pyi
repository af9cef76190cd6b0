from seasadj.numerics.memory_kernel import *  # noqa: F403
