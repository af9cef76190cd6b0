"""Workbooks of every kind: broken cells, serial dates, hidden sheets, and what would take too much room."""

import datetime
import gzip
import io
import struct
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt

from data_files import MONTHS, VALUES, assert_sales, read, zipped
from seasadj.errors import DataError

ROWS = [["date", "sales", "costs"], *([month, value, 1] for month, value in zip(MONTHS, VALUES, strict=True))]
DIV0, UNCALCULATED = "#DIV/0!", "=C2*2"


def cells(rows):
    """`rows` is a list, or a dictionary by the row's number."""
    numbered = rows.items() if isinstance(rows, dict) else enumerate(rows)
    return [(r, c, value) for r, row in numbered for c, value in enumerate(row) if value is not None]


def xlsx(sheets, hidden=(), mac=False):
    book = openpyxl.Workbook()
    book.remove(book.active)
    if mac:
        book.epoch = datetime.datetime(1904, 1, 1)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row, column, value in cells(rows):
            sheet.cell(row + 1, column + 1, value)
    book.save(content := io.BytesIO())
    return content.getvalue()


def xls(sheets, hidden=(), mac=False):
    book = xlwt.Workbook()
    book.dates_1904 = mac
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name in hidden)
        for row, column, value in cells(rows):
            if value == DIV0:
                sheet.row(row).set_cell_error(column, value)
            else:
                sheet.write(row, column, xlwt.Formula(value[1:]) if value == UNCALCULATED else value)
    book.save(content := io.BytesIO())
    return content.getvalue()


def ods_cell(value):
    if value == DIV0:  # as OpenOffice stores it
        return f'<table:table-cell table:formula="of:=1/0" office:value="0"><text:p>{DIV0}</text:p></table:table-cell>'
    if value == UNCALCULATED:
        return '<table:table-cell table:formula="of:=[.C2]*2"/>'
    if isinstance(value, str):
        return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
    return "<table:table-cell/>" if value is None else f'<table:table-cell office:value="{value}"/>'


