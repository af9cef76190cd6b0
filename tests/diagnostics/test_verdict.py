"""Each quality warning is given where its fault was planted, and not to a sound adjustment."""

import numpy as np
import pytest

from samples import run, sample
from simulated import airline_series

SOUND = airline_series(1, 180)
AIRLINE = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}, "x11": {}}
ROWS = np.arange(180)
NOISE = SOUND.with_values(np.random.default_rng(0).lognormal(4, 0.2, 180))


def times(factors):
    return SOUND.with_values(SOUND.values * factors)


FAULTS = {
    "short_series": (airline_series(1, 48), {}),
    "no_convergence": (SOUND, {"estimate": {"maxiter": 1}}),
    "no_seasonality": (NOISE, {}),
    "residual_seasonality": (times(1 + 0.002 * ROWS * np.sin(ROWS * np.pi / 3)), {"x11": {"seasonalma": "stable"}}),
    "residual_trading_day": (times(1 + 0.02 * np.sin(2 * np.pi * 0.3482 * ROWS)), {}),
    "high_q": (NOISE, {}),
    "high_m7": (NOISE, {}),
    "unstable_spans": (NOISE, {"slidingspans": {}}),
    "autocorrelated_residuals": (sample("air_passengers"), {"arima": {"model": "(0 1 0)(0 1 0)"}}),
    "many_outliers": (times(np.where(ROWS % 13 == 5, 1.2, 1)), {"outlier": {}}),
    "recent_outlier": (times(np.where(ROWS == 179, 1.2, 1)), {"outlier": {}}),
    "suspect_value": (times(np.where(ROWS >= 171, 1000, 1)), {}),
    "suspect_history": (times(np.where(ROWS == 60, 0.1, 1)), {}),
}


def codes(series, blocks):
    return {warning.code for warning in run(series, AIRLINE | blocks).warnings}


def test_a_sound_adjustment_gets_no_warning():
    assert not codes(SOUND, {"outlier": {}, "slidingspans": {}})


@pytest.mark.parametrize("code", FAULTS)
def test_a_planted_fault_is_reported_unless_it_is_ignored(code):
    series, blocks = FAULTS[code]
    assert code in codes(series, blocks)
    assert code not in codes(series, blocks | {"verdict": {"ignore": code}})


def test_limits_are_set_in_the_spec():
    assert codes(SOUND, {"verdict": {"q": 0.01, "m7": 0.01, "years": 20}}) == {"high_q", "high_m7", "short_series"}


@pytest.mark.parametrize(
    ("rows", "factor", "variable"), [(ROWS == 174, 10, "ao2014.jul"), (ROWS >= 174, 0.001, "ls2014.jul")]
)
def test_a_jump_is_named_once_and_the_cure_in_its_message_works(rows, factor, variable):
    series = times(np.where(rows, factor, 1))
    (message,) = (w.message for w in run(series, AIRLINE).warnings if w.code.startswith("suspect"))
    assert "2014-07" in message
    assert variable in message
    assert "also" not in message
    assert "suspect_value" not in codes(series, {"regression": {"variables": variable}})


def test_a_zero_for_a_missing_value_is_suspect():
    additive = {"transform": {}, "x11": {"mode": "add"}}
    assert "suspect_value" in codes(times(ROWS != 177), additive)
    assert not codes(SOUND.with_values(SOUND.values - 100), additive) & {"suspect_value", "suspect_history"}
