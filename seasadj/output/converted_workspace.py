"""This module lays out a converted JDemetra+ workspace as files: specs, what they share, and their data."""

import math
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from seasadj.interop.jdemetra import ConvertedItem
from seasadj.interop.jdemetra.items import ORIGIN
from seasadj.output.names import JobNames
from seasadj.output.serializing import csv_bytes
from seasadj.spec.blocks import BLOCKS, engine_blocks
from seasadj.spec.yaml.writer import write_yaml
from seasadj.timeseries import Series

Blocks = dict[str, dict[str, object]]

SHARED = "_shared.yaml"
_DATA, _REGRESSORS, _PUBLISHED, _DOCUMENTS = "data", "regressors", "published", "documents"
_OWN = ("series", "published", "calendar")  # blocks that never go into the shared file
_WHOLE = ("regression", "arima")  # blocks whose options make sense only together
_MISSING_CODE = -99999.0
_DIGITS = 4  # to which published figures are compared
_WIDTH = 110


class Layout(NamedTuple):
    """A Layout holds each file's content by its path in the folder, and the path of each item's spec."""

    files: dict[str, bytes]
    specs: list[str]


def lay_out(items: Sequence[ConvertedItem]) -> Layout:
    """Return the files of these items. No name in a workspace can lead out of the folder, or onto another file."""
    folder = _Folder()
    paths = [folder.spec_path(item) for item in items]
    specs = [folder.with_files(item, path) for item, path in zip(items, paths, strict=True)]
    shared = _shared(specs)
    if shared:
        folder.files[SHARED] = write_yaml(_ordered(shared), "What all the specs of the workspace share.").encode()
    for item, path, blocks in zip(items, paths, specs, strict=True):
        bases = [SHARED] if shared else []
        if "calendar" in blocks:
            text = write_yaml({"calendar": blocks.pop("calendar")}, "A calendar of the workspace.")
            bases.append(folder.add_once("", f"_calendar-{item.draft.calendar_name}", ".yaml", text.encode()))
        own = {
            name: {k: v for k, v in options.items() if k not in shared.get(name, {})}
            for name, options in blocks.items()
        }
        own = {name: options for name, options in own.items() if options or name not in shared}
        extends = {"extends": [f"../{base}" for base in bases] if len(bases) > 1 else f"../{bases[0]}"} if bases else {}
        folder.files[path] = write_yaml(extends | _ordered(own), _header(item)).encode()
    return Layout(folder.files, paths)


def earlier_specs(folder: Path, layout: Layout) -> list[Path]:
    """Return the specs that an earlier conversion left in the folder, and that this one does not write."""
    others = (path for path in folder.glob("*/*.yaml") if path.relative_to(folder).as_posix() not in layout.files)
    return sorted(path for path in others if path.is_file() and path.read_bytes().startswith(f"# {ORIGIN}".encode()))


class _Folder:
    """This holds the files so far, and gives out their names."""

    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}
        self.names = JobNames()
        self.processings: dict[str, str] = {}
        self.by_content: dict[bytes, str] = {}
        for name in (_DATA, _REGRESSORS, _PUBLISHED, SHARED):
            self.names.claim([name])

    def spec_path(self, converted: ConvertedItem) -> str:
        """Return the path of an item's spec. That of a model without an adjustment starts with _, so runs skip it."""
        item = converted.item
        if item.processing not in self.processings:
            self.processings[item.processing] = self.names.claim([_unhidden(item.processing or _DOCUMENTS)])
        adjusts = not converted.draft.blocks.keys().isdisjoint(engine_blocks())
        name = _unhidden(item.name.strip().rpartition("\n")[2].removesuffix("[frozen]").strip())
        return self.names.claim([self.processings[item.processing], name if adjusts else f"_{name}"]) + ".yaml"

    def add_once(self, folder: str, name: str, suffix: str, content: bytes) -> str:
        """Add a file unless one has this content already, and return its path."""
        if content not in self.by_content:
            self.by_content[content] = self.names.claim(filter(None, (folder, name))) + suffix
            self.files[self.by_content[content]] = content
        return self.by_content[content]

    def with_files(self, converted: ConvertedItem, spec_path: str) -> Blocks:
        """Add an item's data, and return its blocks with their files."""
        item, draft, published = converted
        blocks, table = dict(draft.blocks), spec_path.removesuffix("yaml") + "csv"
        self.files[f"{_DATA}/{table}"] = _csv([draft.series], ["value"])
        blocks["series"] = {"title": item.title, "file": f"../{_DATA}/{table}", **blocks.get("series", {})}
        if (draft.series.values == _MISSING_CODE).any():
            blocks["series"]["missingcode"] = 2 * float(np.nanmin(draft.series.values))
        if draft.regressors:
            content = _csv(draft.regressors, [column.name for column in draft.regressors])
            path = self.add_once(_REGRESSORS, _unhidden(draft.regressors_name), ".csv", content)
            blocks["regression"] = {**blocks["regression"], "file": f"../{path}"}
        if published is not None:
            self.files[f"{_PUBLISHED}/{table}"] = _csv([published], ["adjusted"])
            level = float(np.nanmean(np.abs(published.values))) or 1.0
            decimals = int(np.clip(_DIGITS - 1 - math.floor(math.log10(level)), -30, 30))
            blocks["published"] = {"file": f"../{_PUBLISHED}/{table}", "decimals": decimals}
        return blocks


def _unhidden(name: str) -> str:
    """Return a name that a run of the folder does not skip."""
    return name.lstrip("_") or "x"


def _csv(columns: Sequence[Series], names: Sequence[str]) -> bytes:
    return csv_bytes({"date": columns[0].span.labels(), **{n: c.values for n, c in zip(names, columns, strict=True)}})


def _shared(specs: Sequence[Blocks]) -> Blocks:
    """Return the blocks and options that all the specs have alike, if there are several."""
    shared: Blocks = {}
    for name, options in specs[0].items() if len(specs) > 1 else ():
        if name in _OWN or "file" in options or not all(name in blocks for blocks in specs):
            continue
        if name not in _WHOLE:
            shared[name] = {k: v for k, v in options.items() if all(blocks[name].get(k) == v for blocks in specs)}
        elif all(blocks[name] == options for blocks in specs):
            shared[name] = options
    return {name: options for name, options in shared.items() if options or not all(blocks[name] for blocks in specs)}


def _ordered(blocks: Blocks) -> dict[str, object]:
    return {name: blocks[name] for name in BLOCKS if name in blocks}


def _header(converted: ConvertedItem) -> str:
    item, draft, _ = converted
    notes = [
        *draft.remarks,
        *(f"Comment: {line}" for line in item.comment.splitlines()),
        *(f"Warning: {warning}" for warning in draft.warnings),
        *(f"Not converted: {omission}" for omission in draft.omissions),
    ]
    return "\n".join(
        textwrap.fill(note, _WIDTH, subsequent_indent="  ", break_long_words=False) for note in dict.fromkeys(notes)
    )
