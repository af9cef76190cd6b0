"""Quarters that are not the calendar's count their own months."""

from pathlib import Path

import numpy as np
import pytest

from calendars.calendar_jobs import months, plain_columns, printed, warnings, write_job
from production.office import cli, column, diagnostics, write_spec

MOVING = {"country": "TR", "moving": {"eidalfitr": {"before": 20}}}
QUARTERS = [f"{year}-Q{number}" for year in range(2005, 2020) for number in range(1, 5)]


def starts(first, count=64):
    return (np.datetime64(first) + 3 * np.arange(count)).astype("M8[D]")


@pytest.mark.parametrize(("month", "shift"), [("feb", 1), ("apr", 3), ("dec-1", -1), ("jul-1", -6), ("nov+0", 10)])
def test_a_quarters_regressors_are_those_of_its_months(month, shift):
    flows = [
        "tdnolpyear",
        "lpyear",
        "easter[8]",
        "sceaster[8]",
        "orthodoxeaster[8]",
        "tdworking",
        "monthend",
        "eidalfitr",
    ]
    variables = [*flows, "easterstock[15]"]
    by_month = plain_columns(MOVING, variables, months(2004, 2021))
    by_quarter = plain_columns(MOVING | {"firstmonth": month}, variables, QUARTERS)
    assert list(by_quarter) == list(by_month)
    for name, values in by_quarter.items():
        own = np.array(list(by_month[name].values()))[12 + shift :][: 3 * len(values)].reshape(-1, 3)
        expected = own[:, -1] if name.startswith("Stock") else own.sum(axis=1)
        np.testing.assert_allclose(list(values.values()), expected, atol=1e-12, err_msg=name)


@pytest.mark.parametrize("month", ["dec", "mar", "jun", "9"])
@pytest.mark.parametrize("days_later", [0, 45, 88])
def test_a_dated_quarter_is_the_one_that_holds_its_date(month, days_later):
    first = starts("2004-12")
    dates = (first.astype("M8[M]") + days_later // 30).astype("M8[D]") + days_later % 30 - (days_later > 0)
    lengths = plain_columns({"firstmonth": month}, ["loq"], dates)["Length-of-Quarter"]
    np.testing.assert_array_equal(list(lengths.values())[:63], np.diff(first).astype(int) - 91.3125)


def test_the_warning_has_a_cure_that_finds_the_planted_effect():
    edges = starts("2004-12", 65)
    working = np.busday_count(edges[:-1], edges[1:])
    effect = 0.004 * (working - 2.5 * (np.diff(edges).astype(int) - working))
    values = 100 * np.exp(effect + np.random.default_rng(3).normal(0, 0.001, 64))
    write_job({"regression": {"variables": ["td1nolpyear"]}}, edges[:-1], values)
    assert "`firstmonth: dec` counts December to February" in warnings()["quarters_doubtful"]
    assert "quarters_doubtful" not in warnings("--set", "calendar.firstmonth=jan")
    assert "quarters_doubtful" not in warnings("--set", "calendar.firstmonth=dec")
    assert diagnostics("out/a")["model"]["regressors"][0]["estimate"] == pytest.approx(0.004, abs=0.0003)
    cli("verify", "out")


@pytest.mark.parametrize(
    ("dates", "variables", "doubtful"),
    [
        (starts("2005-01"), ["td"], False),
        (starts("2005-04") - 1, ["td"], False),
        (QUARTERS, ["td"], False),
        (starts("2005-02"), ["const"], False),
        (starts("2005-02"), ["td"], True),
        (starts("2005-02") - 1, ["lpyear"], True),  # a retailer's, which ends with January
    ],
)
def test_only_doubtful_dates_with_calendar_effects_are_warned_of(dates, variables, doubtful):
    write_job({"regression": {"variables": variables}}, dates)
    assert ("quarters_doubtful" in warnings()) == doubtful


@pytest.mark.parametrize(
    "blocks",
    [
        {"transform": {"function": "log", "adjust": "lpyear"}},
        {"x11regression": {"tdprior": [1] * 7}},
        {"x11regression": {"variables": ["td"], "b": ["0f"] * 6}},
    ],
)
def test_the_leap_day_is_in_the_quarter_that_has_february(blocks):
    write_job(blocks, starts("2004-12"))
    assert "quarters_doubtful" in warnings()
    warnings("--set", "calendar.firstmonth=dec")
    np.testing.assert_allclose(column("out/a", "calendar")[8:14], [90 / 90.25, 1, 1, 1, 91 / 90.25, 1])


def test_a_composite_has_the_dates_of_its_components():
    write_job({}, starts("2004-12"))
    blocks = {"composite": {"of": ["a.yaml"]}, "calendar": {"firstmonth": "dec"}, "regression": {"variables": ["loq"]}}
    write_spec("total.yaml", blocks, None)
    assert printed("total.yaml")["Length-of-Quarter"]["2004-Q4"] == 90 - 91.3125


def test_a_year_that_may_be_named_after_either_end_is_refused():
    write_job({"calendar": {"firstmonth": "oct"}, "regression": {"variables": ["td"]}}, QUARTERS)
    assert "Write oct-1 for the first, or oct+0" in cli("calendar", "a.yaml", status=1).stderr
    Path("a.yaml").write_text(Path("a.yaml").read_text().replace("oct", "13"))
    assert "is not a month" in cli("calendar", "a.yaml", status=1).stderr


def test_a_countrys_days_by_fiscal_quarter():
    counts = printed("--country", "US", "--from", "2020-Q1", "--to", "2020-Q1", "--firstmonth", "oct-1")
    assert (counts["days"], counts["tue"]) == ({"2020-Q1": 92}, {"2020-Q1": 14})


@pytest.mark.parametrize("block", ["regression", "x11regression"])
@pytest.mark.parametrize(("month", "name"), [("mar", "easter"), ("jan", "orthodoxeaster")])
def test_a_window_that_never_leaves_its_quarter_is_not_tested(block, month, name):
    write_job({"calendar": {"firstmonth": month}, block: {"aictest": ["td", name]}}, QUARTERS)
    assert "candidate_dropped" not in warnings()
