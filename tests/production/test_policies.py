"""Each refresh policy, by what it holds and what it lets move as data arrive."""

from pathlib import Path

import numpy as np
import pytest
import yaml

from documented import run_page
from production.office import AIRLINE, cli, column, contents, diagnostics, run, summary, write_data, write_spec
from production.test_freeze import CASES, NOW, THEN
from production.test_freeze import deliver as deliver_air
from seasadj.timeseries import Period, Series

REVIEW = 144  # to December 2016
X11 = {"x11": {}}
MODEL = {
    "transform": {"function": "log"},
    "arima": {"model": "(1 1 0)(0 1 1)"},
    "regression": {"variables": "easter[8]"},
    "outlier": {"critical": 4.5},
}
NEW_POLICIES = "current fixedparameters fixedarparameters lastoutliers outliers stochastic concurrent".split()


def simulated(**factors):
    """Twenty years from 2005, with the value of each row, written `at30`, multiplied by its factor."""
    rng, time = np.random.default_rng(4), np.arange(240)
    logs = 0.002 * time + 0.1 * np.sin(np.pi * time / 6) + 0.005 * rng.normal(size=240).cumsum()
    logs += 0.002 * rng.normal(size=(20, 12)).cumsum(axis=0).ravel()
    for row, factor in factors.items():
        logs[int(row[2:])] += np.log(factor)
    return 100 * np.exp(logs)


def deliver(values, count):
    write_data("data.csv", a=Series(Period.of(2005, 1, 12), values[:count]))


def freeze(values, blocks, *flags, status=0, count=REVIEW, **series):
    deliver(values, count)
    write_spec("specs/a.yaml", blocks, **series)
    run("specs", out="review")
    return cli("freeze", "review", "-o", "frozen", *flags, status=status).stderr


def later(values, count, out="out"):
    deliver(values, count)
    run("frozen", out=out)
    return diagnostics(f"{out}/a")


def estimates(found, block="model"):
    return {row["name"]: row["estimate"] for row in found[block]["regressors"]}


def outliers(found, block="model"):
    return {name for name in estimates(found, block) if name[:2] in ("AO", "LS", "TC")}


def written(job="a"):
    return yaml.safe_load(Path(f"frozen/{job}.yaml").read_text())


@pytest.mark.parametrize(
    ("policy", "moving"),
    [
        ("current", ""),
        ("fixed", ""),
        ("fixedparameters", "easter"),
        ("fixedarparameters", "easter ma"),
        ("parameters", "easter ma ar"),
        ("lastoutliers", "easter ma ar"),
    ],
)
def test_which_coefficients_move(policy, moving):
    values = simulated(at30=1.2)
    freeze(values, MODEL | X11, "--policy", policy)
    then, now = (
        {"easter": estimates(found)["Easter[8]"], "ma": found["model"]["ma"], "ar": found["model"]["ar"]}
        for found in (diagnostics("review/a"), later(values, REVIEW + 18))
    )
    assert {name for name in then if now[name] != then[name]} == set(moving.split())


def test_under_fixed_parameters_the_regression_is_generalised_least_squares():
    values = simulated(at30=1.2)
    blocks = MODEL | X11 | {"arima": {"model": "(0 1 1)(0 1 1)"}, "regression": {}}
    freeze(values, blocks, "--policy", "fixedparameters")
    theta, seasonal = diagnostics("review/a")["model"]["ma"]
    count, step = REVIEW + 24, np.eye(13)[0]
    weights = np.convolve([1, -theta], step - seasonal * step[::-1])
    shocks = np.array([np.pad(weights, (row, count - 14 - row)) for row in range(count - 13)])
    differences = np.convolve([1, -1], step - step[::-1])
    y, x = (np.convolve(v, differences, "valid") for v in (np.log(values[:count]), np.eye(count)[30]))
    weighted = np.linalg.solve(shocks @ shocks.T, x)
    assert estimates(later(values, count)) == {"AO2007.Jul": pytest.approx(weighted @ y / (weighted @ x), rel=1e-9)}


@pytest.mark.parametrize("modelspan", [[None, None], [None, "0.jun"], [None, "2014.12"]])
def test_a_new_value_as_an_outlier_is_its_distance_from_the_forecast(modelspan):
    values = simulated(at145=1.3)
    freeze(values, MODEL | AIRLINE | X11, "--policy", "current", modelspan=modelspan)
    found = estimates(later(values, REVIEW + 3))
    errors = np.log(values[REVIEW : REVIEW + 3] / column("review/a", "forecast", "forecast")[:3])
    assert [found[f"AO2017.{month}"] for month in ("Jan", "Feb", "Mar")] == pytest.approx(errors, abs=1e-6)


