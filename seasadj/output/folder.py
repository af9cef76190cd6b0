"""This module writes an output folder so that a kill, a full disk or a second run can't leave it wrong."""

import os
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from seasadj.errors import SeasadjError
from seasadj.output.names import SEAL
from seasadj.output.record import RECORD, recorded_files
from seasadj.output.seal import refuse_if_sealed
from seasadj.support.paths import LONGEST_ON_WINDOWS, is_held_open, is_too_long, rename

LOCK = ".seasadj-lock"
WORK = ".seasadj-work"  # it exists from the start of a run until that run, or a later one, has finished
_TOO_LONG = (
    f"A file's path would have over {LONGEST_ON_WINDOWS} characters, which is Windows's limit",
    "Choose a shorter folder or name, or turn on Windows's setting LongPathsEnabled",
)


class OutputError(SeasadjError):
    """An OutputError is raised for a folder or a file that can't be written."""


class JobFolderError(OutputError):
    """A JobFolderError is raised when one job's folder can't be written, though the others' can."""


def unwritable(error: OSError, path: Path, then: str = ", then run again with --resume") -> OutputError:
    """Return the error for a failed write. `then` ends its cure."""
    cause = f"Can't write here: {error.strerror or error}"
    if any(is_too_long(name) for name in (error.filename, error.filename2) if isinstance(name, str)):
        cause, cure = _TOO_LONG
    elif is_held_open(error):
        cure = "Close the file in any program that has it open, or check the permissions"
    else:
        cure = "Check the free space and the permissions"
    return OutputError(cause, f"{cure}{then}", place=str(path))


class OutputFolder:
    """An OutputFolder is the folder of a run.

    A job is written under `work` and moved into place by a rename, so it appears whole.
    """

    def __init__(self, path: Path, tell: Callable[[str], None]) -> None:
        self.path = path
        self.work = path / WORK
        self._tell = tell
        self._new = self.work / "new"
        self._old = self.work / "old"
        self._old_name = self.work / "old-name"

    def write_job(self, name: str, files: Mapping[str, bytes]) -> None:
        """Write a job's folder, or raise a SealedError or a JobFolderError and leave it as it was."""
        target = self.path / name
        # A rename would succeed, and leave files that can't be opened.
        if is_too_long(f"{target}/{max(files, key=len)}"):
            raise JobFolderError(*_TOO_LONG, place=str(target))
        if self._may_lie_in_another_run(name):
            refuse_if_sealed(target)
        try:
            self._new.mkdir()
            for file, content in files.items():
                _write(f"{self._new}/{file}", content)
            if os.path.lexists(target):
                self._replace(name, files)
            else:
                self._move_in(target)
        except BaseException:
            self.recover()
            raise

    def recover(self) -> None:
        """Undo or finish a replacement that was cut short."""
        if self._old.exists():
            target = self.path / self._old_name.read_text(encoding="utf-8")
            if target.exists():
                self._retire(target)
            else:
                target.parent.mkdir(parents=True, exist_ok=True)
                self._old.rename(target)
        shutil.rmtree(self._new, ignore_errors=True)

    def keep_aside(self, path: Path, wanted: Path) -> None:
        """Rename a user's file to `<wanted>.kept`, since an output file needs the name `wanted`."""
        names = (wanted.with_name(f"{wanted.name}.kept{n or ''}") for n in count())
        free = next(name for name in names if not os.path.lexists(name))
        path.rename(free)
        self._tell(f"{wanted} was not written by seasadj, and is now {free.name}.")

    def _may_lie_in_another_run(self, name: str) -> bool:
        """Tell whether a folder on the job's path has a seal or is a link. This spares most jobs the full search."""
        parts = name.split("/")
        folders = (f"{self.path}/{'/'.join(parts[:depth])}" for depth in range(1, len(parts) + 1))
        return any(os.path.lexists(f"{folder}/{SEAL}") or os.path.islink(folder) for folder in folders)  # noqa: PTH114

    def _move_in(self, target: Path) -> None:
        try:
            rename(self._new, target)
        except FileNotFoundError:
            target.parent.mkdir(parents=True, exist_ok=True)
            rename(self._new, target)

    def _replace(self, name: str, files: Iterable[str]) -> None:
        target = self.path / name
        if target.is_symlink() or not target.is_dir():
            self.keep_aside(target, target)
            rename(self._new, target)
            return
        _write(str(self._old_name), name.encode())
        try:
            rename(target, self._old)
        except PermissionError as error:
            if not all(same_bytes(self._new / file, target / file) for file in files):
                refusal = unwritable(error, target)
                raise JobFolderError(refusal.cause, refusal.cure, place=refusal.place) from None
            shutil.rmtree(self._new)
            return
        rename(self._new, target)
        self._retire(target)

    def _retire(self, target: Path) -> None:
        """Delete the earlier result, and carry all else in its folder over to the new one."""
        ours = recorded_files(self._old)
        # The record goes last: it tells our files from the user's if this is cut short.
        for entry in sorted(self._old.iterdir(), key=lambda entry: entry.name == RECORD):
            if not entry.is_dir() and (entry.name in ours or same_bytes(entry, target / entry.name)):
                entry.unlink()
            elif os.path.lexists(target / entry.name):
                self.keep_aside(entry, target / entry.name)
            else:
                entry.rename(target / entry.name)
        self._old.rmdir()


def same_bytes(one: Path, other: Path) -> bool:
    """Tell whether both are files that can be read, with the same content."""
    try:
        return one.is_file() and other.is_file() and one.read_bytes() == other.read_bytes()
    except PermissionError:
        return False


def _write(path: str, content: bytes) -> None:
    """Write a file with four system calls fewer than Path.write_bytes makes."""
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC | getattr(os, "O_BINARY", 0), 0o666)
    try:
        while content:
            content = content[os.write(descriptor, content) :]
    finally:
        os.close(descriptor)


@contextmanager
def open_output(path: Path, tell: Callable[[str], None]) -> Iterator[OutputFolder]:
    """Open the folder for this process alone. `tell` hears of each file of the user's that is moved."""
    folder = OutputFolder(path, tell)
    refuse_if_sealed(path)  # before the lock, which would create the folder
    with lock_output(path):
        refuse_if_sealed(path)  # a seal may have come in between
        folder.work.mkdir(exist_ok=True)
        folder.recover()
        yield folder
        shutil.rmtree(folder.work)


@contextmanager
def lock_output(path: Path) -> Iterator[None]:
    """Keep other writers out, and turn a failure to write into an OutputError."""
    try:
        path.mkdir(parents=True, exist_ok=True)
        lock = os.open(path / LOCK, os.O_RDWR | os.O_CREAT, 0o666)
    except OSError as error:
        raise unwritable(error, path) from None
    try:
        if not _take(lock):
            cure = "Wait for it to end, or give another folder with -o"
            raise OutputError("Another run is writing to this folder", cure, place=str(path))
        yield
    except OSError as error:
        raise unwritable(error, path) from None
    finally:
        os.close(lock)


def _take(lock: int) -> bool:
    """Try to take the system's lock. It ends with the process, however that ends, and no child inherits it."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.lockf(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
