"""Weeks and days through specs, the library and the tests for seasonality."""

import io

import numpy as np
import pandas as pd
import pytest

import seasadj
from daily.truth import CLAIMS, DAILY, LOGS, PAYMENTS, WEEKLY, error
from production.office import cli, run, summary, write_spec
from samples import ROOT, SAMPLE_DATA
from seasadj.errors import SeasadjError

STL = {**LOGS, "stl": {}}


def codes(result):
    return [warning.code for warning in result.warnings]


def test_the_sample_specs_run_without_warnings_and_find_the_truth():
    run(ROOT / "specs" / "daily.yaml", ROOT / "specs" / "weekly.yaml")
    assert [row["status"] for row in summary().values()] == ["ok", "ok"]
    daily = pd.read_csv("out/daily/components.csv", index_col=0, parse_dates=True)
    assert daily.index.equals(DAILY.index)
    assert error(daily["seasonal_7"], PAYMENTS.week) < 0.2
    assert error(daily["adjusted"], PAYMENTS.adjusted) < 0.8


def test_adjust_needs_no_spec():
    output = cli("adjust", SAMPLE_DATA / "simulated_weekly_claims.csv", "--set", "calendar.country=US").stdout
    table = pd.read_csv(io.StringIO(output), index_col=0, parse_dates=True)
    assert table.index.equals(WEEKLY.index)
    assert error(table["adjusted"], CLAIMS.adjusted) < 1.2
    assert table["calendar"].min() == pytest.approx(0.92, abs=0.03)


def test_the_transform_follows_the_data():
    assert seasadj.adjust(DAILY**3, transform={"function": "auto"}, stl={}).multiplicative
    assert not seasadj.adjust(np.log(DAILY) - 9.5, transform={"function": "auto"}, stl={}).multiplicative


@pytest.mark.parametrize(
    "index",
    [WEEKLY.index.to_period("W-SAT"), WEEKLY.index.tz_localize("Asia/Tokyo"), pd.Index(WEEKLY.index.date)],
    ids=["periods", "zoned", "dates"],
)
def test_results_are_on_the_callers_index(index):
    result, plain = seasadj.adjust(WEEKLY.set_axis(index)[::-1], **STL), seasadj.adjust(WEEKLY, **STL)
    assert result.adjusted.index.equals(index[::-1])
    np.testing.assert_array_equal(result.adjusted[::-1], plain.adjusted)
    assert result.components.index.equals(WEEKLY.index)


def test_business_days_closed_on_holidays():
    y = DAILY[(DAILY.index.day_of_week < 5) & (PAYMENTS.calendar == 0)]
    result = seasadj.adjust(y, **STL, calendar={"country": "DE"})
    assert {"seasonal_5", "seasonal_261"} < set(result.components)
    assert result.adjusted.index.equals(y.index)
    assert codes(result) == []
    (warning,) = seasadj.adjust(y.drop("2016-03-09"), **STL, calendar={"country": "DE"}).warnings
    assert "no value for 2016-03-09, which" in warning.message


@pytest.mark.parametrize(
    ("span", "ends"),
    [
        (["2010-01-02", "2015-W01"], ("2010-01-02", "2015-01-03")),
        (["2010-01-03", "2015-06"], ("2010-01-09", "2015-06-27")),
        ([pd.Timestamp("2010-01-01"), pd.Period("2015Q1")], ("2010-01-02", "2015-03-28")),
    ],
)
def test_any_day_month_or_quarter_bounds_a_span(span, ends):
    series = seasadj.adjust(WEEKLY, series={"span": span}, **STL).diagnostics["series"]
    assert (series["start"], series["end"]) == ends


def test_a_ramp_between_two_days_and_an_index():
    ramp = np.clip((WEEKLY.index - pd.Timestamp("2016-01-02")).days / 70, 0, 1)
    variables = ["rp2016-01-02-2016-03-12", "ls2013-03-02"]
    result = seasadj.adjust(WEEKLY * np.exp(ramp), series={"rebase": 2015}, regression={"variables": variables}, **STL)
    assert result.coefficients.loc["Rp2016-01-02-2016-03-12", "estimate"] == pytest.approx(0.1, abs=0.01)
    assert result.components.loc["2015", "index"].mean() == pytest.approx(100)


