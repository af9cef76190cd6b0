"""This module identifies the code and the libraries, which decide a job's figures along with its spec and data."""

import os
import sys
from collections.abc import Iterator
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path

from seasadj.version import VERSION


@cache
def program_versions() -> dict[str, str]:
    """Return the versions by name. `code` tells apart the programs that share a version number."""
    python = f"{sys.version_info.major}.{sys.version_info.minor}"
    libraries = {name: _installed_version(name) for name in ("numpy", "scipy")}
    return {"seasadj": VERSION, "code": code_digest(), "python": python, **libraries}


@cache
def code_digest() -> str:
    """Return a digest of the Python sources, which is the same in a checkout and in a wheel on any system."""
    digest = sha256()
    for source in _sources(str(Path(__file__).parents[1])):
        digest.update(source.replace(b"\r\n", b"\n") if b"\r" in source else source)
    return digest.hexdigest()[:12]


def _sources(folder: str) -> Iterator[bytes]:
    """Yield the name and the text of each source file. pathlib would add 7 ms to every run."""
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.name.endswith(".py"):
            with open(entry, "rb", buffering=0) as file:  # noqa: PTH123
                yield b"%b\0%b" % (entry.name.encode(), file.read())
        elif entry.name != "__pycache__" and entry.is_dir():
            yield from _sources(entry.path)


def _installed_version(name: str) -> str:
    """Return a library's version, from the name of pip's folder if there is one.

    Importing scipy, or importlib.metadata, takes longer than a job does.
    """
    module = find_spec(name)
    folders = list(Path(module.origin).parents[1].glob(f"{name}-*.dist-info")) if module and module.origin else []
    if len(folders) == 1:
        return folders[0].stem.removeprefix(f"{name}-")
    from importlib.metadata import version

    return version(name)
