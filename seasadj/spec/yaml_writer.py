"""A document as plain, readable YAML."""

import re
from collections.abc import Iterator, Mapping

from seasadj.spec.comments import END, Comments
from seasadj.spec.text import Raw, to_raw, wrap
from seasadj.support.printing import printable, spell_bytes

_WIDTH = 100
# What can stand without quotes inside [ ], and what can outside.
_PLAIN_ITEM = re.compile(r"(?!(?:null|Null|NULL)$)(?:[\w(./+$]|-[\w.])[\w .()/+\-\\$%&=]*(?<! )")
_PLAIN = re.compile(r"(?!(?:null|Null|NULL)$)(?:[\w(./+$]|-[\w.])[\w .()/+\-\\$%&=,\[\]']*(?<! )")


def write_yaml(blocks: Mapping[str, object], header: str = "", comments: Comments | None = None) -> str:
    """The text of a spec, such as `Spec.to_blocks` gives, below the lines of `header` as comments."""
    comments = comments or Comments()
    lines = [f"# {line}".rstrip() for line in printable(header).splitlines()]
    for name, options in blocks.items():
        lines += _entry((name,), to_raw(options), "", comments)
    return "\n".join([*lines, *comments.lines_above(END, ""), ""])


def _entry(path: tuple[str, ...], raw: Raw, indent: str, comments: Comments) -> Iterator[str]:
    yield from comments.lines_above(path, indent)
    key, beside = f"{indent}{_scalar(path[-1], _PLAIN_ITEM)}:", comments.text_beside(path)
    inner = indent + "  "
    if isinstance(raw, dict) and (raw or not indent):
        yield key + beside
        for name, item in raw.items():
            yield from _entry((*path, name), item, inner, comments)
    elif isinstance(raw, list) and raw and all(isinstance(item, dict) and item for item in raw):
        yield key + beside
        for item in raw:
            first, *rest = write_yaml(item if isinstance(item, dict) else {}).splitlines()
            yield f"{inner}- {first}"
            yield from (f"{inner}  {line}" for line in rest)
    elif isinstance(raw, list) and raw:
        items = [f"{_flow(item)}," for item in raw]
        items[-1] = items[-1][:-1] + "]"
        first, *rest = wrap(f"{key} [", items, _WIDTH)
        yield first + beside
        yield from rest
    else:
        yield f"{key} {_scalar(raw, _PLAIN) if isinstance(raw, str) else _flow(raw)}{beside}"


def _flow(raw: Raw) -> str:
    if isinstance(raw, dict):
        return "{" + ", ".join(f"{_flow(name)}: {_flow(item)}" for name, item in raw.items()) + "}"
    if isinstance(raw, list):
        return f"[{', '.join(map(_flow, raw))}]"
    return "~" if raw is None else _scalar(raw, _PLAIN_ITEM)


def _scalar(text: str, plain: re.Pattern[str]) -> str:
    text = spell_bytes(text)
    if plain.fullmatch(text):
        return str(text)
    if text.isprintable():
        return "'" + text.replace("'", "''") + "'"
    return '"' + "".join(c if c.isprintable() and c not in '"\\' else f"\\U{ord(c):08x}" for c in text) + '"'
