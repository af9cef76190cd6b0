import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from samples import run, sample
from seasadj.timeseries import Period, Series

LOG = {"transform": {"function": "log"}}
ENGINES = ["decomp", "siml"]


def resort(seed=0, amplitude=1.5, frequency=12):
    time = np.arange(10 * frequency)
    noise = np.random.default_rng(seed).normal(0, 0.03, len(time))
    logs = 5 + 0.03 * time / frequency + amplitude * np.sin(2 * np.pi * time / frequency) + noise
    return Series(Period.of(2000, 1, frequency), np.exp(logs))


def codes(result):
    return [notice.code for notice in result.warnings]


@pytest.mark.parametrize("engine", ENGINES)
@settings(max_examples=6)
@given(seed=st.integers(0, 99), amplitude=st.floats(0.5, 2), frequency=st.sampled_from([4, 12]))
def test_keeplevel_keeps_the_total_and_the_default_warns(engine, seed, amplitude, frequency):
    series = resort(seed, amplitude, frequency)
    default, kept = (run(series, LOG | {engine: {"keeplevel": keep}}) for keep in ("no", "yes"))
    assert default.primary.adjusted.sum() < 0.97 * series.values.sum()
    assert "level_lost" in codes(default)
    assert "level_lost" not in codes(kept)
    found = kept.primary
    assert found.adjusted.sum() == pytest.approx(series.values.sum(), rel=0.02)
    assert found.adjusted * found.seasonal == pytest.approx(series.values)
    assert found.irregular == pytest.approx(default.primary.irregular)


def test_the_projected_and_the_filtered_figures_keep_the_level_too():
    series = resort()
    values = np.where(np.arange(len(series)) == 50, np.nan, series.values)
    found = run(series.with_values(values), LOG | {"decomp": {"keeplevel": "yes"}}).primary
    assert found.projected_seasonal.mean() == pytest.approx(1, abs=0.01)
    assert found.columns["filtered_adjusted"][-1] == pytest.approx(found.adjusted[-1])
    assert found.columns["filled"][50] == pytest.approx(series.values[50], rel=0.1)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_small_seasonal_and_levels_need_no_cure(engine):
    assert "level_lost" not in codes(run(sample("air_passengers"), LOG | {engine: {}}))
    default, kept = (run(resort(), {engine: {"keeplevel": keep}}).primary for keep in ("no", "yes"))
    assert np.array_equal(default.adjusted, kept.adjusted)
