from seasadj.engines.x11.filters_kernel import *  # noqa: F403
