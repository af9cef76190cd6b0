"""A DECOMP fit against statsmodels' UnobservedComponents with the same components, in CPU time.

python benchmarks/decomp.py
"""

import os
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from statsmodels.tsa.statespace.structural import UnobservedComponents

from seasadj.adjust import decompose, pose
from seasadj.inputs import Inputs
from seasadj.regarima.prepare import prepare
from seasadj.series import Period, Series
from seasadj.spec import build_spec

SAMPLE_DATA = Path(__file__).resolve().parent.parent / "sample_data"
TARGET = 10.0
REPEATS = 3
# Monthly series with their first year and month.
SERIES = {"air_passengers": (1949, 1), "uk_driver_deaths": (1969, 1), "au_cafe_turnover": (1982, 4)}


def ours(series: Series, arorder: int) -> None:
    """Every start, the smoother and the standard errors."""
    spec = build_spec({"transform": {"function": "log"}, "decomp": {"trendorder": 2, "arorder": arorder}})
    decompose("decomp", prepare(pose(spec, Inputs(series))), spec)


def theirs(series: Series, arorder: int) -> None:
    """One start, and the smoother."""
    model = UnobservedComponents(np.log(series.values), "smooth trend", seasonal=12, autoregressive=arorder or None)
    with warnings.catch_warnings(action="ignore"):
        model.fit(disp=False)


def cpu_seconds(work: Callable[[], None]) -> float:
    """The least of several runs, so that no import counts."""
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def measure() -> list[tuple[str, float, float]]:
    all_series = [
        Series(Period.of(*start, 12), np.loadtxt(SAMPLE_DATA / f"{name}.csv", delimiter=",", skiprows=1, usecols=1))
        for name, start in SERIES.items()
    ]
    found = []
    for arorder in (0, 2):
        own, other = (sum(cpu_seconds(partial(fit, s, arorder)) for s in all_series) for fit in (ours, theirs))
        found.append((f"DECOMP with arorder {arorder} against UnobservedComponents", other / own, TARGET))
    return found


if __name__ == "__main__":
    for what, ratio, target in measure():
        print(f"{what}: {ratio:.1f} times as fast (target {target:g})")
