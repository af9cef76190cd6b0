"""A Box–Cox adjustment is the additive one of the transformed data, taken back."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from samples import run, sample
from seasadj.errors import EstimationError

AIR = sample("air_passengers")
FIXED = {"arorder": 1, "variances": [0.01, 0.5, 0.02], "parcor": [0.7]}
ENGINES = {"decomp": FIXED, "siml": {}}
REGRESSION = {"regression": {"variables": "tdnolpyear ls1955.3 ao1957.6"}}


@pytest.mark.parametrize("engine", ENGINES)
@settings(max_examples=6)
@given(power=st.sampled_from([-1, -0.3, 0.25, 0.5, 1.3]), final=st.sampled_from([[], ["ao"], ["ls"]]))
def test_it_is_the_adjustment_of_the_transformed_data(engine, power, final):
    blocks = REGRESSION | {engine: ENGINES[engine] | {"final": final}}
    found = run(AIR, blocks | {"transform": {"power": power}}).primary
    plain = run(AIR.with_values(AIR.values**power / power), blocks).primary
    assert found.adjusted == pytest.approx((power * plain.adjusted) ** (1 / power))
    assert found.trend == pytest.approx((power * plain.trend) ** (1 / power))
    assert found.adjusted * found.seasonal == pytest.approx((power * (plain.adjusted + plain.seasonal)) ** (1 / power))
    without_outliers = AIR.values**power - power * plain.columns["outliers"]
    assert AIR.values / found.columns["outliers"] == pytest.approx(without_outliers ** (1 / power))
    if not final:
        assert found.adjusted * found.seasonal * found.calendar == pytest.approx(AIR.values)
    ahead = (1 + plain.projected_seasonal / plain.trend[-1]) ** (1 / power)
    assert found.projected_seasonal == pytest.approx(ahead)
    if engine == "decomp":
        assert found.aic == pytest.approx(plain.aic - 2 * (power - 1) * np.log(AIR.values).sum())


def test_a_small_power_is_the_log_with_gaps_and_prior_factors():
    series = AIR.with_values(np.where(np.arange(144) == 70, np.nan, AIR.values))
    blocks = {"decomp": FIXED | {"keeplevel": "yes"}}
    priors = AIR.with_values(100 + 5 * np.cos(np.arange(144.0)))
    near, log = (run(series, blocks | {"transform": {"power": p}}, priors=(priors,)) for p in (1e-5, 0))
    for table in ("components", "projected"):
        for name, column in list(log.tables[table].items())[1:]:
            assert near.tables[table][name] == pytest.approx(column, rel=1e-4, nan_ok=True), name
    assert near.primary.aic == pytest.approx(log.primary.aic, abs=0.01)


def test_components_that_no_data_map_to_are_refused():
    values = 30 + 25 * np.sin(np.arange(144) * np.pi / 6) + np.random.default_rng(0).normal(0, 1, 144)
    values[75] = 0.5
    with pytest.raises(EstimationError, match="Use logs"):
        run(AIR.with_values(values), {"transform": {"power": 1.1}, "siml": {}})


@pytest.mark.parametrize("engine", ENGINES)
def test_the_column_of_outliers_has_their_effects_alone(engine):
    result = run(AIR, REGRESSION | {"transform": {"function": "log"}, engine: ENGINES[engine]})
    b, time = result.primary.coefficients, np.arange(144)
    expected = -b["LS1955.Mar"] * (time < 74) + b["AO1957.Jun"] * (time == 101)
    assert np.log(result.tables["components"]["outliers"]) == pytest.approx(expected)
    assert "outliers" not in run(AIR, {engine: ENGINES[engine]}).tables["components"]
