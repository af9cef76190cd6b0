"""Measures the table of docs/performance.md: python benchmarks/run.py [NAME...]

Every figure is a ratio to a peer in the same run, and higher is better. It exits 1 if a target is missed.
"""

import importlib
import os
import sys
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.append(str(Path(__file__).resolve().parent.parent / "tests"))  # for the oracle and the samples

from timing import show

# JDemetra+ is last, since its virtual machine stays in the process.
NAMES = (
    "against_census",
    "ramp_search",
    "decomp",
    "weekly_daily",
    "overheads",
    "scale",
    "parallel",
    "report",
    "against_jdemetra",
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"There is no benchmark {min(unknown)}. Choose from {', '.join(NAMES)}.")
    print("| Work | Ratio | Target |\n|---|--:|--:|")
    reached = [show(importlib.import_module(name).measure()) for name in sys.argv[1:] or NAMES]
    sys.exit(not all(reached))
