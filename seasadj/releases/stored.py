"""The jobs of an output folder, as they were run."""

import csv
import io
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import orjson

from seasadj.batch.jobs import Origin
from seasadj.errors import DataError
from seasadj.output.job_files import DIAGNOSTICS
from seasadj.output.manifest import Entry, Manifest, read_manifest
from seasadj.output.record import RECORD, Record, altered_files, digest, read_record
from seasadj.output.stored_inputs import decode_job
from seasadj.readers.inputs import Inputs
from seasadj.result import Result
from seasadj.spec import Spec
from seasadj.spec.grammar import parse_date
from seasadj.support.printing import restore_bytes
from seasadj.timeseries import Series

# The largest gap between figures that are the same. A fit's last digits depend on the order of its regressors.
SAME = 1e-8
_NAMED = 10


class AlteredError(DataError):
    """A file of an output folder that is not the one which the manifest lists."""


class StoredJob:
    """A job of an output folder. Each file is checked against the manifest as it is read."""

    def __init__(self, manifest: Manifest, entry: Entry) -> None:
        self.name, self.entry, self.folder = entry.job, entry, manifest.folder / entry.job
        self._written_to, self._found_at = restore_bytes(manifest.head["folder"]), manifest.folder

    @property
    def is_current(self) -> bool:
        """Whether the latest run left a result."""
        return bool(self.entry.outputs) and not self.entry.summary.stale

    @property
    def has_failed(self) -> bool:
        """Under --strict, a job that has failed may still have a current result."""
        return self.entry.summary.status == "failed"

    @cached_property
    def origin(self) -> Origin:
        return self._moved(Origin.from_record(self.entry.source))

    def _moved(self, origin: Origin) -> Origin:
        """A folder that was moved along with its specs, as in another checkout, finds them in their new place."""

        def moved(path: str) -> str:
            beside = os.path.normpath(self._found_at.absolute() / os.path.relpath(path, self._written_to))
            return beside if Path(beside).exists() else path

        parts = tuple((name, self._moved(part)) for name, part in origin.parts)
        return origin._replace(spec=moved(origin.spec), file=origin.file and moved(origin.file), parts=parts)

    @cached_property
    def record(self) -> Record:
        self._read(RECORD)
        return read_record(self.folder)

    @cached_property
    def given(self) -> tuple[Spec, Inputs]:
        return decode_job(self.record.given, Path(self.origin.spec).parent)

    @cached_property
    def diagnostics(self) -> Any:
        return orjson.loads(self._read(DIAGNOSTICS))

    @cached_property
    def adjusted(self) -> Series | None:
        """The adjusted series; None for a job without an engine."""
        return self.column("adjusted")

    def column(self, name: str, table: str = "components") -> Series | None:
        """A column of numbers in a table that has one row for each date. None if the job has no such column."""
        rows = self.rows(table)
        try:
            dates, values = tuple(row["date"] for row in rows), [float(row[name] or "nan") for row in rows]
            start = parse_date(dates[0]).resolve(self.diagnostics["series"]["period"])
        except (LookupError, ValueError):
            return None
        series = Series(start, np.array(values), self.name)
        return series if series.span.labels() == dates else None

    def rows(self, table: str) -> list[dict[str, str]]:
        """The rows of one of the job's CSV files; none if it has no such file."""
        if f"{table}.csv" not in self.entry.outputs:
            return []
        return list(csv.DictReader(io.StringIO(self._read(f"{table}.csv").decode(), newline="")))

    def altered_files(self) -> list[str]:
        return altered_files(self.folder, self.entry.outputs)

    def _read(self, name: str) -> bytes:
        with suppress(OSError):
            if digest(content := (self.folder / name).read_bytes()) == self.entry.outputs.get(name):
                return content
        cure = "Restore it from a copy, or run the job again with --resume"
        raise AlteredError("The file is missing, or has changed since the run", cure, place=str(self.folder / name))


def stored_jobs(out: Path) -> Iterator[StoredJob]:
    """The jobs of the latest run."""
    return (job for job in listed_jobs(out) if not job.entry.is_left_over)


def listed_jobs(out: Path) -> Iterator[StoredJob]:
    """Every job of the manifest, with those that earlier runs left."""
    manifest = read_manifest(out)
    return (StoredJob(manifest, entry) for entry in manifest)


def some_of(names: Sequence[str]) -> str:
    """The first few names for a message, and how many more there are."""
    return ", ".join(names[:_NAMED]) + (f" and {len(names) - _NAMED} more" if len(names) > _NAMED else "")


def adjusted_of(result: Result) -> Series:
    assert result.primary is not None
    return Series(result.primary.span.start, result.primary.adjusted)


def largest_gap(ours: Series, theirs: Series) -> float:
    """The largest difference as a share of the mean level; infinite if the dates or the gaps differ."""
    if ours.span != theirs.span or (np.isnan(ours.values) != np.isnan(theirs.values)).any():
        return np.inf
    known = ~np.isnan(theirs.values)
    level = np.abs(theirs.values[known]).sum() / max(known.sum(), 1)
    return float(np.abs(ours.values - theirs.values)[known].max(initial=0.0) / (level or 1.0))
