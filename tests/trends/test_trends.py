import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter
from statsmodels.tsa.filters.hp_filter import hpfilter
from statsmodels.tsa.stattools import acf, adfuller

from samples import run, sample
from seasadj.errors import DataError, SpecError
from seasadj.postprocess.trends import filter_trends, series_to_filter
from seasadj.postprocess.trends.unit_root import dickey_fuller
from seasadj.spec import build_spec
from seasadj.timeseries import Period, Series

LOG = {"transform": {"function": "log"}}
AIR = sample("air_passengers")
ALL = {"henderson": {}, "hp": {}, "bandpass": {}, "bn": {}, "decomp": {}}


def monthly(values):
    return Series(Period.of(1980, 1, 12), values)


def arima(ar, ma, count=240):
    shocks = np.random.default_rng(3).normal(size=count)
    return monthly((0.3 + lfilter([1, -ma], [1, -ar], shocks)).cumsum())


def filtered(series, method, **options):
    result = run(series, {"trend": {method: options}})
    return result.tables["trends"][method], result.diagnostics["trend"][method]


@pytest.mark.parametrize(("name", "smoothness"), [("air_passengers", 14400), ("uk_gas", 1600)])
def test_hodrick_prescott_equals_statsmodels(name, smoothness):
    series = sample(name)
    assert filtered(series, "hp")[0] == pytest.approx(hpfilter(series.values, smoothness)[1], rel=1e-9)


@pytest.mark.filterwarnings("ignore::FutureWarning")
@given(count=st.integers(40, 300), root=st.sampled_from([0.3, 0.9, 1.0]), seed=st.integers(0, 99))
def test_dickey_fuller_equals_statsmodels(count, root, seed):
    values = 3 + lfilter([1, 0.5], [1, -root], np.random.default_rng(seed).normal(size=count))
    for found, form in zip(dickey_fuller(values).values(), ("n", "c", "ct"), strict=True):
        statistic, _, lags, _, critical, _ = adfuller(values, regression=form)
        assert (found["statistic"], found["lags"]) == (pytest.approx(statistic, abs=1e-8), lags)
        assert found["critical"] == pytest.approx(critical)


def test_beveridge_nelson_of_an_ar1():
    series = arima(0.6, 0)
    trend, found = filtered(series, "bn", arorder=1, maorder=0)
    (phi,) = found["ar"]
    assert phi == pytest.approx(0.6, abs=0.1)
    assert trend[1:] == pytest.approx(series.values[1:] + phi / (1 - phi) * (np.diff(series.values) - found["drift"]))
    assert found["correlation"]["levels"] is not None


def test_beveridge_nelson_of_an_ma1():
    series = arima(0, 0.5)
    trend, found = filtered(series, "bn", arorder=0, maorder=1)
    (theta,) = found["ma"]
    shocks = lfilter([1], [1, -theta], np.diff(series.values) - found["drift"])
    # The recursion starts from a shock of zero, which it has forgotten after some years.
    assert trend[41:] == pytest.approx((series.values[1:] - theta * shocks)[40:], abs=1e-8)
    assert np.diff(trend)[41:] == pytest.approx(found["drift"] + found["persistence"] * shocks[41:], abs=1e-8)


def test_beveridge_nelson_chooses_its_order():
    assert filtered(arima(0.7, 0), "bn", maorder=0)[1]["model"] == "(1 1 0)"


