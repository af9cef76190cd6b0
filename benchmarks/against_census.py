"""Whole runs against the Census program, on the last 20 years of the 148 employment series."""

from collections.abc import Iterator

from timing import AIRLINE, AUTOMATIC, Ratio, census_seconds, employment, our_seconds

WITH_DAYS = AIRLINE | {"regression": {"variables": ["tdnolpyear"]}}
HISTORY = {"estimates": ["sadj", "sadjchng", "trend"], "start": "2016.10"}
WORK = {
    "Airline model and X-11": (WITH_DAYS, 2),
    "With outlier detection": (WITH_DAYS | {"outlier": {}}, 6),
    "Fully automatic": (AUTOMATIC, 10),
    "Three years of revision history": (WITH_DAYS | {"history": HISTORY}, 5),
}


def measure() -> Iterator[Ratio]:
    for what, (blocks, target) in WORK.items():
        jobs = [(series, blocks) for series in employment()]
        yield f"{what}, against Census", census_seconds(jobs) / our_seconds(jobs), target
