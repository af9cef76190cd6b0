"""Counts the gate's findings on sound deliveries, and the planted faults that it finds.

    python benchmarks/gate_rates.py [CORPUS.jsonl]

Each series is run fully automatically without its last value, frozen, and run again with that value and with small
revisions of the three before it. A corpus has a line of `name`, `period`, `start` and `values` for each series;
without one, the sample data on employment are used.
"""

import csv
import json
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

SAMPLES = Path(__file__).resolve().parent.parent / "sample_data" / "us_employment.csv"
AUTOMATIC = "transform: {function: auto}\nregression: {aictest: td easter}\noutlier:\nautomdl:\nx11:\n"


def read_corpus():
    if len(sys.argv) > 1:
        return [json.loads(line) for line in Path(sys.argv[1]).read_text().splitlines()]
    with SAMPLES.open(newline="") as file:
        rows = list(csv.DictReader(file))
    columns = {name: [row for row in rows if row[name]] for name in list(rows[0])[1:]}
    return [
        {"name": name, "period": 12, "start": own[0]["date"].split("-"), "values": [float(row[name]) for row in own]}
        for name, own in columns.items()
    ]


def usual_surprise(values, period):
    return np.median(np.abs(np.diff(np.log(values[period:] / values[:-period]))))


def times(values, row, factor):
    changed = values.copy()
    changed[row] *= factor
    return changed


DELIVERIES = {
    "sound": lambda y, _: y,
    "last value ten times too high": lambda y, _: times(y, -1, 10),
    "last value ten usual surprises too low": lambda y, period: times(y, -1, np.exp(-10 * usual_surprise(y, period))),
    "sixth last value ten times too high": lambda y, _: times(y, -6, 10),
    "last three values stuck": lambda y, _: np.append(y[:-3], [y[-4]] * 3),
    "one period out of step": lambda y, _: np.append(y[0], y[:-1]),
    "another base year": lambda y, _: 0.93 * y,
}


def seasadj(folder, *arguments):
    return subprocess.run([sys.executable, "-m", "seasadj", *arguments], cwd=folder, capture_output=True).stdout


def deliver(folder, corpus, change):
    for series in corpus:
        values = change(np.array(series["values"], dtype=float), series["period"])
        (folder / f"{series['name']}.dat").write_text("\n".join(map(repr, values.tolist())))


def main():
    corpus, rng = read_corpus(), np.random.default_rng(1)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "specs").mkdir()
        for series in corpus:
            name, period, (year, number) = series["name"], series["period"], series["start"]
            head = f"series: {{file: ../{name}.dat, period: {period}, start: {year}.{number}}}\n"
            (folder / "specs" / f"{name}.yaml").write_text(head + AUTOMATIC)

        def first_estimates(values, period):
            return times(
                values[:-1], slice(-3, None), np.exp(0.3 * usual_surprise(values, period) * rng.normal(size=3))
            )

        deliver(folder, corpus, first_estimates)
        seasadj(folder, "run", "specs", "-o", "old")
        seasadj(folder, "freeze", "old", "-o", "frozen", "--keep", "model", "--new-outliers")
        for label, change in DELIVERIES.items():
            deliver(folder, corpus, change)
            seasadj(folder, "run", "frozen", "-o", "new")
            findings = json.loads(seasadj(folder, "gate", "new", "--against", "old", "--json"))
            flagged = {finding["job"] for finding in findings}
            print(f"{label}: {len(flagged)} of {len(corpus)}", dict(Counter(f["code"] for f in findings)), flush=True)


if __name__ == "__main__":
    main()
