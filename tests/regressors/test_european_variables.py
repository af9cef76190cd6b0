"""Trading days in groups, holidays as Sundays, TRAMO's Easter and interventions, against counts made day by day."""

import datetime
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from jdemetra.workspaces import simulated
from seasadj.errors import SpecError
from seasadj.pipeline.steps import adjust
from seasadj.readers import load_inputs
from seasadj.regarima.model_setup import ModelSetup
from seasadj.releases.freeze.levels import hold_level
from seasadj.spec.census.writer import write_spc
from seasadj.spec.grammar import DAY_GROUPS
from seasadj.spec.holiday_rules import parse_holiday_rule
from seasadj.spec.spec import build_spec

FIRST_DAY = datetime.date(2005, 1, 1)
DAYS = [FIRST_DAY + datetime.timedelta(k) for k in range(4383)]  # twelve years
EASTERS = {2005: (3, 27), 2006: (4, 16), 2007: (4, 8), 2008: (3, 23), 2010: (4, 4), 2013: (3, 31), 2015: (4, 5)}
MODEL = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}, "x11": {}}


def spec_of(values=None, frequency=12, span=None, **blocks):
    values = simulated(frequency) if values is None else values
    return build_spec(
        {"series": {"data": list(values), "start": "2005.1", "period": frequency, "span": span}, **blocks}
    )


def columns(frequency=12, **blocks):
    spec = spec_of(frequency=frequency, **blocks)
    setup = ModelSetup(spec.regarima, load_inputs(spec))
    return {
        r.name: r.values[: 12 * frequency] for r in setup.design(setup.transform, spec.regression.variables, None)[1]
    }


def run(values=None, **blocks):
    spec = spec_of(values, **MODEL | blocks)
    return adjust(spec, load_inputs(spec))


def counted(frequency=12, off=lambda day: 0):
    counts = Counter()
    for day in DAYS:
        row = (day.year - 2005) * frequency + (day.month - 1) * frequency // 12
        counts[row, day.weekday()] += 1 - off(day)
        counts[row, 6] += off(day)
    return np.array([[counts[row, weekday] for weekday in range(7)] for row in range(12 * frequency)])


@pytest.mark.parametrize("frequency", [12, 4])
@pytest.mark.parametrize(
    ("kind", "weights"),
    [
        ("td2", {"Mon-Fri": [1, 1, 1, 1, 1, -2.5, -2.5]}),
        ("td2c", {"Mon-Sat": [1, 1, 1, 1, 1, 1, -6]}),
        ("td3", {"Mon-Fri": [1, 1, 1, 1, 1, 0, -5], "Sat": [0, 0, 0, 0, 0, 1, -1]}),
        ("td3c", {"Mon-Thu": [1, 1, 1, 1, 0, 0, -4], "Fri-Sat": [0, 0, 0, 0, 1, 1, -2]}),
        ("td4", {"Mon-Thu": [1, 1, 1, 1, 0, 0, -4], "Fri": [0, 0, 0, 0, 1, 0, -1], "Sat": [0, 0, 0, 0, 0, 1, -1]}),
    ],
)
def test_groups_are_contrasts_with_the_last(kind, weights, frequency):
    found = columns(frequency, regression={"variables": kind})
    assert list(found) == list(weights)
    for name, values in found.items():
        np.testing.assert_allclose(values, counted(frequency) @ weights[name])


def test_holidays_count_as_sundays():
    def off(day):
        whole = (day.month, day.day) == (7, 14) and 2008 <= day.year <= 2012
        whole |= day.month == 5 and day.weekday() == 0 and day.day > 24
        whole |= day.month == 11 and day.weekday() == 3 and 22 <= day.day <= 28
        whole |= day == datetime.date(2010, 12, 24) or (day.month, day.day) == (2, 29)
        return 1 if whole else 0.5 * ((day.month, day.day) == (12, 24))

    rules = [
        "07-14 from 2008-01-01 to 2012-07-14",
        "05-mon-last",
        "11-thu-4",
        "12-24 weight 0.5",
        "2010-12-24",
        "02-29",
    ]
    found = columns(calendar={"sundays": rules, "centresundays": False}, regression={"variables": "td7"})
    counts = counted(off=off)
    np.testing.assert_allclose(np.column_stack(list(found.values())), counts[:, :6] - counts[:, 6:])


def test_a_countrys_holidays_are_those_of_its_rules():
    rules = ["01-01", "01-06", "easter+1", "05-01", "easter+39", "easter+50", "easter+60", "08-15", "10-26", "11-01"]
    rules += ["12-08", "12-25", "12-26"]
    by_rules, by_country = (
        columns(calendar=block, regression={"variables": "td2c"})["Mon-Sat"]
        for block in ({"sundays": rules}, {"country": "AT", "sundays": "holidays"})
    )
    # Only the means differ, which are those of 28 years in one and of the long run in the other.
    difference = (by_rules - by_country).reshape(12, 12)
    assert np.ptp(difference, axis=0).max() < 1e-9 and np.abs(difference).max() < 7 * 0.2  # a day counts 7