@pytest.mark.parametrize("engine", ["x11", "seats", "decomp", "siml"])
def test_new_values_as_outliers_have_no_say_in_earlier_figures(engine):
    blocks = {"transform": {"function": "log"}} if engine in ("decomp", "siml") else MODEL
    freeze(simulated(), blocks | {engine: {}}, "--policy", "current")
    later(simulated(), REVIEW + 11, "calm")
    later(simulated(at144=0.5, at150=2), REVIEW + 11, "wild")
    assert column("wild/a", "seasonal") == pytest.approx(column("calm/a", "seasonal"), rel=1e-7)
    assert (column("wild/a") / column("calm/a"))[[143, 144, 150]] == pytest.approx([1, 0.5, 2], rel=1e-7)
    assert "many_outliers" not in summary("calm")["a"]["warnings"]
    if engine in ("seats", "decomp"):  # their filters are those of a model, for which a forecast is no news
        tolerance = {"seats": 1e-5, "decomp": 5e-4}[engine]  # DECOMP takes its initial state from the data
        assert column("wild/a")[:REVIEW] == pytest.approx(column("review/a"), rel=tolerance)


@pytest.mark.parametrize("modelspan", [[None, None], [None, "0.dec"]])
def test_a_run_under_current_keeps_its_outliers_and_gets_no_more_under_another_policy(modelspan):
    values = simulated()
    freeze(values, MODEL | X11, "--policy", "current", modelspan=modelspan)
    later(values, REVIEW + 2, "february")
    cli("freeze", "february", "-o", "frozen", "--keep", "coefficients", "--force")
    assert outliers(later(values, REVIEW + 5)) == {"AO2017.Jan", "AO2017.Feb"}


def test_current_needs_a_model():
    assert "no model" in freeze(simulated(), X11, "--policy", "current", status=1)


def test_the_last_outliers_are_searched_for_again_and_the_earlier_ones_stay():
    freeze(simulated(at30=1.2, at140=1.2), MODEL | X11, "--policy", "lastoutliers")
    assert outliers(diagnostics("review/a")) == {"AO2007.Jul", "AO2016.Sep"}
    revised = simulated(at60=1.2, at138=1.2, at145=1.2)  # both old spikes were typos
    assert outliers(later(revised, REVIEW + 3)) == {"AO2007.Jul", "AO2016.Jul", "AO2017.Feb"}
    # The year to September 2017 starts after both dates of 2016.
    assert outliers(later(revised, REVIEW + 9)) == {"AO2007.Jul", "AO2016.Sep", "AO2017.Feb"}


def test_a_last_spike_turns_into_a_level_shift():
    values = simulated() * np.where(np.arange(240) >= REVIEW - 1, 1.2, 1)
    freeze(values, MODEL | X11, "--policy", "lastoutliers", "--last", 6)
    assert outliers(diagnostics("review/a")) == {"AO2016.Dec"}
    assert outliers(later(values, REVIEW + 4)) == {"LS2016.Dec"}


def test_an_outlier_in_new_data_is_not_lost_when_the_last_periods_pass_it():
    values = simulated(at145=1.2)
    freeze(values, MODEL | X11, "--policy", "lastoutliers", "--last", 3)
    assert outliers(later(values, REVIEW + 12)) == {"AO2017.Feb"}


def test_a_search_of_the_last_periods_written_by_hand():
    deliver(simulated(at137=1.05, at138=0.8), REVIEW)
    write_spec("specs/last.yaml", MODEL | X11 | {"outlier": {"last": 6, "types": "ao"}})
    write_spec("specs/all.yaml", MODEL | X11 | {"outlier": {"types": "ao"}})
    run("specs")
    assert outliers(diagnostics("out/all")) - outliers(diagnostics("out/last")) == {"AO2016.Jun"}
    assert "AO2016.Jul" in outliers(diagnostics("out/last"))
    assert diagnostics("out/last")["outlier"]["critical"] == diagnostics("out/all")["outlier"]["critical"]


def test_outliers_are_all_found_again_but_for_those_that_were_given():
    blocks = MODEL | X11 | {"regression": {"variables": "ao2010.mar"}}
    freeze(simulated(at30=1.2), blocks, "--policy", "outliers")
    assert outliers(later(simulated(at50=1.2), REVIEW + 3)) == {"AO2010.Mar", "AO2009.Mar"}


