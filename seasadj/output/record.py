"""job.json: what a job was given and what it wrote. It is all that resuming or a rerun needs."""

from collections.abc import Mapping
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
    version: str
    fingerprint: str
    given: Mapping[str, Any]  # the spec and the inputs
    outputs: Mapping[str, str]  # the SHA-256 of the other files, by name
    summary: SummaryRow
    digest: str  # of job.json itself
    checksum_holds: bool  # false also for a record that has none, which only a manifest can vouch for
    versions: Mapping[str, str]  # of the code and the libraries; empty where the release kept none


def digest(content: bytes) -> str:
    return sha256(content).hexdigest()


def fingerprint(given: bytes) -> str:
    """A digest that is the same for the same spec, data, code and libraries."""
    return digest(json_bytes(program_versions()) + given)


def record_bytes(given: bytes, outputs: Mapping[str, str], summary: SummaryRow) -> bytes:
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


def reusable_record(out: Path, job: str, given: bytes) -> Record | None:
    """The record of a job whose folder holds, whole and unaltered, what a run on `given` would write."""
    try:
        record = read_record(out / job)
    except DataError:
        return None
    same_job = record.checksum_holds and record.summary.job == job and record.fingerprint == fingerprint(given)
    return record if same_job and not altered_files(out / job, record.outputs) else None


def check_format(found: int, newest: int, path: Path) -> None:
    if found > newest:
        raise DataError(
            f"The file has format {found}, and seasadj {VERSION} reads formats up to {newest}",
            "Use the release that wrote it, or a later one",
            place=str(path),
        )


def altered_files(folder: Path, outputs: Mapping[str, str]) -> list[str]:
    """The files that are missing, or are not as they were written."""

    def intact(name: str) -> bool:
        try:
            return digest((folder / name).read_bytes()) == outputs[name]
        except OSError:
            return False

    return [name for name in outputs if not intact(name)]