@pytest.mark.parametrize("engine", ["x11", "seats", "decomp", "siml"])
def test_the_other_engines_name_those_that_take_such_data(engine):
    WEEKLY.to_csv("data.csv")
    write_spec("job.yaml", {engine: {}})
    for command in (("run", "job.yaml", "-o", "out", "-j", 1), ("check", "job.yaml")):
        assert "can't adjust weekly data. Use one of airline, stl." in " ".join(cli(*command, status=1).output.split())


@pytest.mark.parametrize(
    ("blocks", "message"),
    [
        ({"automdl": {}}, "automdl: This is not for weekly data"),
        ({"force": {"type": "denton"}}, "force: This is not for weekly data"),
        ({"regression": {"aictest": "td"}}, "regression.aictest: This is not"),
        ({"regression": {"variables": "td"}}, "td is not for weekly data"),
        ({"regression": {"variables": "ao2010.jan"}}, "Write it like 2020-01-04"),
        ({"regression": {"variables": "ao2010-01-05"}}, "Write 2010-01-02 or 2010-01-09"),
        ({"spectrum": {"maxar": 10}}, "spectrum.maxar"),
        ({"history": {"estimates": "aic"}}, "history.estimates"),
        ({"preset": "robust"}, "or the preset"),
        ({"missing": {}}, "missing.method"),
        ({"series": {"save": "a1"}}, "series.save"),
    ],
)
def test_what_is_for_months_is_refused_by_name(blocks, message):
    with pytest.raises(SeasadjError, match=message):
        seasadj.adjust(WEEKLY, **STL, **blocks)


@pytest.mark.parametrize(("periods", "left"), [([7], "year"), ([30, 365], "week")])
def test_the_pattern_that_is_left_is_named(periods, left):
    y = DAILY / np.exp(PAYMENTS.calendar)
    result = seasadj.adjust(y, **LOGS, stl={"periods": periods, "seasonal": 51})
    tests = result.diagnostics["cycles"]["adjusted"]
    assert [cycle for cycle, test in tests.items() if test["p_value"] < 0.01] == [left]
    assert any(f"A pattern of the {left}" in warning.message for warning in result.warnings)


def test_noise_is_seldom_taken_for_a_pattern():
    rng, p_values = np.random.default_rng(0), []
    for _ in range(60):
        y = pd.Series(rng.normal(size=1100).cumsum() / 3 + rng.normal(size=1100), DAILY.index[:1100])
        tests = seasadj.adjust(y, stl={"periods": 2, "inner": 1}).diagnostics["cycles"]["original"]
        p_values += [tests["week"]["p_value"], tests["year"]["p_value"]]
    assert np.mean(np.array(p_values) < 0.05) < 0.1
    assert 0.4 < np.mean(p_values) < 0.65


def test_a_slipped_decimal_point_is_suspect():
    y = DAILY.copy()
    y["2019-11-05"] *= 10
    (warning,) = (w for w in seasadj.adjust(y, **LOGS, stl={"robust": True}).warnings if w.code == "suspect_value")
    assert warning.message.startswith("The value for 2019-11-05")


def test_a_written_spec_gives_the_same_figures(tmp_path):
    result = seasadj.adjust(WEEKLY, **LOGS, outlier={}, airline={})
    (tmp_path / "job.yaml").write_text(result.to_yaml("coefficients"))
    run("job.yaml")
    np.testing.assert_allclose(pd.read_csv("out/job/components.csv")["adjusted"], result.adjusted, rtol=1e-9)


def test_plots_show_the_week_and_the_year():
    pytest.importorskip("matplotlib").use("agg")
    result = seasadj.adjust(DAILY, **STL)
    week, _ = result.plot("seasonal").axes
    assert [label.get_text() for label in week.get_xticklabels()][::6] == ["Mon", "Sun"]
    np.testing.assert_allclose(week.lines[-1].get_ydata(), np.exp(np.roll(PAYMENTS.week[:7], 2)), atol=0.03)
    assert "Pattern of the week left" in result.summary()