@pytest.mark.parametrize("rule", ["easter+1", "easter-48", "orthodoxeaster-2", "09-mon-1"])
def test_centring_leaves_nothing_in_a_year(rule):
    plain = columns(regression={"variables": "td2c"})["Mon-Sat"]
    moved = columns(calendar={"sundays": rule}, regression={"variables": "td2c"})["Mon-Sat"] - plain
    np.testing.assert_allclose(moved.reshape(12, 12).sum(axis=1), 0, atol=1e-9)


@given(st.sampled_from(["holidays", "02-29", "2019-05-01", "easter", "orthodoxeaster-2", "05-mon-last"]), st.dates())
def test_a_rule_is_read_as_it_is_written(day, date):
    rule = parse_holiday_rule(f"{day} weight 0.25 from {date}")
    assert parse_holiday_rule(str(rule)) == rule and (rule.weight, rule.first) == (0.25, date)


@pytest.mark.parametrize(("kind", "last"), [("eastersat", -1), ("eastersun", 0), ("eastermon", 1)])
def test_tramos_easter(kind, last):
    (values,) = columns(regression={"variables": f"{kind}[6]"}).values()
    for year, easter in EASTERS.items():
        window = [datetime.date(year, *easter) + datetime.timedelta(last - k) for k in range(6)]
        expected = [sum(day.month == month for day in window) / 6 - 0.5 * (month in (3, 4)) for month in range(1, 13)]
        np.testing.assert_allclose(values[12 * (year - 2005) :][:12], expected, atol=1e-12)


@given(st.floats(-1, 1), st.floats(-1, 1), st.integers(2003, 2018))
def test_an_intervention_solves_its_recursion(delta, seasonal, year):
    options = {"dates": [f"{year}-03..{year}-05", "2010-01"], "delta": delta, "seasonaldelta": seasonal}
    expected = [0.0] * 13
    for k in range(12 * 14):
        pulse = (12 * (year - 2003) + 2 <= k <= 12 * (year - 2003) + 4) + (k == 84)
        expected.append(pulse + delta * expected[-1] + seasonal * expected[-12] - delta * seasonal * expected[-13])
    np.testing.assert_allclose(columns(regression={"interventions": {"a": options}})["a"], expected[37:], atol=1e-9)


@pytest.mark.parametrize(
    ("variable", "options"), [("tc2010.1", {"delta": 0.7}), ("ls2010.1", {"delta": 1, "effect": "ls"})]
)
def test_an_intervention_can_be_one_of_censuss_outliers(variable, options):
    ours = run(regression={"interventions": {"a": {"dates": "2010-01", **options}}}).primary
    theirs = run(regression={"variables": variable}).primary
    np.testing.assert_allclose([ours.adjusted, ours.trend], [theirs.adjusted, theirs.trend], rtol=1e-6)


def test_an_intervention_outside_the_span_is_left_out_with_a_warning():
    step = {"a": {"dates": "2006-01", "delta": 1}}
    result = run(span=["2007.1", None], regression={"interventions": step})
    assert not result.prepared.regressors and "regressor_outside_span" in [n.code for n in result.prepared.notices]


def test_the_test_finds_the_groups_and_freezing_keeps_them():
    calendar = {"sundays": ["07-14", "easter+1"]}
    effect = 0.02 * columns(calendar=calendar, regression={"variables": "td3c"})["Fri-Sat"]
    regression = {"aictest": "tdgroups", "interventions": {"strike": {"dates": "2010-01..2010-03", "delta": 0.5}}}
    result = run(simulated() * np.exp(effect), calendar=calendar, regression=regression)
    assert [str(variable) for variable in result.prepared.variables] == ["td3c"]
    frozen = hold_level(result, "coefficients")
    assert len(frozen.regression.b) == 3
    np.testing.assert_allclose(adjust(frozen, result.prepared.inputs).primary.adjusted, result.primary.adjusted)


def test_census_is_said_to_lack_them():
    regression = {
        "variables": ["td3", "eastermon[6]"],
        "aictest": ["td3"],
        "interventions": {"a": {"dates": "2010-01"}},
    }
    text, omissions = write_spc({"regression": regression, "calendar": {"sundays": ["07-14"]}})
    assert [error.option for error in omissions] == [*(f"regression.{name}" for name in regression), "calendar"]
    assert "td3" not in "".join(line for line in text.splitlines() if "#" not in line)


@pytest.mark.parametrize(
    ("blocks", "said"),
    [
        ({"regression": {"variables": "td"}, "calendar": {"sundays": "07-14"}}, "Use td7"),
        ({"regression": {"variables": "td3"}, "calendar": {"sundays": "holidays"}}, "has no holidays"),
        ({"calendar": {"sundays": "07-14 weight 2"}}, "not a holiday's rule"),
        ({"regression": {"variables": "td3 td"}}, "both model trading-day"),
        ({"regression": {"variables": "td3/2010.1/"}}, "can't change regime"),
        ({"regression": {"interventions": {"a": {"delta": 1}}}}, "has no dates"),
        ({"regression": {"interventions": {"a": {"dates": "2011-01..2010-01"}}}}, "ends before it starts"),
    ],
)
def test_refusals(blocks, said):
    with pytest.raises(SpecError, match=said):
        columns(**blocks)


def test_every_grouping_covers_the_week():
    assert {kind: (sum(sizes), len(sizes)) for kind, sizes in DAY_GROUPS.items()} == {
        k: (7, int(k[2])) for k in DAY_GROUPS
    }
