from seasadj.engines.x11.steps_kernel import *  # noqa: F403
