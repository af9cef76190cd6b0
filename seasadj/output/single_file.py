"""This module writes a file that a user has named: whole or not at all, and never over a run's results."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from seasadj.errors import DataError
from seasadj.output.folder import OutputError, unwritable
from seasadj.output.manifest import Manifest
from seasadj.output.names import RESERVED
from seasadj.output.record import recorded_files
from seasadj.output.seal import refuse_if_sealed
from seasadj.support.paths import rename


def write_file(path: Path, content: bytes) -> None:
    """Write these bytes to `path`, by the rules of `replacing`."""
    with replacing(path) as file:
        file.write(content)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` once it is complete.

    A sealed folder takes a new file, or the same bytes again, but none of its files is replaced.
    """
    try:
        if path.exists() and not path.is_file():  # a pipe or a device
            with path.open("wb") as file:
                yield file
        else:
            with _drafting(path) as file:
                yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise unwritable(error, path, then="") from None


@contextmanager
def _drafting(path: Path) -> Iterator[BinaryIO]:
    target = Path(os.path.realpath(path))
    if _belongs_to_a_run(target):
        refuse_if_sealed(path)
        raise OutputError("This is the name of one of a run's own files", "Choose another", place=str(path))
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".seasadj-{os.getpid()}.part")
    try:
        with draft.open("wb") as file:
            yield file
        if target.exists():
            if draft.read_bytes() == target.read_bytes():
                return
            refuse_if_sealed(path)
            shutil.copymode(target, draft)
        rename(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def _belongs_to_a_run(file: Path) -> bool:
    with suppress(DataError):
        if file.name in RESERVED and Manifest(file.parent):
            return True
    return file.name in recorded_files(file.parent)
