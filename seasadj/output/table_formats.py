"""This module writes one table as a CSV file, a workbook or a Parquet file."""

import datetime
import io
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cache
from itertools import islice
from typing import Any, BinaryIO, NamedTuple, TypeAlias

from seasadj.output.folder import OutputError
from seasadj.output.serializing import csv_line

Number: TypeAlias = float | Decimal | None  # a Decimal is a rounded figure, and keeps its trailing zeros

_SHEET_ROWS, _SHEET_COLUMNS = 1_048_576, 16_384
_CELLS_IN_A_ROW_GROUP = 2_000_000


class LabelledTable(NamedTuple):
    """A LabelledTable is a table whose first columns are text, and whose others are numbers."""

    label_names: Sequence[str]
    number_names: Sequence[str]
    row_count: int
    rows: Iterable[tuple[Sequence[str], Sequence[Number]]]


def write_csv(table: LabelledTable, file: BinaryIO) -> None:
    """Write the table as CSV with a header."""
    file.write(csv_line((*table.label_names, *table.number_names)))
    for labels, numbers in table.rows:
        file.write(csv_line((*labels, *numbers)))


def write_workbook(table: LabelledTable, file: BinaryIO) -> None:
    """Write one sheet, in which text is never taken for a formula, a number or a date."""
    import xlsxwriter

    header = (*table.label_names, *table.number_names)
    if table.row_count + 1 > _SHEET_ROWS or len(header) > _SHEET_COLUMNS:
        raise OutputError(
            f"The table has {table.row_count + 1:,} rows and {len(header):,} columns,"
            f" and a sheet holds {_SHEET_ROWS:,} and {_SHEET_COLUMNS:,}",
            "Write .csv or .parquet, or take fewer jobs with --job",
        )
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:
        # With a fixed date, the same figures give the same bytes.
        book.set_properties({"created": datetime.datetime(1980, 1, 1)})
        sheet = book.add_worksheet()
        sheet.freeze_panes(1, len(table.label_names))

        @cache
        def number_format(decimals: int) -> Any:
            return book.add_format({"num_format": f"{0:.{decimals}f}"})

        for column, name in enumerate(header):
            sheet.write_string(0, column, name)
        for row, (labels, numbers) in enumerate(table.rows, 1):
            for column, label in enumerate(labels):
                sheet.write_string(row, column, label)
            for column, number in enumerate(numbers, len(labels)):
                if isinstance(number, Decimal):
                    sheet.write_number(row, column, float(number), number_format(len(f"{number:f}".partition(".")[2])))
                elif number is not None:
                    sheet.write_number(row, column, number)
    file.write(content.getbuffer())


def write_parquet(table: LabelledTable, file: BinaryIO) -> None:
    """Write the table as Parquet, a group of rows at a time."""
    try:
        import pyarrow as pa
        from pyarrow.parquet import ParquetWriter
    except ImportError:
        raise OutputError("Parquet needs pyarrow", "Run `pip install pyarrow`, or write .csv or .xlsx") from None

    texts = [(name, pa.string()) for name in table.label_names]
    schema = pa.schema(texts + [(name, pa.float64()) for name in table.number_names])
    rows = ((*labels, *(None if n is None else float(n) for n in numbers)) for labels, numbers in table.rows)
    with ParquetWriter(file, schema) as writer:
        while group := list(islice(rows, 1 + _CELLS_IN_A_ROW_GROUP // len(schema))):
            writer.write_table(pa.table(list(map(list, zip(*group, strict=True))), schema=schema))


WRITERS: dict[str, Callable[[LabelledTable, BinaryIO], None]] = {
    ".csv": write_csv,
    ".xlsx": write_workbook,
    ".parquet": write_parquet,
}
