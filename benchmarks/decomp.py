"""A DECOMP fit against statsmodels' UnobservedComponents with the same components, in CPU time."""

import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from statsmodels.tsa.statespace.structural import UnobservedComponents

from samples import sample
from seasadj.pipeline.steps import decompose, set_up_model
from seasadj.readers.inputs import Inputs
from seasadj.regarima.prepare import prepare
from seasadj.spec import build_spec
from seasadj.timeseries import Series
from timing import Ratio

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


def measure() -> Iterator[Ratio]:
    for arorder in (0, 2):
        own, other = (sum(cpu_seconds(partial(fit, sample(s), arorder)) for s in SERIES) for fit in (ours, theirs))
        yield f"DECOMP with `arorder: {arorder}`, against statsmodels' `UnobservedComponents`", other / own, 10