@pytest.mark.parametrize("terms", [5, 13, 23, 41])
def test_henderson_keeps_a_cubic(terms):
    cubic = (np.arange(100.0) / 30 - 1) ** 3
    middle = slice(terms // 2, -(terms // 2))
    assert filtered(monthly(cubic), "henderson", terms=terms)[0][middle] == pytest.approx(cubic[middle], abs=1e-12)


def test_henderson_has_the_published_weights():
    weights = filtered(monthly(np.eye(61)[30]), "henderson")[0][30:37]
    assert weights * 16796 == pytest.approx([4032, 3600, 2475, 1100, 0, -468, -325])


def test_bandpass_keeps_the_long_cycles():
    time = np.arange(244)
    slow = 0.05 * time + np.sin(2 * np.pi * time / 51)
    noise = np.random.default_rng(0).normal(0, 0.02, 244)
    trend, found = filtered(monthly(slow + 0.5 * np.sin(2 * np.pi * time / 12) + noise), "bandpass")
    assert found["harmonics"] == 14  # of 255 differences, as in Higo and Nakada
    assert trend[24:-24] == pytest.approx(slow[24:-24], abs=0.1)


@pytest.mark.parametrize("count", [140, 144, 151])
def test_backcasts_mend_the_start_of_the_bandpass(count):
    time = np.arange(count)
    slow = 5 + 0.004 * time
    noise = np.random.default_rng(0).normal(0, 0.003, count)
    series = monthly(np.exp(slow + 0.2 * np.cos(2 * np.pi * time / 12) + noise))
    default, both = (run(series, LOG | {"trend": {"bandpass": {"extend": e}}}) for e in ("end", "both"))
    assert np.log(both.tables["trends"]["bandpass"]) == pytest.approx(slow, abs=0.006)
    off = np.abs(np.log(default.tables["trends"]["bandpass"]) - slow)[:12].max()
    assert ("bandpass_start" in [notice.code for notice in default.warnings]) == (off > 0.02)
    assert "bandpass_start" not in [notice.code for notice in both.warnings]


def test_bandpass_without_extension_keeps_whole_cycles_exactly():
    time = np.arange(241)
    slow = 0.05 * time + np.sin(2 * np.pi * time / 48)
    values = slow + 0.5 * np.sin(2 * np.pi * time / 10)
    assert filtered(monthly(values), "bandpass", extend="none")[0] == pytest.approx(slow, abs=1e-10)


def test_decomp_equals_the_engine():
    table, engine = run(AIR, LOG | {"trend": {"decomp": {}}}).tables["trends"], run(AIR, LOG | {"decomp": {}}).primary
    assert table["decomp"] == pytest.approx(engine.trend)
    assert table["decomp_ar"] == pytest.approx(engine.trend * engine.cycle)


def test_the_adjusted_series_is_filtered_in_logs():
    result = run(AIR, {"transform": {"function": "log", "constant": 50}, "siml": {}, "trend": ALL})
    table, logs = result.tables["trends"], np.log(result.primary.adjusted + 50)
    assert list(table) == ["date", *ALL, "decomp_ar"]
    remainder, trend = hpfilter(logs, 14400)
    assert table["hp"] == pytest.approx(np.exp(trend) - 50)
    for name, values in filter_trends(
        series_to_filter(result.prepared, result.engines), True, result.spec.trend
    ).items():
        assert np.array_equal(values - 50, table[name])
    found = result.diagnostics["trend"]["hp"]
    assert found["autocorrelations"]["remainder"] == pytest.approx(acf(remainder, nlags=24)[1:], abs=1e-6)
    assert found["correlation"]["levels"] == pytest.approx(np.corrcoef(trend, remainder)[0, 1], abs=1e-6)


def test_transmittance_follows_the_squared_gain():
    found = filtered(arima(0, 0, 2400), "hp", **{"lambda": 10})[1]["transmittance"]
    gain = 1 / (1 + 40 * (1 - np.cos(2 * np.pi * np.array(found["frequency"]))) ** 2)
    assert found["ratio"] == pytest.approx(gain**2, abs=0.06)


def test_several_henderson_lengths_equal_a_run_of_each():
    table = run(AIR, {"trend": {"henderson": {"also": [9, 23]}}}).tables["trends"]
    for name, terms in (("henderson", 13), ("henderson_9", 9), ("henderson_23", 23)):
        assert np.array_equal(table[name], filtered(AIR, "henderson", terms=terms)[0])


def test_the_spectra_cross_where_the_gain_is_a_half():
    found = filtered(arima(0, 0, 2400), "hp", **{"lambda": 100})[1]
    assert found["crossover"]["remainder"] == pytest.approx(np.pi / np.arcsin(100**-0.25 / 2), rel=0.05)
    assert np.mean(found["spectra"]["input"]) == pytest.approx(1, rel=0.1)


def test_the_parts_of_decomp_have_spectra_and_correlations():
    engine = run(sample("uk_gas"), LOG | {"decomp": {}}).primary
    found = run(sample("uk_gas"), LOG | {"trend": {"decomp": {}}}).diagnostics["trend"]["decomp"]
    expected = np.corrcoef(np.diff(np.log([engine.cycle, engine.irregular])))[0, 1]
    assert found["correlations"]["ar irregular"]["changes"] == pytest.approx(expected)
    spectra = {name: np.array(values) for name, values in found["spectra"].items()}
    longer = 1 / spectra["frequency"] > found["crossover"]["ar"]
    assert (spectra["trend"] > spectra["ar"])[: longer.sum() + 1].tolist() == [*longer[longer], False]


def test_what_does_not_vary_has_no_measures():
    found = filtered(monthly(np.arange(60.0)), "hp")[1]
    assert found["transmittance"] is found["adf"]["remainder"] is found["correlation"]["levels"] is None


@pytest.mark.parametrize(
    ("options", "option"),
    [
        ({}, "trend"),
        ({"henderson": {"terms": 12}}, "trend.henderson.terms"),
        ({"henderson": {"terms": 201}}, "trend.henderson.terms"),
        ({"decomp": {"parcor": [0.1]}}, "trend.decomp.parcor"),
        ({"decomp": {"final": "ao"}}, "trend.decomp.final"),
    ],
)
def test_refusals(options, option):
    with pytest.raises(SpecError) as caught:
        run(AIR, {"trend": options})
    assert caught.value.option == option


@pytest.mark.parametrize(("values", "words"), [(AIR.values[:30], "too few"), (AIR.values - 110, "positive value")])
def test_unusable_data(values, words):
    with pytest.raises(DataError, match=words):
        filter_trends(AIR.with_values(values), True, build_spec({"trend": {"hp": {}}}).trend)
