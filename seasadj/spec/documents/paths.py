"""This module rewrites the names of the files in a document, for a spec that moves to another folder."""

from collections.abc import Callable
from pathlib import Path, PureWindowsPath
from typing import Any

from seasadj.spec.blocks import BLOCKS
from seasadj.spec.documents.text import Document, Raw, folder_of, place_of, real_folder, split_list
from seasadj.spec.kinds import FILE, Kind, ListOf, Named
from seasadj.spec.schema import Block, Nested
from seasadj.support.paths import path_from


def map_files(document: Document, rename: Callable[[str], str]) -> Document:
    """Return the document with `rename` applied to every file that it names."""
    return {name: _map_block(BLOCKS[name], raw, rename) if name in BLOCKS else raw for name, raw in document.items()}


def relative_from(folder: Path) -> Callable[[str], str]:
    """Return a function that rewrites a file's name as a path from `folder`."""
    start = real_folder(folder)

    def rename(name: str) -> str:
        if (place := place_of(name)) and (PureWindowsPath(name).anchor or folder_of(place) == start):
            return name  # the user's own spelling still holds
        return Path(path_from(start, FILE.parse(name))).as_posix()

    return rename


def _map_block(block: type[Block], raw: Raw, rename: Callable[[str], str]) -> Raw:
    if not isinstance(raw, dict):
        return raw
    return {
        name: _map_value(entry.kind, item, rename) if (entry := block.declared.get(name.lower())) else item
        for name, item in raw.items()
    }


def _map_value(kind: Kind[Any], raw: Raw, rename: Callable[[str], str]) -> Raw:
    if isinstance(kind, Nested):
        return _map_block(kind.block, raw, rename)
    if isinstance(kind, Named) and isinstance(raw, dict):
        return {name: _map_value(kind.item, item, rename) for name, item in raw.items()}
    if isinstance(kind, ListOf) and kind.item is FILE:
        return _map_value(FILE, split_list(raw) if kind.split and isinstance(raw, str) else raw, rename)
    if kind is FILE and isinstance(raw, list):
        return [_map_value(FILE, item, rename) for item in raw]
    return rename(raw) if kind is FILE and isinstance(raw, str) else raw
