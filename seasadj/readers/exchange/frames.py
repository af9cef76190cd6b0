"""This module reads Parquet, Stata and SAS files, whose typed columns are laid out like a sheet's."""

import datetime
import io
import re
import warnings
from contextlib import redirect_stdout
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from seasadj.errors import DataError
from seasadj.readers import limits
from seasadj.readers.cells.numbers import Exact
from seasadj.readers.guessing import read_sheet
from seasadj.readers.guessing.refusals import no_series
from seasadj.readers.reading import Reading
from seasadj.readers.sheet import Sheet
from seasadj.readers.table import Column

_SAS_DATE = re.compile(rb"DATE$|YYMM|YYMON|YYQ|MONYY|MMYY|DDMMYY|MMDDYY|[BE]8601DA|IS8601DA|WORDDAT|WEEKDAT")
_SAS_EPOCH = pd.Timestamp(1960, 1, 1)
# pandas reads a transport file's zero as the least number that the format has.
_TRANSPORT_ZERO = 16.0**-65


@dataclass(frozen=True, eq=False)
class _Records(Sheet):
    """Records are a sheet whose places are named as a data frame's, by heading and row."""

    heading_rows: int = 1

    def place(self, row: int, column: int) -> str:
        if self.turned:
            row, column = column, row
        heading = " | ".join((self.rows if self.turned else self.columns)[column][: self.heading_rows])
        return f"{self.file}:{heading}" + (f"[{row + 1 - self.heading_rows}]" if row >= self.heading_rows else "")


def read_frame(kind: str, content: bytes, reading: Reading, width: int, file: str) -> list[Column]:
    """Load a file of this kind with pandas, and read its columns as those of a sheet."""
    load = {"Parquet": _parquet, "Stata": _stata, "SAS": _sas, "SAS transport": _transport}[kind]
    try:
        # pandas prints some of its complaints, which would end up among the results.
        with warnings.catch_warnings(action="ignore"), redirect_stdout(io.StringIO()):
            frame = load(content, reading.encoding, file)
            limits.check_cells(*frame.shape, file)
            fields = [(_headings(name), *_cells(values)) for name, values in frame.items()]
    except DataError:
        raise
    except Exception as error:  # these libraries answer a damaged file with errors of every kind
        cause = f"The {kind} file can't be read ({' '.join(str(error).split())[:150] or type(error).__name__})"
        raise DataError(cause, "If it is damaged, write it again, or save it as CSV", place=file) from None
    has_dates = sum(is_date for _, _, is_date in fields) == 1
    typed = reading._replace(layout=reading.layout or "columns") if has_dates else reading
    rows = list(zip(*([*heading, *cells] for heading, cells, _ in fields), strict=True))
    sheet = _Records(file, "", rows, heading_rows=frame.columns.nlevels)
    if rows and (columns := read_sheet(sheet, typed, width)):
        return columns
    raise no_series([sheet], reading, file)


def _parquet(content: bytes, _encoding: str | None, file: str) -> pd.DataFrame:
    try:
        from pyarrow import parquet
    except ImportError:
        cure = "Install it with `pip install pyarrow`; it is seasadj's extra `parquet`"
        raise DataError("Reading Parquet needs pyarrow", cure, place=file) from None
    metadata = parquet.read_metadata(io.BytesIO(content))
    groups = [metadata.row_group(k) for k in range(metadata.num_row_groups)]
    limits.check_cells(max(metadata.num_rows, sum(group.num_rows for group in groups)), metadata.num_columns, file)
    limits.check_bytes(sum(group.total_byte_size for group in groups), file)
    leaves = [metadata.schema.column(k) for k in range(metadata.num_columns)]
    if nested := [leaf.path for leaf in leaves if leaf.max_repetition_level]:
        cause = f"The column {nested[0].partition('.')[0]!r} holds lists"
        raise DataError(cause, "Write the file with one value in each cell", place=file)
    # As dictionaries, so that a long text is held once however often it is repeated.
    texts = [leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY"]
    frame = pd.read_parquet(io.BytesIO(content), read_dictionary=texts, use_threads=False, pre_buffer=False)
    counts_rows = frame.index.names == [None] and pd.api.types.is_integer_dtype(frame.index)
    return frame if counts_rows else frame.reset_index(allow_duplicates=True)


def _stata(content: bytes, _encoding: str | None, _file: str) -> pd.DataFrame:
    try:
        return pd.read_stata(io.BytesIO(content))
    except ValueError:  # one value label may stand for two codes
        return pd.read_stata(io.BytesIO(content), convert_categoricals=False)


def _sas(content: bytes, encoding: str | None, file: str) -> pd.DataFrame:
    with pd.read_sas(io.BytesIO(content), format="sas7bdat", encoding=encoding or "infer", iterator=True) as opened:
        reader: Any = opened
        if reader.column_count != len(reader.column_names):
            raise ValueError("its count of variables is wrong")
        limits.check_cells(reader.row_count, max(reader.column_count, 1), file)
        limits.check_bytes(reader.row_count * reader.row_length, file)
        return opened.read()


def _transport(content: bytes, encoding: str | None, file: str) -> pd.DataFrame:
    if content.startswith(b"HEADER RECORD*******LIBV8"):
        raise DataError("The transport file is of version 8", "Write it as version 5, or as sas7bdat", place=file)
    if content.count(b"HEADER RECORD*******MEMBER ") > 1:
        raise DataError("The transport file holds several data sets", "Write each to a file of its own", place=file)
    with pd.read_sas(io.BytesIO(content), format="xport", encoding=encoding or "latin-1", iterator=True) as opened:
        reader: Any = opened
        # pandas takes blank texts in the last rows for padding, and would lose those rows.
        data, length = content[reader.record_start :], reader.record_length
        reader.nobs = -(-len(data.rstrip(b" ")) // length)
        frame = opened.read().replace(_TRANSPORT_ZERO, 0.0)
        for name, field in zip(frame.columns, reader.fields, strict=True):
            written = field["nform"].upper()
            if field["ntype"] == "numeric" and (written == b"DATETIME" or _SAS_DATE.match(written)):
                frame[name] = _SAS_EPOCH + pd.to_timedelta(frame[name], unit="s" if written == b"DATETIME" else "D")
        return frame


def _headings(name: object) -> list[str]:
    return list(map(_text, name if isinstance(name, tuple) else (name,)))


def _cells(values: "pd.Series[Any]") -> tuple[list[str], bool]:
    """Return a column as text, and whether its type is a date."""
    codes, distinct = pd.factorize(values)
    # Taken from an array, a float32 keeps its short spelling.
    items = list(distinct.to_numpy() if distinct.dtype.kind == "f" else distinct)
    texts = list(map(_text, items))
    is_date = bool(items) and all(isinstance(item, datetime.date | pd.Period) for item in items)
    if is_date and all(text.endswith("-01-01") for text in texts):  # years, perhaps beside a column of months
        texts = [Exact(text[:4]) for text in texts]
    texts.append("")  # for the code -1 of a missing value
    return [texts[code] for code in codes.tolist()], is_date


def _text(value: object) -> str:
    if isinstance(value, pd.Period):
        value = value.start_time
    if isinstance(value, datetime.date):
        return Exact(re.sub(r"T00:00:00(?:[-+][0-9:]+)?$", "", value.isoformat()))
    if isinstance(value, int | float | Decimal | np.number) and not isinstance(value, bool):
        return Exact(str(value).removesuffix(".0"))
    return (value.decode(errors="replace") if isinstance(value, bytes) else str(value)).strip()
