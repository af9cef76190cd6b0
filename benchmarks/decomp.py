"""A DECOMP fit against statsmodels' UnobservedComponents with the same components, and a history, in CPU time.

The history's peer is the default fit, or the `seasadj` command of another release if one is given as the argument.
"""

import json
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from statsmodels.tsa.statespace.structural import UnobservedComponents

from samples import sample
from seasadj.pipeline.steps import decompose, set_up_model
from seasadj.readers.inputs import Inputs
from seasadj.regarima.prepare import prepare
from seasadj.spec import build_spec
from seasadj.timeseries import Series
from timing import Ratio, cost, employment, show, write_batch

REPEATS = 3
SERIES = ("air_passengers", "uk_driver_deaths", "au_cafe_turnover")


def ours(series: Series, arorder: int) -> None:
    """Every start, the smoother and the standard errors."""
    spec = build_spec({"transform": {"function": "log"}, "decomp": {"trendorder": 2, "arorder": arorder}})
    decompose("decomp", prepare(set_up_model(spec, Inputs(series))), spec)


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


def history(command: list[str], options: dict[str, str]) -> tuple[float, list[float]]:
    """The CPU time of five years of history for eight series, with start-up and files, and each MAPR."""
    log = {"transform": {"function": "log"}, "decomp": options}
    series = [*employment()[::25], sample("au_cafe_turnover"), sample("uk_driver_deaths")]
    with tempfile.TemporaryDirectory() as scratch:
        specs, out = Path(scratch, "specs"), Path(scratch, "out")
        write_batch(specs, [(s, log | {"history": {"start": str(s.end - 60)}}) for s in series])
        seconds = cost([*command, "run", specs, "-o", out, "-j", 1], Path(scratch)).cpu
        found = [json.loads(path.read_text()) for path in sorted(out.glob("*/diagnostics.json"))]
    return seconds, [job["history"]["mapr"]["adjusted"] for job in found]


def measure() -> Iterator[Ratio]:
    for arorder in (0, 2):
        own, other = (sum(cpu_seconds(partial(fit, sample(s), arorder)) for s in SERIES) for fit in (ours, theirs))
        yield f"DECOMP with `arorder: {arorder}`, against statsmodels' `UnobservedComponents`", other / own, 10
    yield quick_history()


def quick_history(peer: list[str] | None = None) -> Ratio:
    command = [sys.executable, "-m", "seasadj"]
    (other, expected), (own, found) = history(peer or command, {} if peer else {"quick": "no"}), history(command, {})
    changes = np.abs(np.divide(found, expected) - 1)
    mapr = f"MAPR differs by a median of {np.median(changes):.4%}, and up to {changes.max():.4%}"
    return f"five years of history under DECOMP; {mapr}", other / own, 4


if __name__ == "__main__":
    show([quick_history(sys.argv[1:])])