@pytest.mark.parametrize("chooser", [{"automdl": {}}, {"search": {"steps": [{"arima.model": "(0..1 1 0..1)(0 1 1)"}]}}])
def test_how_far_the_model_is_chosen_again(chooser):
    """The revised data have autocorrelated changes and a trading-day effect."""
    blocks = {"transform": {"function": "log"}, "regression": {"aictest": "td"}, "outlier": {}} | chooser | X11
    if "search" in chooser:
        blocks["arima"] = AIRLINE["arima"]
    freeze(simulated(), blocks, "--policy", "concurrent")
    for policy in ("outliers", "stochastic"):
        cli("freeze", "review", "-o", f"frozen/{policy}", "--policy", policy)
    shocks = np.random.default_rng(1).normal(size=240)
    days = np.arange("2005-01", "2025-02", dtype="M8[M]").astype("M8[D]")
    weekdays = np.busday_count(days[:-1], days[1:]) - 2.5 * np.busday_count(days[:-1], days[1:], "Sat Sun")
    changes = np.convolve(shocks, 0.8 ** np.arange(40))[:240]
    deliver(simulated() * np.exp(0.01 * changes.cumsum() + 0.004 * weekdays), 240)
    run("frozen")
    run("specs", out="fresh")
    review, held, stochastic = (diagnostics(f) for f in ("review/a", "out/outliers/a", "out/stochastic/a"))
    assert held["model"]["arima"] == review["model"]["arima"] != stochastic["model"]["arima"]
    assert not {"Mon", "Weekday"} & set(estimates(stochastic))
    assert {"Mon", "Weekday"} & set(estimates(diagnostics("out/a")))
    assert np.array_equal(column("out/a"), column("fresh/a"))


def test_a_policy_with_nothing_to_choose_again_says_so():
    said = freeze(simulated(), AIRLINE | X11, "--policy", "stochastic")
    assert "searches for no outliers" in said
    assert "its model stays" in said
    assert "no outliers" not in cli("freeze", "review", "-o", "b", "--policy", "outliers", "--new-outliers").stderr


def test_a_fixed_run_that_is_frozen_more_loosely_says_that_it_stays_fixed():
    freeze(simulated(), MODEL | X11, "--policy", "fixed")
    run("frozen")
    assert "stays fixed" in cli("freeze", "out", "-o", "next", "--policy", "parameters").stderr


@pytest.mark.parametrize(("policy", "held"), [("fixedparameters", "parcor variances"), ("fixedarparameters", "parcor")])
def test_decomp_holds_its_own_parameters(policy, held):
    values = simulated() * np.exp(0.01 * np.convolve(np.random.default_rng(2).normal(size=240), [1, 0.6, 0.3], "same"))
    blocks = {"transform": {"function": "log"}, "regression": {"variables": "easter[8]"}, "decomp": {"arorder": 1}}
    freeze(values, blocks, "--policy", policy)
    then, now = diagnostics("review/a"), later(values, REVIEW + 18)
    same = {name for name in ("parcor", "variances") if now["decomp"][name] == pytest.approx(then["decomp"][name])}
    assert same == set(held.split())
    assert estimates(now, "decomp") != estimates(then, "decomp")


def test_siml_searches_again_over_the_whole_span_only():
    blocks = {"transform": {"function": "log"}, "siml": {"outliers": "ao", "threshold": 30}}
    assert "SIML" in freeze(simulated(at30=1.2), blocks, "--policy", "lastoutliers", status=1)
    cli("freeze", "review", "-o", "frozen", "--policy", "outliers")
    assert outliers(later(simulated(at50=1.2), REVIEW + 3), "siml") == {"AO2009.Mar"}


@pytest.mark.parametrize("case", CASES)
def test_every_kind_of_spec_takes_every_policy_or_is_refused(case):
    deliver_air(THEN)
    write_spec("specs/air.yaml", CASES[case], column="air")
    run("specs", out="review")
    refused = {"current"} if "x11" in CASES[case] and "arima" not in diagnostics("review/air")["model"] else set()
    refused |= {"lastoutliers"} if case == "siml" else set()
    for policy in NEW_POLICIES:
        said = cli("freeze", "review", "-o", f"frozen/{policy}", "--policy", policy, status=int(policy in refused))
        assert ("Choose the policy" in said.stderr) == (policy in refused)
    deliver_air(NOW)
    run("frozen")
    for job, row in summary().items():
        assert "frozen_" not in row["warnings"]
        assert column(f"out/{job}")[:THEN] == pytest.approx(column("review/air"), rel=0.1, nan_ok=True)


def three_jobs():
    values = Series(Period.of(2005, 1, 12), simulated()[:REVIEW])
    write_data("data.csv", a=values, b=values.values * 2)
    write_spec("specs/trade/own.yaml", AIRLINE | X11 | {"refresh": {"policy": "current"}}, column="a")
    write_spec("specs/trade/plain.yaml", AIRLINE | X11, column="b")
    total = {"composite": {"of": ["trade/own.yaml", "trade/plain.yaml"]}}
    write_spec("specs/total.yaml", total | AIRLINE | X11, file=None)
    run("specs", out="review")


