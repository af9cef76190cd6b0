import numpy as np
import pytest

from samples import SHARED, needs_shared, run, sample
from seasadj.errors import DataError, EstimationError, SpecError
from seasadj.spec import build_spec
from seasadj.timeseries import Period, Series, Span

LOG = {"transform": {"function": "log"}}
AIR = sample("air_passengers")


def test_published_check_values():
    """What timsac's decomp gives for a quarterly series at its own estimates, and for a monthly one at fixed ones."""
    found = run(sample("au_cement"), LOG | {"decomp": {"arorder": 0}}).diagnostics["decomp"]
    assert found["loglik"] == pytest.approx(361.06585718, abs=1e-3)
    assert found["variances"] == pytest.approx([0.191665, 0, 1e-4], rel=1e-2)
    options = {"variances": [0.001, 0.8, 0.02], "parcor": [0.85, -0.4]}
    found = run(AIR, LOG | {"regression": {"variables": "tdnolpyear"}, "decomp": options}).diagnostics["decomp"]
    assert (found["loglik"], found["aic"]) == pytest.approx((280.319044505, 1089.50858705), abs=1e-6)
    assert found["ar"] == pytest.approx([0.85 * 1.4, -0.4])


@pytest.mark.parametrize("fixed", [{"variances": [0.01, 0.5, 0.01]}, {"parcor": [0.5]}])
def test_the_rest_is_estimated(fixed):
    both = {"arorder": 1, "variances": [0.01, 0.5, 0.01], "parcor": [0.5]}
    given, found = (run(AIR, LOG | {"decomp": o}).diagnostics["decomp"] for o in (both, {"arorder": 1, **fixed}))
    assert found["loglik"] > given["loglik"] + 0.1
    assert found.items() >= fixed.items()


def simulated(seed, seasonal_variance, trend_variance=0.0025):
    random = np.random.default_rng(seed)
    seasonal = list(5 * random.standard_normal(11))
    for shock in random.normal(0, seasonal_variance**0.5, 240):
        seasonal.append(shock - sum(seasonal[-11:]))
    trend = random.normal(0, trend_variance**0.5, 240).cumsum().cumsum()
    return AIR.with_values(100 + trend + seasonal[11:] + random.standard_normal(240))


@pytest.mark.parametrize(("trend", "seasonal"), [(0.0025, 0.03), (2e-6, 0), (5, 3)])
def test_the_diffuse_likelihood_finds_variances_past_the_bounds(trend, seasonal):
    blocks = {"decomp": {"arorder": 0, "likelihood": "diffuse"}}
    found = [run(simulated(seed, seasonal, trend), blocks).diagnostics["decomp"]["variances"] for seed in range(9)]
    assert np.median(found, axis=0) == pytest.approx([trend, 0, seasonal], rel=0.7, abs=1e-12)


def test_a_bound_that_the_data_reject_is_reported():
    def codes(series, **options):
        return [notice.code for notice in run(series, {"decomp": {"arorder": 0, **options}}).warnings]

    assert "decomp_on_bound" in codes(simulated(7, 0.03))
    assert "decomp_on_bound" not in codes(simulated(7, 0.03), likelihood="diffuse")
    assert "decomp_on_bound" not in codes(simulated(0, 0))
    assert run(simulated(0, 0), {"decomp": {"arorder": 0}}).diagnostics["decomp"]["on_bounds"] == ["seasonal"]


def test_parameters_come_from_the_model_span():
    blocks = LOG | {"decomp": {"arorder": 0}}
    part = run(AIR, blocks | {"series": {"span": ["1949.1", "1956.12"]}})
    whole = run(AIR, blocks | {"series": {"modelspan": ["1949.1", "1956.12"]}})
    assert whole.diagnostics["decomp"]["variances"] == part.diagnostics["decomp"]["variances"]
    assert whole.diagnostics["decomp"]["observations"] == len(AIR)


def test_filtered_estimates_end_at_the_smoothed_and_are_rougher():
    found = run(AIR, LOG | {"regression": {"variables": "td ls1955.1"}, "decomp": {}}).primary
    assert found.columns["filtered_adjusted"][-1] == pytest.approx(found.adjusted[-1], rel=1e-10)
    assert found.columns["filtered_trend"][-1] == pytest.approx(found.trend[-1], rel=1e-10)
    assert np.diff(found.columns["filtered_trend"], 2)[80:].std() > 2 * np.diff(found.trend, 2)[80:].std()


