"""What DECOMP and SIML share: where the effects go, and that the parts add up."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from samples import run, sample
from seasadj.errors import SpecError
from seasadj.pipeline.standard_tables import adjust_ahead
from seasadj.pipeline.steps import adjust, decompose
from seasadj.readers.inputs import Inputs
from seasadj.timeseries import Period, Series

LOG = {"transform": {"function": "log"}}
AIR = sample("air_passengers")
ENGINES = {"decomp": {"arorder": 1, "variances": [0.01, 0.5, 0.01], "parcor": [0.6]}, "siml": {}}
both = pytest.mark.parametrize("engine", ENGINES)


def adjusted(engine, regression=None, options=None, series=AIR, **blocks):
    own = {"regression": regression or {}, engine: ENGINES[engine] | (options or {})}
    return run(series, LOG | own | blocks).primary


@both
@given(
    frequency=st.sampled_from([12, 6, 4, 3, 2]),
    years=st.integers(9, 14),
    extra=st.integers(0, 11),
    logs=st.booleans(),
    constant=st.sampled_from([None, 20.0]),
    variant=st.booleans(),
    seed=st.integers(0, 1000),
)
def test_components_recombine(engine, frequency, years, extra, logs, constant, variant, seed):
    random, count = np.random.default_rng(seed), years * frequency + extra
    pattern = np.resize(random.normal(0, 0.1, frequency), count)
    series = Series(Period.of(1990, 2, frequency), 100 * np.exp(random.normal(0, 0.03, count).cumsum() + pattern))
    options = {"decomp": {"seasonal": "trigonometric", "trendorder": 3}, "siml": {"direction": "backward"}}[engine]
    variables = ["ao1992.1", "ls1994.2", "tc1996.1", *["td"] * (frequency in (12, 4))]
    transform = {"function": "log" if logs else "none", "constant": constant}
    found = adjusted(engine, {"variables": variables}, options if variant else {}, series, transform=transform)
    combine, shift = np.prod if logs else np.sum, constant or 0.0
    assert combine([found.adjusted + shift, found.seasonal, found.calendar], axis=0) == pytest.approx(
        series.values + shift
    )
    parts = [found.trend + shift, found.irregular, *[found.cycle] * (found.cycle is not None)]
    assert combine(parts, axis=0) == pytest.approx(found.adjusted + shift)
    assert np.isfinite([found.projected_seasonal, found.projected_calendar]).all()


@both
@pytest.mark.parametrize(
    ("variable", "component"),
    [
        ("ao1955.3", "irregular"),
        ("tc1955.3", "irregular"),
        ("ls1955.3", "trend"),
        ("rp1955.3-1955.5", "trend"),
        ("so1955.3", "seasonal"),
        ("easter[8]", "calendar"),
        ("td1nolpyear", "calendar"),
    ],
)
def test_an_added_effect_moves_its_own_component_only(engine, variable, component):
    """With an AO among the regressors, SIML keeps to its wide fit."""
    result = run(AIR, LOG | {"regression": {"variables": [variable, "ao1951.1"]}, engine: ENGINES[engine]})
    column = next(r for r in result.prepared.regressors if r.name != "AO1951.Jan").values
    factors = np.exp(0.2 * column)
    moved = adjusted(engine, {"variables": [variable, "ao1951.1"]}, series=AIR.with_values(AIR.values * factors[:144]))
    for name in ("trend", "seasonal", "calendar", "irregular"):
        expected = factors if name == component else np.ones(156)
        assert getattr(moved, name) / getattr(result.primary, name) == pytest.approx(expected[:144], rel=1e-7)
        if name in ("seasonal", "calendar"):
            ahead = f"projected_{name}"
            assert getattr(moved, ahead) / getattr(result.primary, ahead) == pytest.approx(expected[144:], rel=1e-7)


@both
def test_final_takes_outliers_out(engine):
    regression = {"variables": "ao1955.3 tc1960.10"}
    kept, result = (
        adjusted(engine, regression),
        run(AIR, LOG | {"regression": regression, engine: ENGINES[engine] | {"final": "tc"}}),
    )
    size = kept.diagnostics["regressors"][1]["estimate"]
    factors = np.exp(size * np.r_[np.zeros(141), 0.7 ** np.arange(15)])
    assert result.primary.adjusted * factors[:144] == pytest.approx(kept.adjusted)
    ahead = [adjust_ahead(result.prepared, found, np.ones(12)) for found in (kept, result.primary)]
    assert ahead[1] * factors[144:] == pytest.approx(ahead[0])


@both
def test_trendtc(engine):
    plain, moved = (adjusted(engine, {"variables": "tc1955.3", "trendtc": flag}) for flag in ("no", "yes"))
    assert np.log(moved.trend / plain.trend)[74] == pytest.approx(plain.diagnostics["regressors"][0]["estimate"])


@both
@pytest.mark.parametrize(
    "regression", [{"variables": "const seasonal"}, {"variables": "easter[8] ls1955.3", "noapply": "holiday ls"}]
)
def test_regressors_that_are_left_out(engine, regression):
    found = adjusted(engine, regression)
    assert np.array_equal(found.adjusted, adjusted(engine).adjusted)
    assert len(found.diagnostics["dropped"]) >= 2


@both
def test_a_fixed_coefficient(engine):
    found = adjusted(engine, {"variables": "ls1955.3", "b": ["0.1f"]})
    shifted = AIR.with_values(AIR.values * np.exp(0.1 * (np.arange(144) < 74)))
    assert found.seasonal == pytest.approx(adjusted(engine, series=shifted).seasonal)
    assert found.diagnostics["regressors"][0]["estimate"] == 0.1


@both
@pytest.mark.parametrize("kind", ["permanent", "temporary"])
def test_priors(engine, kind):
    factors = np.linspace(0.8, 1.3, 144) ** 3
    transform = {"function": "log", "mode": "ratio", "type": kind, "data": factors.tolist(), "start": "1949.1"}
    blocks = {"transform": transform, engine: ENGINES[engine]}
    found = run(AIR.with_values(AIR.values * factors), blocks, priors=(AIR.with_values(factors),)).primary
    plain = adjusted(engine)
    assert found.adjusted == pytest.approx(plain.adjusted * (factors if kind == "temporary" else 1))
    assert found.trend == pytest.approx(plain.trend)
    with pytest.raises(SpecError, match="ratios"):
        run(AIR, blocks | {"transform": transform | {"function": "none"}}, priors=(AIR.with_values(factors),))


@both
def test_the_leap_year_prior_is_a_calendar_effect(engine):
    found = adjusted(engine, transform={"function": "log", "adjust": "lpyear"})
    assert found.calendar[[0, 1, 37]] == pytest.approx([1, 28 / 28.25, 29 / 28.25])


@pytest.mark.parametrize(
    ("engine", "options"),
    [("decomp", {}), ("decomp", {"arorder": 0, "seasonal": "trigonometric"}), ("siml", {"outliers": "ao ls"})],
)
def test_frozen_options_give_the_same_figures(engine, options):
    """Even when RegARIMA's coefficients are fixed beside them."""
    blocks = {"regression": {"variables": "easter[8] td1coef"}, "arima": {"model": "(0 1 1)(0 1 1)"}, engine: options}
    result = run(AIR, LOG | blocks)
    fixing = {**result.primary.held.choices, **result.primary.held.estimates, "regression.b": ["0.1f", "0.2f"]}
    frozen = adjust(result.spec.with_options(fixing), Inputs(AIR))
    assert frozen.primary.adjusted == pytest.approx(result.primary.adjusted, rel=1e-9)
    assert not frozen.primary.notices
    quick = decompose(engine, result.prepared, result.spec, diagnose=False)
    assert np.array_equal(quick.adjusted, result.primary.adjusted)
    assert quick.diagnostics["aic"] == result.primary.diagnostics["aic"]


def test_a_misspelt_name_is_reported():
    assert [n.code for n in adjusted("siml", options={"b": {"Mun": 0.1}}).notices] == ["unknown_regressor"]
