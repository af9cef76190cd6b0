"""How a batch grows: 10,000 series against 1,000, and two processes against one."""

import tempfile
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path

import numpy as np

from timing import AIRLINE, AUTOMATIC, Job, Ratio, employment, run_cost, write_batch

SMALL, LARGE = 1_000, 10_000
MEMORY_LIMIT = 500  # MB
REPEATS = 3


def many(count: int) -> Iterator[Job]:
    """The sample series in turn, with a little noise, so that no two are the same."""
    random = np.random.default_rng(0)
    for series in islice(cycle(employment()), count):
        yield series.with_values(series.values * random.normal(1, 0.001, len(series))), AIRLINE


def measure() -> Iterator[Ratio]:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (run_cost(write_batch(Path(folder, str(n)), many(n)), 2) for n in (SMALL, LARGE))
        automatic = write_batch(Path(folder, "automatic"), ((series, AUTOMATIC) for series in employment(None)))
        clocks = [[run_cost(automatic, workers).clock for workers in (1, 2)] for _ in range(REPEATS)]
    few, lots = 1000 * small.cpu / SMALL, 1000 * large.cpu / LARGE
    # The target is the same cost, but for the noise of the measurement.
    yield f"Time a series: {SMALL:,} series ({few:.1f} ms) against {LARGE:,} ({lots:.1f} ms)", few / lots, 0.9
    peak = large.megabytes
    yield f"{MEMORY_LIMIT} MB against a process's peak at {LARGE:,} series ({peak:.0f} MB)", MEMORY_LIMIT / peak, 1
    one, two = np.min(clocks, axis=0).tolist()
    yield "`-j 2` against `-j 1` on the whole series, fully automatic, by the clock", one / two, 1.8
