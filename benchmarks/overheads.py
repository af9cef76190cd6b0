"""The cost of one call, and how the cost grows with a series' length."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from samples import sample
from simulated import airline_series
from timing import AIRLINE, Ratio, cost, our_seconds, run_cost, write_batch

CALLS = 9
SHORT, SERIES = 144, 200


def measure() -> Iterator[Ratio]:
    with tempfile.TemporaryDirectory() as scratch:
        spec = write_batch(Path(scratch), [(sample("air_passengers"), AIRLINE)])
        pairs = [(cost([sys.executable, "-c", "import pandas"]).cpu, run_cost(spec).cpu) for _ in range(CALLS)]
    pandas, call = map(min, zip(*pairs, strict=True))
    yield f'`python -c "import pandas"` against one call on one spec ({call:.2f} s)', pandas / call, 1

    blocks = AIRLINE | {"regression": {"variables": ["tdnolpyear"]}, "outlier": {}}
    short, long = (
        our_seconds((airline_series(seed, length, start=1890), blocks) for seed in range(SERIES)) - call
        for length in (SHORT, 10 * SHORT)
    )
    yield f"12 against the growth of time from 144 to 1,440 months ({long / short:.1f})", 12 * short / long, 1
