"""This module seals an output folder as published."""

from pathlib import Path

from seasadj.errors import SeasadjError
from seasadj.output.manifest import locked_manifest
from seasadj.output.names import SUMMARY
from seasadj.output.seal import is_sealed, write_seal
from seasadj.releases.integrity import refuse_altered
from seasadj.releases.stored import StoredJob, listed_jobs, some_of


def seal_folder(out: Path, *, incomplete: bool = False) -> bool:
    """Seal a finished and intact folder, and return False if it was sealed already.

    `incomplete` allows failed and stale jobs.
    """
    if is_sealed(out):
        refuse_altered(out, listed_jobs(out))
        return False
    with locked_manifest(out):
        jobs = list(listed_jobs(out))
        refuse_altered(out, jobs)
        if not incomplete:
            _refuse_incomplete(out, jobs)
        write_seal(out)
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
        raise SeasadjError(" ".join(problems), "To seal the folder as it is, add --incomplete", place=str(out))
