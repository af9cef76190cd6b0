"""Sealing an output folder as published."""

from pathlib import Path

from seasadj.errors import SeasadjError
from seasadj.output.folder import lock_output
from seasadj.output.manifest import SUMMARY, read_manifest
from seasadj.output.names import INDEX_FILES, SEAL
from seasadj.output.record import digest
from seasadj.output.seal import is_sealed, seal_bytes
from seasadj.releases.integrity import refuse_altered
from seasadj.releases.stored import StoredJob, listed_jobs, some_of


class IncompleteError(SeasadjError):
    """A folder in which some jobs have no result that could be published."""


def seal_folder(out: Path, *, incomplete: bool = False) -> bool:
    """Seal a finished and intact folder; False if it was sealed already. `incomplete` allows failed and stale jobs."""
    if is_sealed(out):
        refuse_altered(out, listed_jobs(out))
        return False
    read_manifest(out)  # before the lock, which would leave a file in any folder
    with lock_output(out):
        jobs = list(listed_jobs(out))
        refuse_altered(out, jobs)
        if not incomplete:
            _refuse_incomplete(out, jobs)
        files = {name: digest((out / name).read_bytes()) for name in INDEX_FILES if (out / name).is_file()}
        draft = out / f".{SEAL}.part"
        draft.write_bytes(seal_bytes(files))
        draft.replace(out / SEAL)
    return True


def _refuse_incomplete(out: Path, jobs: list[StoredJob]) -> None:
    problems = []
    if failed := [job.name for job in jobs if job.has_failed and not job.entry.is_left_over]:
        problems.append(f"Failed: {some_of(failed)}. {SUMMARY} says why: mend that, and run again with --resume.")
    if stale := [job.name for job in jobs if job.entry.is_left_over]:
        problems.append(
            f"Stale, as the latest run had no such job: {some_of(stale)}."
            " Bring back the spec or delete the job's folder, and run again with --resume."
        )
    if problems:
        raise IncompleteError(" ".join(problems), "To seal the folder as it is, add --incomplete", place=str(out))
