"""One series' study in two processes against one, by the clock."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from samples import sample
from timing import AIRLINE, Blocks, Ratio, run_cost, write_batch

REPEATS = 3
LOG: Blocks = {"transform": {"function": "log"}}
ORDERS = {"arima.model": "(0..2 1 0..2)(0..1 1 0..1)"}
WORK: dict[str, Blocks] = {
    "ten years of history under DECOMP": LOG | {"decomp": {}, "history": {"start": "2007.10"}},
    "five years of history under DECOMP": LOG | {"decomp": {}, "history": {"start": "2012.10"}},
    "a search of 36 models by the MAPR of ten years": AIRLINE
    | {"history": {"start": "2007.10"}, "search": {"criterion": "mapr", "steps": [ORDERS]}},
}


def measure() -> Iterator[Ratio]:
    for what, blocks in WORK.items():
        with tempfile.TemporaryDirectory() as folder:
            specs = write_batch(Path(folder), [(sample("au_cafe_turnover"), blocks)])
            clocks = [[run_cost(specs, workers).clock for workers in (1, 2)] for _ in range(REPEATS)]
        one, two = np.min(clocks, axis=0).tolist()
        yield f"`-j 2` against `-j 1` ({one:.1f} s) on {what}", one / two, 1.7
