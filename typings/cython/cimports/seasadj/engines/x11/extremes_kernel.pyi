from seasadj.engines.x11.extremes_kernel import *  # noqa: F403
