"""This module finds what a workspace holds. It opens no file outside the workspace's own folder."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from seasadj.errors import DataError
from seasadj.interop.jdemetra.tree import SAVE_AGAIN, Element, Settings, read_tree
from seasadj.readers.files import Source, read_source
from seasadj.spec.documents.text import quote

_PROCESSINGS, _VARIABLES, _CALENDARS = (
    "Seasonal adjustment@multi-documents",
    "Utilities@Variables",
    "Utilities@Calendars",
)
# The folder of each family's files.
_FOLDERS = {
    _PROCESSINGS: "SAProcessing",
    _VARIABLES: "Variables",
    "Seasonal adjustment@documents@x13": "X13Doc",
    "Seasonal adjustment@documents@tramoseats": "TramoSeatsDoc",
    "Modelling@documents@regarima": "RegArimaDoc",
    "Modelling@documents@tramo": "TramoDoc",
}


class Item(NamedTuple):
    """An Item is one series with its specifications: the one in force, and that of the model last fitted."""

    processing: str  # empty for a document that stands alone
    name: str
    series: Element | None
    specification: Element | None
    saved: Element | None
    comment: str
    place: str

    @property
    def title(self) -> str:
        """Return the name on one line."""
        return " / ".join(line.strip() for line in self.name.splitlines())


@dataclass
class Workspace:
    """A Workspace holds the items and what they refer to, and says what else there is."""

    folder: Path
    items: list[Item] = field(default_factory=list)
    variables: dict[str, Element] = field(default_factory=dict)  # by GROUP.NAME
    calendars: dict[str, Element] = field(default_factory=dict)
    omissions: list[DataError] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def source(self, *parts: str) -> Source | None:
        """Return a file under the workspace's folder, or None if there is none. Links and `..` may not lead out."""
        path = self.folder.joinpath(*parts)
        inside = Path(os.path.realpath(self.folder.parent)) / self.folder.name
        if not Path(os.path.realpath(path)).is_relative_to(inside):
            cause = f"{quote('/'.join(parts))} leads outside the workspace's folder, and was not opened"
            raise DataError(cause, "Copy the file into the folder", place=str(self.folder))
        with suppress(OSError):  # a name that is too long for any file
            return read_source(path) if path.is_file() else None
        return None


def read_workspace(index: Path) -> Workspace:
    """Read a workspace from its index. A file that can't be read becomes an omission."""
    root = read_tree(read_source(index))
    if root.name != "demetraGenericWorkspace":
        if root.name == "demetraWorkspace":
            raise DataError("The workspace is in the format of Demetra+", SAVE_AGAIN, place=str(index))
        cure = "Name the .xml file that stands beside the workspace's folder, and has that folder's name"
        raise DataError("This is not the index of a JDemetra+ workspace", cure, place=str(index))
    workspace = Workspace(index.parent / index.stem)
    opened: set[tuple[str, str]] = set()
    for entry in (entry for items in root.children for entry in items.children):
        try:
            _read_entry(workspace, entry, opened)
        except DataError as error:
            workspace.omissions.append(error)
    try:
        if source := workspace.source("Calendars", "Calendars.xml"):
            workspace.calendars = {
                element.attributes.get("name", ""): element for element in read_tree(source).children
            }
    except DataError as error:
        workspace.omissions.append(error)
    return workspace


def _read_entry(workspace: Workspace, entry: Element, opened: set[tuple[str, str]]) -> None:
    family, name = entry.child("family").text, entry.child("name").text
    if family == _CALENDARS:
        return
    if "@specifications@" in family:
        workspace.remarks.append(f"{quote(name)} is a specification without a series. Each item has its own copy.")
        return
    if family not in _FOLDERS:
        raise DataError(f"{quote(name)} is a {quote(family)}, which seasadj has no counterpart of", place=entry.place)
    file = f"{(entry.find('file') or entry.child('name')).text}.xml"
    if (source := workspace.source(_FOLDERS[family], file)) is None:
        cause = f"The file of {quote(name)}, {workspace.folder / _FOLDERS[family] / file}, is missing"
        raise DataError(cause, "Copy the workspace's folder along with its index", place=entry.place)
    if (key := (family, os.path.realpath(source.name))) in opened:
        raise DataError(f"{quote(name)} has the file of an earlier entry", SAVE_AGAIN, place=entry.place)
    opened.add(key)
    root = read_tree(source)
    if family == _VARIABLES:
        workspace.variables |= {f"{name}.{variable.attributes.get('name')}": variable for variable in root.children}
    elif root.name != "informationSet":
        raise DataError(f"{quote(name)} is in a format older than JDemetra+ 2's", SAVE_AGAIN, place=root.place)
    elif family == _PROCESSINGS:
        workspace.items += _items(name, Settings(root))
    else:
        document, comment = Settings(root), entry.find("comments")
        series, specification = document.subset("input").get("series"), document.get("specification")
        workspace.items.append(Item("", name, series, specification, None, comment.text if comment else "", root.place))


def _items(processing: str, settings: Settings) -> Iterator[Item]:
    for item, element in settings.numbered("sa"):
        series = item.get("ts")
        name = item.text("name") or (series and series.attributes.get("name")) or item.path.rstrip(".")
        in_force = item.get("estimationspec") or settings.subset("domainspecs").get(item.text("domainspec"))
        comment = item.subset("metadata").text("comment")
        yield Item(processing, name, series, in_force, item.get("pointspec"), comment, element.place)
