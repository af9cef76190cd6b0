"""Days, business days and weeks are read with the dates that their file gives them."""

import datetime
import json

import numpy as np
import openpyxl
import pytest

from seasadj.errors import DataError, SpecError
from seasadj.readers import load_inputs
from seasadj.spec import build_spec


def every(step, first="2015-01-05", count=120, weekdays=range(7)):
    days = (datetime.date.fromisoformat(first) + datetime.timedelta(step * k) for k in range(count))
    return [day for day in days if day.weekday() in weekdays]


def figure(day):
    return day.toordinal() % 1000 + 0.25


def text(days, pattern="%Y-%m-%d"):
    return "date,sales\n" + "".join(f'"{day.strftime(pattern)}",{figure(day)}\n' for day in days)


def by_date(series):
    return {date: value for date, value in zip(series.span.labels(), series.values, strict=True) if value == value}


def expected(days):
    return {day.isoformat(): figure(day) for day in days}


@pytest.mark.parametrize("pattern", ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%Y%m%d", "%b %d, %Y", "%YM%mD%d"])
@pytest.mark.parametrize(
    ("days", "unit"),
    [
        (every(1), "daily"),
        (every(1, weekdays=range(5)), "business-daily"),
        (every(7, "2015-01-03"), "weekly (Saturdays)"),
    ],
    ids=["days", "business days", "weeks"],
)
def test_each_spelling_gives_the_dates(load, pattern, days, unit):
    inputs = load(text(days, pattern))
    assert (str(inputs.series.unit), inputs.notices) == (unit, ())
    assert by_date(inputs.series) == expected(days)


@pytest.mark.parametrize("pattern", ["%G-W%V", "%GW%V", "%GV%V", "%GU%V", "Week %V %G", "KW %V/%G"])
def test_an_iso_week_is_dated_by_its_sunday(load, pattern):
    sundays = every(7, "2014-12-28")  # through the 53 weeks of 2015
    assert by_date(load(text(sundays, pattern)).series) == expected(sundays)


@pytest.mark.parametrize("week", ["W%V", "%V"])
def test_years_and_weeks_in_two_columns(load, week):
    sundays = every(7, "2014-12-28")
    rows = "".join(f"{day:%G},{day.strftime(week)},{figure(day)}\n" for day in sundays)
    assert by_date(load(f"year,week,sales\n{rows}").series) == expected(sundays)


@pytest.mark.parametrize("seed", range(24))
def test_any_working_week_in_any_order_with_gaps(load, seed):
    rng = np.random.default_rng(seed)
    first = datetime.date(1900, 1, 1) + datetime.timedelta(int(rng.integers(70_000)))
    weekdays = sorted((rng.integers(7) + np.arange(1 + seed % 7)) % 7)
    kept = rng.permutation(every(1, first.isoformat(), 280, weekdays))[2:]
    series = load(text(kept)).series
    assert series.unit.weekdays == tuple(weekdays)
    assert by_date(series) == expected(kept)


def test_monthly_data_dated_by_a_day_stay_monthly(load):
    ends = [datetime.date(2016 + k // 12, k % 12 + 1, 1) - datetime.timedelta(1 + k % 3) for k in range(40)]
    assert str(load(text(ends)).series.span) == "2015-12 to 2019-03"
    firsts = [datetime.date(2016 + k // 12, k % 12 + 1, 1) for k in range(40)]
    for pattern in ("%d/%m/%Y", "%m/%d/%Y", "%d/%m/%y"):
        assert str(load(text(firsts, pattern)).series.span) == "2016-01 to 2019-04"


def test_each_column_of_a_daily_table_has_its_own_unit(load):
    def row(day):
        shown = (True, day.weekday() < 5, day.weekday() == 2, day.day == 1)
        parts = [day, day.year, day.month, day.isoweekday(), *(figure(day) if has else "" for has in shown)]
        return ",".join(map(str, parts)) + "\n"

    content = "date,year,month,weekday,a,b,c,d\n" + "".join(map(row, every(1, count=400)))
    units = {name: str(load(content, column=name).series.unit) for name in "abcd"}
    assert units == {"a": "daily", "b": "business-daily", "c": "weekly (Wednesdays)", "d": "monthly"}
    assert load(content, column="b", period=365).series.has_gaps
    with pytest.raises(DataError, match="no series 'weekday'"):
        load(content, column="weekday")


def test_a_long_table_of_days(load):
    days = every(1)
    rows = "".join(f"{day},{shop},{figure(day) * size}\n" for day in days for shop, size in (("east", 2), ("west", 1)))
    assert by_date(load(f"date,shop,value\n{rows}", column="west").series) == expected(days)


def test_other_formats(load, tmp_path):
    days, sundays = every(1), every(7, "2015-01-04")
    book = openpyxl.Workbook()
    for row in (["date", "sales"], *([day, figure(day)] for day in days)):
        book.active.append(row)
    book.save(tmp_path / "book.xlsx")
    assert by_date(load((tmp_path / "book.xlsx").read_bytes(), "data.xlsx").series) == expected(days)
    for dates, pattern in ((days, "%Y-%m-%d"), (sundays, "%G-W%V")):
        lines = "".join(f'<Obs TIME_PERIOD="{day:{pattern}}" OBS_VALUE="{figure(day)}"/>' for day in dates)
        message = f'<StructureSpecificData><DataSet><Series ITEM="a">{lines}</Series></DataSet></StructureSpecificData>'
        assert by_date(load(message, "data.xml").series) == expected(dates)
        time = {"time": {"category": {"index": [day.strftime(pattern) for day in dates]}}}
        cube = {"version": "2.0", "class": "dataset", "id": ["time"], "size": [len(dates)], "dimension": time}
        assert by_date(load(json.dumps(cube | {"value": list(map(figure, dates))}), "a.json").series) == expected(dates)


def test_values_without_dates(load):
    assert str(load("1\n2\n3\n", period=52, start="2020-01-04").series.span) == "2020-01-04 to 2020-01-18"
    assert str(load("1\n2\n3\n", period=261, start="2020-01-03").series.span) == "2020-01-03 to 2020-01-07"
    with pytest.raises(SpecError, match="may be days or weeks"):
        load("1\n2\n3\n", start="2020-01-04")
    with pytest.raises(SpecError, match="Write 2020-01-03 or 2020-01-06"):
        load("1\n2\n3\n", period=261, start="2020-01-04")


def test_a_week_that_a_holiday_moved_is_read_with_a_warning(load):
    fridays = every(7, "2015-01-02")
    inputs = load(text(fridays).replace("2015-04-03", "2015-04-02"))
    assert by_date(inputs.series) == expected(fridays)
    assert [(notice.code, "2015-04-02" in notice.message) for notice in inputs.notices] == [("moved_weeks", True)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (text(every(1)).replace("2015-02-28", "2015-02-30"), r"csv:56: '2015-02-30' is not a date"),
        (text(every(1)).replace("2015-02-28", "2015-02-27"), r"csv:56: 2015-02-27 is repeated: it is also at .*:55"),
        (text(every(7)).replace("2015-01-12", "2015-01-06"), r"csv:3: 2015-01-05 is repeated"),
        (text(every(7), "%G-W%V").replace("2016-W52", "2016-W53"), "'2016-W53' is not a date"),
        (text(every(14)), "seasadj adjusts days, weeks"),
        (text(every(3)), "seasadj adjusts days, weeks"),
        (text([datetime.date(1915, 1, 5), *every(1)]), "more than the limit of 36,525"),
        (text(np.repeat(every(1), 2), "%Y-%m-%d 06:00"), "is repeated"),
        (text(every(1), "%Y-%m-%dT23:00:00Z"), "may mean the next day"),
    ],
    ids=range(9),
)
def test_refusals(load, content, message):
    with pytest.raises(DataError, match=message):
        load(content)


def test_a_daily_file_of_regressors_serves_business_days(tmp_path):
    (tmp_path / "y.csv").write_text(text(every(1, weekdays=range(5))))
    (tmp_path / "x.csv").write_text(text(every(1, "2015-01-03", 200)))
    spec = build_spec({"series": {"file": "y.csv"}, "regression": {"user": "sales", "file": "x.csv"}}, tmp_path)
    (regressor,) = load_inputs(spec).user_regressors
    assert by_date(regressor) == expected(every(1, "2015-01-03", 200, range(5)))


@pytest.mark.parametrize("pattern", ["%Y,%m,%d", "%Y,%b,%d"])
@pytest.mark.parametrize("days", [every(1), every(1, weekdays=range(5)), every(7)], ids=["days", "business", "weeks"])
def test_years_months_and_days_in_three_columns(load, pattern, days):
    content = "year,month,day,sales\n" + "".join(f"{day:{pattern}},{figure(day)}\n" for day in days)
    assert by_date(load(content).series) == expected(days)
    with pytest.raises(DataError, match=r"csv:9: '2015 .* 32' is not a date"):
        load(content.replace(f"{days[7]:{pattern}}", f"{days[7]:{pattern}}"[:-2] + "32"))


@pytest.mark.parametrize("pattern", ["%A, %B %d, %Y", "%a %d/%m/%Y", "%a, %d %b %Y"])
def test_a_weekday_before_the_date(load, pattern):
    assert by_date(load(text(every(1), pattern)).series) == expected(every(1))


@pytest.mark.parametrize(
    ("pattern", "days"),
    [*((pattern, every(7, "2014-12-28")) for pattern in ("%G%V", "%V/%G", "%G-S%V")), ("%Y-%j", every(1, count=800))],
)
def test_a_stated_pattern_of_weeks_or_of_days_of_the_year(load, pattern, days):
    assert by_date(load(text(days, pattern), dateformat=pattern).series) == expected(days)


def test_one_saturday_among_business_days(load):
    days, saturday = every(1, weekdays=range(5)), datetime.date(2015, 3, 7)
    content = text([*days, saturday])
    assert by_date(load(content).series) == expected([*days, saturday])
    assert "set series.period to 261" in load(content).notices[0].message
    cured = load(content, period=261)
    assert (str(cured.series.unit), by_date(cured.series)) == ("business-daily", expected(days))
    assert [(notice.code, "2015-03-07" in notice.message) for notice in cured.notices] == [("rare_weekdays", True)]
    assert "rare_weekdays" not in [notice.code for notice in load(content, period=313).notices]
