"""Each country's own holidays, weekend and Easter."""

import datetime
from pathlib import Path

import holidays
import numpy as np
import pytest
from dateutil.easter import EASTER_ORTHODOX, easter
from hypothesis import given, settings
from hypothesis import strategies as st

from calendars.calendar_jobs import months, plain_columns, printed, warnings, write_job
from production.office import cli, diagnostics
from seasadj.calendars.counts import calendar_columns, day_counts
from seasadj.calendars.days import boundaries, date_of, day_of, orthodox_easter_sundays
from seasadj.calendars.documents import decode_calendars, encode_calendars
from seasadj.calendars.moving import occasions_on, spring_festivals
from seasadj.calendars.national import Calendar, day_table
from seasadj.calendars.package import country_days, holiday_names
from seasadj.timeseries import Period, Span

DAY = datetime.timedelta(1)
COUNTRIES = list(holidays.list_supported_countries(include_aliases=False))
MOVING = ("eidalfitr", "eidaladha", "diwali", "goodfriday", "eastermonday", "chinesenewyear", "lunarnewyear")
YEARS = range(2020, 2023)


def monthly(first, last):
    return Span(Period.of(first, 1, 12), Period.of(last, 12, 12))


def ends(occasions):
    return [(str(date_of(first)), str(date_of(last))) for first, last in zip(*occasions, strict=True)]


def test_in_every_country_counts_add_up_to_the_days_and_shares_to_the_occasions():
    span, china = monthly(YEARS[0], YEARS[-1]), country_days("CN", YEARS)
    wide, swept = boundaries(span.widened(6, 6), 0), 0
    for country in COUNTRIES:
        days = country_days(country, YEARS, MOVING)
        if len(days.years) < len(YEARS):
            continue
        swept += 1
        assert decode_calendars(encode_calendars({country: days})) == {country: days}
        calendar = Calendar(days)
        table, counts = day_table(calendar, YEARS), day_counts(calendar, span, 0)
        known = holidays.country_holidays(country, years=YEARS)
        assert table.working.tolist() == [known.is_working_day(date_of(day)) for day in table.days], country
        assert table.holiday.sum() < 45 * len(YEARS), country
        rest = (table.weekend & ~table.working).sum()
        assert counts["working"].sum() + counts["holidays"].sum() + rest == counts["days"].sum() == 1096, country

        # Seven kinds of day, each less an eighth, which comes once a week unless the weekend has grown.
        columns = calendar_columns(calendar, "tdworking", span, 0, centred=False)
        base = (counts["days"] - sum(columns.values())) / 8
        assert len(columns) == 7 and (base == base.round()).all() and base.min() >= 4, country
        np.testing.assert_array_equal(columns["Weekday Holidays"] + base, counts["holidays"], country)

        found = [occasions_on(name, own, range(0)) for name in MOVING if (own := days.days_named(name))]
        found += [spring_festivals(calendar, china, YEARS)] if days.keeps_lunar_new_year else []
        for occasions in found:
            assert (np.diff(occasions.first) > 20).all() and (occasions.last - occasions.first < 16).all(), country
            for shares in occasions.shares(20, 7, wide).values():
                assert shares.sum() == pytest.approx(len(occasions.first)), country
    assert swept > 200


@pytest.mark.parametrize(
    ("country", "name", "year", "expected"),
    [
        ("EG", "eidaladha", 2021, [("2021-07-17", "2021-07-22")]),  # broken by the Day of Arafah
        ("TR", "eidalfitr", 2021, [("2021-05-13", "2021-05-15")]),  # its eve is half a day off
        ("IN", "diwali", 2020, [("2020-11-14", "2020-11-14")]),
        ("TR", "eidalfitr", 2000, [("2000-01-08", "2000-01-10"), ("2000-12-27", "2000-12-29")]),
        ("US", "goodfriday", 2021, [("2021-04-02", "2021-04-02")]),  # no public holiday there
    ],
)
def test_the_occasions_of_a_named_holiday(country, name, year, expected):
    years = range(year, year + 1)
    assert ends(occasions_on(name, country_days(country, years, (name,)).days_named(name), years)) == expected


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.sets(st.integers(0, 9), min_size=1), min_size=1, max_size=6), st.integers(1, 60))
def test_a_lunar_holiday_counts_once_whatever_breaks_its_days(patterns, window):
    days = [day_of(datetime.date(2000, 1, 3)) + 354 * k + step for k, steps in enumerate(patterns) for step in steps]
    for shares in (
        occasions_on("feast", days, range(0)).shares(window, window, boundaries(monthly(1999, 2006), 0)).values()
    ):
        assert shares.sum() == pytest.approx(len(patterns))


