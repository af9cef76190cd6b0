"""The Monte Carlo study of Takaoka and Kunitomo (2010, section 4): python benchmarks/ramp_monte_carlo.py [SERIES]

It fits 1,296 models to each simulated series, and counts how often a criterion finds the true one. The paper
gives the true ramp and orders but not the coefficients, so the hit rates are shown for a small and a large ramp.
"""

import os
import sys
from concurrent.futures import ProcessPoolExecutor

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from scipy.signal import lfilter

from seasadj.readers.inputs import Inputs
from seasadj.spec import build_spec
from seasadj.studies import study
from seasadj.timeseries import Period, Series

START, LENGTH, BURN_IN = Period.of(2000, 8, 12), 110, 100
RAMP_START, RAMP_END = Period.of(2008, 8, 12), Period.of(2009, 2, 12)
TRUE_MODEL, TRUE_RAMP = "(1 1 0)(0 1 1)", "rp2008.aug-2009.feb"
AR, SEASONAL_MA = -0.4, 0.6  # with Census's signs
SLOPES = (0.5, 2.5)  # the fall in a month, in standard deviations of the shocks
STEP = {"ramp": {"start": "2008.08..2008.11", "end": "2009.01..2009.04"}, "arima.model": "(0..2 1 0..2)(0..2 1 0..2)"}
SPEC = build_spec({"arima": {"model": "(0 1 1)(0 1 1)"}, "search": {"steps": [STEP]}})
CRITERIA = ("aic", "bic")


def simulated(seed: int, slope: float) -> Series:
    """Its differences are the paper's 110 values."""
    shocks = np.random.default_rng(seed).normal(size=BURN_IN + LENGTH)
    changes = lfilter([1, *[0] * 11, -SEASONAL_MA], [1, -AR], shocks)[BURN_IN:]
    levels = lfilter([1], np.convolve([1, -1], [1, *[0] * 11, -1]), np.append(np.zeros(13), changes))
    first = START + -13
    ramp = np.clip(np.arange(len(levels)) - (RAMP_START - first), 0, RAMP_END - RAMP_START)
    return Series(first, levels - slope * ramp)


def hits(seed: int, slope: float) -> list[tuple[bool, bool]]:
    """For each criterion, whether it finds the orders, and whether it finds the ramp."""
    table = study(SPEC, Inputs(simulated(seed, slope))).tables["models"]
    winners = (np.where(table["converged"], np.array(table[name], dtype=float), np.inf).argmin() for name in CRITERIA)
    return [(table["model"][k] == TRUE_MODEL, table["ramp"][k] == TRUE_RAMP) for k in winners]


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 500
    print("| Fall a month | Criterion | Orders | Ramp | Both |\n|--:|---|--:|--:|--:|")
    with ProcessPoolExecutor() as pool:
        for slope in SLOPES:
            found = np.array(list(pool.map(hits, range(count), [slope] * count)))
            for name, (orders, ramp) in zip(CRITERIA, found.transpose(1, 2, 0), strict=True):
                shares = " | ".join(f"{hit.mean():.1%}" for hit in (orders, ramp, orders & ramp))
                print(f"| {slope:g} σ | {name.upper()} | {shares} |", flush=True)
