"""A spec in Census's .spc syntax, and what of it that syntax can't hold."""

import re
import textwrap
from typing import Any, NamedTuple

from seasadj.errors import SpecError
from seasadj.spec.comments import END, Comments
from seasadj.spec.grammar import CENSUS_VARIABLES, ORTHODOX_VARIABLES
from seasadj.spec.kinds import FILE, MODEL, TEXT, Kind, ListOf
from seasadj.spec.model import Spec
from seasadj.spec.schema import Block
from seasadj.spec.text import Document, Raw, quote, split_list, wrap
from seasadj.spec.values import DateRange, Variable
from seasadj.timeseries import Date

_WIDTH = 100
_CENSUS_WIDTH = 132  # it refuses longer lines
# These have no part in the figures, so a conversion without them is complete.
_RECORDS = ("frozenfrom", "refresh", "series.fullname")
_BARE = re.compile(r"[+-]?[A-Za-z][A-Za-z0-9_.\-/]*(?:\[[-0-9,]+\])?[/.\w]*|[-+.0-9]+(?:e[-+]?[0-9]+|[a-z]*)f?")


class SpcText(NamedTuple):
    text: str
    omissions: list[SpecError]  # what Census can't express; each is also a comment in the text


def write_spc(document: Document, comments: Comments | None = None) -> SpcText:
    """The document supplies the order, the files as they are to be named, and the printout options."""
    writer = _Writer(Spec().updated(document), comments or Comments())
    # Census wants the data first.
    for name in sorted(document, key=lambda name: name not in ("series", "composite")):
        options = document[name]
        writer.block(name, options if isinstance(options, dict) else {})
    writer.above(END, "")
    return SpcText("\n".join([*writer.lines, ""]), writer.omissions)


class _Writer:
    def __init__(self, spec: Spec, comments: Comments) -> None:
        self.spec = spec
        self.comments = comments
        self.lines: list[str] = []
        self.omissions: list[SpecError] = []

    def above(self, path: tuple[str, ...], indent: str) -> None:
        for line in self.comments.lines_above(path, indent):
            self.comment(line, indent)

    def comment(self, line: str, indent: str) -> None:
        short = len(line.encode()) <= _CENSUS_WIDTH
        width = _WIDTH if line.isascii() else _CENSUS_WIDTH // 4
        self.lines += [line] if short else textwrap.wrap(line, width, subsequent_indent=f"{indent}# ")

    def add(self, path: tuple[str, ...], first: str, *rest: str) -> None:
        beside = self.comments.text_beside(path)
        if beside and len((first + beside).encode()) > _CENSUS_WIDTH:
            self.comment(beside, "  ")
            beside = ""
        self.lines += [first + beside, *rest]

    def omit(self, path: str, cause: str) -> None:
        if path not in _RECORDS:
            self.omissions.append(SpecError(cause, option=path, place=self.spec.place(path)))
        indent = "  " if "." in path else ""
        self.comment(f"{indent}# Not converted: {path}. {cause}.", indent)

    def block(self, name: str, options: Document) -> None:
        self.above((name,), "")
        block = self.spec.blocks.get(name)
        engines = [engine for engine, options in self.spec.engine_options.items() if options.in_census]
        if block is None:
            return
        if not block.in_census:
            self.omit(name, "Census has no such block")
        elif name in engines[1:]:
            self.omit(name, f"Census runs one engine at a time, and {engines[0]} is the primary one")
        else:
            self.add((name,), f"{name} {{")
            opened = len(self.lines)
            for option, raw in options.items():
                self.above((name, option), "  ")
                if raw is not None:
                    self.option(name, block, option, raw)
            if len(self.lines) == opened and "#" not in self.lines[-1]:
                self.lines[-1] += " }"
            else:
                self.lines.append("}")

    def option(self, name: str, block: Block, option: str, raw: Raw) -> None:
        entry, path = block.declared[option], f"{name}.{option}"
        value = getattr(block, entry.attribute) if entry.attribute else None
        if not entry.census:
            if value != entry.default:
                self.omit(path, "Census has no such option")
            return
        try:
            if not entry.attribute:
                written = _printout(option, raw)
            elif FILE in (entry.kind, getattr(entry.kind, "item", None)):
                written = [_quoted(file) for file in raw] if isinstance(raw, list) else _quoted(raw)
            else:
                written = _value(entry.kind, self.known_to_census(path, value))
        except SpecError as error:
            self.omit(path, error.cause)
            return
        lines = _option_lines(option, written)
        self.add((name, option), *lines)
        if any(len(line.encode()) > _CENSUS_WIDTH for line in lines):
            self.omit(path, f"Census reads lines of up to {_CENSUS_WIDTH} characters")

    def known_to_census(self, path: str, value: Any) -> Any:
        if path.endswith(".aictest") and (ours := [name for name in value if name in ORTHODOX_VARIABLES]):
            self.omit(path, f"Census lacks {', '.join(ours)}")
            return tuple(name for name in value if name not in ours)
        if not path.endswith(".variables"):
            return value
        if ours := [str(variable) for variable in value if variable.kind not in CENSUS_VARIABLES]:
            self.omit(path, f"Census lacks {', '.join(ours)}; `seasadj calendar` writes them as user regressors")
        return tuple(variable for variable in value if variable.kind in CENSUS_VARIABLES)


def _option_lines(option: str, written: str | list[str]) -> list[str]:
    if isinstance(written, str):
        return [f"  {option}={written}"]
    if "" in written:
        written = [*(f"{item}," for item in written[:-1]), written[-1]]
    return wrap(f"  {option}=(", [*written[:-1], f"{written[-1] if written else ''})"], _WIDTH)


def _value(kind: Kind[Any], value: Any) -> str | list[str]:
    if isinstance(value, DateRange):
        return [str(_census_spelling(date)) if date else "" for date in value]
    if isinstance(kind, ListOf):
        return [_item(kind.item, item) for item in value]
    return _item(kind, value)


def _item(kind: Kind[Any], value: Any) -> str:
    if isinstance(value, Date):
        return str(_census_spelling(value))
    if isinstance(value, Variable):
        dates = tuple(map(_census_spelling, value.dates))
        return str(value._replace(dates=dates, regime=value.regime and _census_spelling(value.regime)))
    text = kind.write(value)
    if text is None or kind is MODEL:
        return str(text or "")
    return _quoted(text) if kind is TEXT else _bare(text)


def _census_spelling(date: Date) -> Date:
    return date if date.frequency == 12 else date._replace(frequency=None)


def _printout(option: str, raw: Raw) -> str | list[str]:
    if option == "title":
        return [_quoted(line) for line in raw] if isinstance(raw, list) else _quoted(raw)
    items = split_list(raw) if isinstance(raw, str) else raw if isinstance(raw, list) else [raw]
    return _bare(items[0]) if isinstance(raw, str) and len(items) == 1 else [_bare(item) for item in items]


def _bare(raw: Raw) -> str:
    return raw if isinstance(raw, str) and _BARE.fullmatch(raw) else _quoted(raw)


def _quoted(raw: Raw) -> str:
    if not isinstance(raw, str) or not raw or "\n" in raw or ('"' in raw and "'" in raw):
        raise SpecError(f"Census has no way to write {quote(str(raw))}")
    return f"'{raw}'" if '"' in raw else f'"{raw}"'
