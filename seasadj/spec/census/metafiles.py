"""This module reads Census's metafiles, which list specs (.mta) or the data files for one spec (.dta)."""

import os
import re
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from seasadj.errors import SpecError
from seasadj.spec.documents.files import read_text
from seasadj.spec.documents.text import Place, quote
from seasadj.spec.loading import load_document
from seasadj.spec.schema import options_of

_LINE = re.compile(r'(?:"([^"]+)"|([^\s"]+))(?:\s+(?:"([^"]+)"|([^\s"]+)))?\s*(?:\s#.*)?')
_SPEC_SUFFIXES = (".spc", ".yaml", ".yml")


class MetaJob(NamedTuple):
    """A MetaJob is one line of a spec metafile: a spec, and the name of its output."""

    name: str  # of its output: a relative path with /, which never leaves the output folder
    spec: Path
    components: tuple[int, ...] = ()  # of a composite: the jobs since the last composite, by position
    place: str = ""


class DataJob(NamedTuple):
    """A DataJob is one line of a data metafile: a data file, and the name of its output."""

    name: str
    file: Path  # to stand for series.file
    place: str = ""


def read_spec_metafile(path: str | os.PathLike[str]) -> list[MetaJob]:
    """Return the jobs of a .mta file in order. A missing or wrong spec is listed too, and fails when it is loaded."""
    jobs: list[MetaJob] = []
    first_component = 0
    for written, name, place in _read_lines(path, _SPEC_SUFFIXES):
        suffixes = ("",) if written.lower().endswith(_SPEC_SUFFIXES) else _SPEC_SUFFIXES
        spec = find_file(Path(path).parent, written, suffixes)
        components: tuple[int, ...] = ()
        if is_composite(spec):
            components, first_component = tuple(range(first_component, len(jobs))), len(jobs) + 1
        jobs.append(MetaJob(name, spec, components, place))
    return jobs


def read_data_metafile(path: str | os.PathLike[str]) -> list[DataJob]:
    """Return the jobs of a .dta file in order."""
    folder = Path(path).parent.resolve()
    return [DataJob(name, folder / written, place) for written, name, place in _read_lines(path, ("",))]


def read_entries(path: str | os.PathLike[str]) -> list[tuple[str, str | None, Place]]:
    """Return each line's file and output name, as they are written, and its place."""
    file = os.fspath(path)
    entries = []
    for number, line in enumerate(map(str.strip, read_text(file).split("\n")), 1):
        if not line or line.startswith("#"):
            continue
        place = Place(file, number)
        if not (match := _LINE.fullmatch(line)):
            cure = "Write a file and, if you like, an output name; put names with spaces in double quotes"
            raise SpecError(f"{quote(line)} is not a line of a metafile", cure, place=str(place))
        entries.append(((match[1] or match[2]).strip(), match[3] or match[4], place))
    if not entries:
        raise SpecError("The metafile lists no files", "Write one on each line", place=file)
    return entries


def _read_lines(path: str | os.PathLike[str], suffixes: tuple[str, ...]) -> Iterator[tuple[str, str, str]]:
    """Yield each line's file, output name and place. The default name is the file's, less one of `suffixes`."""
    lines: dict[str, int] = {}
    for written, name, line in read_entries(path):
        place = str(line)
        if not name:
            name = os.path.splitext(written)[0] if written.lower().endswith(suffixes) else written  # noqa: PTH122
        name = _output_name(name, place)
        if (first := lines.setdefault(name.casefold(), line.line)) != line.line:
            cure = "Give each line its own output name, after the file"
            raise SpecError(f"Line {first} has the output name {quote(name)} too", cure, place=place)
        yield written, name, place


def _output_name(written: str, place: str) -> str:
    """Return an output's name as a relative path.

    Census writes wherever the name points. Here a name that would leave the output folder keeps only its last part.
    """
    path = PureWindowsPath(written.strip())
    if path.name in ("", ".."):
        raise SpecError(f"{quote(written)} can't be the name of an output", "Give it another", place=place)
    return path.name if path.anchor or ".." in path.parts else path.as_posix()


def find_file(folder: Path, written: str, suffixes: tuple[str, ...]) -> Path:
    """Find a file as Windows would, with either slash and in any letter case. Failing that, return its first path."""
    paths = [folder / (written.replace("\\", "/") + suffix) for suffix in suffixes]
    for path in paths:
        if os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
            return path
    try:
        present = {entry.name.casefold(): entry for entry in sorted(paths[0].parent.iterdir())}
    except OSError:
        return paths[0]
    return next((present[path.name.casefold()] for path in paths if path.name.casefold() in present), paths[0])


def is_composite(spec: Path) -> bool:
    """Tell whether a spec has a composite block. One that can't be read has none."""
    try:
        return options_of(load_document(str(spec)).get("composite", "no")) is not None
    except SpecError:
        return False
