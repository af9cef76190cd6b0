"""This package converts a JDemetra+ workspace into specs and their data.

`workspace.py` finds the items, `specification.py` the parts of each, and `items.py` has them written into a `Draft`.
"""

from pathlib import Path
from typing import NamedTuple

from seasadj.errors import DataError
from seasadj.interop.jdemetra.calendars import Calendars
from seasadj.interop.jdemetra.cruncher import ADJUSTED, BENCHMARKED, CruncherFile
from seasadj.interop.jdemetra.draft import Draft
from seasadj.interop.jdemetra.items import convert_item
from seasadj.interop.jdemetra.workspace import Item, Workspace, read_workspace
from seasadj.timeseries import Series


class ConvertedItem(NamedTuple):
    """A ConvertedItem is an item's spec, with JDemetra+'s own adjusted series if the workspace has it."""

    item: Item
    draft: Draft
    published: Series | None


class Conversion(NamedTuple):
    """A Conversion holds the items that have a spec, and what is to be said of the workspace apart from them."""

    items: list[ConvertedItem]
    omissions: list[str]
    remarks: list[str]


def convert_workspace(index: Path, *, automatic: bool = False) -> Conversion:
    """Convert the workspace that has this index. With `automatic`, the models that it has saved are not used."""
    workspace = read_workspace(index)
    conversion = Conversion([], list(map(str, workspace.omissions)), workspace.remarks)
    calendars, outputs = Calendars(workspace.calendars), _Outputs(workspace)
    for item in workspace.items:
        try:
            draft = convert_item(item, workspace.variables, calendars, automatic=automatic)
        except DataError as error:
            conversion.omissions.append(f"{' / '.join(filter(None, (item.processing, item.title)))}: {error}")
        else:
            conversion.items.append(ConvertedItem(item, draft, outputs.published(item, draft)))
    return conversion


class _Outputs:
    """These are the cruncher's files, each read when it is first needed."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.files: dict[tuple[str, str], CruncherFile | None] = {}

    def published(self, item: Item, draft: Draft) -> Series | None:
        """Return the series that the item's spec should give. Where the cruncher ran and left none, say so."""
        try:
            if not item.processing or (file := self._file(item.processing, ADJUSTED)) is None:
                return None
            name, series = ADJUSTED, file.take(item.name, draft.series.frequency)
            if "force" in draft.blocks:
                name, file = BENCHMARKED, self._file(item.processing, BENCHMARKED)
                series = file.take(item.name, draft.series.frequency) if file else None
            if series is None:
                draft.warnings.append(
                    f"The cruncher left no series of this name in {name}, so there is none to verify."
                )
            return series
        except DataError as error:
            draft.omissions.append(f"{error} The spec has no published block.")
            return None

    def _file(self, processing: str, name: str) -> CruncherFile | None:
        if (processing, name) not in self.files:
            source = self.workspace.source("Output", processing, name)
            if source is None and len({item.processing for item in self.workspace.items} - {""}) == 1:
                source = self.workspace.source("Output", name)
            self.files[processing, name] = CruncherFile(source) if source else None
        return self.files[processing, name]
