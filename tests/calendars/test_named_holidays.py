"""The holiday regressors of weeks and days, against the calendar on the wall and against simulated effects."""

import datetime
from pathlib import Path

import holidays
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calendars.calendar_jobs import months, printed, warnings, write_job
from production.office import cli, diagnostics, run
from seasadj.calendars.documents import decode_calendars, encode_calendars
from seasadj.calendars.named import Periods, holiday_columns
from seasadj.calendars.national import Calendar
from seasadj.calendars.package import country_days
from seasadj.spec.grammar import DAY_VARIABLES
from seasadj.timeseries import Period, Span
from seasadj.timeseries.units import DAYS


def days(first="2018-01-01", count=1461, step=1):
    return [datetime.date.fromisoformat(first) + datetime.timedelta(step * k) for k in range(count)]


def job(calendar, variables, dates, values=None):
    blocks = {"calendar": calendar, "regression": {"variables": variables}, "arima": "no", "x11": "no", "airline": {}}
    write_job(blocks, dates, values)


def marked(calendar, variables, dates=None, year="2019"):
    """The dates of one year at which each column is not zero, with the value if it is not 1."""
    job(calendar, variables, dates or days())
    return {
        name: " ".join(d[5:] + ("" if x == 1 else f"={x:g}") for d, x in column.items() if x and d.startswith(year))
        for name, column in printed("a.yaml").items()
    }


def test_each_holiday_has_its_days_outside_the_weekend_and_its_days_in_lieu():
    found = marked({"country": "US"}, "namedholidays weekendholidays", year="2021")
    assert found["Thanksgiving Day"] == "11-25"
    assert (found["Independence Day"], found["Christmas Day"]) == ("07-05", "12-24")
    assert found["New Year's Day"] == "01-01 12-31"
    assert found["Weekend Holidays"] == "06-19 07-04 12-25"


def test_a_holiday_that_is_always_on_a_sunday_counts_and_two_on_one_day_share_it():
    found = marked({"country": "DE-BB"}, "namedholidays weekendholidays", days("2006-01-01"), "2008")
    assert (found["Easter Sunday"], found["Weekend Holidays"]) == ("03-23", "")
    assert found["Ascension Day"] == found["Labor Day"] == "05-01=0.5"


def test_the_days_before_after_and_between_days_off():
    found = marked({"country": "DE"}, "beforeholidays afterholidays bridgedays")
    assert found["Bridge Days"] == "05-31 10-04 12-27"
    assert found["Before Holidays"] == "04-18 04-30 05-29 06-07 10-02 12-24 12-31"
    assert found["After Holidays"] == "01-02 04-23 05-02 06-11"


def test_the_specs_own_days_and_windows_have_columns():
    Path("off.csv").write_text("date,off\n2019-03-08,1\n2019-10-03,0\n2019-10-05,0\n")
    moving = {"goodfriday": {"before": 2, "after": 1}}
    found = marked({"country": "DE", "extra": "12-24..12-27", "file": "off.csv", "moving": moving}, "namedholidays")
    assert (found["Days Off 12-24..12-27"], found["Other Days Off"]) == ("12-24 12-27", "03-08")
    assert (found["German Unity Day"], found["Make-up Days"]) == ("", "10-05")
    assert (found["goodfriday.before"], found["goodfriday.after"]) == ("04-17 04-18", "04-20")
    alone = marked({"country": "DE", "moving": moving}, "goodfriday.during easter[0] orthodoxeaster[2]")
    assert alone == {"goodfriday.during": "04-19", "Easter[0]": "04-21", "OrthodoxEaster[2]": "04-26 04-27"}


@pytest.mark.parametrize("week", ["ending", "starting"])
def test_a_week_counts_the_days_that_it_holds(week):
    calendar = {"country": "DE", "week": week, "moving": {"eastermonday": {"before": 4}}}
    found = marked(calendar, "eastermonday", days("2018-01-06", 200, 7))
    totals = {"ending": ("04-20=3 04-27", "04-27"), "starting": ("04-13=2 04-20=2", "04-20")}[week]
    assert (found["eastermonday.before"], found["eastermonday.during"]) == totals


def test_business_days_have_no_weekend_to_count():
    dates = [day for day in days() if day.weekday() < 5]
    assert marked({"country": "DE"}, "easter[3]", dates) == {"Easter[3]": "04-18 04-19"}


