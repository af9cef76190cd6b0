"""Measures `preset: robust` and automatic SEATS against automatic X-11, for the table of docs/robust.md.

    python benchmarks/accuracy.py [CORPUS.jsonl]

The real series are those of the corpus, as for gate_rates.py, or else the sample data on employment.
"""

import numpy as np
from scipy.signal import lfilter

from gate_rates import read_corpus
from seasadj.errors import SeasadjError
from seasadj.pipeline.standard_tables import adjust_ahead
from seasadj.pipeline.steps import adjust
from seasadj.readers.inputs import Inputs
from seasadj.spec import build_spec
from seasadj.timeseries import Period, Series

AUTOMATIC = {"transform": {"function": "auto"}, "regression": {"aictest": "td easter"}, "outlier": {}, "automdl": {}}
SPECS = {"X-11": AUTOMATIC | {"x11": {}}, "SEATS": AUTOMATIC | {"seats": {}}, "robust": {"preset": "robust"}}
SPECS = {name: build_spec(blocks) for name, blocks in SPECS.items()}
KINDS = ("fixed", "drifting", "fading", "break", "level shift", "collapse", "additive", "none")
SERIES_OF_A_KIND = 40
YEARS, YEARS_BACK = 13, (2, 2.5, 2.75, 3.25)  # of a real series, and the ends of its vintages


def simulated(kind, frequency, rng):
    """Return a series and the same without its seasonal: a random walk, a cycle and noise."""
    years, noise = rng.integers(8, 21), rng.choice([0.005, 0.01, 0.025])
    count = years * frequency
    walk, cycle, irregular = noise * rng.standard_normal((3, count))
    logs = np.cumsum(0.03 / frequency + 0.4 * walk) + lfilter([0.3], [1, -1.3, 0.5], cycle) + irregular
    pattern = np.tile(0.08 * rng.standard_normal(frequency), (years, 1))
    if kind == "drifting":
        pattern += np.cumsum(0.4 * noise * rng.standard_normal(pattern.shape), axis=0)
    elif kind == "fading":
        pattern *= np.linspace(1.2, 0.7, years)[:, None]
    elif kind == "break":
        pattern[years // 2 :] += 0.02 * rng.standard_normal(frequency)
    elif kind == "level shift":
        logs[rng.integers(frequency, count - frequency) :] += 0.2
    elif kind == "collapse":
        after = np.arange(count) - (count - rng.integers(2, 3 * frequency))
        logs -= np.where(after >= 0, 1.4 * 0.01 ** (np.abs(after) / frequency), 0.0)
    seasonal = (pattern - pattern.mean(axis=1, keepdims=True)).ravel() * (kind != "none")
    if kind == "additive":
        truth = 100 * (1 + logs + np.linspace(0, 1, count))
        return truth + 100 * seasonal, truth
    return np.exp(logs + seasonal), np.exp(logs)


def changes(values):
    return np.diff(np.log(np.maximum(values, 1e-3 * np.median(values))))


def adjusted(spec, series):
    return adjust(spec, Inputs(series)).primary.adjusted


def errors(kind, frequency):
    """Return each spec's root mean square error of the changes, for each simulated series."""
    rng, found = np.random.default_rng([frequency, KINDS.index(kind)]), []
    for _ in range(SERIES_OF_A_KIND):
        values, truth = simulated(kind, frequency, rng)
        series = Series(Period.of(2000, 1, frequency), values)
        found.append([np.std(changes(adjusted(spec, series)) - changes(truth)) for spec in SPECS.values()])
    return np.array(found)


def revision_and_roughness(spec, series):
    """Return the mean revision of a vintage's last change, and the deviation of the changes in its projected year."""
    final, found = changes(adjusted(spec, series)), []
    for back in YEARS_BACK:
        end = len(series) - int(back * series.frequency)
        vintage = adjust(spec, Inputs(series.with_values(series.values[:end])))
        ahead = adjust_ahead(vintage.prepared, vintage.primary, series.values[end : end + series.frequency])
        found.append([abs(changes(vintage.primary.adjusted)[-1] - final[end - 2]), np.std(changes(ahead))])
    return np.mean(found, axis=0)


def real_series(frequency):
    for entry in read_corpus():
        values = np.array(entry["values"], float)
        if entry["period"] == frequency and len(values) >= 10 * frequency:
            skipped = max(0, len(values) - YEARS * frequency)
            yield Series(Period.of(*map(int, entry["start"]), frequency) + skipped, values[skipped:])


def show(label, found):
    """Print each spec's total as a share of X-11's, with every series scaled by the sum of the two."""
    shares = (found[:, 1:] / np.maximum(found[:, 1:] + found[:, :1], 1e-300)).mean(axis=0)
    print(f"| {label} | {' | '.join(f'{share / (1 - share):.2f}' for share in shares)} |", flush=True)


def main():
    for frequency in (12, 4):
        print(f"\n| {frequency} periods a year | {' | '.join(list(SPECS)[1:])} |")
        for kind in KINDS:
            show(f"error: {kind}", errors(kind, frequency))
        found = []
        for series in real_series(frequency):
            try:
                found.append([revision_and_roughness(spec, series) for spec in SPECS.values()])
            except SeasadjError as error:
                print(f"Left out: {error.cause}")
        for column, label in enumerate(("revision", "next year") if found else ()):
            show(f"{label}, {len(found)} series", np.array(found)[:, :, column])


if __name__ == "__main__":
    main()
