"""This module sets the number of threads. It imports no numpy, which reads these settings as it loads."""

import os


def hold_blas_to_one_thread() -> None:
    """Give BLAS one thread.

    Our matrices are too small to gain from more, and a sum split among them has other last digits.
    """
    for library in ("OPENBLAS_NUM", "OMP_NUM", "MKL_NUM", "VECLIB_MAXIMUM"):
        os.environ[f"{library}_THREADS"] = "1"


def usable_cores() -> int:
    """Return the number of cores that this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
