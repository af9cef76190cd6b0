from seasadj.engines.x11.table_kernel import *  # noqa: F403
