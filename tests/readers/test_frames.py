"""Parquet, Stata and SAS files."""

import decimal
import io
import math
import struct
import sys

import pandas as pd
import pytest

from data_files import MONTHS, VALUES, assert_sales, read, zipped
from seasadj.errors import DataError

PERIODS = pd.PeriodIndex(MONTHS, freq="M")
DAYS = PERIODS.to_timestamp()
WIDE = pd.DataFrame({"sales": VALUES, "costs": 1.5})
LONG = WIDE.assign(date=DAYS).melt("date", var_name="item")
FRAMES = {
    "periods as the index": WIDE.set_index(PERIODS),
    "days as the index": WIDE.set_index(DAYS),
    "local midnight": WIDE.set_index(DAYS.tz_localize("Asia/Tokyo")),
    "dates last": WIDE.assign(day=DAYS.date),
    "dates as text": WIDE.assign(month=MONTHS),
    "years and months": pd.DataFrame({"year": DAYS.year, "month": DAYS.month, "sales": VALUES}),
    "float32": WIDE.astype("float32").set_index(DAYS),
    "nullable": WIDE.astype("Float64")
    .reindex(range(-1, 24))
    .set_index(pd.period_range("2017-12", periods=25, freq="M")),
    "decimals": pd.DataFrame({"sales": [decimal.Decimal(str(value)) for value in VALUES]}, DAYS),
    "headings of two levels": pd.concat({"north": WIDE.set_index(DAYS)}, axis=1),
    "long, shuffled": LONG.sample(frac=1, random_state=1),
    "long, indexed": LONG.astype({"item": "category"}).set_index(["item", "date"]),
    "dates across": WIDE.set_index(pd.Index(MONTHS)).T,
}


@pytest.mark.parametrize("name", FRAMES)
def test_parquet(name):
    content = FRAMES[name].to_parquet()
    for table in (read(content), read(zipped({"a.parquet": content}))):
        assert_sales(table)
        assert len(table.columns) <= 2


def test_parquet_without_pyarrow_says_so(monkeypatch):
    content = LONG.to_parquet()
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(DataError, match="pip install pyarrow"):
        read(content)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (LONG.to_parquet()[:-30], "Parquet file can't be read"),
        (WIDE.assign(tags=[[1]] * 24).to_parquet(), "'tags' holds lists"),
        (WIDE.replace(VALUES[-1], math.inf).set_index(DAYS).to_parquet(), r"sales\[24\]: 'inf' is not a number"),
        (b"HEADER RECORD*******LIBV8   HEADER RECORD", "version 8"),
        (b"<stata_dta><header><release>118", "Stata file can't be read"),
        (bytes(12) + b"\xc2\xea\x81\x60" + bytes(300), "SAS file can't be read"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(content, cause):
    with pytest.raises(DataError, match=cause):
        _ = read(content).columns[0].series


@pytest.mark.parametrize("version", [114, 118])
@pytest.mark.parametrize(("unit", "months"), [("tm", 1), ("tq", 3), ("th", 6), ("td", 1), ("tc", 3)])
def test_stata_dates(version, unit, months):
    frame = pd.DataFrame({"t": pd.date_range("2018-01-01", periods=24, freq=f"{months}MS"), "sales": VALUES})
    frame.astype({"sales": "float32"}).to_stata(
        content := io.BytesIO(), convert_dates={"t": unit}, version=version, write_index=False
    )
    series = read(content.getvalue()).choose("sales", None, "").series
    assert (series.start.ordinal, series.frequency) == (2018 * 12 // months, 12 // months)
    assert series.values.tolist() == VALUES


def ibm(value):
    """A number that is not negative, in the hexadecimal floating point of SAS's transport files."""
    exponent = math.floor(math.log(value, 16)) + 1 if value else -64
    return bytes([exponent + 64]) + int(value * 16.0 ** (14 - exponent)).to_bytes(7, "big")


def transport(fields, rows):
    def header(name, numbers="0" * 30):
        return f"HEADER RECORD*******{name:8}HEADER RECORD!!!!!!!{numbers}  ".encode()

    def cards(content):
        return content + b" " * (-len(content) % 80)

    made = "01JAN20:00:00:00"
    content = header("LIBRARY") + f"{'SAS     SAS     SASLIB  9.4':64}{made}{made:80}".encode()
    content += header("MEMBER", "000000000000000001600000000140") + header("DSCRPTR")
    content += f"{'SAS     DATA    SASDATA 9.4':64}{made}{made:80}".encode() + header(
        "NAMESTR", f"{len(fields):010}{0:020}"
    )
    layout = ">hhhh8s40s8s8x8s4xl52x"
    content += cards(
        b"".join(
            struct.pack(layout, kind, 0, 8, k + 1, name.ljust(8), b" " * 40, form.ljust(8), b" " * 8, 8 * k)
            for k, (name, kind, form) in enumerate(fields)
        )
    )
    return content + header("OBS") + cards(b"".join(rows))


def test_sas_transport_keeps_dates_zeros_and_last_rows():
    days = (DAYS - pd.Timestamp(1960, 1, 1)).days
    rows = [
        ibm(day) + ibm(value) + ibm(k % 2) + b" " * 8 for k, (day, value) in enumerate(zip(days, VALUES, strict=True))
    ]
    table = read(transport([(b"DATE", 1, b"MONYY"), (b"SALES", 1, b""), (b"ODD", 1, b""), (b"NOTE", 2, b"")], rows))
    assert_sales(table)
    assert table.choose("odd", None, "").series.values.tolist() == [0, 1] * 12
