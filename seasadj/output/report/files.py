"""This module writes the report's files: index.html, and beside it a folder with the pages and the assets."""

import html
import os
from collections.abc import Callable, Collection, Iterable
from importlib.resources import files
from pathlib import Path
from string import Template

from seasadj.output.folder import OutputFolder
from seasadj.output.names import REPORT_FOLDER, REPORT_INDEX
from seasadj.output.serializing import json_bytes

# The names in the folder that are the report's own. No other file there is replaced or deleted.
_LIST = ".seasadj-files"
_MARK = b'<!doctype html>\n<html lang="en" data-generator="seasadj">'


class ReportFiles:
    """ReportFiles writes one report over an earlier one, and leaves the user's own files unharmed."""

    def __init__(self, out: Path, pages: Iterable[str], tell: Callable[[str], None]) -> None:
        self._index, self._folder = out / REPORT_INDEX, out / REPORT_FOLDER
        self._keep_aside = OutputFolder(out, tell).keep_aside
        source = {item.name: item.read_bytes() for item in (files(__package__) / "assets").iterdir()}
        self._templates = {name: Template(source.pop(f"{name}.html").decode()) for name in ("index", "series")}
        self._wanted = {*source, *pages}
        self._earlier = self._make_room()
        # Listed before they are written, so that a report that is cut short leaves nothing unlisted.
        self._write_list(self._earlier | self._wanted)
        for name, content in source.items():
            (self._folder / name).write_bytes(content)

    def write_page(self, name: str, title: str, content: object) -> None:
        """Write the page of one job."""
        (self._folder / name).write_bytes(self._filled("series", title, content))

    def finish(self, index: object) -> None:
        """Write the index, and delete the pages that it no longer lists."""
        if os.path.lexists(self._index) and not is_our_index(self._index):
            self._keep_aside(self._index, self._index)
        self._replace(self._index, self._filled("index", "Seasonal adjustment", index))
        for name in self._earlier - self._wanted:
            (self._folder / name).unlink()
        self._write_list(self._wanted)

    def _make_room(self) -> set[str]:
        """Move aside what is in the way, and return the names of earlier reports' files."""
        if self._folder.is_symlink() or self._folder.is_file():
            self._keep_aside(self._folder, self._folder)
        self._folder.mkdir(exist_ok=True)
        list_file = self._folder / _LIST
        listed = set(list_file.read_text("ascii", "replace").splitlines()) if list_file.exists() else set()
        earlier = set()
        for entry in list(os.scandir(self._folder)):
            if entry.name in listed and entry.is_file(follow_symlinks=False):
                earlier.add(entry.name)
            elif entry.name in self._wanted:
                self._keep_aside(Path(entry), Path(entry))
        return earlier

    def _write_list(self, names: Collection[str]) -> None:
        self._replace(self._folder / _LIST, "".join(f"{name}\n" for name in sorted(names)).encode())

    def _replace(self, path: Path, content: bytes) -> None:
        staged = self._folder / f"{_LIST}.new"
        staged.write_bytes(content)
        staged.replace(path)

    def _filled(self, template: str, title: str, content: object) -> bytes:
        # Without "<", no text can end the script element that holds it.
        data = json_bytes(content).decode().replace("<", "\\u003c")
        return self._templates[template].substitute(title=html.escape(title), data=data).encode()


def is_our_index(path: Path) -> bool:
    """Tell whether a file is an index.html that seasadj wrote."""
    return path.is_file() and not path.is_symlink() and path.read_bytes().replace(b"\r", b"").startswith(_MARK)
