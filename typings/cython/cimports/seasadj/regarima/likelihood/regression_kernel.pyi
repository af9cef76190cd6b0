from seasadj.regarima.likelihood.regression_kernel import *  # noqa: F403
