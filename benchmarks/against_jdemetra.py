"""Whole runs against JDemetra+ (PyPI's pydemetra, which needs Java 17), timed warm and in memory."""

import time
from collections.abc import Iterator

import jpype
from pydemetra._java import start_jvm

from timing import AIRLINE, AUTOMATIC, Ratio, employment, our_seconds

ALL_KINDS = {"transform": {"function": "auto"}, "outlier": {"types": "all"}}
# JDemetra+'s preset: what it does, the same job as a spec, and the target.
PRESETS = {
    "RSA1": ("With outlier detection", AIRLINE | ALL_KINDS, 2),
    "RSA5c": ("Fully automatic", AUTOMATIC | ALL_KINDS, 8),
}
PASSES = 4  # the first ones warm its compiler


def their_seconds(preset: str) -> float:
    """The calling thread's CPU time on its fastest pass, so that its compiler and collector don't count."""
    toolkit, x13 = jpype.JPackage("jdplus").toolkit.base.api, jpype.JPackage("jdplus").x13.base
    spec, log = x13.api.x13.X13Spec.fromString(preset), toolkit.processing.ProcessingLog.dummy()
    periods, data = toolkit.timeseries.TsPeriod, toolkit.timeseries.TsData
    batch = [data.ofInternal(periods.monthly(s.start.year, s.start.number), s.values.copy()) for s in employment()]
    seconds = []
    for _ in range(PASSES):
        start = time.thread_time()
        for series in batch:
            x13.core.x13.X13Kernel.of(spec, None).process(series, log)
        seconds.append(time.thread_time() - start)
    return min(seconds)


def measure() -> Iterator[Ratio]:
    start_jvm()
    for preset, (what, blocks, target) in PRESETS.items():
        ours = our_seconds((series, blocks) for series in employment())
        yield f"{what}, against JDemetra+ ({preset})", their_seconds(preset) / ours, target
