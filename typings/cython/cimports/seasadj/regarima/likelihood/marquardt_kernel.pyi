from seasadj.regarima.likelihood.marquardt_kernel import *  # noqa: F403
