"""Whole runs against the Census program, on the last 10, 15 and 20 years of the 148 employment series."""

from collections.abc import Iterator

from timing import AIRLINE, AUTOMATIC, Ratio, census_seconds, employment, our_seconds

WITH_DAYS = AIRLINE | {"regression": {"variables": ["tdnolpyear"]}}
HISTORY = {"estimates": ["sadj", "sadjchng", "trend"], "start": "2016.10"}
# The blocks, the target, and the step through the batch: Census needs over a second for an automatic run.
WORK = {
    "Airline model and X-11": (WITH_DAYS, 3, 1),
    "With outlier detection": (WITH_DAYS | {"outlier": {}}, 6, 1),
    "Fully automatic": (AUTOMATIC, 50, 4),
    "Three years of revision history": (WITH_DAYS | {"history": HISTORY}, 7, 1),
}


def measure() -> Iterator[Ratio]:
    batch = [series for months in (120, 180, 240) for series in employment(months)]
    for what, (blocks, target, step) in WORK.items():
        jobs = [(series, blocks) for series in batch[::step]]
        yield f"{what}, against Census", census_seconds(jobs) / our_seconds(jobs), target
