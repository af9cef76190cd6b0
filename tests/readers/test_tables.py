"""One series, written in many ways, is read the same; what is unclear is refused."""

import calendar
import csv
import datetime
import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pytest

from samples import SHARED, needs_shared
from seasadj.errors import DataError, SpecError
from seasadj.readers import limits
from seasadj.readers.files import read_source
from seasadj.readers.formats import read_table
from seasadj.readers.reading import Reading

MONTHS = [datetime.date(2018 + k // 12, k % 12 + 1, 1) for k in range(36)]
VALUES = [1100.25 + 37 * (k * k % 29) for k in range(36)]
ROWS = list(zip(MONTHS, VALUES, strict=True))
PLAIN = "date,sales\n" + "".join(f"{d:%Y-%m},{v}\n" for d, v in ROWS)
GRID = [["year", *calendar.month_abbr[1:]], *([2018 + k, *VALUES[12 * k : 12 * k + 12]] for k in range(3))]


def text(rows, delimiter=","):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows(rows)
    return out.getvalue()


def turned(rows):
    return list(zip(*rows, strict=True))


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def assert_read(inputs, start="2018-01", values=VALUES, notices=()):
    assert str(inputs.series.start) == start
    np.testing.assert_array_equal(inputs.series.values, values)
    assert tuple(notice.code for notice in inputs.notices) == notices


def era(day):
    name, year = ("平成", day.year - 1988) if day < datetime.date(2019, 5, 1) else ("令和", day.year - 2018)
    return f"{name}{'元' if year == 1 else year}年{day.month}月"


FRENCH = "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.".split()
PATTERNS = (
    "%Y-%m-%d|%Y-%m-%d 00:00:00|%Y-%m-%dT00:00:00Z|%Y/%m|%m/%Y|%d/%m/%Y|%m/%d/%Y|%d.%m.%Y|%d.%m.%y|%m/%d/%y|%y/%m/%d|"
    "%Y%m|%Y%m%d|%YM%m|%Y-M%m|%YMM%m|%Y.%m|%b-%y|%y-%b|%b %Y|%B %Y|%Y %b|%d-%b-%y|%d %B %Y|%b %d, %Y|%d%b%Y"
)
SPELLINGS = {pattern: lambda day, pattern=pattern: day.strftime(pattern) for pattern in PATTERNS.split("|")} | {
    "Japanese": lambda day: f"{day.year}年{day.month}月",
    "Korean": lambda day: f"{day.year}년 {day.month}월",
    "era": era,
    "French": lambda day: f"{FRENCH[day.month - 1]} {day.year}",
    "serial": lambda day: (day - datetime.date(1899, 12, 30)).days,
    "2019.1 is October": lambda day: round(day.year + day.month / 100, 2),
    "2019.1 is January": lambda day: f"{day.year}.{day.month}",
    "fraction": lambda day: round(day.year + (day.month - 1) / 12, 3),
    "month end": lambda day: f"{day.month}/{calendar.monthrange(day.year, day.month)[1]}/{day.year}",
    "year once": lambda day: day.strftime("%Y %b" if day.month == 1 else "%b"),
    "provisional": lambda day: day.strftime("%b-%y") + "p" * (day == MONTHS[-1]),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings_of_months(load, spelling):
    assert_read(load(text([["date", "sales"], *([SPELLINGS[spelling](d), v] for d, v in ROWS)])))


@pytest.mark.parametrize(
    "pattern",
    "{y}Q{q}|{y}-Q{q}|Q{q} {y}|{q}Q{yy}|{y}-T{q}|{y}.{q}|{y}{q}|{y}:{roman}|{y}-{first:02}-01|{y}-{last:02}-30|"
    "{y}年{first}～{last}月期|{y}/{first:2}-{last:2}.|{y}年第{q}季度|{q}. Quartal {y}|{names} {y}".split("|"),
)
def test_spellings_of_quarters(load, pattern):
    def spelt(y, q):
        names = f"{calendar.month_abbr[3 * q - 2]}-{calendar.month_abbr[3 * q]}"
        roman = ("I", "II", "III", "IV")[q - 1]
        return pattern.format(y=y, yy=y % 100, q=q, first=3 * q - 2, last=3 * q, roman=roman, names=names)

    rows = [[spelt(2010 + k // 4, k % 4 + 1), value] for k, value in enumerate(VALUES)]
    assert_read(load(text([["date", "sales"], *rows])), "2010-Q1")


DATED = [[f"{d:%Y-%m}", v] for d, v in ROWS]
TWO = [["date", "cost", "sales"], *([d, 2 * v, v] for d, v in DATED)]
LONG = [[name, d, v * scale] for name, scale in (("cost", 2), ("sales", 1)) for d, v in DATED]
LAYOUTS = {
    "titles and notes": [["Retail, 2020"], ["Updated", "2021-03-04"], [], *TWO, [], ["Source: 1) us"]],
    "date in a title": [["2021-03-04"], *TWO],
    "two heading rows": [["", "Shops", ""], TWO[0], ["", "EUR", "EUR"], *TWO[1:]],
    "newest first": [TWO[0], *TWO[:0:-1]],
    "shuffled": [TWO[0], *TWO[1::2], *TWO[2::2]],
    "dates last": [row[::-1] for row in TWO],
    "totals": [*TWO[:13], ["Total 2018", 1, 2], *TWO[13:], ["Total", 1, 2]],
    "years between": [*TWO[:13], ["2018", 1, 2], *TWO[13:]],
    "page headings": [*TWO[:13], [], TWO[0], *TWO[13:]],
    "rows": turned(TWO),
    "rows under years": turned([["", "", "sales"], *([d.year if d.month == 1 else "", f"{d:%b}", v] for d, v in ROWS)]),
    "year and month": [["year", "month", "sales"], *([d.year, d.month, v] for d, v in ROWS)],
    "month and year": [["month", "year", "sales"], *([f"{d:%B}", d.year, v] for d, v in ROWS)],
    "year as a heading": [
        ["", "sales"],
        *(row for d, v in ROWS for row in [[d.year]] * (d.month == 1) + [[f"{d:%b}", v]]),
    ],
    "long": [["item", "date", "value"], *LONG],
    "long by date": [["item", "date", "value"], *sorted(LONG, key=lambda row: row[1])],
    "long, named once": [["item", "date", "value"], *([n * (d == "2018-01"), d, v] for n, d, v in LONG)],
    "long with flags": [
        ["DATAFLOW", "item", "TIME_PERIOD", "OBS_VALUE", "OBS_FLAG", "UNIT_MULT"],
        *(["A:B(1.0)", *row, "p" * (k % 5 == 0), 3] for k, row in enumerate(LONG)),
    ],
    "stacked": [["date", "cost"], *([d, 2 * v] for d, v in DATED), [], ["date", "sales"], *DATED],
    "side by side": [
        ["date", "cost", "date", "sales"],
        *([f"{d.year - 5}-{d:%m}", 2 * v, f"{d:%Y-%m}", v] for d, v in ROWS),
    ],
    "grid": [["sales"], *GRID],
    "grid with totals": [["sales"], *([*row, "Annual" if row is GRID[0] else 1] for row in GRID)],
    "grid of numbered months": [["sales"], ["year", *range(1, 13)], *GRID[1:]],
    "grid, months down": [["sales"], *turned(GRID)],
    "grid, long": [["item", *GRID[0]], *(["cost", row[0], *[1] * 12] for row in GRID[1:])]
    + [["sales", *row] for row in GRID[1:]],
}


@pytest.mark.parametrize("save", [text, lambda rows: workbook(data=rows)], ids=["csv", "xlsx"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(load, layout, save):
    notices = ("several_date_columns",) if layout == "side by side" else ()
    assert_read(load(save(LAYOUTS[layout]), column="sales"), notices=notices)


@pytest.mark.parametrize("delimiter", ",;\t| ")
def test_delimiters(load, delimiter):
    assert_read(load(text(TWO, delimiter), column="sales"))


@pytest.mark.parametrize(
    ("encoding", "name"),
    [(encoding, "売上高") for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "shift_jis")]
    + [("gbk", "社会消费品零售总额"), ("windows-1252", "Umsätze in €")],
)
def test_encodings(load, encoding, name):
    inputs = load(PLAIN.replace("sales", name).encode(encoding))
    assert_read(inputs)
    assert inputs.series.name == name


@pytest.mark.parametrize(("thousands", "point"), [(",", "."), (".", ","), ("\xa0", ","), ("'", "."), ("", ",")])
def test_separators_in_numbers(load, thousands, point):
    marks = str.maketrans({",": thousands, ".": point})
    assert_read(load(text([["date", "sales"], *([d, f"{v:,}".translate(marks)] for d, v in DATED)], ";")))


def test_a_point_that_could_be_either_names_the_option(load):
    content = text([["date", "sales"], *([d, f"{int(v) / 1000:.3f}"] for d, v in DATED)], ";")
    with pytest.raises(DataError, match=r"data.csv:2: '1.100' .*series.decimal"):
        load(content)
    assert_read(load(content, decimal="comma"), values=np.floor(VALUES))
    assert_read(load(content, decimal="point"), values=np.floor(VALUES) / 1000)


def test_marks_are_read_and_reported(load):
    inputs = load(PLAIN.replace(f"2018-02,{VALUES[1]}", "2018-02,..").rstrip() + " p\n")
    assert_read(inputs, values=[VALUES[0], np.nan, *VALUES[2:]], notices=("missing_marks", "marked_values"))


def test_own_missing_marks(load):
    inputs = load(PLAIN.replace(f"2018-02,{VALUES[1]}", "2018-02,geheim"), missingmarks="geheim")
    assert_read(inputs, values=[VALUES[0], np.nan, *VALUES[2:]], notices=("missing_marks",))


def test_a_skipped_date_is_a_named_gap(load):
    inputs = load(text([TWO[0], *TWO[1:3], *TWO[4:]]), column="sales")
    assert_read(inputs, values=[*VALUES[:2], np.nan, *VALUES[3:]], notices=("skipped_dates",))
    assert "2018-03" in inputs.notices[0].message


def test_two_digit_years_run_through_the_century(load):
    rows = [[f"{name}-{year % 100:02}", year - 1900] for year in range(1939, 2020) for name in calendar.month_abbr[1:]]
    assert_read(load(text(rows)), "1939-01", np.repeat(np.arange(39, 120), 12))


def test_mixed_frequencies(load):
    content = text([["date", "sales"], *([f"{2018 + k // 4} Q{k % 4 + 1}", k] for k in range(12)), *DATED])
    assert_read(load(content), notices=("several_frequencies",))
    assert_read(load(content, period=12))
    assert_read(load(content, period=4), "2018-Q1", range(12))


def test_quarters_in_a_table_of_months(load):
    content = text([["date", "sales"], *([d, v if k % 3 == 2 else ""] for k, (d, v) in enumerate(DATED))])
    assert_read(load(content), "2018-Q1", VALUES[2::3])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2018-03,1248.25", "2018-03,12a8.25", r"data.csv:4: '12a8.25' is not a number"),
        ("2018-03,1248.25", "2018-03,x", r"data.csv:4: 'x' is not a number"),
        ("2018-03,1248.25", "2018-03,inf", r"data.csv:4: 'inf' is not a number"),
        ("2018-01,1100.25", "2018-01,ca. 1100", r"data.csv:2: 'ca. 1100' is not a number"),
        ("2018-03,1248.25", "2018-03,1,248.25", r"data.csv:4: This line has 3 cells"),
        ("2018-03,1248.25", '2018-03,"1248.25', r"data.csv:4: A quote"),
        ("2018-03,", "2018-02,", r"data.csv:4: 2018-02 is repeated: it is also at .*data.csv:3"),
        ("2018-03,", "2018-33,", r"data.csv:4: '2018-33' is not a date"),
        ("2018-03,", ",", r"data.csv:4: These figures have no date"),
        ("2018-01,", "2O18-01,", r"data.csv:2: '2O18-01' is not a date"),
        ("2020-12,", "2020-12;", r"data.csv:37: '2020-12;1359.25' is not a date"),
        ("2020-12,", "2020-13,", r"data.csv:37: '2020-13' is not a date"),
    ],
)
def test_a_slip_is_an_error_with_its_line(load, old, new, message):
    assert old in PLAIN
    with pytest.raises(DataError, match=message):
        load(PLAIN.replace(old, new))


@pytest.mark.parametrize(
    "rows",
    [
        [["year", "month", "sales"], *([2018 + k // 12, (k + 3) % 12 + 1, v] for k, v in enumerate(VALUES))],
        [["year", *GRID[0][4:], *GRID[0][1:4]], *GRID[1:]],
    ],
    ids=["list", "grid"],
)
def test_fiscal_years_are_not_taken_for_calendar_years(load, rows):
    with pytest.raises(DataError, match="fiscal"):
        load(text(rows))


def test_dates_that_could_be_in_either_order_name_the_option(load):
    content = text([[f"01/{month:02}/20", month] for month in range(1, 13)])
    with pytest.raises(DataError, match=r"series\.dateformat"):
        load(content)
    assert_read(load(content, dateformat="%d/%m/%y"), "2020-01", range(1, 13))


def test_a_stated_date_format(load):
    content = text([["date", "sales"], *([f"{d:%m%y}", v] for d, v in ROWS)])
    with pytest.raises(DataError, match=r"series\.dateformat"):
        load(content)
    assert_read(load(content, dateformat="%m%y"))
    with pytest.raises(SpecError, match="not a date format"):
        load(content, dateformat="mmyy")


def test_two_dates_for_one_row_name_the_option(load):
    content = text([["month", "released", "sales"], *([d, d + datetime.timedelta(45), v] for d, v in ROWS)])
    with pytest.raises(DataError, match=r"series\.datecolumn"):
        load(content)
    assert_read(load(content, datecolumn="month"))
    assert_read(load(content, datecolumn=2), "2018-02")


def test_a_stated_layout_or_delimiter_is_the_only_one_tried(load):
    assert_read(load(text(turned(TWO)), column="sales", layout="rows"))
    for option, value in (("layout", "rows"), ("layout", "grid"), ("delimiter", "semicolon")):
        with pytest.raises(DataError, match=f"Check series.{option}"):
            load(PLAIN, **{option: value})


def test_a_grid_without_headings_is_not_taken_for_bare_numbers(load):
    with pytest.raises(DataError, match=r"series\.layout to grid"):
        load(text(GRID[1:], " "), start="2018.1")
    assert_read(load(text(GRID[1:], " "), layout="grid"))


def test_numbered_columns_of_yearly_figures_are_no_quarters(load):
    rows = [["year", "food", "rent", "fuel", "other"], ["", 1, 2, 3, 4], *(row[:5] for row in GRID[1:])]
    with pytest.raises(DataError, match="The dates are years"):
        load(text(rows))


def test_codes_beside_a_column_named_value_are_no_series(load):
    rows = [["REF_DATE", "GEO", "UOM_ID", "VALUE", "DECIMALS"], *([d, "Canada", 81, v, 2] for d, v in DATED)]
    assert_read(load(text(rows)))


def test_a_heading_over_several_columns_names_each(load):
    head = [
        ["", "(persons)", "(thousands)", "", ""],
        ["", "Employed", "", "Unemployed", ""],
        ["", *["men", "women"] * 2],
    ]
    assert_read(load(text([*head, *([d, 1, v, 2, 3] for d, v in DATED)]), column="Employed | women"))


def test_a_misspelt_first_month_is_no_heading(load):
    with pytest.raises(DataError, match=r"data.csv:2: 'Jnauary 2018' is not a date"):
        load(text(LAYOUTS["month and year"]).replace("January", "Jnauary", 1))


def test_a_line_that_lacks_a_cell_is_reported(load):
    inputs = load(text([*TWO[:-1], TWO[-1][::2]]), column="sales")
    assert_read(inputs, values=VALUES[:-1], notices=("short_line", "blank_end"))


def test_new_headings_inside_a_run_of_dates_are_reported(load):
    inputs = load(text([*TWO[:13], ["date", "cost", "net sales"], *TWO[13:]]), column="sales")
    assert_read(inputs, values=VALUES[:12], notices=("divided_table",))


def test_a_series_is_chosen_by_name(load):
    with pytest.raises(DataError, match=r"2 series: cost; sales.*series\.column"):
        load(text(TWO))
    with pytest.raises(DataError, match="Did you mean 'sales'"):
        load(text(TWO), column="sails")


def test_sheets(load):
    content = workbook(notes=[["Read me"]], raw=[["date", "sales"], *ROWS], adjusted=[["date", "sales"], *ROWS[1:]])
    with pytest.raises(DataError, match="2 series"):
        load(content, column="sales")
    assert_read(load(content, sheet="Raw"))
    assert_read(load(content, column="sales | adjusted"), "2018-02", VALUES[1:])
    with pytest.raises(DataError, match="It has notes; raw; adjusted"):
        load(content, sheet="data")


def test_a_spreadsheet_error_is_no_blank(load):
    with pytest.raises(DataError, match=r"\[data\]:B38: '#DIV/0!' is not a number"):
        load(workbook(data=[["date", "sales"], *ROWS, [datetime.date(2021, 1, 1), "#DIV/0!"]]))


def test_archives(load):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("notes.txt", "Read me")
        archive.writestr("sales.csv", PLAIN)
    assert_read(load(packed.getvalue()))
    assert_read(load(gzip.compress(PLAIN.encode())))
    with pytest.raises(DataError, match="can't be opened"):
        load(packed.getvalue()[:-30])


def test_values_under_a_heading_start_where_the_spec_says(load):
    assert_read(load(text([["sales"], *zip(VALUES)]), start="2018.1"))
    assert_read(load(workbook(data=[["sales"], *zip(VALUES)]), start="2018.1"))


def test_a_stray_cell_in_the_far_corner_is_refused(load):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = 1, 1
    book.save(out := io.BytesIO())
    with pytest.raises(DataError, match="limit of 30,000,000 cells"):
        load(out.getvalue())


@pytest.mark.parametrize("limit", ["FILE_BYTES", "SHEET_CELLS", "SERIES_PER_FILE", "OBSERVATIONS"])
def test_limits(load, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(DataError, match="limit of"):
        load(text(TWO, ";"), column="sales")


def expected_layouts():
    if not SHARED.is_dir():
        return []
    with (SHARED / "field/layouts/expected.tsv").open(encoding="utf-8") as file:
        return [
            pytest.param(row, id=row["file"]) for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        ]


@needs_shared
@pytest.mark.parametrize("want", expected_layouts())
def test_agencies_files(want):
    table = read_table(read_source(SHARED / "field/layouts" / want["file"]), Reading())
    found = [
        (str(s.start), s.values[0], str(s.end), s.values[-1], np.isfinite(s.values).sum())
        for s in (column.series for column in table.columns if column.frequency)
    ]
    first, last = (pytest.approx(float(want[key]), rel=1e-9) for key in ("first_value", "last_value"))
    assert (want["first_date"], first, want["last_date"], last, int(want["count"])) in found
