"""The calendar variables, against days counted one by one."""

import csv
import datetime
import io
import re
from functools import cache

import holidays
import numpy as np
import pytest
from click.testing import CliRunner

from samples import SHARED, needs_shared, run
from seasadj.cli import group
from seasadj.errors import SpecError
from simulated import airline_series

JAPAN = holidays.country_holidays("JP", years=range(1997, 2027))
DAY = datetime.timedelta(1)


def printed(*arguments):
    done = CliRunner().invoke(group, ["calendar", *map(str, arguments)])
    assert done.exit_code == 0, done.output
    return list(csv.DictReader(io.StringIO(done.stdout)))


def regressors(tmp_path, calendar, variables, *flags, start="2001.1", period=12):
    spec = tmp_path / "spec.yaml"
    spec.write_text(
        f"series: {{data: {[100 + k % 7 for k in range(10 * period)]}, start: {start}, period: {period}}}\n"
        f"calendar: {calendar}\nregression: {{variables: {variables}}}\narima: {{model: (0 1 1)(0 1 1)}}\nx11:\n"
    )
    rows = printed(spec, *flags)
    return [row["date"] for row in rows], np.array([list(row.values())[1:] for row in rows], dtype=float)


def days_of(label):
    year, part = label.split("-")
    months = range(3 * int(part[1]) - 2, 3 * int(part[1]) + 1) if part[0] == "Q" else [int(part)]
    first = datetime.date(int(year), months[0], 1)
    return [day for day in (first + k * DAY for k in range(92)) if day.month in months]


def is_holiday(day):
    return day in JAPAN or not (1, 3) < (day.month, day.day) < (12, 29)


def is_working(day):
    return day.weekday() < 5 and not is_holiday(day)


@cache
def working_share():
    return np.mean([is_working(datetime.date(1998, 1, 1) + k * DAY) for k in range(28 * 365 + 7)])


def counted(variable, days):
    every = [sum(day.weekday() == k for day in days) for k in range(7)]
    ordinary = [sum(day.weekday() == k and not is_holiday(day) for day in days) for k in range(7)]
    on_weekdays = sum(is_holiday(day) and day.weekday() < 5 for day in days)
    if variable == "workdays":
        share, working = working_share(), sum(map(is_working, days))
        return [working - share / (1 - share) * (len(days) - working)]
    return {
        "holidays": [on_weekdays],
        "allholidays": [sum(map(is_holiday, days))],
        "tdholiday": [count - ordinary[6] for count in ordinary[:6]],
        "tdworking": [count - every[6] for count in (*ordinary[:5], every[5], on_weekdays)],
        "monthend": [is_working(days[-1]) - is_working(days[0] - DAY)],
    }[variable]


@pytest.mark.parametrize("period", [12, 4])
@pytest.mark.parametrize("variable", ["holidays", "allholidays", "tdholiday", "tdworking", "workdays", "monthend"])
def test_variables_equal_days_counted_one_by_one(tmp_path, variable, period):
    calendar = "{country: JP, extra: [12-29..01-03]}"
    dates, values = regressors(tmp_path, calendar, variable, "--uncentred", period=period)
    assert len(dates) == 11 * period  # through the forecasts
    np.testing.assert_allclose(values, [counted(variable, days_of(date)) for date in dates], atol=1e-9)


def test_centring_does_not_move_with_the_data(tmp_path):
    early, late = (regressors(tmp_path, "{country: JP}", "tdworking", start=start)[1] for start in ("2001.1", "2003.1"))
    np.testing.assert_array_equal(early[24:], late[:-24])
    assert np.abs(early.mean(axis=0)).max() < 0.1


def test_a_file_overrules_the_country(tmp_path):
    (tmp_path / "closures.csv").write_text("date,off\n2002-01-01,no\n2002-06-05,yes\n")
    plain = regressors(tmp_path, "{country: DE-BY}", "holidays", "--uncentred")[1]
    dates, changed = regressors(tmp_path, "{country: DE-BY, file: closures.csv}", "holidays", "--uncentred")
    moved = {date: step for date, step in zip(dates, (changed - plain)[:, 0], strict=True) if step}
    assert moved == {"2002-01": -1, "2002-06": 1}


@needs_shared
def test_chinese_working_days_are_those_of_the_paper_but_for_ten_months():
    paper = (SHARED / "papers/kunitomo-2025-moving-holidays.txt").read_text()
    rows = re.findall(r"^(\d{4})/(\d+)/1\t\S+\t\d+\t\d+\t\d+\t(\d+)\t", paper, re.MULTILINE)
    table = {f"{year}-{int(month):02}": int(working) for year, month, working in rows}
    ours = {
        row["date"]: float(row["working"]) for row in printed("--country", "CN", "--from", "2002-01", "--to", "2024-12")
    }
    assert len(ours) == 276
    differing = "2004-05 2004-10 2007-10 2008-09 2015-09 2018-12 2019-04 2019-05 2020-01 2020-02"
    assert [date for date in ours if ours[date] != table[date]] == differing.split()


def test_spring_festival_windows_are_shares_of_their_days(tmp_path):
    calendar = "{country: CN, moving: {springfestival: {before: 7, after: 7}}}"
    dates, values = regressors(tmp_path, calendar, "springfestival", "--uncentred", start="2002.1")
    np.testing.assert_allclose(values[dates.index("2004-01")], [1, 1, 3 / 7])
    np.testing.assert_allclose(values.reshape(-1, 12, 3).sum(axis=1), 1)


def test_a_holiday_from_a_file_may_come_twice_in_a_year(tmp_path):
    days = [datetime.date(2000, 1, 8) + round(354.37 * k) * DAY for k in range(-1, 14)]
    (tmp_path / "feast.csv").write_text("date\n" + "".join(f"{day}\n" for day in days))
    calendar = "{moving: {feast: {dates: feast.csv, before: 10}}}"
    dates, values = regressors(tmp_path, calendar, "feast", "--uncentred", start="2000.1")
    before = [sum(day - k * DAY in days_of(date) for day in days for k in range(1, 11)) / 10 for date in dates]
    np.testing.assert_allclose(values[:, 0], before)
    assert values[:12, 1].sum() == 2


def test_a_holiday_is_found_by_its_name_in_the_package(tmp_path):
    dates, values = regressors(tmp_path, "{country: IN, moving: {diwali: {}}}", "diwali", "--uncentred", start="2010.1")
    assert [date for date, (share,) in zip(dates, values, strict=True) if share][:3] == [
        "2010-11",
        "2011-10",
        "2012-11",
    ]


def test_years_that_the_calendar_does_not_reach_are_refused():
    blocks = {"calendar": {"country": "JP"}, "regression": {"variables": "holidays"}, "arima": {"model": "(0 1 1)"}}
    with pytest.raises(SpecError, match=r"1949.*20\d\d"):
        run(airline_series(0, start=1930), blocks)


def test_holidays_are_calendar_effects():
    blocks = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}, "x11": {}}
    result = run(airline_series(0), blocks | {"calendar": {"country": "JP"}, "regression": {"variables": "holidays"}})
    effect = np.exp(result.prepared.regressors[0].values * result.diagnostics["model"]["regressors"][0]["estimate"])
    np.testing.assert_allclose([*result.primary.calendar, *result.primary.projected_calendar], effect)
