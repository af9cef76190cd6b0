"""This module unpacks zip and gzip archives, within the limits."""

import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from seasadj.errors import DataError
from seasadj.readers import limits

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError, OverflowError)


def gunzip(content: bytes, file: str) -> bytes:
    """Return the unpacked content of a gzip file."""
    with _unpacking(file):
        unpacked = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.FILE_BYTES + 1)
    limits.check_bytes(len(unpacked), file)
    return unpacked


class Archive:
    """An Archive is an open zip file. `size` is the sum of its members' sizes, unpacked."""

    def __init__(self, content: bytes, file: str) -> None:
        self.file = file
        limits.check_members(content.count(b"PK\x01\x02"), file)
        with _unpacking(file):
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        self.names = self._zip.namelist()
        self.size = sum(entry.file_size for entry in self._zip.infolist())
        limits.check_bytes(self.size, file)
        # With room for a byte more, a member that is larger than it claims fails its checksum.
        for entry in self._zip.infolist():
            entry.file_size += 1

    def read(self, name: str) -> bytes:
        """Return the unpacked content of a member."""
        with _unpacking(self.file), self._zip.open(name) as member:
            return member.read(self._zip.getinfo(name).file_size)


def unreadable(error: object, file: str) -> DataError:
    """Return the error for a workbook or archive that can't be opened."""
    cure = "If it is damaged or has a password, save it again as xlsx or CSV"
    return DataError(f"The workbook or archive can't be opened ({str(error)[:150]})", cure, place=file)


@contextmanager
def _unpacking(file: str) -> Iterator[None]:
    """Turn the errors that a damaged archive raises into a refusal."""
    try:
        yield
    except _DAMAGE as error:
        raise unreadable(error, file) from None
