"""This module writes and reads the seal of a published output folder, under which no command changes a file."""

import os
from pathlib import Path

import orjson

from seasadj.errors import DataError, SeasadjError
from seasadj.output.names import INDEX_FILES, SEAL
from seasadj.output.record import check_format, digest
from seasadj.output.serializing import json_bytes, timestamp
from seasadj.version import VERSION

FORMAT = 1


class SealedError(SeasadjError):
    """A SealedError is raised for a write that would change a sealed folder."""


def is_sealed(folder: Path) -> bool:
    """Tell whether the folder has a seal. One that is damaged still holds."""
    return os.path.lexists(folder / SEAL)


def refuse_if_sealed(path: Path) -> None:
    """Raise if the path, with its links followed, is a sealed folder or lies in one."""
    real = Path(os.path.realpath(path))
    for folder in (real, *real.parents):
        if is_sealed(folder):
            cause = "The folder is sealed" if folder == real else f"It lies in the sealed folder {folder}"
            cure = f"Write elsewhere. To change a published release on purpose, first delete {folder / SEAL}"
            raise SealedError(f"{cause}, so nothing was written", cure, place=str(path))


def write_seal(folder: Path) -> None:
    """Write the seal, with the digests of the run's index files. The manifest has those of the jobs' files."""
    files = {name: digest((folder / name).read_bytes()) for name in INDEX_FILES if (folder / name).is_file()}
    seal = {"program": "seasadj", "format": FORMAT, "version": VERSION, "sealed": timestamp(), "files": files}
    draft = folder / f".{SEAL}.part"
    draft.write_bytes(json_bytes(seal, indent=True))
    draft.replace(folder / SEAL)


def sealed_digests(folder: Path) -> dict[str, str]:
    """Return the digests that the folder's seal holds, by file name."""
    path = folder / SEAL
    try:
        document = orjson.loads(path.read_bytes())
        check_format(document["format"], FORMAT, path)
        return dict(document["files"])
    except (OSError, ValueError, KeyError, TypeError):
        cure = "Restore it from a copy, or delete it and run `seasadj seal` again"
        raise DataError("The seal is damaged", cure, place=str(path)) from None
