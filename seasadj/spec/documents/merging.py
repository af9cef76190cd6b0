"""This module edits documents: it merges two, sets an option by its path, and renames older spellings."""

from seasadj.errors import SpecError
from seasadj.spec.blocks import BLOCKS
from seasadj.spec.documents.text import YES, Document, Raw, located, place_of, quote

_MOVED = {
    name: moved
    for name, block in BLOCKS.items()
    if (moved := {key: entry.moved_to for key, entry in block.declared.items() if entry.moved_to})
}


def merge(base: Document, over: Document) -> Document:
    """Return `base` with `over` laid on it, option by option. Lists are replaced whole; an empty block adds nothing."""
    merged = dict(base)
    for key, raw in over.items():
        inherited = merged.pop(key, None)  # the key goes too, since it carries the place
        if isinstance(inherited, dict) and isinstance(raw, dict):
            merged[key] = merge(inherited, raw)
        elif isinstance(inherited, dict) and (raw is None or str(raw).lower() in YES):
            merged[key] = inherited
        else:
            merged[key] = raw
    return merged


def split_path(path: str) -> list[str]:
    """Split a path such as "trend.hp.lambda" into its keys, which keep the place where it was written."""
    place = place_of(path)
    return [located(key, place) for key in path.strip().lower().split(".")]


def assign(holder: Document | list[Raw], keys: list[str], raw: Raw) -> None:
    """Set the value at a path, or with None remove it. Items of a list count from 1."""
    key, *rest = keys
    if isinstance(holder, list):
        if key not in map(str, range(1, len(holder) + 1)):
            raise SpecError(f"{quote(key)} is not an item of this list", f"Count from 1 to {len(holder)}")
        inner = holder[int(key) - 1]
        if rest and isinstance(inner, dict):
            # The keys of a search step are paths themselves.
            assign(inner, [rest[0], *rest[1:]] if rest[0] in (*inner, "ramp") else [".".join(rest)], raw)
        elif rest:
            raise SpecError(f"Item {key} of this list has no {quote('.'.join(rest))}")
        else:
            holder[int(key) - 1 : int(key)] = [] if raw is None else [raw]
    elif not rest:
        holder.pop(key, None)
        if raw is not None:
            holder[key] = raw
    elif isinstance(inner := holder.get(key), dict | list):
        assign(inner, rest, raw)
    elif raw is not None:
        holder[key] = inner = {}
        assign(inner, rest, raw)


def modernize(document: Document) -> Document:
    """Return the document with each option under its present name and in its present block."""
    for name, moved in _MOVED.items():
        options = document.get(name)
        if not isinstance(options, dict) or moved.keys().isdisjoint(options):
            continue
        document = document | {name: {key: raw for key, raw in options.items() if key not in moved}}
        for key in (key for key in options if key in moved):
            block, option = split_path(located(moved[key], place_of(key)))
            if isinstance(present := document.get(block), dict) and option in present:
                cause = f"{name}.{key} is an older spelling of {moved[key]}, which is given too"
                raise SpecError(cause, "Keep one of them", place=str(place_of(key) or ""))
            document = merge(document, {block: {option: options[key]}})
    return document
