"""Measures the table of docs/performance.md: python benchmarks/run.py [NAME...]

Every figure is a ratio to a peer in the same run, and higher is better. It exits 1 if a target is missed.
"""

import importlib
import os
import subprocess
import sys
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.append(str(Path(__file__).resolve().parent.parent / "tests"))  # for the oracle and the samples

from timing import show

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
    if len(names := sys.argv[1:] or NAMES) == 1:
        sys.exit(not show(importlib.import_module(names[0]).measure()))
    print("| Work | Ratio | Target |\n|---|--:|--:|", flush=True)
    # Each has a process of its own, since a child's peak memory starts at its parent's.
    sys.exit(max(subprocess.run([sys.executable, __file__, name]).returncode for name in names))
