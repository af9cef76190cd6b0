"""How a batch grows: 10,000 series against 1,000, and two processes against one.

python benchmarks/scale.py

Every ratio is better the higher it is. Each series has a spec and a data file of its own, as in an office.
"""

import csv
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

EMPLOYMENT = Path(__file__).resolve().parent.parent / "sample_data" / "us_employment.csv"
SMALL, LARGE = 1_000, 10_000
MONTHS = 240
MEMORY_LIMIT = 500  # MB
REPEATS = 3
AIRLINE = "transform: {function: log}\narima: {model: (0 1 1)(0 1 1)}\nx11:\n"
AUTOMATIC = "transform: {function: auto}\nregression: {aictest: td easter}\noutlier:\nautomdl:\nx11:\n"


class Cost(NamedTuple):
    clock: float
    cpu: float  # of all its processes
    megabytes: float  # the peak of the largest


def employment() -> list[list[float]]:
    with EMPLOYMENT.open(newline="") as file:
        _, *columns = zip(*list(csv.reader(file))[1:], strict=True)
    return [[float(cell) for cell in column if cell] for column in columns]


def write_batch(folder: Path, count: int, blocks: str, months: int) -> Path:
    """The sample series in turn; from their second round on, with a little noise, so that no two are the same."""
    folder.mkdir()
    series, random = employment(), np.random.default_rng(0)
    for k in range(count):
        values = np.array(series[k % len(series)][-months:])
        values *= 1 + random.normal(0, 0.001 * (k >= len(series)), len(values))
        (folder / f"{k}.dat").write_text("".join(f"{value:.2f}\n" for value in values))
        first = 2019 * 12 + 9 - len(values)
        head = f"series: {{file: {k}.dat, start: {first // 12}.{first % 12 + 1}}}\n"
        (folder / f"{k}.yaml").write_text(head + blocks)
    return folder


def run(specs: Path, workers: int) -> Cost:
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "seasadj", "run", str(specs), "-o", out, "-j", str(workers)]
        start = time.perf_counter()
        process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        clock = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Cost(clock, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


def measure() -> list[tuple[str, float, float]]:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (run(write_batch(Path(folder, str(n)), n, AIRLINE, MONTHS), 2) for n in (SMALL, LARGE))
        automatic = write_batch(Path(folder, "automatic"), len(employment()), AUTOMATIC, 2 * MONTHS)
        one, two = map(min, zip(*([run(automatic, j).clock for j in (1, 2)] for _ in range(REPEATS)), strict=True))
    each = [f"{1000 * cost.cpu / count:.1f} ms" for cost, count in ((small, SMALL), (large, LARGE))]
    return [
        (
            f"CPU time per series, {SMALL:,} ({each[0]}) against {LARGE:,} ({each[1]})",
            small.cpu / SMALL / (large.cpu / LARGE),
            0.9,  # the same, but for the noise of the measurement
        ),
        (
            f"{MEMORY_LIMIT} MB against the peak of a process at {LARGE:,} series"
            f" ({large.megabytes:.0f} MB; {small.megabytes:.0f} MB at {SMALL:,})",
            MEMORY_LIMIT / large.megabytes,
            1.0,
        ),
        ("-j 2 against -j 1 on the automatic batch, by the clock", one / two, 1.8),
    ]


if __name__ == "__main__":
    for what, ratio, target in measure():
        print(f"{what}: {ratio:.2f} (target {target:g})")
