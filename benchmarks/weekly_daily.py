"""Whole runs of `airline` and `stl` on 15 years of days, against the fit alone of statsmodels' MSTL, in CPU time."""

import datetime
import json
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import holidays
import numpy as np

from timing import Blocks, Cost, Ratio, run_cost

REPEATS = 3
MEGABYTES = 300
LOGS: Blocks = {"transform": {"function": "log"}}
AIRLINE: Blocks = LOGS | {
    "calendar": {"country": "US"},
    "regression": {"variables": ["namedholidays"]},
    "outlier": {},
    "airline": {},
}


def simulated_days(years: int) -> dict[datetime.date, float]:
    """A random walk with noise, the patterns of the week and the year, US holidays, and an outlier each year."""
    rng, days = np.random.default_rng(1), np.arange(round(365.25 * years))
    dates = [datetime.date(2025 - years, 1, 1) + datetime.timedelta(day) for day in days.tolist()]
    closed = holidays.country_holidays("US")
    logs = (0.002 * rng.standard_normal(len(days))).cumsum() + 0.02 * rng.standard_normal(len(days))
    logs += 0.1 * rng.standard_normal(7)[days % 7] - 0.3 * np.array([d in closed and d.weekday() < 5 for d in dates])
    logs += sum(0.08 / k * np.sin(2 * np.pi * k * days / 365.25 + k) for k in range(1, 9))
    logs[rng.choice(days, years)] += 0.2
    return dict(zip(dates, (100 * np.exp(logs)).tolist(), strict=True))


def least_cost(series: dict[datetime.date, float], blocks: Blocks) -> Cost:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "a.csv").write_text("date,value\n" + "".join(f"{day},{value}\n" for day, value in series.items()))
        (folder / "a.yaml").write_text(json.dumps({"series": {"file": "a.csv"}, **blocks}))
        return min((run_cost(folder / "a.yaml") for _ in range(REPEATS)), key=lambda cost: cost.cpu)


def mstl_seconds(series: dict[datetime.date, float]) -> float:
    from statsmodels.tsa.seasonal import MSTL

    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        MSTL(np.log(list(series.values())), periods=(7, 365)).fit()
        times.append(time.process_time() - start)
    return min(times)


def measure() -> Iterator[Ratio]:
    series = simulated_days(15)
    # Ours run first, since a child's peak memory counts what this process holds.
    airline, stl = least_cost(series, AIRLINE), least_cost(series, LOGS | {"stl": {}})
    longer, mstl = least_cost(simulated_days(60), AIRLINE), mstl_seconds(series)
    for name, own, target in (("`airline` with holidays and outliers", airline, 0.5), ("`stl`", stl, 2)):
        yield f"{name} on 15 years of days ({own.cpu:.1f} s), against MSTL", mstl / own.cpu, target
        yield f"{MEGABYTES} MB against its peak memory ({own.megabytes:.0f} MB)", MEGABYTES / own.megabytes, 1
    growth = longer.cpu / airline.cpu
    yield f"4 against the growth of `airline`'s time from 15 to 60 years ({growth:.1f})", 4 / growth, 1
