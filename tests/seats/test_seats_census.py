"""SEATS against the Census program."""

import json

import numpy as np
import pytest

from oracle import census
from samples import SHARED, needs_shared, run, sample
from seasadj.batch.jobs import Origin
from seasadj.batch.loading import load_job
from seasadj.studies import adjust_searched
from seasadj.timeseries import Series

AIRLINE = "(0 1 1)(0 1 1)"
TABLES = ["s10", "s11", "s12", "s13", "s14", "s16", "s18"]


def blocks(model=AIRLINE, function="log", variables=(), seats=None, **more):
    return {
        "transform": {"function": function},
        "regression": {"variables": list(variables)} if variables else {},
        "arima": {"model": model},
        "estimate": {"tol": "1e-10", "maxiter": 3000},
        # What Census prints steers its own estimation.
        "seats": {"noadmiss": "yes", "print": ["s11"], "save": TABLES, **(seats or {})},
        **more,
    }


def fixed(model, ar=(), ma=(), **more):
    given = {side: [f"{value}f" for value in values] for side, values in (("ar", ar), ("ma", ma)) if values}
    return blocks(model, **more) | {"arima": {"model": model, **given}}


def assert_same(series, spec, tolerance, tables=TABLES):
    ours, theirs = run(series, spec), census(series, spec)
    for name in tables:
        if name != "s14" or name in theirs.files:
            expected = theirs.table(name)
            gap = np.abs(ours.saved[name].values[: len(expected)] - expected).max()
            assert gap <= tolerance * np.abs(expected).max(), name
    return ours, theirs


CASES = {
    "airline": ("air_passengers", blocks()),
    "additive": ("us_accidental_deaths", blocks(function="none")),
    "quarterly": ("uk_gas", blocks()),
    "calendar and outliers": (
        "air_passengers",
        blocks(variables=["td", "easter[8]", "ao1951.may", "ls1953.jun", "tc1954.feb", "rp1957.1-1957.6"]),
    ),
    "mean": ("uk_driver_deaths", blocks("(1 0 0)(0 1 1)", variables=["const"])),
    "imean": ("air_passengers", blocks(seats={"imean": "yes"})),
    "stationary": ("us_accidental_deaths", fixed("(1 0 0)(1 0 0)", [0.7, 0.85], variables=["const"])),
    "long MA part": ("air_passengers", blocks("(0 1 2)(0 1 1)")),
    "negative seasonal AR": ("air_passengers", blocks("(0 1 1)(1 1 0)")),
    "third order": ("air_passengers", blocks("(3 1 1)(0 1 1)")),
    "two differences": ("air_passengers", blocks("(0 2 2)(0 1 1)")),
    "rmod": ("air_passengers", blocks("(1 1 0)(0 1 1)", seats={"rmod": 0.2})),
    "near-unit MA root": ("air_passengers", fixed(AIRLINE, ma=[0.4, 0.975], seats={"qmax": 500})),
    "epsphi": ("air_passengers", fixed("(2 1 0)(0 1 1)", [0.1, -0.4], [0.6], seats={"epsphi": 6, "qmax": 500})),
    "fixed seasonal": ("air_passengers", blocks("(0 1 1)", variables=["seasonal", "const", "ao1951.may"])),
    "constant": ("air_passengers", blocks(transform={"function": "log", "constant": 50})),
    "forecasts": ("air_passengers", blocks("(0 1 1)(1 1 0)", variables=["td"], seats={"appendfcst": "yes"})),
    "backcasts": ("air_passengers", blocks(forecast={"maxback": 12})),
    "model span": ("air_passengers", blocks(series={"modelspan": ["1952.1", "1959.12"]})),
}


@pytest.mark.parametrize("case", CASES)
def test_tables_equal_census(case):
    name, spec = CASES[case]
    # Census leaves the constant in the numerator of S18, and calendar factors in the forecasts of S10.
    faulty = {"constant": "s18", "forecasts": "s10"}.get(case)
    ours, _ = assert_same(sample(name), spec, 2e-5, [table for table in TABLES if table != faulty])
    assert not ours.diagnostics["seats"]["changes"]


