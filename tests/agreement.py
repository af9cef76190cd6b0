"""What it means to agree with Census."""

import numpy as np
import pytest

from oracle import census
from samples import run

NOT_REGRESSORS = {"ar", "ma", "variance", "chi", "ftest", "almostoutlier", "lbq", "bpq", "sigacf", "sigpacf"}


def both(series, blocks, *, files=None, **inputs):
    """Our Adjustment and Census's run of one spec."""
    theirs = census(series, blocks, files=files)
    assert "ERROR" not in theirs.files["err"], theirs.files["err"]
    return run(series, blocks, **inputs), theirs


def saving(blocks, **tables):
    """The blocks, with the named tables saved from each."""
    return blocks | {block: {**blocks.get(block, {}), "save": names.split()} for block, names in tables.items()}


def assert_close(ours, theirs, tolerance, what=""):
    """The tolerance is a share of the mean size, since a component may pass through zero."""
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=tolerance * np.abs(theirs).mean() + 1e-12, err_msg=what)


def assert_same_tables(ours, theirs, names, tolerance=1e-9):
    for name in names.split():
        table, expected = ours.saved[name], theirs.table(name)
        start = str(int(theirs.table(name, 0)[0]))
        offset = (int(start[:4]) - table.start.year) * table.frequency + int(start[4:]) - table.start.number
        values = table.values[offset : offset + len(expected)]
        assert_close(np.where(np.isnan(values), -999, values), expected, tolerance, name)


def census_coefficients(theirs):
    """Each regressor's estimate and standard error, by its name in lower case."""
    rows = {}
    for key, text in theirs.udg.items():
        group, _, name = key.lower().partition("$")
        if name and group not in NOT_REGRESSORS:
            rows[name] = [float(number) for number in text.split()[:2]]
    return rows


def assert_same_model(ours, theirs):
    model, udg = ours.diagnostics["model"], theirs.udg
    assert model["arima"].replace("(0 0 0)", "") == udg["arimamdl"].replace("(0 0 0)", "")
    expected = census_coefficients(theirs)
    rows = {row["name"].lower(): row for row in model["regressors"] + model["derived"]}
    assert set(rows) == set(expected)
    for name, (estimate, error) in expected.items():
        # A gap's coefficient depends on the number that stands in it.
        assert name.startswith("mv") or rows[name]["estimate"] == pytest.approx(estimate, abs=0.01 * error + 1e-9), name
        if error:
            assert rows[name]["std_error"] == pytest.approx(error, rel=5e-3), name
    for part in ("ar", "ma"):
        values = [float(text.split()[0]) for key, text in udg.items() if key.startswith(f"{part.upper()}$")]
        assert list(model[part]) == pytest.approx(values, abs=3e-3)
    assert model["variance"] == pytest.approx(float(udg["variance$mle"].split()[0]), rel=1e-3)
    for name, key in {"loglik": "loglikelihood", "aic": "aic", "aicc": "aicc", "bic": "bic", "hq": "hq"}.items():
        if float(udg.get(key, 0)):  # Census gives no criteria for a conditional likelihood
            assert model[name] == pytest.approx(float(udg[key]), abs=5e-3), name
