"""This module finds a data file and reads its bytes."""

import hashlib
import os
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import starmap
from pathlib import Path

from seasadj.errors import DataError, Notice
from seasadj.readers import limits
from seasadj.support.paths import path_from

RELATIVE_PATHS = "A relative path starts at the spec's folder"
# Below this size, reading a file again costs less than trusting its time stamp.
_SMALL_BYTES = 65_536


@dataclass(frozen=True, slots=True)
class Source:
    """A Source is a file's content. Two are equal when their names and digests are, so one can key a cache."""

    name: str
    digest: str
    content: bytes = field(compare=False, repr=False)

    @staticmethod
    def of(name: str, content: bytes) -> "Source":
        """Return the source that has this name and content."""
        limits.check_bytes(len(content), name)
        return Source(name, hashlib.sha256(content).hexdigest(), content)


_read_small: ContextVar[Callable[[Path], Source]] = ContextVar("read_small")


@contextmanager
def reading_once() -> Iterator[None]:
    """Keep small files and pipes too once they are read, so that the jobs of a batch all see the same data."""
    token = _read_small.set(lru_cache(maxsize=64)(_read))
    try:
        yield
    finally:
        _read_small.reset(token)


def read_source(path: Path) -> Source:
    """Read a file. A large one is read again only when it has changed."""
    try:
        status = path.stat()
        limits.check_bytes(status.st_size, str(path))
        if status.st_size < _SMALL_BYTES:
            return _read_small.get(_read)(path)
        return _read_once(path, (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    except OSError as error:
        raise DataError(f"The file can't be read: {error.strerror}", place=str(path)) from None


def _read(path: Path) -> Source:
    with path.open("rb") as file:
        content = file.read(_SMALL_BYTES)
        # A pipe or a device tells no size.
        if len(content) == _SMALL_BYTES:
            content += file.read(limits.FILE_BYTES)
    return Source.of(str(path), content)


@lru_cache(maxsize=4)
def _read_once(path: Path, _version: tuple[int, ...]) -> Source:
    return _read(path)


def is_readable(path: Path) -> bool:
    """Tell whether the path is that of a file or a pipe."""
    try:
        return not stat.S_ISDIR(path.stat().st_mode)
    except (OSError, ValueError):
        return False


def locate(path: Path, folder: Path, option: str) -> tuple[Path, tuple[Notice, ...]]:
    """Return the file that `path` means, and a notice. Specs from another machine often name it almost rightly.

    The path is tried in another letter case and with its backslashes turned. Then ever shorter tails of it are tried
    below `folder`, which is the spec's.
    """
    parts = Path(str(path).replace("\\", "/")).parts
    attempts = [(Path(), parts), *((folder, parts[first:]) for first in range(1, len(parts)))]
    matches = next(filter(None, starmap(_follow, attempts)), None)
    if not matches:
        raise _absent(path, option)
    if len(matches) > 1:
        names = " and ".join(map(str, matches))
        raise DataError(f"{path} does not exist, and could mean {names}", "Name one exactly", option=option)
    # No folder of this machine goes into the notice: it is written to the results.
    used = path_from(folder, matches[0])
    message = f"{option} is not where the spec says, so {used} was read instead. Correct the path."
    return matches[0], (Notice("data_file_moved", message),)


def _follow(root: Path, parts: tuple[str, ...]) -> list[Path]:
    """Return the files at root/parts, whatever their letter case."""
    paths = [root]
    for part in parts:
        paths = [match for path in paths for match in _children(path, part)]
    return [path for path in paths if is_readable(path)]


def _children(folder: Path, name: str) -> list[Path]:
    try:
        if (folder / name).exists():
            return [folder / name]
        return sorted(path for path in folder.iterdir() if path.name.casefold() == name.casefold())
    except (OSError, ValueError):
        return []


def _absent(path: Path, option: str) -> DataError:
    """Return the error for a path that names no file, with the nearest name as its cure."""
    from difflib import get_close_matches

    if os.path.isdir(path):  # noqa: PTH112
        return DataError(f"{path} is a folder", "Name a file in it", option=option)
    try:
        near = get_close_matches(path.name, [other.name for other in path.parent.iterdir()], 1, 0.8)
    except (OSError, ValueError):
        near = []
    cure = f"Did you mean {near[0]}?" if near else RELATIVE_PATHS
    return DataError(f"{path} does not exist", cure, option=option)
