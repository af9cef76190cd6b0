"""Batches of the sample series, and what it costs us and Census to run them."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from census_store import census_binary
from oracle import spc_text
from samples import SAMPLE_DATA, sample
from seasadj.timeseries import Series, Span

Blocks = dict[str, dict[str, Any]]
Job = tuple[Series, Blocks]
Ratio = tuple[str, float, float]  # what is measured, the ratio (higher is better), and its target

EMPLOYMENT = SAMPLE_DATA / "us_employment.csv"
AIRLINE: Blocks = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}, "x11": {}}
AUTOMATIC: Blocks = {
    "transform": {"function": "auto"},
    "regression": {"aictest": ["td", "easter"]},
    "automdl": {},
    "outlier": {},
    "x11": {},
}


class Cost(NamedTuple):
    clock: float
    cpu: float  # of all its processes, with their start-up
    megabytes: float  # the peak of the largest


def employment(months: int | None = 240) -> list[Series]:
    """The last months of the 148 series."""
    whole = [sample(EMPLOYMENT.stem, name) for name in EMPLOYMENT.read_text().partition("\n")[0].split(",")[1:]]
    return [s.cut(Span(max(s.start, s.end + (1 - (months or len(s)))), s.end)) for s in whole]


def cost(command: Sequence[object], folder: Path | None = None) -> Cost:
    start, silent = time.perf_counter(), subprocess.DEVNULL
    process = subprocess.Popen(list(map(str, command)), cwd=folder, stdin=silent, stdout=silent, stderr=silent)
    _, status, usage = os.wait4(process.pid, 0)
    clock = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return Cost(clock, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


def seasadj(*arguments: object) -> Cost:
    return cost([sys.executable, "-m", "seasadj", *arguments])


def write_batch(folder: Path, jobs: Iterable[Job]) -> Path:
    """Each series has a spec and a data file of its own, as in an office."""
    folder.mkdir(exist_ok=True)
    for number, job in enumerate(jobs):
        (folder / f"{number}.yaml").write_text(json.dumps(_with_data(folder, number, *job)))
    return folder


def _with_data(folder: Path, number: int, series: Series, blocks: Blocks) -> Blocks:
    (folder / f"{number}.dat").write_text("".join(f"{value:.10g}\n" for value in series.values))
    start = f"{series.start.year}.{series.start.number}"
    return {"series": {"file": f"{number}.dat", "start": start, "period": series.frequency}, **blocks}


def run_cost(specs: Path, workers: int = 1) -> Cost:
    with tempfile.TemporaryDirectory() as out:
        return seasadj("run", specs, "-o", out, "-j", workers)


def our_seconds(jobs: Iterable[Job], repeats: int = 3) -> float:
    """The CPU time of one `seasadj run -j 1`, with start-up and files: the least of several."""
    with tempfile.TemporaryDirectory() as scratch:
        specs = write_batch(Path(scratch), jobs)
        return min(run_cost(specs).cpu for _ in range(repeats))


def census_seconds(jobs: Iterable[Job]) -> float:
    """A call for each job, with no printout. Census writes its diagnostics, the adjusted series and the trend."""
    total = 0.0
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for series, blocks in jobs:
            saving = {"x11": blocks["x11"] | {"save": ["d11", "d12"]}} if "x11" in blocks else {}
            (folder / "job.spc").write_text(spc_text(_with_data(folder, 0, series, blocks | saving)))
            total += cost([census_binary(), "job", "-s", "-n", "-q"], folder).cpu
    return total


def show(ratios: Iterable[Ratio]) -> bool:
    """Prints rows of a Markdown table. Returns whether every target is reached."""
    reached = True
    for what, ratio, target in ratios:
        print(f"| {what} | {ratio:.2f} | {target:g} |{'' if ratio >= target else ' missed'}", flush=True)
        reached = reached and ratio >= target
    return reached
