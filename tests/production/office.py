"""What the production tests share: a folder with data and specs, and the command line."""

import csv
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import yaml
from click.testing import CliRunner

from samples import ROOT
from seasadj.cli import group

AIRLINE = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}}
AUTO = {"transform": {"function": "auto"}, "regression": {"aictest": "td easter"}, "outlier": {}, "automdl": {}}
# A search of 5,625 large models: it lasts until it is stopped.
ENDLESS = {"search": {"steps": [{"arima.model": "(0..4 1 0..4)(0..4 1 0..4)", "estimate.maxiter": "1500..1508"}]}}
ENVIRONMENT = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (ROOT, ROOT / "tests")))}


def cli(*arguments, status=0, stdin=None):
    """A command in this process."""
    result = CliRunner().invoke(group, list(map(str, arguments)), input=stdin, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def run(*arguments, out="out", status=0):
    return cli("run", *arguments, "-o", out, "-j", 1, status=status)


def start(*arguments, environment=None, **options):
    """A command in a process of its own."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    command = [sys.executable, "-m", "seasadj", *map(str, arguments)]
    return subprocess.Popen(command, env=ENVIRONMENT | (environment or {}), stdin=subprocess.DEVNULL, **options)


def finish(process, status=0):
    """Its standard error."""
    try:
        errors = process.communicate(timeout=60)[1]
    finally:
        process.kill()
    # If Ctrl-C falls into an exec, as when a class is made, Python ends by the signal. A shell shows 130 for that too.
    assert (130 if process.returncode == -2 else process.returncode) == status, errors
    assert "Traceback" not in errors
    return errors


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)
    return found


def write_data(path, **columns):
    """Each column is a Series, or values that start with the first; dates run as far as the longest."""
    first = next(iter(columns.values()))
    values = [getattr(column, "values", column) for column in columns.values()]
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    with Path(path).open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["date", *columns])
        for row in range(max(map(len, values))):
            cells = (float(v[row]) if row < len(v) and not np.isnan(v[row]) else "" for v in values)
            writer.writerow([first.start + row, *cells])


def write_spec(path, blocks, file="data.csv", **series):
    """`file` is named from the working folder."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    head = {"series": {"file": os.path.relpath(file, path.parent), **series}} if file else {}
    path.write_text(yaml.safe_dump(head | blocks, sort_keys=False), encoding="utf-8")


def first(series, count):
    return series.with_values(series.values[:count])


def rows(path):
    with Path(path).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def summary(out="out"):
    return {row["job"]: row for row in rows(f"{out}/summary.csv")}


def column(folder, name="adjusted", table="components"):
    return np.array([float(row[name] or "nan") for row in rows(f"{folder}/{table}.csv")])


def diagnostics(folder):
    return json.loads(Path(folder, "diagnostics.json").read_text(encoding="utf-8"))


def contents(folder):
    """Every file's bytes; of the manifest, all but the first and last lines, which hold the folder and the times."""
    found = {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()
    }
    if "manifest.json" in found:
        found["manifest.json"] = found["manifest.json"].splitlines()[1:-1]
    return found