def test_gaps_are_estimated_and_never_pass_as_observed():
    values, gaps = AIR.values.copy(), [5, 64, 65, 143]
    values[gaps] = np.nan
    result = run(AIR.with_values(values), LOG | {"regression": {"variables": "td"}, "decomp": {}})
    table = result.tables["components"]
    assert np.isnan(table["adjusted"]).nonzero()[0].tolist() == gaps
    assert table["filled"] == pytest.approx(AIR.values, rel=0.07)
    assert [entry["value"] for entry in result.diagnostics["filled"]] == table["filled"][gaps].tolist()


def test_scale_and_level_do_not_matter():
    small, large = (
        run(AIR.with_values(v), {"decomp": {"arorder": 0}}).primary for v in (AIR.values, AIR.values * 1e12 + 1e17)
    )
    assert large.seasonal / 1e12 == pytest.approx(small.seasonal, abs=1e-3)


def test_a_known_seasonal_is_recovered():
    random = np.random.default_rng(1)
    seasonal = np.tile([3.0, -1, -4, 2], 40)
    values = random.normal(0, 0.02, 160).cumsum().cumsum() + seasonal + random.normal(0, 0.3, 160)
    found = run(Series(Period.of(1980, 1, 4), values), {"decomp": {"seasonal": "trigonometric"}}).primary
    assert found.seasonal == pytest.approx(seasonal, abs=0.15)
    assert found.projected_seasonal == pytest.approx(seasonal[:4], abs=0.15)


@pytest.mark.parametrize(
    ("values", "blocks", "error", "words"),
    [
        (AIR.values[:20], {}, EstimationError, "too few"),
        (np.full(60, 5.0), {}, EstimationError, "constant"),
        (np.arange(60.0) + np.tile(np.arange(12.0), 5), {}, EstimationError, "exactly"),
        (np.where(np.arange(144) % 12 == 3, np.nan, AIR.values), {}, DataError, "no value in any year"),
        (AIR.values, {"regression": {"variables": "rp1949.1-1960.12"}}, EstimationError, "Rp1949"),
        (AIR.values, {"decomp": {"seasonal": "trigonometric", "variances": [1] * 4}}, SpecError, "6 harmonics"),
        (
            AIR.values,
            {"regression": {"variables": "ao1960.12"}, "decomp": {"arorder": 1, "parcor": [0]}},
            EstimationError,
            "apart",
        ),
    ],
)
def test_what_cannot_be_fitted(values, blocks, error, words):
    with pytest.raises(error, match=words):
        run(AIR.with_values(values), {"decomp": {}} | blocks)


@pytest.mark.parametrize(
    ("blocks", "option"),
    [
        ({"decomp": {"parcor": [0.5]}}, "decomp.parcor"),
        ({"decomp": {"variances": [1] * 8}}, "decomp.variances"),
        ({"decomp": {"quick": "yes", "likelihood": "diffuse"}}, "decomp.quick"),
        ({"decomp": {"arorder": 5}}, "decomp.arorder"),
        ({"siml": {}, "transform": {"function": "logistic"}}, "transform.function"),
    ],
)
def test_refused_specs(blocks, option):
    with pytest.raises(SpecError) as caught:
        build_spec(blocks)
    assert caught.value.option == option


@needs_shared
def test_household_spending_agrees_with_regarima():
    """Oshima's fifth set of calendar variables, and the rush before the consumption tax rose in April 2014."""
    path = SHARED / "field" / "data" / "jp_household_consumption_nsa.csv"
    series = Series(Period.of(2000, 1, 12), np.loadtxt(path, delimiter=",", skiprows=1, usecols=1, encoding="utf-8"))
    assert series.span.covers(Span(Period.of(2000, 1, 12), Period.of(2017, 5, 12)))
    blocks = {
        "calendar": {"country": "JP", "extra": ["12-29..01-03"]},
        "regression": {"variables": "workdays lpyear monthend"},
        "arima": {"model": "(0 1 1)(0 1 1)"},
        "outlier": {},
        "decomp": {"arorder": 1},
    }
    found = run(series, LOG | blocks).diagnostics
    ours, theirs = ({r["name"]: r for r in found[model]["regressors"]} for model in ("decomp", "model"))
    assert ours.keys() == theirs.keys()
    assert ours["AO2014.Mar"]["t"] > 4
    for name, regressor in ours.items():
        error = min(regressor["std_error"], theirs[name]["std_error"])
        assert abs(regressor["estimate"] - theirs[name]["estimate"]) < error, name
