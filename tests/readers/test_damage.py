"""Whatever the readers are given, the answer is series or our own error."""

import io
import zipfile
from contextlib import suppress

import numpy as np
import openpyxl
from hypothesis import given, settings
from hypothesis import strategies as st

from damage import damaged
from seasadj.errors import SeasadjError
from seasadj.readers.census import CARDS, DATED, FREE
from seasadj.readers.files import Source
from seasadj.readers.formats import read_table
from seasadj.readers.loading import lists
from seasadj.readers.reading import Reading
from seasadj.timeseries import FREQUENCIES, Date

MONTHS = [(2019 + k // 12, k % 12 + 1, 100 + k * k % 17) for k in range(15)]
TABLES = [
    head + "".join(row.format(y=y, m=m, v=v, q=(m + 2) // 3) for y, m, v in MONTHS)
    for head, row in (
        ("date,a,b\n", "{y}-{m:02},{v},{v}.5\n"),
        ("Title\n\nMonat;Wert\n", "01.{m:02}.{y};1.{v},5\n"),
        ("年,月,値\n", '{y}年,{m}月,"1,{v}"\n'),
        ("geo\tTIME_PERIOD\tOBS_VALUE\n", "AT\t{y}M{m:02}\t{v} p\nBE\t{y}M{m:02}\t:\n"),
        ("", "{y} {m} {v}\n"),
        ("", "{y}{m:02} {v}\n"),
        ("", "{v} {v}.5\n"),
        ("Air\n15 2019 1 12\n", "{v}\n"),
        ("", "{v:6}" * 12 + "{m:02}AIR\n"),
        ("date,off\n", "{y}-{m:02}-01,1\n"),
    )
] + [
    "year,Q1,Q2,Q3,Q4\n2018,1,2,3,4\n2019,5,6,7,8\n2020,9,10,,\n",
    "item,2019Q1,2019Q2,2019Q3,2019Q4,2020Q1\na,1,2,3,4,5\nb,6,7,8,9,10\n",
]
OPTIONS = st.sampled_from(
    [{}] * 12
    + [{"format": name} for name in (*FREE, *DATED, *CARDS, "tramo", "(12f6.1)")]
    + [{"layout": name} for name in ("columns", "rows", "grid")]
    + [{"delimiter": "space"}, {"decimal": "comma"}, {"period": 4}, {"datecolumn": "2"}, {"encoding": "gbk"}]
    + [{"dateformat": "excel"}, {"dateformat": "%Y-%m"}]
)


def sheet_parts():
    book = openpyxl.Workbook()
    for year, month, value in MONTHS:
        book.active.append([f"{year}-{month:02}", value, "#N/A"])
    book.save(content := io.BytesIO())
    with zipfile.ZipFile(content) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.startswith("docProps")}


def zipped(parts):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return content.getvalue()


PARTS = sheet_parts()
SHEET = "xl/worksheets/sheet1.xml"


def check(content, options):
    try:
        table = read_table(Source.of("data", content), Reading(start=Date(2019, 1), **options))
    except SeasadjError as error:
        assert error.place or error.option
        return
    assert len(table.short_names) == len(table.columns) > 0
    for series in (column.series for column in table.columns if column.frequency):
        assert series.frequency in FREQUENCIES
        assert not np.isinf(series.values).any()
        assert not np.isnan(series.values[[0, -1]]).any()


@settings(max_examples=500)
@given(damaged(TABLES), OPTIONS)
def test_damaged_text(text, options):
    check(text.encode(), options)


@settings(max_examples=100)
@given(damaged([TABLES[2].encode("shift_jis"), TABLES[0].encode("utf-16"), zipped(PARTS)]))
def test_damaged_bytes(content):
    check(content, {})


@given(damaged([PARTS[SHEET].decode()]))
def test_a_damaged_sheet(xml):
    check(zipped(PARTS | {SHEET: xml.encode()}), {})


@given(damaged([TABLES[9], "(0 1 1)(0 1 1) X\n(2 1 0)(0 1 1) *\n"]))
def test_damaged_lists(text):
    for read in (lists.read_days_off, lists.read_holiday_dates, lists.read_models):
        with suppress(SeasadjError):
            assert read(Source.of("list", text.encode())) is not None