def test_a_gap_in_a_file_of_dates_is_refused_though_it_starts_before_the_data():
    Path("feast.csv").write_text("".join(f"{year}-04-01\n" for year in (1995, *range(2008, 2020))))
    calendar = {"moving": {"feast": {"dates": "feast.csv"}}}
    write_job({"calendar": calendar, "regression": {"variables": ["feast"]}}, months(2005, 2015))
    assert "with gaps, and 2005 is needed" in cli("calendar", "a.yaml", status=1).stderr


def test_a_misspelt_holiday_is_refused_with_the_right_name():
    write_job(
        {"calendar": {"country": "IN", "moving": {"divali": {}}}, "regression": {"variables": ["divali"]}},
        months(2005, 2015),
    )
    assert "diwali" in cli("check", "a.yaml", status=1).output
    assert "observed" not in holiday_names(country_days("EG", YEARS))


@pytest.mark.parametrize(
    ("country", "year", "expected"),
    [
        ("CN", 2020, ("2020-01-24", "2020-02-02")),
        ("KR", 2020, ("2020-01-24", "2020-01-27")),
        ("KR", 2022, ("2022-01-29", "2022-02-02")),  # with the weekend before it
        ("VN", 2020, ("2020-01-23", "2020-01-29")),
        ("MN", 2020, ("2020-02-22", "2020-02-26")),  # a month after China's
        ("ID", 2001, ("2001-01-24", "2001-01-24")),  # before it was a holiday
    ],
)
def test_the_lunar_new_year_is_the_countrys_own(country, year, expected):
    years = range(1998, 2026)
    found = spring_festivals(Calendar(country_days(country, years)), country_days("CN", years), range(year, year + 1))
    assert expected in ends(found)


def test_a_country_without_a_spring_festival_follows_china_and_egypt_has_its_own():
    def during(country):
        calendar = {"country": country, "moving": {"springfestival": {}}}
        return plain_columns(calendar, ["springfestival"], months(2010, 2021))["springfestival.during"]

    assert during("AU") == during("CN")
    assert during("EG")["2021-05"] == 1


def test_tdworking_takes_the_countrys_week_also_where_it_changed():
    columns = plain_columns({"country": "SA"}, ["tdworking"], months(2010, 2020))
    assert list(columns) == [
        *(f"Working {day}" for day in "Sun Mon Tue Wed Thu".split()),
        "Any Fri",
        "Weekday Holidays",
    ]
    # March 2012 had five Thursdays, Fridays and Saturdays, and its week ran from Saturday to Wednesday.
    assert [column["2012-03"] for column in columns.values()] == [0, -1, -1, -1, -1, 0, -5]
    # March 2019 had five Fridays, Saturdays and Sundays.
    assert [column["2019-03"] for column in columns.values()] == [0, -1, -1, -1, -1, 0, -5]


def test_one_coefficient_for_a_weekend_that_is_not_the_countrys():
    write_job({"calendar": {"country": "IL"}, "regression": {"variables": ["td1coef"]}}, months(2005, 2019))
    assert "was Fri and Sat" in warnings()["weekend_differs"]
    assert "weekend_differs" not in warnings("--set", "regression.variables=workdays")
    assert "weekend_differs" not in warnings("--set", "calendar.country=DE")


def test_orthodox_easter_has_dateutils_dates():
    years = np.arange(1776, 2400)
    assert list(map(date_of, orthodox_easter_sundays(years))) == [
        easter(year, EASTER_ORTHODOX) for year in years.tolist()
    ]


def orthodox_shares(dates, window):
    days = [easter(year, EASTER_ORTHODOX) - k * DAY for year in range(1900, 2100) for k in range(1, window + 1)]
    own, every = ([f"{day:%Y-%m}"[start:] for day in days] for start in (0, 5))
    return np.array([own.count(date) - every.count(date[5:]) / 200 for date in dates]) / window


def test_the_orthodox_regressors_are_centred_shares_and_their_sums():
    columns = plain_columns({}, ["orthodoxeaster[15]", "orthodoxeasterstock[15]"], months(2005, 2019))
    flow, stock = (list(column.values()) for column in columns.values())
    np.testing.assert_allclose(flow, orthodox_shares(months(2005, 2020), 15), atol=1e-12)
    np.testing.assert_allclose(stock, np.cumsum(flow), atol=1e-12)