@pytest.mark.parametrize("weekdays", [5, 7])
def test_holidays_do_not_sway_the_transform(weekdays):
    days = pd.date_range("2016-01-01", "2021-12-31")
    days, rng = days[days.day_of_week < weekdays], np.random.default_rng(0)
    week = np.array([0.1, 0.05, 0.03, 0.04, 0.12, -0.1, -0.24])[days.day_of_week]
    holidays = np.convolve(rng.random(len(days)) < 0.015, np.ones(3), "same") > 0
    logs = 0.2 * np.sin(days.day_of_year / 58.1) + week - 0.3 * holidays + rng.normal(0, 0.02, len(days))
    for values, multiplicative in ((np.exp(logs), True), (1.2 + logs, False)):
        result = seasadj.adjust(pd.Series(values, days), transform={"function": "auto"}, stl={})
        assert result.multiplicative == multiplicative


def test_zeros_on_closed_days_have_a_cure():
    y, blocks = DAILY.where(DAILY.index.day_of_week < 6, 0), {"transform": {"function": "auto"}, "stl": {}}
    assert "series.missingcode" in seasadj.adjust(y, **blocks).warnings[0].message
    y.to_csv("data.csv")
    write_spec("job.yaml", {**blocks, "series": {"file": "data.csv", "missingcode": 0}, "stl": {"periods": 365}})
    cured = seasadj.run("job.yaml")
    assert cured.adjusted.isna().equals(y == 0)
    assert "no_logs" not in codes(cured)


def test_a_calendar_is_never_ignored():
    assert "Labor Day" in seasadj.adjust(WEEKLY, calendar={"country": "US"}).coefficients.index
    assert codes(seasadj.adjust(WEEKLY, calendar={"country": "US"}, **STL)) == ["option_unused"]


@pytest.mark.parametrize("zone", ["Europe/Berlin", "Europe/London", "Asia/Kolkata"])
@pytest.mark.parametrize("y", [DAILY, WEEKLY, DAILY.resample("MS").sum()], ids=["days", "weeks", "months"])
def test_local_midnights_in_utc_are_not_read_a_day_early(y, zone):
    in_utc = y.tz_localize(zone).tz_convert("UTC")
    with pytest.raises(SeasadjError, match="may mean the next day"):
        seasadj.adjust(in_utc, **STL)
    with pytest.raises(SeasadjError, match="may mean the next day"):
        seasadj.adjust(y, exog=in_utc, **STL)
    assert seasadj.adjust(in_utc.tz_convert(zone), **STL).components.equals(seasadj.adjust(y, **STL).components)


def test_gaps_on_weekends_do_not_pass_for_a_pattern():
    days = pd.date_range("2012-01-01", "2019-12-31")
    level = np.random.default_rng(0).normal(size=len(days)).cumsum()
    # The weekend undoes the changes of the week, whose sum alone would follow the year.
    within = np.sin(days.day_of_year / 58.1) * np.array([-2, -1, 0, 1, 2, 0, 0])[days.day_of_week] / 2
    y = pd.Series(level + within, days).where((days.day_of_week < 5) | (days.year == 2012) & (days.month == 1))
    result = seasadj.adjust(y, stl={"periods": 2, "inner": 1})
    assert result.diagnostics["cycles"]["original"]["year"]["p_value"] > 0.01


@pytest.mark.parametrize("y", [DAILY[:730], DAILY[:731], WEEKLY[:104], WEEKLY[:105]], ids=len)
def test_two_years_are_enough(y):
    truth = (PAYMENTS if len(y) > 200 else CLAIMS).adjusted[: len(y)]
    assert error(seasadj.adjust(y, **LOGS, airline={}).adjusted, truth) < 5


@pytest.mark.parametrize(("shift", "right", "wrong"), [(0, "ending", "starting"), (-6, "starting", "ending")])
def test_weeks_whose_holidays_fit_the_other_way_are_doubted(shift, right, wrong):
    y = DAILY.resample("W-SAT").sum()[1:-1].shift(shift, "D")
    assert codes(seasadj.adjust(y, calendar={"country": "DE", "week": right})) == []
    (warning,) = seasadj.adjust(y, calendar={"country": "DE", "week": wrong}).warnings
    assert f"set calendar.week to {right}" in warning.message
