"""This module handles paths and renames in ways that hold on Windows too."""

import errno
import os
import sys
import time
from functools import cache
from pathlib import Path

LONGEST_ON_WINDOWS = 259  # characters in a path, unless long paths are turned on
_RETRY_SECONDS = (0.02, 0.1, 0.4)


def path_from(folder: str | Path, path: str | Path) -> str:
    """Return the way from a folder to a path, or the whole path if it is on another drive."""
    try:
        return os.path.relpath(path, folder)
    except ValueError:
        return os.fspath(path)


def rename(source: Path, target: Path) -> None:
    """Rename a file or a folder, over any file of that name.

    Windows refuses while a program has one of the files open, as a virus scanner has for a moment after a write.
    """
    for seconds in _RETRY_SECONDS if _on_windows() else ():
        try:
            source.replace(target)
        except PermissionError:
            time.sleep(seconds)
        else:
            return
    source.replace(target)


def is_held_open(error: OSError) -> bool:
    """Tell whether an error may come from a file that another program has open."""
    return isinstance(error, PermissionError) and _on_windows()


def is_closed_pipe(error: Exception) -> bool:
    """Tell whether an error is Windows's for a write to a pipe whose reader has left."""
    return _on_windows() and isinstance(error, OSError) and error.errno == errno.EINVAL and error.filename is None


def is_too_long(path: str | Path) -> bool:
    """Tell whether this system would not find a file by this path, for its length."""
    return _limits_paths() and len(Path(path).absolute().as_posix()) > LONGEST_ON_WINDOWS


def _on_windows() -> bool:
    return sys.platform == "win32"


@cache
def _limits_paths() -> bool:
    if sys.platform == "win32":
        import ctypes

        enabled = getattr(ctypes.WinDLL("ntdll"), "RtlAreLongPathsEnabled", None)
        return enabled is None or not enabled() & 0xFF  # it returns one byte
    return False
