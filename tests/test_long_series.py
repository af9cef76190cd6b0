"""The methods whose cost follows the length: held to their dense forms, and to their memory."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from samples import run, sample
from seasadj.engines.siml.bands import Bands
from seasadj.engines.siml.regression import BandRegression
from seasadj.engines.siml.scan import Scan
from seasadj.postprocess.force.benchmarking import regression
from seasadj.spec.blocks.siml import SimlSpec
from seasadj.timeseries import Period, Series

SEEDS = st.integers(0, 1000)


@given(SEEDS, st.sampled_from([2, 4, 12]), st.integers(1, 8), st.integers(0, 11), st.sampled_from([0, 0.5, 0.9, 1]))
def test_forcing_solves_the_constrained_least_squares(seed, period, years, first, rho):
    rng = np.random.default_rng(seed)
    count = first + years * period + seed % period
    scales, discrepancies = rng.lognormal(0, 1, count), rng.normal(size=years)
    shocks = np.eye(count) - rho * np.eye(count, k=-1)
    shocks[0, 0] = np.sqrt(1 - rho**2)
    sums = scales * np.equal.outer(np.arange(years), (np.arange(count) - first) // period)
    system = np.block([[shocks.T @ shocks, sums.T], [sums, np.zeros((years, years))]])
    path = np.linalg.solve(system, np.append(np.zeros(count), discrepancies))[:count]
    np.testing.assert_allclose(regression(discrepancies, scales, first, period, rho), scales * path, atol=1e-10)


@given(
    SEEDS,
    st.sampled_from([2, 4, 12]),
    st.sampled_from([0, 0.7, 0.99, 1]),
    st.sampled_from(["forward", "backward"]),
    st.sampled_from([None, 0]),
)
def test_the_scan_of_siml_keeps_the_best_date_and_few_others(seed, frequency, rate, direction, sorder):
    rng, count = np.random.default_rng(seed), 100 + seed % 50
    bands = Bands(SimlSpec(direction=direction, sorder=sorder), count, frequency)
    steps = np.triu(rate ** np.abs(np.subtract.outer(np.arange(count), np.arange(count))))
    candidates = bands.analyse(steps)[0]
    band = BandRegression(bands, rate == 0, bands.analyse(rng.normal(size=count))[0], candidates[[40, 70]])
    scan, allowed = Scan(bands, rate), rng.random(count) < 0.8
    falls = np.where(allowed, band.aic_falls(candidates), -np.inf)[scan.inner]
    kept = scan.shortlist(band, allowed)[scan.inner]
    assert kept[falls.argmax()] and kept.sum() <= 4


def test_the_scan_of_siml_finds_what_trying_every_date_finds(monkeypatch):
    blocks = {"transform": {"function": "log"}, "siml": {"outliers": "ao ls tc", "rounds": 2, "threshold": 1}}
    expected = run(sample("uk_driver_deaths"), blocks).diagnostics["siml"]["outliers"]
    monkeypatch.setattr("seasadj.engines.siml.outliers._VALUES_AT_ONCE", 2000)
    assert run(sample("uk_driver_deaths"), blocks).diagnostics["siml"]["outliers"] == expected and len(expected) == 6


def peak_bytes(blocks, count, share_missing):
    rng = np.random.default_rng(1)
    values = 100 + np.sin(np.arange(count) * np.pi / 6) + rng.normal(0, 0.1, count).cumsum()
    values[40:-1][rng.random(count - 41) < share_missing] = np.nan
    tracemalloc.start()
    try:
        run(Series(Period.of(1800, 1, 12), values), blocks)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("blocks", "share_missing"),
    [
        ({"siml": {"outliers": "ao ls tc"}}, 0),
        ({"x11": {}, "force": {"type": "regress"}}, 0),
        (
            {"seats": {}, "arima": {"model": "(0 1 1)(0 1 1)", "ma": "0.3f 0.8f"}, "regression": {"variables": "td"}},
            0.3,
        ),
    ],
)
def test_four_times_the_values_take_about_four_times_the_memory(blocks, share_missing):
    short = peak_bytes(blocks, 1500, share_missing)
    assert peak_bytes(blocks, 6000, share_missing) < 5 * short