def test_a_specs_own_policy_wins_unless_it_is_overruled():
    three_jobs()
    assert "trade/own: It follows" in cli("freeze", "review", "-o", "frozen", "--keep", "factors").stderr
    for job in ("trade/own", "_total/own"):
        assert written(job)["regression"] == {"aofrom": "2017.jan"}
    assert all("frozen" in written(job) for job in ("trade/plain", "_total/plain", "total"))
    cli("freeze", "review", "-o", "frozen", "--keep", "factors", "--overrule", "--force")
    assert "frozen" in written("trade/own")


def test_without_a_policy_only_the_specs_that_have_one_are_frozen():
    three_jobs()
    assert "no refresh block" in cli("freeze", "review", "-o", "frozen", status=1).stderr
    assert list(contents("frozen")) == ["trade/own.yaml"]


@pytest.mark.parametrize("policy", NEW_POLICIES)
def test_a_composite_stays_the_sum_of_its_frozen_components(policy):
    three_jobs()
    cli("freeze", "review", "-o", "frozen", "--policy", policy)
    values = Series(Period.of(2005, 1, 12), simulated(at145=1.1)[: REVIEW + 4])
    write_data("data.csv", a=values, b=values.values * 2)
    run("frozen")
    parts = column("out/trade/own") + column("out/trade/plain")
    assert column("out/total", table="components.indirect") == pytest.approx(parts, rel=1e-10)


@pytest.mark.parametrize(
    ("flags", "frozen"), [("--job trade", "own plain"), ("--job */pl*", "plain"), ("--skip total --skip *ai?", "own")]
)
def test_some_jobs_only(flags, frozen):
    three_jobs()
    cli("freeze", "review", *flags.split(), "-o", "frozen", "--keep", "model")
    assert sorted(contents("frozen")) == [f"trade/{name}.yaml" for name in frozen.split()]


def test_a_name_that_matches_no_job_freezes_nothing():
    three_jobs()
    flags = ("--job", "total", "--job", "exports", "--keep", "model")
    assert "exports" in cli("freeze", "review", "-o", "frozen", *flags, status=1).stderr
    assert not Path("frozen").exists()


@pytest.mark.parametrize(
    "flags", ["--keep model --policy fixed", "--policy fixed --last 3", "--policy current --new-outliers", "--last 3"]
)
def test_flags_that_do_not_go_together(flags):
    cli("freeze", ".", "-o", "frozen", *flags.split(), status=2)


@pytest.mark.parametrize("level", ["model", "coefficients"])
@pytest.mark.parametrize("end", ["0.dec", "2014.12"])
def test_new_outliers_after_the_model_span_are_estimated(level, end):
    freeze(simulated(), MODEL | X11, "--keep", level, "--new-outliers", count=REVIEW + 2, modelspan=[None, end])
    found = later(simulated(at147=1.2), REVIEW + 6)
    assert outliers(found) == {"AO2017.Apr"}
    assert estimates(found)["AO2017.Apr"] == pytest.approx(np.log(1.2), abs=0.02)
    assert found["model"]["ma"] == diagnostics("review/a")["model"]["ma"]
    cli("freeze", "out", "-o", "frozen", "--keep", level, "--force")
    assert outliers(later(simulated(at147=1.2), REVIEW + 7, "next")) == {"AO2017.Apr"}
    assert "regressor_outside_span" not in summary("next")["a"]["warnings"]


@pytest.mark.parametrize("model", ["(0 1 1)(0 1 1)", "(1 0 0)"])
def test_a_level_shift_after_the_model_span(model):
    rng = np.random.default_rng(0)
    deliver(50 + rng.normal(size=150) + 20 * (np.arange(150) >= 146), 150)
    regression = {"variables": "const" if model == "(1 0 0)" else None, "lateoutliers": "yes"}
    blocks = {"arima": {"model": model}, "regression": regression, "outlier": {"critical": 5}, "forecast": {}}
    write_spec("specs/a.yaml", blocks, modelspan=[None, "0.dec"])
    run("specs")
    assert estimates(diagnostics("out/a"))["LS2017.Mar"] == pytest.approx(20, abs=1.5)
    assert column("out/a", "forecast", "forecast") == pytest.approx(70, abs=2.5)


def test_an_outlier_after_the_model_span_is_reported_and_left_out_as_census_does():
    deliver(simulated(at147=1.2), REVIEW + 6)
    write_spec("specs/a.yaml", MODEL | X11, modelspan=[None, "0.dec"])
    write_spec("specs/plain.yaml", MODEL | X11 | {"outlier": "no"}, modelspan=[None, "0.dec"])
    run("specs")
    assert "outlier_after_model_span" in summary()["a"]["warnings"]
    assert "AO2017.Apr" in summary()["a"]["message"]
    assert np.array_equal(column("out/a"), column("out/plain"))


def test_the_manuals_page_runs(tmp_path):
    assert "last: 12" in run_page("docs/freezing.md", tmp_path)
