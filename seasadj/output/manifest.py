"""This module writes the index of an output folder (manifest.json, summary.csv, diagnostics.csv), and reads it.

The manifest has a line to a job, so that it is written and read without being held in memory.
"""

import os
import pickle
import sys
from collections.abc import Container, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import Any, BinaryIO, NamedTuple

import numpy as np
import orjson

from seasadj.errors import DataError
from seasadj.output.diagnostics_table import DiagnosticsTable
from seasadj.output.folder import WORK, OutputFolder, lock_output, same_bytes, unwritable
from seasadj.output.names import DIAGNOSTICS_TABLE, MANIFEST, SUMMARY
from seasadj.output.record import RECORD, check_format
from seasadj.output.serializing import csv_line, json_bytes, timestamp
from seasadj.output.summary import SummaryRow
from seasadj.support.paths import rename
from seasadj.version import VERSION

FORMAT = 1
_JOBS = b',"jobs":['
_LEFT_OUT = "Not part of the latest run."
# These tell our files from a user's of the same name.
_FIRST_BYTES = {SUMMARY: b"job,status,message,", DIAGNOSTICS_TABLE: b"job,status", MANIFEST: b'{"program":"seasadj"'}


class Entry(NamedTuple):
    """An Entry is what the manifest says of one job."""

    job: str
    summary: SummaryRow
    source: Mapping[str, Any]  # how the job was found, so that it can be found again
    spec: Mapping[str, Any]  # resolved; its files are relative to the spec's folder
    inputs: Mapping[str, str]  # the SHA-256 of each file read, by option
    outputs: Mapping[str, str]  # and of each file written, by name

    @property
    def is_left_over(self) -> bool:
        """Tell whether it is a result of an earlier run, which the latest had no job for."""
        return self.summary.stale and self.summary.message.startswith(_LEFT_OUT)


class IndexWriter:
    """An IndexWriter lists jobs by position, in whatever order they finish.

    One that is early waits on disk, not in memory.
    """

    def __init__(self, manifest: BinaryIO, summary: BinaryIO, diagnostics: DiagnosticsTable, spool: BinaryIO) -> None:
        self._manifest, self._summary, self._diagnostics, self._spool = manifest, summary, diagnostics, spool
        self._waiting: dict[int, int] = {}  # where each early job starts in the spool
        self.listed = 0

    def add(self, position: int, entry: Entry, diagnostics: bytes = b"{}") -> None:
        """List a job. `diagnostics` is its diagnostics.json, if the latest run left it a result."""
        document = json_bytes(entry._asdict() | {"summary": entry.summary._asdict()})
        if position != self.listed:
            self._waiting[position] = self._spool.seek(0, os.SEEK_END)
            pickle.dump((document, entry.summary, diagnostics), self._spool)
            return
        self._list(document, entry.summary, diagnostics)
        while self.listed in self._waiting:
            self._spool.seek(self._waiting.pop(self.listed))
            self._list(*pickle.load(self._spool))

    def _list(self, document: bytes, summary: SummaryRow, diagnostics: bytes) -> None:
        self._manifest.write((b",\n" if self.listed else b"\n") + document)
        self._summary.write(csv_line(summary))
        self._diagnostics.add(summary.job, summary.status, orjson.loads(diagnostics))
        self.listed += 1


@contextmanager
def write_index(folder: OutputFolder, current: Container[str]) -> Iterator[IndexWriter]:
    """Write the three files, and put them in place at the end. Results of jobs not in `current` stay listed."""
    with (
        (folder.work / MANIFEST).open("wb") as manifest,
        (folder.work / SUMMARY).open("wb") as summary,
        (folder.work / DIAGNOSTICS_TABLE).open("wb") as diagnostics,
        (folder.work / "rows").open("w+b") as rows,
        (folder.work / "waiting").open("w+b") as spool,
    ):
        manifest.write(json_bytes(_head(folder.path))[:-1] + _JOBS)
        summary.write(csv_line(SummaryRow._fields))
        table = DiagnosticsTable(rows)
        writer = IndexWriter(manifest, summary, table, spool)
        yield writer
        for entry in _left_over(folder.path, current):
            writer.add(writer.listed, entry)
        manifest.write(b'\n],"finished":"%b"}\n' % timestamp().encode())
        table.write(diagnostics)
    _put_in_place(folder)


