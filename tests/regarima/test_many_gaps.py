"""The banded fit of many gaps, held to the dense regression on their dummies."""

import numpy as np
import pytest

from samples import run
from seasadj.errors import EstimationError
from seasadj.regarima import fit as fitting
from seasadj.regarima.many_gaps import ManyGapsFit
from simulated import airline_series

AIRLINE = "(0 1 1)(0 1 1)"


def with_gaps(length=200, count=40, seed=1):
    """Gaps at random, in a run, in the first year and near the end; and a level shift and a spike to find."""
    series = airline_series(seed, length, deviation=0.005)
    values = series.values * np.where(np.arange(length) < 120, 1, 1.08)
    values[np.random.default_rng(seed).choice(np.arange(1, length - 1), count, replace=False)] = np.nan
    values[[2, *range(60, 75), length - 2]], values[150] = np.nan, 1.2 * series.values[150]
    return series.with_values(values)


def both_ways(monkeypatch, series, blocks, **inputs):
    blocks = {"transform": {"function": "log"}, **blocks}
    dense = run(series, blocks, **inputs)
    monkeypatch.setattr(fitting, "MANY_GAPS", 0)
    return run(series, blocks, **inputs), dense


@pytest.mark.parametrize(
    ("model", "exact", "variables"),
    [
        (AIRLINE, "arma", ""),
        (AIRLINE, "none", "td"),
        ("(2 1 1)(1 1 1)", "arma", "td easter[8]"),
        ("(2 1 0)(0 1 1)", "ma", "tc2008.3"),
        ("(1 0 0)(1 0 0)", "arma", "const"),
        ("(0 2 [1 3])", "arma", "seasonal"),
    ],
)
def test_estimates_errors_and_the_outlier_scan(monkeypatch, model, exact, variables):
    blocks = {"arima": {"model": model}, "estimate": {"exact": exact}, "regression": {"variables": variables}}
    ours, dense = both_ways(monkeypatch, with_gaps(), blocks | {"forecast": {"maxback": 6}})
    fit, expected = ours.prepared.fit, dense.prepared.fit
    assert isinstance(fit, ManyGapsFit) and not isinstance(expected, ManyGapsFit)
    assert (fit.iterations, fit.converged, fit.parameters) == (expected.iterations, True, expected.parameters)
    for name in ("arma", "aicc", "coefficients", "std_errors", "arma_std_errors", "innovations"):
        np.testing.assert_allclose(getattr(fit, name), getattr(expected, name), rtol=1e-5, atol=1e-7, err_msg=name)
    columns = range(len(fit.regressors))
    np.testing.assert_allclose(fit.covariance_of(columns), expected.covariance_of(columns), rtol=1e-4, atol=1e-9)
    np.testing.assert_allclose(fit.outlier_ratios(0.7, 3), expected.outlier_ratios(0.7, 3), atol=1e-6)
    for table in ("forecast", "backcast"):
        np.testing.assert_allclose(ours.tables[table]["upper"], dense.tables[table]["upper"], rtol=1e-6)


def test_automatic_choices_are_the_same(monkeypatch):
    ours, dense = both_ways(monkeypatch, with_gaps(), {"automdl": {}, "outlier": {"types": "all"}, "x11": {}})
    assert ours.prepared.fit.order == dense.prepared.fit.order
    assert [r.name for r in ours.prepared.regressors] == [r.name for r in dense.prepared.regressors] != []
    np.testing.assert_allclose(ours.primary.adjusted, dense.primary.adjusted, rtol=1e-6)


def test_totals_are_shared_out_alike(monkeypatch):
    series, whole = with_gaps(count=0), airline_series(1, 200, deviation=0.005).values
    totals = series.with_values(np.where(np.arange(200) == 74, 1.01 * whole[60:75].sum(), np.nan))
    blocks = {"missing": {"totals": "sums"}, "regression": {"variables": "td"}, "arima": {"model": AIRLINE}}
    ours, dense = both_ways(monkeypatch, series, blocks, totals=totals)
    assert ours.prepared.filled.values[60:75].sum() == pytest.approx(totals.values[74], rel=1e-12)
    np.testing.assert_allclose(ours.prepared.filled.values, dense.prepared.filled.values, rtol=1e-7)


def test_what_the_observed_dates_do_not_tell_is_refused(monkeypatch):
    monkeypatch.setattr(fitting, "MANY_GAPS", 0)
    series, model = with_gaps(), {"arima": {"model": AIRLINE}}
    with pytest.raises(EstimationError, match=r"TL2005\.Feb-2005\.Jun is zero or collinear"):
        run(series, model | {"regression": {"variables": "td tl2005.2-2005.6"}})
    with pytest.raises(EstimationError, match="never observed"):
        run(series.with_values(np.where(np.arange(200) % 12 == 4, np.nan, series.values)), model)
