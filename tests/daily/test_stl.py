"""STL and MSTL against statsmodels, and against simulations where statsmodels takes no gaps or regressors."""

import numpy as np
import pytest
from statsmodels.tsa.seasonal import MSTL, STL

import seasadj
from daily.truth import CLAIMS, DAILY, HOLIDAYS, LOGS, PAYMENTS, WEEKLY, error
from samples import run, sample
from seasadj.errors import SeasadjError
from seasadj.timeseries import Period, Series

AIR = sample("air_passengers")


@pytest.mark.parametrize("seed", range(20))
def test_any_options_equal_statsmodels(seed):
    rng = np.random.default_rng(seed)
    period, degrees, robust = int(rng.integers(2, 15)), rng.integers(0, 2, 3).tolist(), seed % 2
    count = int(rng.integers((8 if robust else 2) * period + 2, 200))
    values = rng.normal(size=count).cumsum() + 3 * np.resize(rng.normal(size=period), count) + rng.standard_t(3, count)
    seasonal, trend, lowpass = (int(rng.integers(low, 60)) | 1 for low in (7, period + 6, period + 1))
    names = ("seasonaldegree", "trenddegree", "lowpassdegree")
    options = {"periods": period, "seasonal": seasonal, "trend": trend, "lowpass": lowpass, "robust": bool(robust)}
    ours = run(Series(Period.of(2000, 1, 12), values), {"stl": options | dict(zip(names, degrees, strict=True))})
    theirs = STL(values, period, seasonal, trend, lowpass, *degrees, robust=bool(robust)).fit()
    np.testing.assert_allclose(ours.primary.seasonal, theirs.seasonal, atol=1e-8)
    np.testing.assert_allclose(ours.primary.trend, theirs.trend, atol=1e-8)
    np.testing.assert_allclose(ours.primary.columns.get("weight", 1.0), theirs.weights, atol=1e-7)


def test_days_by_default_equal_mstl():
    y = DAILY[:800]
    ours, theirs = seasadj.adjust(y, **LOGS, stl={}), MSTL(np.log(y), periods=(7, 365)).fit()
    parts = ours.components[["seasonal_7", "seasonal_365"]]
    np.testing.assert_allclose(np.log(parts), theirs.seasonal, atol=1e-9)
    np.testing.assert_allclose(np.log(ours.trend), theirs.trend, atol=1e-9)
    np.testing.assert_allclose(ours.adjusted * parts.prod(axis=1), y)
    assert ours.projected["seasonal"].iloc[0] == pytest.approx(parts.iloc[-7, 0] * parts.iloc[-365, 1])


def test_a_line_with_a_fixed_pattern_is_recovered_across_gaps():
    pattern, line = np.resize([3.0, -1, 0, -2], 80), 50 + 0.5 * np.arange(80)
    values = line + pattern
    values[[2, 9, 10, 40, 44, 45, 77]] = np.nan
    result = run(Series(Period.of(2000, 1, 4), values), {"stl": {"inner": 20, "trend": 13}})
    np.testing.assert_allclose(result.primary.seasonal, pattern, atol=1e-3)
    np.testing.assert_allclose(result.tables["components"]["filled"], line + pattern, atol=1e-3)
    assert np.isnan(result.primary.adjusted).sum() == 7


@pytest.mark.parametrize(("y", "truth", "country"), [(DAILY, PAYMENTS, "DE"), (WEEKLY, CLAIMS, "US")], ids=["d", "w"])
def test_holidays_and_outliers_bring_it_nearer_the_truth(y, truth, country):
    plain = seasadj.adjust(y, **LOGS, stl={})
    full = seasadj.adjust(y, **HOLIDAYS, calendar={"country": country}, stl={})
    assert error(full.adjusted, truth.adjusted) < 0.7 * error(plain.adjusted, truth.adjusted)
    assert full.diagnostics["stl"]["outliers"] == [{"DE": "AO2017-06-21", "US": "LS2013-03-02"}[country]]


def test_monthly_regressors_have_the_estimates_of_the_airline_model():
    blocks = {**LOGS, "regression": {"variables": ["td1coef", "ao1951.may"]}, "stl": {}}
    with_model = run(AIR, blocks | {"arima": {"model": "(0 1 1)(0 1 1)"}})
    estimates = with_model.prepared.fit.coefficients
    assert list(with_model.primary.coefficients.values()) == list(estimates)
    np.testing.assert_allclose(list(run(AIR, blocks).primary.coefficients.values()), estimates, rtol=2e-3)
    theirs = STL(np.log(with_model.saved["b1"].values[: len(AIR)]), 12).fit().seasonal
    np.testing.assert_allclose(np.log(with_model.primary.seasonal), theirs, atol=1e-9)


def test_under_two_years_of_days_keep_the_years_pattern_with_a_warning():
    result = seasadj.adjust(DAILY[:400], **LOGS, stl={})
    assert result.diagnostics["stl"]["periods"] == [7]
    assert "period_dropped" in [warning.code for warning in result.warnings]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"seasonal": 8}, "Write 9"),
        ({"seasonal": [7, 9, 11]}, "3 windows for the periods 7, 365"),
        ({"periods": [365, 7]}, "shortest first"),
        ({"periods": [7, 1500]}, "2 cycles of 1500"),
        ({"trend": 101}, "longer than the period"),
        ({"outer": 3}, "Set stl.robust"),
        ({"robust": True, "outer": 50, "inner": 20, "trend": 9999}, "the limit is 10,000,000,000"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(SeasadjError, match=message):
        seasadj.adjust(DAILY, stl=options)
