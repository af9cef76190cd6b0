"""Calendars, languages and keys that offices use, and slips that must not pass unsaid."""

import calendar
import datetime
import subprocess
import sys

import numpy as np
import pytest
from babel.dates import get_month_names
from hypothesis import given
from hypothesis import strategies as st

from seasadj.errors import DataError
from seasadj.readers import load_inputs
from seasadj.readers.cells import months
from seasadj.readers.files import Source
from seasadj.readers.formats import read_table
from seasadj.readers.reading import Reading
from seasadj.spec import build_spec

VALUES = [1100.25 + 37 * (k * k % 29) for k in range(36)]
SHORT = calendar.month_abbr[1:]
DATES = [f"{2018 + k // 12}-{k % 12 + 1:02}" for k in range(36)]
FISCAL = SHORT[3:] + SHORT[:3]


def text(*rows):
    return "".join(";".join(map(str, row)) + "\n" for row in rows)


def listed(date, head="date;sales"):
    """A list of the values, with the date that a function makes of the position."""
    return text([head], *([date(k), value] for k, value in enumerate(VALUES)))


def grid(names, year=lambda y: y):
    size = len(names)
    return text(["year", *names], *([year(2018 + k), *VALUES[size * k :][:size]] for k in range(36 // size)))


def long(keys=("Retail", "Food"), head="item;date;value"):
    return text([head], *([key, d, v + n] for n, key in enumerate(keys) for d, v in zip(DATES, VALUES, strict=True)))


def assert_read(inputs, start="2018-01", values=VALUES, notices=()):
    assert str(inputs.series.start) == start
    np.testing.assert_array_equal(inputs.series.values, values)
    assert tuple(notice.code for notice in inputs.notices) == notices


@pytest.mark.parametrize("width", ["wide", "abbreviated"])
@pytest.mark.parametrize(
    "locale", "ar ar_SY ca cs de de_AT el es fi fr he hi hr hu id it lt nl pl pt ru th tr uk vi zh".split()
)
def test_month_names_of_other_languages(load, locale, width):
    names = list(get_month_names(width, "stand-alone", locale).values())
    assert_read(load(listed(lambda k: f"{names[k % 12]} {2018 + k // 12}")))
    if not names[0].isdigit():
        assert_read(load(grid(names)))


def test_names_that_no_locale_lists(load):
    names = "Jan Feb Mrz Apr Mai Jun Jul Aug Sep Okt Nov Dez".split()
    assert_read(load(listed(lambda k: f"{names[k % 12]} {18 + k // 12}")))
    names = list(get_month_names("wide", locale="es").values())
    assert_read(load(listed(lambda k: f"1 de {names[k % 12]} de {2018 + k // 12}")))


def test_numeric_and_english_dates_do_not_load_babel(tmp_path):
    files = []
    for name, content in enumerate([listed(DATES.__getitem__).replace(";", ","), long(), grid(SHORT)]):
        files.append(str(tmp_path / f"{name}.csv"))
        (tmp_path / f"{name}.csv").write_text(content)
    code = (
        "import sys; from seasadj.cli._data import read_file\n"
        "for file in sys.argv[1:]: read_file(file, [])\n"
        "sys.exit('babel' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code, *files], check=False).returncode == 0


@pytest.mark.parametrize("lag", [0, 1, 2], ids=["year of the last month", "of the middle one", "of the first"])
def test_rolling_periods_are_dated_by_their_last_month(load, lag):
    assert_read(load(listed(lambda k: f"{SHORT[(k - 2) % 12]}-{SHORT[k % 12]} {2018 + (k - lag) // 12}")))


def test_rolling_periods_in_no_order_keep_their_years(load):
    head, *lines = listed(lambda k: f"{SHORT[(k - 2) % 12]}-{SHORT[k % 12]} {2018 + k // 12}").splitlines()
    assert_read(load("\n".join([head, *sorted(lines)])))


def test_calendar_months_beside_fiscal_quarters_stay(load):
    content = listed(DATES.__getitem__) + text(*([f"Q{q} FY2018", q + 0.5] for q in (1, 2, 3, 4)))
    assert_read(load(content, yearstart=4, period=12))
    assert_read(load(content, yearstart=4, period=4), "2018-Q2", [1.5, 2.5, 3.5, 4.5])


def test_other_spellings_of_rolling_periods(load):
    def both_years(k):
        return f"{SHORT[(k - 2) % 12]} {2018 + (k - 2) // 12} to {SHORT[k % 12]} {2018 + k // 12}"

    names = "jan fev mar abr mai jun jul ago set out nov dez".split()
    assert_read(load(listed(both_years)))
    assert_read(load(listed(lambda k: "-".join(names[(k - n) % 12] for n in (2, 1, 0)) + f" {2018 + k // 12}")))
    assert_read(load(grid([f"{SHORT[k - 1]}-{SHORT[(k + 1) % 12]}" for k in range(12)])), "2018-02")


def test_quarters_that_start_in_december_keep_their_last_day(load):
    inputs = load(listed(lambda k: f"{SHORT[(3 * k - 1) % 12]}-{SHORT[3 * k % 12 + 1]} {2005 + k // 4}"))
    assert_read(inputs, "2005-Q1")
    assert inputs.first_day == datetime.date(2005, 2, 28)


@pytest.mark.parametrize("year", [lambda y: f"{y}-{y - 1999}", lambda y: f"{y}/{y + 1}", lambda y: f"{y}年度"])
def test_fiscal_years_that_name_their_start(load, year):
    assert_read(load(grid(FISCAL, year)), "2018-04")
    assert_read(load(grid(["Apr-Jun", "Jul-Sep", "Oct-Dec", "Jan-Mar"], year)), "2018-Q2")
    assert_read(load(listed(lambda k: f"{year(2018 + k // 12)};{FISCAL[k % 12]}", "year;month;sales")), "2018-04")
    assert_read(load(listed(lambda k: f"{year(2018 + k // 12)} {FISCAL[k % 12]}")), "2018-04")


@pytest.mark.parametrize(
    ("content", "yearstart", "start"),
    [
        (grid(FISCAL), 4, "2018-04"),
        (grid(FISCAL, "FY{}".format), -4, "2017-04"),
        (grid(SHORT, lambda y: f"{y}年度"), 1, "2018-01"),
        (listed(lambda k: f"{2018 + k // 4}-{19 + k // 4} Q{k % 4 + 1}"), 7, "2018-Q3"),
        (listed(lambda k: f"Q{k % 4 + 1} FY{18 + k // 4}"), -10, "2017-Q4"),
    ],
    ids=["plain years", "FY", "from January", "numbered quarters", "short FY"],
)
def test_unclear_fiscal_years_name_the_option(load, content, yearstart, start):
    with pytest.raises(DataError, match=r"series\.yearstart"):
        load(content)
    assert_read(load(content, yearstart=yearstart), start)


@pytest.mark.parametrize(
    "pattern", ["{}年{}月", "民國{}年{}月", "{}/{:02}", "{}M{:02}", "{}{:02}", "{}年;{}月", "{};{}"]
)
def test_years_of_taiwan(load, pattern):
    head = "年度;月份;sales" if ";" in pattern else "date;sales"
    assert_read(load(listed(lambda k: pattern.format(99 + k // 12, k % 12 + 1), head)), "2010-01")


@pytest.mark.parametrize("keys", [("47.11", "47.19"), ("01 Andalucía", "02 Aragón"), ("1", "2"), ("Total", "Men")])
def test_keys_that_look_like_numbers(load, keys):
    for head in ("nace;date;value", "nace;date;turnover"):
        assert_read(load(long(keys, head), column=keys[0]))
    name = load(long(keys), column=keys[0]).full_name
    assert_read(load(long(keys[:1]), fullname=name))
    with pytest.raises(DataError, match="no series named"):
        load(long(keys[1:]), fullname=name)


def test_nested_keys(load):
    content = long(("North;Oslo", "North;", "South;", ";", ";x"), "region;town;date;value")
    assert_read(load(content, column="Oslo"))
    assert_read(load(content, column="South"), values=np.add(VALUES, 2))


def test_key_columns_can_be_named(load):
    content = long(("final", "draft"), "status;date;value")
    with pytest.raises(DataError, match=r"repeated.*series\.keycolumns"):
        load(content)
    assert_read(load(content, keycolumns="Status", column="final"))
    assert_read(load(content, keycolumns=[1], column="final"))
    with pytest.raises(DataError, match="no column 'state'"):
        load(content, keycolumns="state")


def test_yearly_codes_stop_no_series(load):
    halves = [["half", year, f"S0{n}", 7 + n] for year in (2018, 2019) for n in (1, 2, 3)]
    content = listed(lambda k: f"month;{2018 + k // 12};M{k % 12 + 1:02}", "id;year;period;value") + text(*halves)
    assert_read(load(content, column="month"))
    assert_read(load(content, column="half"), "2018-S1", [8, 9, 8, 9])


@pytest.mark.parametrize("delimiter", ",;")
def test_columns_that_restate_the_date_are_no_series(load, delimiter):
    content = listed(lambda k: f"{DATES[k]};{2018 + (k + 9) // 12};{k % 12 // 3 + 1}", "date;fy;qtr;sales")
    assert_read(load(content.replace(";", delimiter)))


def test_footnotes_cause_no_warning(load):
    assert_read(load(text(["", *DATES], ["sales", *VALUES], [], [1, "A note"], [2, "Another"])))
    assert_read(load(listed(DATES.__getitem__) + "Symbol;Meaning\nX;Withheld\n0;Rounded to zero\n"))


def test_a_mark_may_stand_for_zero(load):
    content = listed(DATES.__getitem__).replace(f"2018-02;{VALUES[1]}", "2018-02;-")
    for delimiter in ",;":
        assert_read(load(content.replace(";", delimiter), zeromarks="-"), values=[VALUES[0], 0, *VALUES[2:]])


@pytest.mark.parametrize("delimiter", ",;")
@pytest.mark.parametrize(
    ("blank", "codes"),
    [(slice(20, 21), ["missing_marks"]), (slice(35, 36), ["blank_end"]), (slice(33, 36), ["blank_end"]),
     (slice(30, 36), []), (slice(0, 3), [])],
)  # fmt: skip
def test_blank_cells(load, delimiter, blank, codes):
    cells = list(VALUES)
    cells[blank] = [""] * len(cells[blank])
    notices = load(text(["date;sales"], *zip(DATES, cells, strict=True)).replace(";", delimiter)).notices
    assert [notice.code for notice in notices] == codes
    assert all(DATES[blank.start] in notice.message for notice in notices)


def test_a_blank_end_is_said_only_where_a_value_was_due(load):
    def wide(*last):
        return text(["date;a;b"], *zip(DATES[:30], VALUES, VALUES, strict=False), *([d, *last] for d in DATES[30:]))

    assert not load(wide("", ""), column="a").notices
    assert [notice.code for notice in load(wide("", 1), column="a").notices] == ["blank_end"]
    assert not load(wide("", 1), column="a", span=", 2019.12").notices
    assert not load(grid(SHORT).removesuffix(f"{VALUES[-1]}\n")).notices


@pytest.mark.parametrize(
    ("heading", "codes"), [("Retail, food", ("loose_match",)), ("RETAIL", ()), ("SA,RETAIL,AT", ())]
)
def test_a_loose_match_is_said(load, heading, codes):
    assert_read(load(listed(DATES.__getitem__, f"date;{heading}"), column="Retail"), notices=codes)


@pytest.mark.parametrize(
    ("heading", "codes"), [("price", ["columns_by_position"]), ("promo, web", ["loose_match"]), ("Promo", [])]
)
def test_a_regressor_under_another_name_is_said(tmp_path, heading, codes):
    (tmp_path / "x.csv").write_text(listed(DATES.__getitem__, f"date;{heading}"))
    blocks = {"series": {"data": VALUES, "start": "2018.1"}, "regression": {"user": "promo", "file": "x.csv"}}
    notices = load_inputs(build_spec(blocks, tmp_path)).notices
    assert [notice.code for notice in notices] == codes
    assert all(heading in notice.message for notice in notices)


@pytest.mark.parametrize("date", ["2018-01", "2020-12"])
def test_a_misspelt_key_is_said(load, date):
    (notice,) = load(long().replace(f"Retail;{date}", f"Retial;{date}"), column="Retail").notices
    assert notice.code == "changed_key"
    assert "Retial" in notice.message


def test_a_grid_without_headings_is_a_guess(load):
    content = text(*(["Total", 2018 + k, *VALUES[12 * k :][:12]] for k in range(3)))
    assert_read(load(content), notices=("guessed_months",))
    assert_read(load(content, layout="grid"))


def test_an_index_of_series_is_no_series(load):
    rows = (["abcdefghijkl"[k] * 5, DATES[3 * (k % 4)], 36 - k] for k in range(12))
    with pytest.raises(DataError, match="no run of values"):
        load(text(["name;start;count"], *rows))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("date,value\n", "no rows of values"),
        (text(["date;value"], *([date, "NA"] for date in DATES)), "dates, but no run of values"),
        (text(["date;value"], *([date, "about twelve hundred 5"] for date in DATES)), "no numbers beside them"),
        (listed(lambda k: 1980 + k), "The dates are years"),
        (listed(lambda k: SHORT[k % 12]), "have no year"),
        (listed(DATES.__getitem__).replace(";", "~"), "only one cell"),
        (text(["value"], *zip(VALUES)), "set series.start"),
    ],
    ids=lambda value: value[:20],
)
def test_each_cause_of_finding_no_series_has_its_message(load, content, cause):
    with pytest.raises(DataError, match=cause) as caught:
        load(content)
    assert "dateformat" not in str(caught.value)


SOUND = {
    "list": listed(DATES.__getitem__),
    "wide": text(["date;a;b"], *zip(DATES, VALUES, VALUES[::-1], strict=True)),
    "year and month": listed(lambda k: f"{2018 + k // 12};{SHORT[k % 12]}", "year;month;sales"),
    "long": long(("Total", "Food")),
    "grid": grid(SHORT),
    "long grid": text(
        ["item;year", *SHORT], *([n, 2018 + k, *VALUES[12 * k :][:12]] for n in ("Retail", "Food") for k in range(3))
    ),
    "rows": text(["item", *DATES], ["a", *VALUES], ["b", *VALUES[::-1]]),
}


def read(content):
    return read_table(Source.of("data", content.encode()), Reading()).columns


@given(st.sampled_from(sorted(SOUND)), st.sampled_from([0, 1, 2, 14, 36, 37, -2, -1]), st.integers(0, 12), st.data())
def test_a_slip_in_a_line_loses_no_value_unsaid(layout, line, cell, data):
    lines = SOUND[layout].splitlines()
    line %= len(lines)
    cells = lines[line].split(";")
    cell %= len(cells) - 1
    if data.draw(st.booleans()):
        cells[cell : cell + 2] = [cells[cell] + data.draw(st.sampled_from(["", ",", " "])) + cells[cell + 1]]
    else:
        cells[cell] = cells[cell][:1] + "z" + cells[cell][2:]
    lines[line] = ";".join(cells)
    sound = [(str(c.series.start), c.series.values.tolist()) for c in read(SOUND[layout])]
    try:
        columns = read("\n".join(lines))
    except DataError:
        return
    for column in columns:
        if column.frequency and not column.notices and len(column.series) > 12:
            assert (str(column.series.start), column.series.values.tolist()) in sound


def test_japanese_headings_and_long_notes_load_no_language(monkeypatch):
    monkeypatch.setattr("seasadj.readers.cells.months._languages", lambda: pytest.fail("Babel was asked"))
    notes = ["Concerning historical data", "Concerning the adjusted figures", "Concerning the survey's design"]
    content = text(notes, ["年", "食料", "住居", "光熱・水道"], *([2000 + k, *VALUES[k : k + 3]] for k in range(20)))
    with pytest.raises(DataError, match="The dates are years"):
        read_table(Source.of("file", content.encode()), Reading())


def test_only_chinese_month_names_are_passed_over():
    names = {name for language in months._languages() for name in language}
    assert {name[-1] for name in names if not months._MAY_NAME_A_MONTH.fullmatch(name)} == {"月"}