def ods(sheets, hidden=(), mac=False, last_row=""):
    body = '<table:null-date table:date-value="1904-01-01"/>' * mac
    for name, rows in sheets.items():
        body += f'<table:table table:name="{name}" table:style-name="{"unseen" if name in hidden else "seen"}">'
        following = 0
        for number, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
            if number > following:
                body += f'<table:table-row table:number-rows-repeated="{number - following}"></table:table-row>'
            body += f"<table:table-row>{''.join(map(ods_cell, row))}</table:table-row>"
            following = number + 1
        body += f"{last_row}</table:table>"
    style = '<style:style style:name="unseen"><style:table-properties table:display="false"/></style:style>'
    content = f"<office:document-content>{style}{body}</office:document-content>"
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def record(kind, body=b""):
    def short(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + short(number >> 7)

    return short(kind) + short(len(body)) + body


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb(sheets, hidden=(), mac=False):
    parts, links, book = {}, "", record(153, struct.pack("<II", mac, 0) + wide(""))
    for k, (name, rows) in enumerate(sheets.items()):
        book += record(156, struct.pack("<II", name in hidden, k + 1) + wide(f"rId{k}") + wide(name))
        links += f'<Relationship Id="rId{k}" Type="{RELATIONS}/worksheet" Target="worksheets/sheet{k}.bin"/>'
        sheet = record(129) + record(148, bytes(16)) + record(145)
        for row, column, value in cells(rows):
            head = struct.pack("<II", column, 0)
            sheet += record(0, struct.pack("<I", row) + bytes(13))
            if value == DIV0:
                sheet += record(11, head + b"\x07" + bytes(10))
            else:
                sheet += (
                    record(6, head + wide(value))
                    if isinstance(value, str)
                    else record(5, head + struct.pack("<d", value))
                )
        parts[f"xl/worksheets/sheet{k}.bin"] = sheet + record(146)
    root = f'<Relationship Id="rId1" Type="{RELATIONS}/officeDocument" Target="xl/workbook.bin"/>'
    return zipped(
        parts
        | {
            "_rels/.rels": f"<Relationships>{root}</Relationships>",
            "xl/workbook.bin": book + record(144) + record(132),
            "xl/_rels/workbook.bin.rels": f"<Relationships>{links}</Relationships>",
        }
    )


def edited(content, part, change):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return zipped(parts | {part: change(parts[part].decode())})


RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
SHEET = "xl/worksheets/sheet1.xml"
every_kind = pytest.mark.parametrize("save", [xlsx, xls, xlsb, ods])


def assert_only_costs_fail(content, cause):
    table = read(content)
    assert_sales(table)
    with pytest.raises(DataError, match=cause):
        _ = table.choose("costs", None, "").series


@every_kind
def test_an_error_in_the_last_cell_stops_its_series(save):
    assert_only_costs_fail(save({"data": [*ROWS[:-1], [*ROWS[-1][:2], DIV0]]}), r"\[data\]:C25: '#DIV/0!'")


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_a_formula_without_a_value_stops_its_series(save):
    assert_only_costs_fail(save({"data": [*ROWS[:-1], [*ROWS[-1][:2], UNCALCULATED]]}), "C25: .*formula")


def test_a_zero_that_stands_in_for_a_result_is_no_value():
    def save(*results):
        with xlsxwriter.Workbook(content := io.BytesIO()) as book:
            sheet = book.add_worksheet()
            for row, column, value in cells(ROWS):
                sheet.write(row, column, value)
            for row, result in enumerate(results, 23):
                sheet.write_formula(row, 2, UNCALCULATED, None, result)
        return content.getvalue()

    assert_only_costs_fail(save(0, 0), "C24: .*formula")
    assert read(save(2, 0)).choose("costs", None, "").series.values[-2:].tolist() == [2, 0]


@pytest.mark.parametrize(
    "respell",
    [
        lambda xml: xml.replace('"', "'"),
        lambda xml: xml.replace("<", "<x:").replace("<x:/", "</x:").replace("xmlns=", "xmlns:x="),
        lambda xml: xml.replace('<c r="C25" t="e">', '<c t="e">'),
    ],
)
def test_errors_are_found_however_the_xml_is_spelt(respell):
    assert_only_costs_fail(edited(xlsx({"data": [*ROWS[:-1], [*ROWS[-1][:2], DIV0]]}), SHEET, respell), "C25")


@every_kind
@pytest.mark.parametrize("epoch", [datetime.date(1899, 12, 30), datetime.date(1904, 1, 1)])
def test_serial_dates_count_from_the_workbooks_epoch(save, epoch):
    rows = [[(datetime.date.fromisoformat(f"{month}-01") - epoch).days, value] for month, value, _ in ROWS[1:]]
    assert_sales(read(save({"data": [ROWS[0][:2], *rows]}, mac=epoch.year == 1904)))


@every_kind
def test_hidden_sheets_are_read_only_by_name(save):
    old = [["date", "sales", "stocks"], *([month, 7, 8] for month in MONTHS)]
    content = save({"data": ROWS, "old": old, "scrap": [ROWS[0], *ROWS[1:4] * 2]}, hidden=("old", "scrap"))
    table = read(content)
    assert {table.short_names[name].sheet for name in table.names()} == {"data"}
    assert_sales(table)
    assert table.choose("sales | old", None, "").series.values[0] == 7
    assert [notice.code for notice in table.choose("stocks", None, "").notices] == ["hidden_sheet"]
    assert read(content, sheet="old").names() == ["sales", "stocks"]


@every_kind
def test_a_far_cell_is_named(save):
    with pytest.raises(DataError, match=r"CW60000: .* far from the rest"):
        read(save({"data": dict(enumerate(ROWS)) | {59_999: [*[None] * 100, "note"]}}))


def test_blank_repeats_cost_nothing_and_filled_ones_are_limited():
    row = '<table:table-row table:number-rows-repeated="1000000"><table:table-cell {}/></table:table-row>'
    assert_sales(read(ods({"data": ROWS}, last_row=row.format('table:number-columns-repeated="1024"'))))
    with pytest.raises(DataError, match="limit"):
        read(ods({"data": ROWS}, last_row=row.format('office:value="1" table:number-columns-repeated="20"')))
    with pytest.raises(DataError, match="limit"):
        read(ods({"data": [*ROWS, ['<text:s text:c="2000000000"/>']]}))


def test_one_long_text_in_many_cells_is_refused():
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        book.add_worksheet().write_column(0, 0, ["x" * 32_000] * 7000)
    with pytest.raises(DataError, match="200 MB"):
        read(content.getvalue())


def test_entities_in_a_workbook_are_refused():
    with pytest.raises(DataError, match="DOCTYPE"):
        read(edited(ods({"data": ROWS}), "content.xml", lambda xml: f'<!DOCTYPE a [<!ENTITY b "c">]>{xml}'))


@every_kind
def test_workbooks_in_an_archive(save):
    other = [ROWS[0], *([month, 7, 8] for month in MONTHS)]
    content = zipped({"a.xlsx": save({"new": ROWS, "old": other}), "b.xlsx": save({"new": other}), "c.xls": b"PK\3\4"})
    assert_sales(read(content), "sales | new | a.xlsx")
    assert_sales(read(content, sheet="a.xlsx/new"))
    assert_sales(read(gzip.compress(save({"new": ROWS}))))


def test_one_table_as_csv_and_as_a_workbook_is_listed_once():
    table = read(zipped({"a.xlsx": xlsx({"data": ROWS}), "a.csv": "\n".join(",".join(map(str, r)) for r in ROWS)}))
    assert_sales(table)
    assert len(table.names()) == 2


def test_archives_are_held_to_the_limits(monkeypatch):
    monkeypatch.setattr("seasadj.readers.limits.FILE_BYTES", 100_000)
    padded = zipped({"content.xml": " " * 60_000})
    for content in (gzip.compress(bytes(10**6)), zipped({"a.csv": bytes(10**6)})):
        with pytest.raises(DataError, match="limit"):
            read(content)
    with pytest.raises(DataError, match="limit"):
        read(zipped({"a.csv": " " * 60_000, "b.ods": padded}), sheet="b.ods")
    with pytest.raises(DataError, match="inside an archive"):
        read(gzip.compress(zipped({"a.csv": ""})))
    understated = padded.replace(struct.pack("<I", 60_000), struct.pack("<I", 60))
    with pytest.raises(DataError, match="can't be opened"):
        read(understated)
