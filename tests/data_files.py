"""One known series, and helpers for tests that save it in some format and read it back."""

import io
import zipfile

from seasadj.readers.files import Source
from seasadj.readers.formats import read_table
from seasadj.readers.reading import Reading

MONTHS = [f"{2018 + k // 12}-{k % 12 + 1:02}" for k in range(24)]
VALUES = [round(100.1 + 3.7 * (k * 5 % 12) + k, 1) for k in range(24)]


def read(content, **options):
    return read_table(Source.of("file", content.encode() if isinstance(content, str) else content), Reading(**options))


def assert_sales(table, name="sales"):
    column = table.choose(name, None, "series.column")
    assert (str(column.series.start), column.series.values.tolist(), column.notices) == (MONTHS[0], VALUES, ())


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()
