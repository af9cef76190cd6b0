"""`preset: robust`, and the options that it is made of."""

import json
from pathlib import Path

import numpy as np
import pytest
import yaml

from production import office
from production.office import AIRLINE, AUTO, cli, column, write_data, write_spec
from samples import run, sample
from seasadj.errors import SpecError
from seasadj.spec import build_spec
from seasadj.timeseries import Period, Series

AIR = sample("air_passengers")
ROBUST = {"preset": "robust"}
FACTORS = np.exp(np.resize([0.1, 0.12, 0.03, -0.05, -0.1, -0.02, 0.08, 0.1, -0.04, -0.12, -0.1, 0], 168))


def monthly(values):
    return Series(Period.of(2008, 1, 12), np.asarray(values, float))


def walk(seed, count=168, noise=0.005):
    return 100 * np.exp(np.cumsum(0.002 + noise * np.random.default_rng(seed).standard_normal(count)))


def collapsed(seed):
    truth = walk(seed)
    truth[147:152] *= [0.05, 0.07, 0.2, 0.5, 0.8]
    return truth


def codes(result):
    return {warning.code for warning in result.warnings}


def test_the_preset_keeps_its_meaning():
    written = {
        "transform": {"function": "auto", "afteroutliers": "yes", "aicdiff": -35},
        "regression": {"aictest": "td easter", "pvaictest": 0.001},
        "arima": {"model": "(0 1 1)(0 1 1)"},
        "outlier": {"criticalalpha": 0.01},
        "structural": {},
        "passthrough": {},
        "verdict": {"autocorrelation": 0},
    }
    assert build_spec(ROBUST) == build_spec(written)
    assert "preset" not in build_spec(ROBUST).to_blocks()


@pytest.mark.parametrize(
    ("own", "present", "absent"),
    [
        ({"automdl": {}}, "automdl", "arima"),
        ({"seats": {}}, "passthrough", "structural"),
        ({"seats": {}, "primary": "structural"}, "structural", "x11"),
        ({"outlier": "no"}, "arima", "outlier"),
        ({"transform": {"power": 0}}, "transform.power", "transform.function"),
        ({"x11": {"mode": "add"}}, "transform.function", "transform.afteroutliers"),
        ({"regression": {"variables": "tdstock[31] easter[8]"}}, "regression.variables", "regression.aictest"),
        ({"regression": {"aicdiff": 3}}, "regression.aictest", "regression.pvaictest"),
    ],
)
def test_the_specs_own_blocks_overrule_it(own, present, absent):
    spec = build_spec(ROBUST | own)
    assert spec.has(present)
    assert not spec.has(absent)
    assert run(AIR, ROBUST | own).primary is not None


def test_an_unknown_preset_is_refused():
    with pytest.raises(SpecError, match="robust"):
        build_spec({"preset": "robsut"})


@pytest.mark.parametrize("seed", range(3))
def test_a_collapse_decides_censuss_transform_but_not_the_presets(seed):
    truth = collapsed(seed)
    census = run(monthly(truth * FACTORS), AUTO | {"x11": {}})
    assert not census.prepared.transform.is_log
    assert "transform_doubtful" in codes(census)
    cured = run(monthly(truth * FACTORS), AUTO | {"x11": {}, "transform": {"function": "auto", "afteroutliers": True}})
    assert cured.prepared.transform.is_log
    np.testing.assert_allclose(run(monthly(truth * FACTORS), ROBUST).primary.adjusted, truth, rtol=0.015)


def test_an_additive_series_stays_in_levels_without_doubt():
    series = monthly(np.linspace(60, 400, 168) + 200 * np.log(FACTORS) + np.random.default_rng(0).standard_normal(168))
    assert not run(series, ROBUST).prepared.transform.is_log
    assert "transform_doubtful" not in codes(run(series, AUTO))


@pytest.mark.parametrize("unit", [1e-9, 1e8])
@pytest.mark.parametrize("own", [{}, {"transform": {"function": "none"}}])
@pytest.mark.parametrize("gaps", [[], [30, 31, 77, 100]])
def test_the_unit_changes_nothing(unit, own, gaps):
    values = AIR.values.copy()
    values[gaps] = np.nan
    one, other = (run(AIR.with_values(values * scale), ROBUST | own) for scale in (1, unit))
    np.testing.assert_allclose(other.primary.adjusted / unit, one.primary.adjusted, rtol=1e-6)
    assert codes(one) == codes(other)


def test_its_error_is_below_that_of_x11():
    ratios = []
    for seed in range(8):
        truth = walk(seed) * np.exp(0.01 * np.random.default_rng(100 + seed).standard_normal(168))
        ours, x11 = (run(monthly(truth * FACTORS), blocks).primary.adjusted for blocks in (ROBUST, AUTO | {"x11": {}}))
        ratios.append(np.diff(np.log(ours / truth)).std() / np.diff(np.log(x11 / truth)).std())
    assert np.mean(ratios) < 0.8


