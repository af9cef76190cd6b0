"""This module checks that the files of an output folder are those that its run wrote."""

from collections.abc import Iterable
from pathlib import Path

from seasadj.output.manifest import read_manifest
from seasadj.output.names import MANIFEST, SUMMARY
from seasadj.output.record import altered_files
from seasadj.output.seal import is_sealed, sealed_digests
from seasadj.output.serializing import csv_line
from seasadj.output.summary import SummaryRow
from seasadj.releases.stored import AlteredError, StoredJob, some_of

# Releases add columns to summary.csv at the end. The first release had these many.
_FEWEST_COLUMNS = 20


def altered_index(out: Path) -> list[str]:
    """Return the files at the top of a folder that differ from the seal or, without one, from each other."""
    if is_sealed(out):
        return altered_files(out, sealed_digests(out))
    return [] if _summary_agrees(out) else [f"{SUMMARY} or {MANIFEST}"]


def refuse_altered(out: Path, jobs: Iterable[StoredJob]) -> None:
    """Raise if the folder's index, or a file of one of these jobs, is missing or has changed."""
    if altered := altered_index(out) + [f"{job.name}/{name}" for job in jobs for name in job.altered_files()]:
        cure = "Restore them from a copy" + ("" if is_sealed(out) else ", or run the specs again with --resume")
        raise AlteredError(f"Missing, or changed since the run: {some_of(altered)}", cure, place=str(out))


def _summary_agrees(out: Path) -> bool:
    """Tell whether summary.csv holds the manifest's rows, in the columns of the release that wrote it."""
    rows = (SummaryRow._fields, *(entry.summary for entry in read_manifest(out)))
    try:
        content = (out / SUMMARY).read_bytes()
    except OSError:
        return False
    count = max(_FEWEST_COLUMNS, content.partition(b"\n")[0].count(b",") + 1)
    return content == b"".join(csv_line(row[:count]) for row in rows)
