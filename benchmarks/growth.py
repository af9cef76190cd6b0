"""Measures how cost grows with length, for docs/limits.md: python benchmarks/growth.py [NAME...]

Each cell is the CPU time and the peak memory of one `seasadj run`, with its start-up, on a simulated monthly series.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.append(str(Path(__file__).resolve().parent.parent / "tests"))  # for the oracle and the samples

import numpy as np

from seasadj.timeseries import Period, Series
from timing import AIRLINE, AUTOMATIC, Blocks, run_cost, write_batch

LENGTHS = (750, 3000, 12_000)
START = Period.of(1800, 1, 12)
MODEL: Blocks = {name: AIRLINE[name] for name in ("transform", "arima")}
TRENDS: Blocks = {"trend": {name: {} for name in ("henderson", "hp", "bandpass", "bn")}}


def series(count: int, gaps: int = 0, spikes: int = 0) -> Series:
    """A random walk with a seasonal and noise. Gaps and spikes fall at random, after the first three years."""
    rng, time = np.random.default_rng(1), np.arange(count)
    logs = 0.002 * rng.standard_normal(count).cumsum() + 0.002 * rng.standard_normal(count)
    logs += 0.1 * np.sin(time * np.pi / 6) + 0.0005 * rng.standard_normal((count // 12 + 1, 12)).cumsum(0).flat[:count]
    odd = rng.choice(np.arange(36, count - 1), gaps + spikes, replace=False)
    logs[odd[gaps:]] += 0.05
    values = 100 * np.exp(logs)
    values[odd[:gaps]] = -99999
    return Series(START, values)


def job(blocks: Blocks, **faults: int) -> Callable[[Path, int], Path]:
    return lambda folder, count: write_batch(folder, [(series(count, **faults), blocks)])


def gapped(blocks: Blocks, one_in: int) -> Callable[[Path, int], Path]:
    return lambda folder, count: job(blocks, gaps=count // one_in)(folder, count)


def history(folder: Path, count: int) -> Path:
    return job(AIRLINE | {"history": {"start": str(START + (count - 121))}})(folder, count)


def composite(folder: Path, count: int) -> Path:
    write_batch(folder, [(series(count), AIRLINE)] * 2)
    (folder / "total.yaml").write_text("composite: {of: [0.yaml, 1.yaml]}\nx11:\nforce: {type: regress}\n")
    return folder / "total.yaml"


CASES: dict[str, Callable[[Path, int], Path]] = {
    "X-11": job(AIRLINE),
    "automatic": job(AUTOMATIC),
    "pickmdl": job({"transform": AIRLINE["transform"], "pickmdl": {}, "x11": {}}),
    "SEATS": job(MODEL | {"seats": {}}),
    "DECOMP": job({"decomp": {}}),
    "SIML with outliers": job({"siml": {"outliers": "ao ls tc"}}),
    "x11regression": job({"x11": {}, "x11regression": {"variables": "td easter[8]"}}),
    "force": job({"x11": {}, "force": {"type": "regress", "lambda": 1, "round": "yes"}}),
    "trend filters": job(AIRLINE | TRENDS),
    "periodogram": job(AIRLINE | {"spectrum": {"type": "periodogram", "start": str(START)}}),
    "composite": composite,
    "sliding spans": job(AIRLINE | {"slidingspans": {}}),
    "history of 120 dates": history,
    "20 outliers found": job(AIRLINE | {"outlier": {}}, spikes=20),
    "a tenth missing": gapped(AIRLINE, 10),
    "a third missing": gapped(AIRLINE, 3),
    "a third missing, with DECOMP": gapped({"decomp": {}}, 3),
    "a third missing, by neighbours": gapped(AIRLINE | {"missing": {"method": "neighbours"}}, 3),
}


def cell(name: str, count: int) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        try:
            found = run_cost(CASES[name](Path(scratch), count))
        except subprocess.CalledProcessError:
            return "failed"
    return f"{found.cpu:.1f} s, {found.megabytes:.0f} MB"


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(CASES):
        sys.exit(f"There is no case {min(unknown)!r}. Choose from {', '.join(map(repr, CASES))}.")
    print("| work |", " | ".join(f"{count:,} values" for count in LENGTHS), "|\n|---|" + "--:|" * len(LENGTHS))
    for name in sys.argv[1:] or CASES:
        print(f"| {name} |", " | ".join(cell(name, count) for count in LENGTHS), "|", flush=True)
