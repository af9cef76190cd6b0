"""The jobs of an output folder, as they were run."""

import os
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import orjson

from seasadj.batch.jobs import Origin
from seasadj.errors import DataError
from seasadj.inputs import Inputs
from seasadj.output.job_files import DIAGNOSTICS
from seasadj.output.manifest import Entry, Manifest, read_manifest
from seasadj.output.record import Record, read_record
from seasadj.output.stored_inputs import decode_job
from seasadj.output.tables import read_rows
from seasadj.result import Result
from seasadj.series import Series
from seasadj.spec import Spec
from seasadj.spec.grammar import parse_date
from seasadj.text import restore_bytes

# The largest gap between figures that are the same. A fit's last digits depend on the order of its regressors.
SAME = 1e-8


class StoredJob:
    def __init__(self, manifest: Manifest, entry: Entry) -> None:
        self.name, self.entry, self.folder = entry.job, entry, manifest.folder / entry.job
        self._written_to, self._found_at = restore_bytes(manifest.head["folder"]), manifest.folder

    @property
    def is_current(self) -> bool:
        """Whether the latest run left a result."""
        return bool(self.entry.outputs) and not self.entry.summary.stale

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
        return read_record(self.folder)

    @cached_property
    def given(self) -> tuple[Spec, Inputs]:
        return decode_job(self.record.given, Path(self.origin.spec).parent)

    @cached_property
    def diagnostics(self) -> Any:
        try:
            return orjson.loads((self.folder / DIAGNOSTICS).read_bytes())
        except (OSError, ValueError):
            raise self._damaged(DIAGNOSTICS) from None

    @cached_property
    def adjusted(self) -> Series | None:
        """None for a job without an engine."""
        if "components.csv" not in self.entry.outputs:
            return None
        try:
            rows = read_rows(self.folder / "components.csv")
            start = parse_date(rows[0]["date"]).resolve(self.diagnostics["series"]["period"])
            return Series(start, np.array([float(row["adjusted"] or "nan") for row in rows]))
        except (OSError, ValueError, LookupError, TypeError):
            raise self._damaged("components.csv") from None

    def _damaged(self, name: str) -> DataError:
        return DataError("The file is missing or damaged", "Run the job again", place=str(self.folder / name))


def stored_jobs(out: Path) -> Iterator[StoredJob]:
    """Those of the latest run."""
    manifest = read_manifest(out)
    return (StoredJob(manifest, entry) for entry in manifest if not entry.is_left_over)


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
