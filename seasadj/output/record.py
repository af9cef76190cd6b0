"""This module writes and reads job.json, which says what a job was given and what it wrote.

It is all that resuming or a rerun needs.
"""

from collections.abc import Iterable, Mapping
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

import orjson

from seasadj.errors import DataError
from seasadj.output.serializing import json_bytes
from seasadj.output.summary import SummaryRow
from seasadj.support.program import program_versions
from seasadj.version import VERSION

RECORD = "job.json"
FORMAT = 1
_CHECKSUM = b',"checksum":"'  # the last key; its value is the SHA-256 of all that comes before it


class Record(NamedTuple):
    """A Record holds the contents of a job.json."""

    version: str
    fingerprint: str
    given: Mapping[str, Any]  # the spec and the inputs
    outputs: Mapping[str, str]  # the SHA-256 of the other files, by name
    summary: SummaryRow
    digest: str  # of job.json itself
    checksum_holds: bool  # false also for a record that has none, which only a manifest can vouch for
    versions: Mapping[str, str]  # of the code and the libraries; empty where the release kept none

    @property
    def files(self) -> dict[str, str]:
        """Return the SHA-256 of each of the job's files, job.json included."""
        return {**self.outputs, RECORD: self.digest}


def digest(content: bytes) -> str:
    """Return the SHA-256 of some bytes, in hexadecimal."""
    return sha256(content).hexdigest()


def fingerprint(given: bytes) -> str:
    """Return a digest that is the same for the same spec, data, code and libraries."""
    return digest(json_bytes(program_versions()) + given)


def record_bytes(given: bytes, outputs: Mapping[str, str], summary: SummaryRow) -> bytes:
    """Return job.json. `given` is the JSON of the job's spec and inputs."""
    document = {
        "format": FORMAT,
        "version": VERSION,
        "versions": program_versions(),
        "fingerprint": fingerprint(given),
        "outputs": outputs,
        "summary": summary._asdict(),
        "given": orjson.Fragment(given),
    }
    return _with_checksum(json_bytes(document)[:-1])


def _with_checksum(body: bytes) -> bytes:
    return b'%b%b%b"}\n' % (body, _CHECKSUM, digest(body).encode())


def read_record(folder: Path) -> Record:
    """Read the job.json in a job's folder."""
    path = folder / RECORD
    try:
        content = path.read_bytes()
        document = orjson.loads(content)
        check_format(document["format"], FORMAT, path)
        return Record(
            document["version"],
            document["fingerprint"],
            dict(document["given"]),
            dict(document["outputs"]),
            SummaryRow.from_record(document["summary"]),
            digest(content),
            content == _with_checksum(content.rpartition(_CHECKSUM)[0]),
            dict(document.get("versions", {})),
        )
    except (OSError, ValueError, KeyError, TypeError):
        raise DataError("The file is missing or damaged", "Run the job again", place=str(path)) from None


def recorded_files(folder: Path) -> dict[str, str]:
    """Return the files that a run wrote into a job's folder, with their digests; none if its record can't be read."""
    try:
        return read_record(folder).files
    except DataError:
        return {}


def reusable_record(out: Path, job: str, given: bytes) -> Record | None:
    """Return the record of a job whose folder holds, whole and unaltered, what a run on `given` would write."""
    try:
        record = read_record(out / job)
    except DataError:
        return None
    same_job = record.checksum_holds and record.summary.job == job and record.fingerprint == fingerprint(given)
    return record if same_job and not altered_files(out / job, record.outputs) else None


def check_format(stated: int, newest: int, path: Path) -> None:
    """Refuse a file in a format that is newer than this release knows."""
    if stated > newest:
        raise DataError(
            f"The file has format {stated}, and seasadj {VERSION} reads formats up to {newest}",
            "Use the release that wrote it, or a later one",
            place=str(path),
        )


def read_intact(path: Path, expected: str | None) -> bytes | None:
    """Return a file's bytes, or None if it is missing or does not have this digest."""
    try:
        content = path.read_bytes()
    except OSError:
        return None
    return content if digest(content) == expected else None


def altered_files(folder: Path, outputs: Mapping[str, str]) -> list[str]:
    """Return the names of the files that are missing, or are not as they were written."""
    return [name for name in outputs if read_intact(folder / name, outputs[name]) is None]


def altered_message(names: Iterable[str]) -> str:
    """Return the message for a job that has such files."""
    return f"Missing, or changed since the run: {', '.join(names)}. Run the job again with --resume."
