"""This module turns a result into the files of its job's folder."""

from typing import NamedTuple

from seasadj.adjustment import Adjustment
from seasadj.output.record import RECORD, digest, record_bytes
from seasadj.output.serializing import csv_bytes, json_bytes
from seasadj.output.summary import SummaryRow, summarise

DIAGNOSTICS = "diagnostics.json"


class JobFiles(NamedTuple):
    """JobFiles hold the bytes and the digest of each of a job's files, by name, and its row in summary.csv."""

    files: dict[str, bytes]
    digests: dict[str, str]
    summary: SummaryRow


def job_files(job: str, result: Adjustment, given: bytes) -> JobFiles:
    """Return the files of a result. `given` is the JSON of the job's spec and inputs."""
    files = {f"{name}.csv": csv_bytes(table) for name, table in result.tables.items()}
    if result.spec.saves:
        from seasadj.interop.census.saved_tables import saved_files

        saved, notices = saved_files(job.rpartition("/")[2], result)
        files |= saved
        result = result.adding(warnings=notices)
    warnings = [{"code": notice.code, "message": notice.message} for notice in result.warnings]
    files[DIAGNOSTICS] = json_bytes({**result.diagnostics, "warnings": warnings}, indent=True)
    digests = {name: digest(content) for name, content in files.items()}
    summary = summarise(job, result)
    files[RECORD] = record = record_bytes(given, digests, summary)
    return JobFiles(files, {**digests, RECORD: digest(record)}, summary)
