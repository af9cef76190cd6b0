"""This module writes a document as plain, readable YAML."""

import re
from collections.abc import Iterator, Mapping

from seasadj.spec.documents.comments import END, Comments
from seasadj.spec.documents.text import Raw, to_raw, wrap_items
from seasadj.support.printing import printable, spell_bytes

_WIDTH = 100
# What can stand without quotes inside [ ], and what can outside.
_PLAIN_ITEM = re.compile(r"(?!(?:null|Null|NULL)$)(?:[\w(./+$]|-[\w.])[\w .()/+\-\\$%&=]*(?<! )")
_PLAIN = re.compile(r"(?!(?:null|Null|NULL)$)(?:[\w(./+$]|-[\w.])[\w .()/+\-\\$%&=,\[\]']*(?<! )")


def write_yaml(blocks: Mapping[str, object], header: str = "", comments: Comments | None = None) -> str:
    """Return the YAML of blocks such as `Spec.to_blocks` gives, below the lines of `header` as comments."""
    comments = comments or Comments()
    lines = [f"# {line}".rstrip() for line in printable(header).splitlines()]
    for name, options in blocks.items():
        lines += _entry_lines((name,), to_raw(options), "", comments)
    return "\n".join([*lines, *comments.lines_above(END, ""), ""])


def _entry_lines(path: tuple[str, ...], raw: Raw, indent: str, comments: Comments) -> Iterator[str]:
    """Yield the lines of one key and its value, with their comments."""
    yield from comments.lines_above(path, indent)
    key, beside = f"{indent}{_scalar_text(path[-1], _PLAIN_ITEM)}:", comments.text_beside(path)
    inner = indent + "  "
    if isinstance(raw, dict) and (raw or not indent):
        yield key + beside
        for name, item in raw.items():
            yield from _entry_lines((*path, name), item, inner, comments)
    elif isinstance(raw, list) and raw and all(isinstance(item, dict) and item for item in raw):
        yield key + beside
        for item in raw:
            first, *rest = write_yaml(item if isinstance(item, dict) else {}).splitlines()
            yield f"{inner}- {first}"
            yield from (f"{inner}  {line}" for line in rest)
    elif isinstance(raw, list) and raw:
        items = [f"{_flow_text(item)}," for item in raw]
        items[-1] = items[-1][:-1] + "]"
        first, *rest = wrap_items(f"{key} [", items, _WIDTH)
        yield first + beside
        yield from rest
    else:
        yield f"{key} {_scalar_text(raw, _PLAIN) if isinstance(raw, str) else _flow_text(raw)}{beside}"


def _flow_text(raw: Raw) -> str:
    """Write a value on one line, in YAML's flow style."""
    if isinstance(raw, dict):
        return "{" + ", ".join(f"{_flow_text(name)}: {_flow_text(item)}" for name, item in raw.items()) + "}"
    if isinstance(raw, list):
        return f"[{', '.join(map(_flow_text, raw))}]"
    return "~" if raw is None else _scalar_text(raw, _PLAIN_ITEM)


def _scalar_text(text: str, plain: re.Pattern[str]) -> str:
    """Write a text without quotes if it matches `plain`, and otherwise in the simplest quotes that can hold it."""
    text = spell_bytes(text)
    if plain.fullmatch(text):
        return str(text)
    if text.isprintable():
        return "'" + text.replace("'", "''") + "'"
    return '"' + "".join(c if c.isprintable() and c not in '"\\' else f"\\U{ord(c):08x}" for c in text) + '"'
