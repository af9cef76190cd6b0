"""The report of the 148 employment series: its size, and its CPU time against Census's to adjust them.

python benchmarks/report.py
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))

from oracle import census
from samples import SAMPLE_DATA, sample

DATA = SAMPLE_DATA / "us_employment.csv"
AUTOMATIC = {
    "transform": {"function": "auto"},
    "regression": {"aictest": ["td", "easter"]},
    "automdl": {},
    "outlier": {},
    "x11": {},
}
LONGEST_FOR_CENSUS = 360  # months
TARGET = 10.0
LARGEST_MEGABYTES = 20


def children_seconds(work: Callable[[], object]) -> float:
    """The CPU time of the processes that `work` starts, with their start-up."""
    before = os.times()
    work()
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def seasadj(*arguments: object) -> None:
    subprocess.run([sys.executable, "-m", "seasadj", *map(str, arguments)], check=True, capture_output=True)


def census_seconds() -> list[float]:
    """By series. Census needs minutes for the long ones, so they are left out and the ratio is a floor."""
    all_series = (sample(DATA.stem, column) for column in DATA.read_text().partition("\n")[0].split(",")[1:])
    return [children_seconds(partial(census, one, AUTOMATIC)) for one in all_series if len(one) <= LONGEST_FOR_CENSUS]


def measure() -> list[tuple[str, float, float]]:
    with tempfile.TemporaryDirectory() as scratch:
        spec, out = Path(scratch, "employment.yaml"), Path(scratch, "out")
        spec.write_text(json.dumps({"series": {"file": str(DATA), "columns": "all"}, **AUTOMATIC}))
        seasadj("run", spec, "-o", out)
        ours = children_seconds(partial(seasadj, "report", out))
        megabytes = sum(path.stat().st_size for path in [out / "index.html", *(out / "_report").iterdir()]) / 1e6
    each = census_seconds()
    theirs = sum(each)
    return [
        (
            f"Census on {len(each)} series ({theirs:.0f} s) against the report of all ({ours:.2f} s)",
            theirs / ours,
            TARGET,
        ),
        (f"{LARGEST_MEGABYTES} MB against the report's size ({megabytes:.1f} MB)", LARGEST_MEGABYTES / megabytes, 1.0),
    ]


if __name__ == "__main__":
    for what, ratio, target in measure():
        print(f"{what}: {ratio:.1f} times (target {target:g})")
