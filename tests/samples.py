"""The sample data as Series, and a short way to adjust one."""

import csv
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from seasadj.readers.inputs import Inputs
from seasadj.timeseries import Period, Series

ROOT = Path(__file__).parent.parent
SAMPLE_DATA = ROOT / "sample_data"
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="needs the agencies' files in ../shared")


@cache
def sample(name, column=None):
    """A series of sample_data/, read without the product's readers."""
    with (SAMPLE_DATA / f"{name}.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    column = column or list(rows[0])[1]
    rows = [row for row in rows if row[column]]
    year, part = rows[0]["date"].split("-")
    start = Period.of(int(year), int(part.lstrip("Q")), 4 if part.startswith("Q") else 12)
    values = np.array([float(row[column]) for row in rows])
    values.flags.writeable = False
    return Series(start, values, column)


def run(series, blocks, **inputs):
    """The Adjustment of a whole job on a Series; `inputs` are more fields of Inputs."""
    from seasadj.spec import build_spec
    from seasadj.studies import study

    return study(build_spec(blocks), Inputs(series, **inputs))
