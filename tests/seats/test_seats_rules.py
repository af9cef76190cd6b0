"""Each rule by which SEATS changes a model: against Census where it can show the rule, and else by itself."""

import numpy as np
import pytest

from oracle import census
from samples import run, sample
from seasadj.engines.seats import approximation, choice
from seasadj.engines.seats.model import SeatsModel
from seasadj.errors import EstimationError
from seasadj.spec.blocks.seats import SeatsSpec

MONTHLY, QUARTERLY = sample("air_passengers"), sample("uk_gas")
LOGS = np.log(MONTHLY.values)

# The series, the model, and its fixed AR and MA coefficients.
STATIONARY = {
    "seasonal (1 0 1)": (MONTHLY, "(0 1 1)(1 0 1)", [0.3], [0.4, -0.6]),
    "weak seasonal AR": (MONTHLY, "(0 1 1)(1 0 0)", [-0.2], [0.4]),
    "regular (1 0 1)": (MONTHLY, "(1 0 1)(0 1 1)", [0.3], [-0.6, 0.6]),
    "strong regular AR": (MONTHLY, "(1 0 0)(0 1 1)", [0.8], [0.6]),
    "lone MA": (MONTHLY, "(0 0 1)", [], [0.5]),
}
EDGES = {
    **{f"monthly AR {ar}": (MONTHLY, "(1 1 0)(0 1 1)", [ar], [-0.8]) for ar in (0.1, 0.3, 0.4, 0.7)},
    **{f"monthly AR {ar}, MA {ma}": (MONTHLY, "(1 1 0)(0 1 1)", [ar], [ma]) for ar, ma in ((0.3, 0.1), (0.45, 0.5))},
    **{f"quarterly AR {ar}": (QUARTERLY, "(1 1 0)(0 1 1)", [ar], [-0.8]) for ar in (-0.7, -0.3, 0.1, 0.3, 0.4, 0.5)},
    **{f"stationary AR {ar}": (QUARTERLY, "(1 0 0)(0 1 1)", [ar], [-0.8]) for ar in (0.2, 0.7)},
    "stationary MA": (QUARTERLY, "(0 0 1)(0 1 1)", [], [0.4, -0.8]),
    **{f"monthly, d = 2, MA {ma}": (MONTHLY, "(0 2 1)(0 1 1)", [], [ma, -0.5]) for ma in (-0.5, 0.9)},
    **{f"quarterly, d = 2, MA {ma}": (QUARTERLY, "(0 2 1)(0 1 1)", [], [ma, -0.8]) for ma in (-0.8, 0.2)},
}
SIMPLER = {
    "three differences": (MONTHLY, "(0 3 1)(0 1 1)", [], [0.4, -0.8]),
    "weak AR roots": (MONTHLY, "(2 1 0)(0 1 1)", [0.1, -0.2], [-0.8]),
    "seasonal AR beside a difference": (MONTHLY, "(0 1 1)(1 1 1)", [0.5], [0.4, -0.8]),
    "negative seasonal AR": (MONTHLY, "(0 1 1)(1 0 1)", [-0.3], [0.4, -0.9]),
    "negative seasonal AR, long MA": (MONTHLY, "(0 1 2)(1 0 1)", [-0.3], [0.4, 0.2, -0.9]),
    "seasonal MA alone": (MONTHLY, "(0 1 1)(0 0 1)", [], [0.4, -0.9]),
    "two MA terms": (MONTHLY, "(0 1 2)(0 1 1)", [], [0.4, 0.2, -0.8]),
    "three MA terms": (MONTHLY, "(0 1 3)(0 1 1)", [], [0.4, 0.2, 0.1, -0.8]),
    "two differences": (MONTHLY, "(0 2 2)(0 1 1)", [], [0.4, 0.2, -0.8]),
}


def assert_same_change(series, model, ar, ma, seats=None, **blocks):
    given = {side: [f"{value}f" for value in values] for side, values in (("ar", ar), ("ma", ma)) if values}
    options = {"noadmiss": "yes", "qmax": 9000, "print": ["s11"], **(seats or {})}
    blocks |= {"transform": {"function": "log"}, "arima": {"model": model, **given}, "seats": options}
    ours, udg = run(series, blocks).diagnostics["seats"], census(series, blocks).udg
    assert len(ours["changes"]) == 1
    assert ours["model"]["arima"].removesuffix("(0 0 0)") == udg["seatsmdl"]
    for side in ("ar", "ma"):
        expected = [float(text.split()[0]) for key, text in udg.items() if key.startswith(f"seats${side.upper()}$")]
        assert ours["model"][side] == pytest.approx(expected, abs=2e-3)


