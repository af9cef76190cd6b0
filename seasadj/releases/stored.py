"""This module reads the jobs of an output folder back, as they were run."""

import os
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import orjson

from seasadj.adjustment import Adjustment
from seasadj.batch.jobs import Origin
from seasadj.errors import DataError
from seasadj.output.job_files import DIAGNOSTICS
from seasadj.output.manifest import Entry, Manifest, read_manifest
from seasadj.output.record import RECORD, Record, altered_files, read_intact, read_record
from seasadj.output.stored_inputs import decode_job
from seasadj.output.stored_tables import StoredTable
from seasadj.readers.inputs import Inputs
from seasadj.spec import Spec
from seasadj.support.paths import path_from
from seasadj.support.printing import restore_bytes
from seasadj.timeseries import Series
from seasadj.timeseries.units import described_unit
from seasadj.version import VERSION

# Figures that differ by less than this share of their level are the same. The order of regressors moves them.
SAME = 1e-8
# Another release rounds otherwise, which moves the estimates of an ill-determined model within their tolerance.
_SAME_IN_ANOTHER_RELEASE = 1e-5
_NAMED = 10


class AlteredError(DataError):
    """An AlteredError is raised for a file of an output folder that differs from what the manifest lists."""


class StoredJob:
    """A StoredJob reads one job of an output folder, and checks each file against the manifest as it does so."""

    def __init__(self, manifest: Manifest, entry: Entry) -> None:
        self.name, self.entry, self.folder = entry.job, entry, manifest.folder / entry.job
        self._written_to, self._found_at = restore_bytes(manifest.head["folder"]), manifest.folder

    @property
    def is_current(self) -> bool:
        """Tell whether the latest run left a result."""
        return bool(self.entry.outputs) and not self.entry.summary.stale

    @property
    def has_failed(self) -> bool:
        """Tell whether the job failed. Under --strict it may have a current result all the same."""
        return self.entry.summary.status == "failed"

    @cached_property
    def origin(self) -> Origin:
        """Return where the job's spec and data are today."""
        return self._moved(Origin.from_record(self.entry.source))

    def _moved(self, origin: Origin) -> Origin:
        """Point the origin to the specs' new place, if they were moved along with the folder, as in a checkout."""

        def moved(path: str) -> str:
            beside = os.path.normpath(self._found_at.absolute() / path_from(self._written_to, path))
            return beside if Path(beside).exists() else path

        parts = tuple((name, self._moved(part)) for name, part in origin.parts)
        return origin._replace(spec=moved(origin.spec), file=origin.file and moved(origin.file), parts=parts)

    @cached_property
    def record(self) -> Record:
        """Return the contents of job.json."""
        self._read(RECORD)
        return read_record(self.folder)

    @property
    def same(self) -> float:
        """Return the share of the level within which this program's figures count as the stored ones."""
        return SAME if self.record.version == VERSION else _SAME_IN_ANOTHER_RELEASE

    @cached_property
    def given(self) -> tuple[Spec, Inputs]:
        """Return the spec and the inputs that the job was run with."""
        return decode_job(self.record.given, Path(self.origin.spec).parent)

    @cached_property
    def diagnostics(self) -> Any:
        """Return the contents of diagnostics.json."""
        return orjson.loads(self._read(DIAGNOSTICS))

    @cached_property
    def adjusted(self) -> Series | None:
        """Return the adjusted series, or None for a job without an engine."""
        return self.column("adjusted")

    def column(self, name: str, table: str = "components") -> Series | None:
        """Return a column of numbers from a table that has one row for each date, or None if the job has none."""
        if f"{table}.csv" not in self.entry.outputs:
            return None
        columns = StoredTable.parse(self._read(f"{table}.csv"))
        try:
            series = Series(columns.start(described_unit(self.diagnostics["series"])), columns[name], self.name)
        except (LookupError, ValueError):  # a table without dates, or a column of text
            return None
        return series if name in columns.names and list(series.span.labels()) == columns.text("date") else None

    def altered_files(self) -> list[str]:
        """Return the names of the job's files that are missing or have changed."""
        return altered_files(self.folder, self.entry.outputs)

    def _read(self, name: str) -> bytes:
        if (content := read_intact(self.folder / name, self.entry.outputs.get(name))) is not None:
            return content
        cure = "Restore it from a copy, or run the job again with --resume"
        raise AlteredError("The file is missing, or has changed since the run", cure, place=str(self.folder / name))


def stored_jobs(out: Path) -> Iterator[StoredJob]:
    """Yield the jobs of the folder's latest run."""
    return (job for job in listed_jobs(out) if not job.entry.is_left_over)


def listed_jobs(out: Path) -> Iterator[StoredJob]:
    """Yield every job of the manifest, with those that earlier runs left."""
    manifest = read_manifest(out)
    return (StoredJob(manifest, entry) for entry in manifest)


def some_of(names: Sequence[str]) -> str:
    """List the first few names for a message, and say how many more there are."""
    return ", ".join(names[:_NAMED]) + (f" and {len(names) - _NAMED} more" if len(names) > _NAMED else "")


def adjusted_of(result: Adjustment) -> Series:
    """Return the adjusted series of a result that has an engine."""
    assert result.primary is not None
    return Series(result.primary.span.start, result.primary.adjusted)


def largest_difference(ours: Series, theirs: Series) -> float:
    """Return the largest difference as a share of the mean level. It is infinite if the dates or the gaps differ."""
    if ours.span != theirs.span or (np.isnan(ours.values) != np.isnan(theirs.values)).any():
        return np.inf
    known = ~np.isnan(theirs.values)
    level = np.abs(theirs.values[known]).sum() / max(known.sum(), 1)
    return float(np.abs(ours.values - theirs.values)[known].max(initial=0.0) / (level or 1.0))
