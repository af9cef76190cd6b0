"""The seal of a published output folder, under which no command changes a file."""

import datetime
import os
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import orjson

from seasadj.errors import DataError, SeasadjError
from seasadj.output.names import SEAL
from seasadj.output.record import check_format
from seasadj.output.serializing import json_bytes
from seasadj.version import VERSION

FORMAT = 1


class Seal(NamedTuple):
    sealed: str  # the time
    files: Mapping[str, str]  # the SHA-256 of the run's index files; the manifest has those of the jobs' files


class SealedError(SeasadjError):
    """A write that would change a sealed folder."""


def is_sealed(folder: Path) -> bool:
    """Whether the folder has a seal. One that is damaged still holds."""
    return os.path.lexists(folder / SEAL)


def refuse_if_sealed(path: Path) -> None:
    """Raise if the path, with its links followed, is a sealed folder or lies in one."""
    real = Path(os.path.realpath(path))
    for folder in (real, *real.parents):
        if is_sealed(folder):
            cause = "The folder is sealed" if folder == real else f"It lies in the sealed folder {folder}"
            cure = f"Write elsewhere. To change a published release on purpose, first delete {folder / SEAL}"
            raise SealedError(f"{cause}, so nothing was written", cure, place=str(path))


def seal_bytes(files: Mapping[str, str]) -> bytes:
    now = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
    head = {"program": "seasadj", "format": FORMAT, "version": VERSION}
    return json_bytes(head | Seal(now, files)._asdict(), indent=True)


def read_seal(folder: Path) -> Seal:
    path = folder / SEAL
    try:
        document = orjson.loads(path.read_bytes())
        check_format(document["format"], FORMAT, path)
        return Seal(document["sealed"], dict(document["files"]))
    except (OSError, ValueError, KeyError, TypeError):
        cure = "Restore it from a copy, or delete it and run `seasadj seal` again"
        raise DataError("The seal is damaged", cure, place=str(path)) from None