@pytest.mark.parametrize("case", STATIONARY)
def test_a_stationary_part_is_changed_as_by_census(case):
    assert_same_change(*STATIONARY[case], seats={"statseas": "yes"})


@pytest.mark.parametrize("case", EDGES | SIMPLER)
def test_an_inadmissible_model_is_changed_as_by_census(case):
    assert_same_change(*(EDGES | SIMPLER)[case])


def test_a_trading_day_cycle_is_parted_from_other_transitory_roots_as_by_census():
    assert_same_change(MONTHLY, "(3 1 0)(0 1 1)", [-0.9, -0.43, -0.075], [0.6], regression={"variables": "td"})


def model(period, ar, d, ma, seasonal_ar, seasonal_d, seasonal_ma):
    return SeatsModel(period, tuple(ar), d, tuple(ma), tuple(seasonal_ar), seasonal_d, tuple(seasonal_ma), mean=True)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (model(12, [0.3], 0, [], [], 1, [-0.6]), None),
        (model(12, [0.3], 1, [], [], 1, []), ((0.55,), ())),
        (model(4, [-0.4], 1, [], [], 1, [-0.8]), ((-0.4,), ())),
        (model(4, [0.2], 0, [], [], 1, [0.99]), ((0.2,), (0.95,))),
        (model(4, [-0.65], 0, [], [], 1, [-0.8]), ((-0.65,), (-0.15,))),
        (model(4, [0.45], 0, [], [], 1, [-0.8]), ((0.45,), (-0.3,))),
        (model(4, [0.45], 0, [], [], 1, []), ((0.45,), ())),
        (model(6, [], 2, [0.4], [], 1, [-0.1]), ((), ())),
        (model(12, [], 1, [0.4], [], 1, [0.1]), None),
        (model(12, [], 1, [0.4], [], 0, [-0.1]), None),
    ],
)
def test_other_edges(given, expected):
    nearest = approximation.nearest_admissible(given)
    assert (nearest and (nearest.ar, nearest.seasonal_ma)) == expected


@pytest.mark.parametrize(
    ("given", "orders", "mean", "conditional"),
    [
        (model(12, [0.6], 0, [], [], 1, [0.5]), "(0 1 1)(0 1 1)", False, False),
        (model(12, [0.5], 0, [], [], 1, [0.5]), "(0 0 0)(0 1 1)", True, False),
        (model(12, [], 1, [0.4], [0.5], 0, []), "(0 1 1)(0 1 1)", True, True),
        (model(12, [], 1, [0.4], [-0.5], 0, []), "(0 1 1)(0 0 0)", True, True),
        (model(12, [], 2, [0.4, 0.2], [], 0, []), "(0 2 1)(0 0 0)", True, False),
        (model(12, [], 0, [0.4], [], 1, []), "(0 1 1)(0 1 1)", False, True),
        (model(12, [], 0, [0.4, 0.2], [], 1, []), "(0 0 1)(0 1 0)", True, True),
    ],
)
def test_other_steps_towards_the_airline_model(given, orders, mean, conditional):
    simpler = approximation.simpler(given)
    assert (str(simpler), simpler.mean, simpler.conditional) == (orders, mean, conditional)


def test_the_airline_model_ends_a_circle(monkeypatch):
    monkeypatch.setattr(approximation, "simpler", lambda given: given)
    chosen = choice.choose(model(12, [], 1, [0.4, 0.2], [], 1, [-0.8]), LOGS, SeatsSpec(), 1e9, False)
    assert (str(chosen.model), len(chosen.reasons)) == ("(0 1 1)(0 1 1)", 1)


def test_the_changes_are_limited(monkeypatch):
    monkeypatch.setattr(choice, "_MOST_CHANGES", 1)
    with pytest.raises(EstimationError, match="nor the 1 models tried in its place"):
        choice.choose(model(12, [], 1, [0.4], [], 1, [-0.8]), LOGS, SeatsSpec(), 1e9, False)


def test_too_few_observations_for_the_changed_model():
    with pytest.raises(EstimationError, match="7 observations are too few"):
        choice.choose(model(4, [], 1, [0.4], [0.5], 0, []), LOGS[:7], SeatsSpec(statseas=True), 1e9, False)