@settings(max_examples=8)
@given(country=st.sampled_from(sorted(holidays.list_supported_countries(include_aliases=False))))
def test_any_countrys_columns_add_up_to_its_holidays_and_survive_the_record(country):
    known = country_days(country, range(2021, 2026), titled=True)
    assert decode_calendars(encode_calendars({country: known})) == {country: known}
    dates = days("2022-01-01", 1096)
    span = Span(*(Period(DAYS.ordinal_of(day), DAYS) for day in (dates[0], dates[-1])))
    columns = holiday_columns(Calendar(known), Periods.of(span), range(2022, 2025))
    total = sum((column for name, column in columns.items() if name != "Make-up Days"), np.zeros(len(dates)))
    theirs = holidays.country_holidays(country, years=range(2022, 2025))
    weekdays = [not theirs.is_weekend(day) for day in dates]
    assert total[weekdays] == pytest.approx(np.array([day in theirs for day in dates], dtype=float)[weekdays])


def test_each_holidays_effect_is_estimated_and_one_that_lies_in_gaps_is_dropped():
    dates, known = days(), holidays.country_holidays("US", years=range(2018, 2022))
    effects = {"Thanksgiving Day": -0.4, "Labor Day": -0.2, "Columbus Day": 0.05}
    noise = 0.01 * np.random.default_rng(1).standard_normal(len(dates))
    values = [100 * np.exp(effects.get(known.get(day), 0) + e) for day, e in zip(dates, noise, strict=True)]
    job(
        {"country": "US"},
        "namedholidays",
        dates,
        ["" if known.get(d) == "Memorial Day" else x for d, x in zip(dates, values, strict=True)],
    )
    run("a.yaml")
    found = diagnostics("out/a")["airline"]
    estimates = {row["name"]: row["estimate"] for row in found["regressors"]}
    assert estimates == pytest.approx(dict.fromkeys(estimates, 0) | effects, abs=0.03)
    assert found["dropped"] == ["Memorial Day"]


def test_a_new_holiday_is_named_and_a_frozen_spec_estimates_it_when_it_comes():
    dates = days("2017-01-07", 240, 7)
    values = 100 + np.random.default_rng(1).standard_normal(240) - 20 * (np.array(dates) == datetime.date(2021, 6, 19))
    job({"country": "US"}, "namedholidays", dates[:220], values[:220])
    assert "Juneteenth" in warnings()["holiday_unseen"]
    cli("freeze", "out", "-o", "frozen", "--policy", "fixed")
    job({"country": "US"}, "namedholidays", dates, values)
    run("frozen/a.yaml", out="later")
    first = diagnostics("later/a")["airline"]["regressors"][0]
    assert first["name"].startswith("Juneteenth") and first["estimate"] == pytest.approx(-0.22, abs=0.04)


def test_weeks_that_are_dated_by_mondays_get_a_warning_until_the_spec_says_which_they_are():
    job({"country": "DE"}, "namedholidays", days("2018-01-01", 200, 7))
    assert "weeks_doubtful" in warnings()
    assert "weeks_doubtful" not in warnings("--set", "calendar.week=ending")


@pytest.mark.parametrize("dates", [months(2010, 2019), days()], ids=["months", "days"])
def test_a_moving_holiday_takes_the_name_of_a_variable_of_days(dates):
    Path("d.csv").write_text("date\n" + "".join(f"{year}-0{3 + year % 2}-15\n" for year in range(2008, 2025)))
    columns = []
    for name in ("fair", *DAY_VARIABLES):
        job({"moving": {name: {"dates": "d.csv", "before": 2}}}, name, dates)
        columns.append({column.removeprefix(name): values for column, values in printed("a.yaml").items()})
    assert list(columns[0]) == [".before", ".during"] and all(other == columns[0] for other in columns)


def test_variables_are_refused_where_they_mean_nothing():
    for calendar, variable, dates, words in (
        ({"country": "US"}, "namedholidays", months(2010, 2019), "for weekly and daily data"),
        ({"country": "US"}, "workdays", days(), "not for daily data"),
        ({}, "namedholidays", days(), "Set calendar.country"),
        ({}, "bridgedays", days(), "Set calendar.country"),
    ):
        job(calendar, variable, dates)
        assert words in cli("calendar", "a.yaml", status=1).stderr


def test_a_user_regressor_may_have_a_name_that_reads_as_a_date():
    rows = (f"{day},{int(day.day == 14)},{int(day.day == 25)}\n" for day in days(count=2000))
    Path("x.csv").write_text("date,july14,noel\n" + "".join(rows))
    write_job(
        {"regression": {"user": "july14 noel", "file": "x.csv"}, "arima": "no", "x11": "no", "airline": {}}, days()
    )
    assert printed("a.yaml")["july14"]["2019-07-14"] == 1