CHANGED = {
    "negative seasonal MA": fixed(AIRLINE, ma=[0.4, -0.6], seats={"qmax": 900}),
    "doubted": blocks("(1 0 0)(0 1 1)", variables=["const"], seats={"imean": "no", "qmax": 0}),
    "xl": blocks("(1 1 0)(1 0 0)", seats={"statseas": "yes", "xl": 0.55}),
    "two seasonal differences": blocks("(2 1 1)(0 2 0)"),
    "statseas": blocks("(1 1 0)(1 0 0)", seats={"statseas": "yes"}),
    "no regular difference": fixed("(0 0 1)(0 1 1)", ma=[-0.5, -0.5], seats={"qmax": 90000}),
    "no regular difference, and a weak AR root": fixed("(1 0 0)(0 1 1)", [0.3], [-0.8], seats={"qmax": 90000}),
    "near-cancelling": fixed("(0 1 1)(1 0 1)", [0.5], [0.3, 0.6]),
    "simpler": fixed("(1 1 1)(0 1 1)", [0.8], [-0.8, -0.5], seats={"qmax": 9000}),
}


@pytest.mark.parametrize("case", CHANGED)
def test_a_changed_model_is_that_of_census(case):
    ours, theirs = assert_same(sample("air_passengers"), CHANGED[case], 5e-4, ["s11", "s12"])
    assert ours.diagnostics["seats"]["model"]["arima"] == theirs.udg["seatsmdl"]
    assert "seats_model_changed" in [notice.code for notice in ours.warnings]


def test_a_moved_model_is_decomposed_as_census_does_when_it_is_handed_that_model():
    """After the move, Census's `SEATS` forecasts from differences that its backcasts have left in reverse order."""
    air, options = sample("air_passengers"), {"qmax": 9000}
    inadmissible = fixed("(0 2 1)(0 1 1)", ma=[0.8, -0.6], seats=options)
    ours = run(air, inadmissible)
    assert ours.diagnostics["seats"]["model"]["ma"] == pytest.approx([0.8, 0.1])
    handed = census(air, fixed("(0 2 1)(0 1 1)", ma=[0.8, 0.1], seats=options)).table("s11")
    np.testing.assert_allclose(ours.primary.adjusted, handed, rtol=1e-6)
    assert np.abs(census(air, inadmissible).table("s11") / handed - 1).max() > 0.02


def test_a_cycle_at_the_trading_day_frequency_leaves_the_adjusted_series():
    spec = fixed("(2 1 0)(0 1 1)", [-0.6, -0.25], [0.6], variables=["td"], seats={"qmax": 500})
    ours, _ = assert_same(sample("air_passengers"), spec, 2e-5, ["s10", "s11", "s12", "s13", "s18"])
    assert "trading_day" in ours.diagnostics["seats"]["components"]


@pytest.mark.parametrize("kind", ["permanent", "temporary"])
def test_prior_factors(kind):
    air, factors = sample("air_passengers"), np.where(np.arange(180) < 50, 90.0, 100.0)
    spec = blocks(transform={"function": "log", "type": kind, "data": factors})
    ours = run(air, spec, priors=(Series(air.start, factors),))
    theirs = census(air, spec)
    np.testing.assert_allclose(ours.primary.adjusted, theirs.table("s11"), rtol=1e-5)
    np.testing.assert_allclose(ours.primary.trend, theirs.table("s12"), rtol=1e-5)


def test_component_models_equal_census():
    spec = blocks("(0 1 2)(0 1 1)", seats={"save": ["mdc"]})
    lines = census(sample("air_passengers"), spec).files["mdc"].splitlines()
    theirs = {key: float(value) for key, _, value in (line.partition(":") for line in lines)}
    ours = run(sample("air_passengers"), spec).diagnostics["seats"]["components"]
    assert ours["irregular"]["variance"] == pytest.approx(theirs["irrvar"], abs=1e-5)
    for name, key in (("seasonal", "s"), ("transitory", "tr")):
        assert ours[name]["variance"] == pytest.approx(theirs[f"{key}var"], abs=1e-5)
        expected = [value for label, value in theirs.items() if label.startswith(f"{key}num.")]
        np.testing.assert_allclose(ours[name]["ma_polynomial"], expected, atol=1e-4)


@needs_shared
def test_agencies_specs():
    folder, checked = SHARED / "field" / "specs", 0
    for case in map(json.loads, (folder / "census_adjusted.jsonl").read_text().splitlines()):
        # With its placeholder of 1e9 in that series' gaps, Census misses an outlier that it finds otherwise.
        if case["spec"].startswith(("aruba", "us-census-course/BP/WeTotal")) and "ln_cruise" not in case["spec"]:
            origin = Origin(str(folder / case["spec"]))
            spec = origin.load()
            adjusted = adjust_searched(spec, load_job(origin, spec)).primary.adjusted
            np.testing.assert_allclose(adjusted, case["adjusted"], atol=1e-5 * np.mean(case["adjusted"]))
            checked += 1
    assert checked == 6