@pytest.mark.parametrize("engine", ["x11", "seats", "structural", "decomp", "siml"])
def test_a_series_without_seasonality_passes_through_any_engine(engine):
    values = walk(1)
    result = run(monthly(values), AIRLINE | {engine: {}, "passthrough": {}})
    np.testing.assert_array_equal(result.primary.adjusted, values)
    np.testing.assert_array_equal(result.primary.projected_seasonal, 1)
    assert result.diagnostics["passthrough"]["passed"]
    seasonal = run(AIR, AIRLINE | {engine: {}, "passthrough": {}})
    np.testing.assert_array_equal(seasonal.primary.adjusted, run(AIR, AIRLINE | {engine: {}}).primary.adjusted)


def test_calendar_effects_come_out_of_a_series_that_passes_through():
    calendar = run(AIR, AIRLINE | {"regression": {"variables": "td1coef"}, "x11": {}}).primary.calendar
    truth = walk(2, len(AIR))
    components = run(AIR.with_values(truth * calendar), ROBUST).primary
    np.testing.assert_array_equal(components.seasonal, 1)
    np.testing.assert_allclose(components.adjusted, truth, rtol=0.003)
    np.testing.assert_allclose(components.trend * components.irregular, components.adjusted)


def test_the_tests_have_their_level_and_find_a_weak_seasonal():
    def share_passed(strength):
        noise = np.random.default_rng(5).standard_normal((60, 168))
        series = (monthly(walk(k) * np.exp(0.01 * noise[k]) * FACTORS**strength) for k in range(60))
        return np.mean([run(y, {"x11": {}, "passthrough": {}}).primary.passthrough.passed for y in series])

    assert share_passed(0) > 0.9
    assert share_passed(0.1) == 0


def test_a_series_that_passed_through_has_that_warning_alone():
    results = [run(monthly(100 + np.random.default_rng(k).standard_normal(150).cumsum()), ROBUST) for k in range(10)]
    assert sum(codes(result) == {"no_seasonality"} for result in results) >= 9


def test_a_short_series_never_passes_through():
    assert not run(monthly(walk(1, 48)), ROBUST).primary.passthrough.passed


@pytest.mark.parametrize("series", [AIR, monthly(walk(3)), sample("uk_gas")], ids=["monthly", "passed", "quarterly"])
def test_it_works_in_every_study(series):
    studies = {
        "history": {"start": str(series.end - 6), "compare": "x11 x11arima"},
        "slidingspans": {},
        "force": {"type": "denton"},
        "trend": {"hp": {}},
        "search": {"steps": [{"arima.model": "(0..1 1 1)(0 1 1)"}]},
    }
    result = run(series, ROBUST | studies)
    assert list(result.tables["comparison"]["engine"]) == ["structural", "x11", "x11arima"]
    assert (result.history.primary.mapr["adjusted"] < 1e-9) == result.primary.passthrough.passed


@pytest.fixture
def _in_a_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("_in_a_folder")
@pytest.mark.parametrize("level", ["model", "coefficients", "factors"])
def test_job_json_and_a_frozen_spec_show_its_options(level):
    write_data("data.csv", air=monthly(AIR.values), walk=walk(3, len(AIR)))
    write_spec("a.yaml", ROBUST, columns="all")
    office.run("a.yaml")
    assert json.loads(Path("out/a/air/job.json").read_text())["given"]["spec"]["transform"]["afteroutliers"] == "yes"
    cli("freeze", "out", "-o", "frozen", "--keep", level)
    office.run("frozen", out="again")
    for name, when in (("air", "never"), ("walk", "always")):
        np.testing.assert_allclose(column(f"again/a/{name}"), column(f"out/a/{name}"), rtol=1e-10)
        frozen = yaml.safe_load(Path(f"frozen/a/{name}.yaml").read_text())
        assert "preset" not in frozen
        assert level == "factors" or frozen["passthrough"]["when"] == when
        assert ("variances" in (frozen.get("structural") or {})) == (level == "coefficients")


@pytest.mark.usefixtures("_in_a_folder")
def test_init_offers_it_and_adjust_takes_it():
    write_data("data.csv", air=AIR)
    assert "`preset: robust`" in cli("init", "data.csv", "-o", "-").stdout
    cli("init", "data.csv", "--preset", "robust", "--set", "outlier=no")
    assert yaml.safe_load(Path("data.yaml").read_text()) == {"series": {"file": "data.csv"}, "outlier": False} | ROBUST
    printed = cli("adjust", "data.csv", "--set", "preset=robust").stdout.splitlines()[1].split(",")[2]
    assert float(printed) == pytest.approx(run(AIR, ROBUST).primary.adjusted[0])
    assert "Census has no presets" in cli("convert", "data.yaml", "-o", "a.spc", status=1).stderr


def test_coefficients_need_their_model_under_the_preset():
    fixed = {"ma": ["0.5f", "0.5f"]}
    with pytest.raises(SpecError, match=r"Give arima\.model too"):
        build_spec(ROBUST | {"arima": fixed})
    assert list(run(AIR, ROBUST | {"arima": fixed | {"model": "(0 1 1)(0 1 1)"}}).prepared.fit.arma) == [0.5, 0.5]
