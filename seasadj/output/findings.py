"""This module keeps the findings of `seasadj gate` in an output folder, for its report."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import orjson

from seasadj.output.names import MANIFEST
from seasadj.output.record import digest
from seasadj.output.serializing import json_bytes
from seasadj.output.single_file import write_file

FINDINGS = "seasadj-gate.json"
FORMAT = 1


class Finding(NamedTuple):
    """A Finding is a reason not to publish a job. Scripts match on `code`, so it never changes."""

    job: str
    code: str
    message: str


def write_findings(out: Path, findings: Sequence[Finding]) -> None:
    """Write the findings with the digest of the manifest, which tells the run that they are about."""
    head = {"program": "seasadj", "format": FORMAT, "manifest": digest((out / MANIFEST).read_bytes())}
    write_file(out / FINDINGS, json_bytes(head | {"findings": [item._asdict() for item in findings]}, indent=True))


def read_findings(out: Path) -> list[Finding] | None:
    """Return the findings about the folder's latest run, worst first, or None if the gate has not seen that run."""
    try:
        document = orjson.loads((out / FINDINGS).read_bytes())
        if document["manifest"] != digest((out / MANIFEST).read_bytes()):
            return None
        return [Finding(*(str(item[field]) for field in Finding._fields)) for item in document["findings"]]
    except (OSError, ValueError, KeyError, TypeError):
        return None


def open_findings_note(out: Path) -> str | None:
    """Return a reminder for a command that publishes a run which the gate has stopped."""
    findings = read_findings(out)
    return f"{out}: The gate has {len(findings)} open finding(s) about this run; see {FINDINGS}." if findings else None
