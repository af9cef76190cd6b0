"""The report of the 148 employment series: its size, and its CPU time against Census's to adjust them."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import AUTOMATIC, EMPLOYMENT, Ratio, census_seconds, employment, seasadj

LARGEST_MEGABYTES = 20


def measure() -> Iterator[Ratio]:
    with tempfile.TemporaryDirectory() as scratch:
        spec, out = Path(scratch, "employment.yaml"), Path(scratch, "out")
        spec.write_text(json.dumps({"series": {"file": str(EMPLOYMENT), "columns": "all"}, **AUTOMATIC}))
        seasadj("run", spec, "-o", out)
        ours = seasadj("report", out).cpu
        megabytes = sum(path.stat().st_size for path in [out / "index.html", *(out / "_report").iterdir()]) / 1e6
    # Census needs over a minute for some whole series. Giving it their last ten years alone lowers the ratio.
    theirs = census_seconds((series, AUTOMATIC) for series in employment(120))
    yield f"The report of 148 series ({ours:.1f} s), against Census's adjusting their last ten years", theirs / ours, 10
    yield f"{LARGEST_MEGABYTES} MB against the report's size ({megabytes:.1f} MB)", LARGEST_MEGABYTES / megabytes, 1
