from seasadj.regarima.likelihood.whitening_kernel import *  # noqa: F403
