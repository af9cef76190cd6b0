from seasadj.regarima.likelihood.polynomial_kernel import *  # noqa: F403
