"""This module defines a document, which is a spec before it is typed.

A document is made of nested mappings and lists of text, and each text remembers where it was written.
"""

import os
import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, TypeAlias

from seasadj.errors import SpecError
from seasadj.spec.values import ArimaOrder, Coefficient, Variable
from seasadj.timeseries import Date

Raw: TypeAlias = "str | list[Raw] | dict[str, Raw] | None"
Document: TypeAlias = dict[str, Raw]

YES = frozenset({"yes", "true", "on"})
NO = frozenset({"no", "false", "off"})

_ITEM = re.compile(r""""([^"]*)"|'([^']*)'|(,)|((?:[^\s,\[]|(?<!\s)\s*+\[[^\]]*\]?)+)""")
_LONGEST_QUOTE = 60


class Place(NamedTuple):
    """A Place is a line of a file, or the whole file if the line is 0."""

    file: str
    line: int = 0

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


class LocatedText(str):
    """A LocatedText is a string that knows where it was written, so that an error can name the line."""

    place: Place


def located(text: str, place: Place | None) -> str:
    """Return the text marked with its place, if it has one."""
    if place is None:
        return text
    result = LocatedText(text)
    result.place = place
    return result


def place_of(text: object) -> Place | None:
    """Return where a text was written, or None if it was not read from a file."""
    return text.place if isinstance(text, LocatedText) else None


def folder_of(place: Place | None) -> Path:
    """Return the folder that a relative path written at `place` starts from."""
    return real_folder(os.path.dirname(place.file)) if place else Path.cwd()  # noqa: PTH120


def real_folder(folder: str | Path) -> Path:
    """Return a folder's path without links. Remembering it while it is the same folder saves a batch 4%."""
    try:
        status = os.stat(folder or ".")  # noqa: PTH116
    except (OSError, ValueError):
        return Path(folder).resolve()
    return _resolved(folder, "" if os.path.isabs(folder) else os.getcwd(), status.st_dev, status.st_ino)  # noqa: PTH109, PTH117


@lru_cache(maxsize=64)
def _resolved(folder: str | Path, *_: object) -> Path:
    return Path(folder).resolve()


def to_raw(given: object) -> Raw:
    """Convert Python values, typed or not, to the text that a spec file would hold."""
    if given is None or isinstance(given, str):
        return given
    if isinstance(given, bool):
        return "yes" if given else "no"
    if isinstance(given, Date | ArimaOrder | Coefficient | Variable):
        return str(given)
    if isinstance(given, Mapping):
        return {key if isinstance(key, str) else str(key): to_raw(item) for key, item in given.items()}
    if isinstance(given, Iterable):
        return [to_raw(item) for item in given]
    return str(given)


def split_list(text: str) -> list[Raw]:
    """Split a list that is written in Census's way, such as `td easter[8]`, or `(1990.1, )` with a blank item."""
    inner = text.strip()
    if inner.startswith("(") and inner.endswith(")"):
        inner = inner[1:-1]
    place = place_of(text)
    items: list[Raw] = []
    expecting, after_comma = True, False
    for match in _ITEM.finditer(inner):
        after_comma = match[3] is not None
        if not after_comma:
            items.append(located(match[1] or match[2] or match[4] or "", place))
        elif expecting:
            items.append(None)
        expecting = after_comma
    return [*items, None] if after_comma else items


def quote(text: str) -> str:
    """Quote a user's text for a message, on one line and at a bounded length."""
    return repr(str(text) if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…")


def unknown(what: str, given: str, known: Iterable[str]) -> SpecError:
    """Return the error for an unknown name, which suggests the nearest known one."""
    from difflib import get_close_matches

    names = list(known)
    nearest = get_close_matches(given.lower()[:_LONGEST_QUOTE], names, n=1)
    cure = f"Did you mean {nearest[0]!r}?" if nearest else f"Choose from: {', '.join(names)}"
    return SpecError(f"{quote(given)} is not {what}", cure, place=str(place_of(given) or ""))


def wrap_items(opening: str, items: list[str], width: int) -> list[str]:
    """Return lines that hold the items after `opening`, each line aligned under the first item."""
    lines = [opening + items[0]]
    for item in items[1:]:
        if len(lines[-1]) + len(item) < width:
            lines[-1] += f" {item}"
        else:
            lines.append(" " * len(opening) + item)
    return lines