def _put_in_place(folder: OutputFolder) -> None:
    """Replace the index files. If one can't be, the others still are, and the run stays unfinished."""
    refused = {}
    for name, start in _FIRST_BYTES.items():
        target = folder.path / name
        try:
            if os.path.lexists(target) and not _starts_with(target, start):
                folder.keep_aside(target, target)
            rename(folder.work / name, target)
        except PermissionError as error:
            if not same_bytes(target, folder.work / name):
                refused[name] = unwritable(error, target)
    if first := next(iter(refused.values()), None):
        first.cause += f". The series' folders are up to date, but not {' and '.join(refused)}"
        raise first


def _head(path: Path) -> dict[str, object]:
    versions = {"seasadj": VERSION, "python": sys.version.split()[0], "numpy": np.__version__}
    return {
        "program": "seasadj",
        "format": FORMAT,
        "versions": versions,
        "platform": sys.platform,
        "folder": path.absolute(),
        "started": timestamp(),
    }


def _starts_with(path: Path, start: bytes) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(start)) == start


def _left_over(path: Path, current: Container[str]) -> Iterator[Entry]:
    """Yield the entries of the last manifest whose results are still there, but whose jobs are not in `current`."""
    try:
        for entry in Manifest(path):
            if entry.job not in current and (path / entry.job / RECORD).exists():
                message = f"{_LEFT_OUT} {entry.summary.message.removeprefix(_LEFT_OUT).strip()}".strip()
                yield entry._replace(summary=entry.summary._replace(stale=True, message=message))
    except DataError:
        return  # the first run here, or a manifest that is not ours


class Manifest:
    """A Manifest reads an output folder's manifest.json. Iterating gives its jobs."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._path = folder / MANIFEST
        with self._reading(), self._path.open("rb") as file:
            line = file.readline().rstrip()
            # A manifest that a tool has laid out anew is read whole.
            self._by_line = line.endswith(_JOBS)
            self.head: dict[str, Any] = orjson.loads(line + (b"]}" if self._by_line else file.read()))
            check_format(self.head["format"], FORMAT, self._path)

    def __iter__(self) -> Iterator[Entry]:
        with self._reading(), self._path.open("rb") as file:
            file.readline()
            for job in _job_lines(file) if self._by_line else self.head["jobs"]:
                name = PurePosixPath(job["job"])
                if name.is_absolute() or ".." in name.parts:
                    raise ValueError(name)
                entry = Entry(*(job[field] for field in Entry._fields))
                yield entry._replace(summary=SummaryRow.from_record(job["summary"]))

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except OSError:
            cure = "Give a folder that `seasadj run` has written"
            raise DataError(f"There is no {MANIFEST} to read here", cure, place=str(self.folder)) from None
        except (ValueError, KeyError, TypeError):
            cure = "Write it anew with `seasadj run --resume`"
            raise DataError("The file is damaged", cure, place=str(self._path)) from None


def _job_lines(file: BinaryIO) -> Iterator[Any]:
    for line in file:
        if line.startswith(b"]"):
            return
        yield orjson.loads(line.rstrip(b",\r\n"))
    raise ValueError("the list of jobs has no end")


def read_manifest(folder: Path) -> Manifest:
    """Open the manifest of a finished run: only that is sure to describe the folders beside it."""
    if (folder / WORK).exists():
        cure = "Wait for it or, if it was stopped, run it again with --resume"
        raise DataError("The last run into this folder has not finished", cure, place=str(folder))
    return Manifest(folder)


@contextmanager
def locked_manifest(folder: Path) -> Iterator[Manifest]:
    """Open the manifest of a finished run, and keep other writers out of its folder."""
    read_manifest(folder)  # before the lock, which would leave a file in any folder
    with lock_output(folder):
        yield read_manifest(folder)