@pytest.mark.parametrize("block", ["regression", "x11regression"])
def test_the_warning_of_the_western_easter_has_a_cure_that_finds_the_effect(block):
    dates = months(2000, 2019)
    noise = np.random.default_rng(2).normal(0, 0.003, len(dates))
    blocks = {"calendar": {"country": "GR"}, block: {"aictest": ["easter"]}}
    write_job(blocks, dates, 100 * np.exp(noise + 0.08 * orthodox_shares(dates, 8)))
    assert "orthodoxeaster in aictest" in warnings()["easter_western"]
    assert "easter_western" not in warnings("--set", f"{block}.aictest=easter orthodoxeaster")
    found = diagnostics("out/a")
    (regressor,) = (found["model"] if block == "regression" else found["automatic"][block])["regressors"]
    assert regressor["name"] == "OrthodoxEaster[8]"
    assert regressor["estimate"] == pytest.approx(0.08, abs=0.01)


def test_who_keeps_the_orthodox_easter():
    keeping = {country for country in COUNTRIES if country_days(country, range(0)).keeps_orthodox_easter}
    assert keeping >= {"BG", "CY", "ET", "GE", "GR", "MD", "MK", "RO", "RS", "RU", "UA"}
    assert keeping.isdisjoint({"AM", "DE", "FI", "HR", "PL", "US"})


def test_convert_says_that_census_lacks_the_orthodox_easter():
    write_job(
        {"regression": {"variables": ["td", "orthodoxeaster[8]"], "aictest": ["td", "orthodoxeaster"]}},
        months(2005, 2019),
    )
    said = cli("convert", "a.yaml", "-o", "a.spc", status=1).stderr
    assert said.count("Census lacks orthodoxeaster") == 2
    assert not [line for line in Path("a.spc").read_text().splitlines() if "orthodox" in line.partition("#")[0]]


def test_a_moving_holiday_may_be_named_orthodoxeaster():
    Path("feast.csv").write_text("".join(f"{easter(year, EASTER_ORTHODOX)}\n" for year in range(2000, 2030)))
    calendar = {"moving": {"orthodoxeaster": {"dates": "feast.csv"}}}
    assert plain_columns(calendar, ["orthodoxeaster"], months(2005, 2019))["orthodoxeaster.during"]["2016-05"] == 1


def test_years_that_are_not_yet_announced():
    last = max(one.year for one in country_days("CN", range(2020, 2100)).years if one.announced)
    assert last == max(day.year for day in holidays.country_holidays("CN", years=range(2020, 2100)).weekend_workdays)

    def said(end, *flags, country="CN"):
        write_job({"calendar": {"country": country}, "regression": {"variables": ["workdays"]}}, months(2012, end))
        return {code: text for code, text in warnings(*flags).items() if "announced" in code}

    assert said(last - 1) == said(last + 1, country="DE") == {}
    assert f"projected factors from {last + 1}-01" in said(last)["calendar_unannounced_ahead"]
    assert f"the figures from {last + 1}-01" in said(last + 1)["calendar_unannounced"]
    assert said(last + 1, "--set", f"calendar.announced={last + 2}") == {}
    Path("days.csv").write_text(f"date,off\n{last + 1}-10-06,yes\n")
    assert said(last, "--set", "calendar.file=days.csv") == {}
    assert "announced" in cli("calendar", "--country", "CN", "--from", "2020-01", "--to", f"{last + 1}-01").stderr


def test_days_off_across_the_new_year_and_the_leap_day():
    columns = plain_columns({"extra": ["12-30..02-29", "0001-01-01..2005-01-01"]}, ["allholidays"], months(2005, 2015))
    counts = columns["All Holidays"]
    assert [counts[date] for date in ("2007-12", "2008-01", "2008-02", "2008-03", "2009-02")] == [2, 31, 29, 0, 28]
    assert printed("--country", "AE", "--from", "2022-01", "--to", "2022-01")["working"] == {"2022-01": 21}


def test_a_job_has_the_new_years_from_before_they_were_holidays():
    calendar = {"country": "ID", "moving": {"springfestival": {}}}
    assert plain_columns(calendar, ["springfestival"], months(2000, 2015))["springfestival.during"]["2001-01"] == 1
