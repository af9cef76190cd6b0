"""This module writes a spec in Census's .spc syntax, and lists what that syntax can't express."""

import re
import textwrap
from typing import Any, NamedTuple

from seasadj.errors import SpecError
from seasadj.spec.documents.comments import END, Comments
from seasadj.spec.documents.text import Document, Raw, quote, split_list, wrap_items
from seasadj.spec.grammar import CENSUS_VARIABLES
from seasadj.spec.kinds import FILE, MODEL, TEXT, Kind, ListOf
from seasadj.spec.schema import Block
from seasadj.spec.spec import Spec
from seasadj.spec.values import DateRange, Variable
from seasadj.timeseries import Date

_WIDTH = 100
_CENSUS_WIDTH = 132  # it refuses longer lines
# These have no part in the figures, so a conversion without them is complete.
_RECORDS = ("frozenfrom", "refresh", "series.fullname")
_CENSUS_TESTS = (*CENSUS_VARIABLES, "user")
_CURES = {"regression.interventions": "; `seasadj calendar` writes them as user regressors"}
_BARE = re.compile(r"[+-]?[A-Za-z][A-Za-z0-9_.\-/]*(?:\[[-0-9,]+\])?[/.\w]*|[-+.0-9]+(?:e[-+]?[0-9]+|[a-z]*)f?")


class SpcText(NamedTuple):
    """An SpcText holds the text of a .spc file and what had to be left out of it."""

    text: str
    omissions: list[SpecError]  # what Census can't express; each is also a comment in the text


def write_spc(document: Document, comments: Comments | None = None) -> SpcText:
    """Return a document in Census's syntax, with its order, its names of files and its printout options."""
    writer = _SpcWriter(Spec().updated(document), comments or Comments())
    # Census wants the data first.
    for name in sorted(document, key=lambda name: name not in ("series", "composite")):
        options = document[name]
        writer.write_block(name, options if isinstance(options, dict) else {})
    writer.write_comments_above(END, "")
    return SpcText("\n".join([*writer.lines, ""]), writer.omissions)


class _SpcWriter:
    """This writer gathers the lines of a .spc file and the omissions from it."""

    def __init__(self, spec: Spec, comments: Comments) -> None:
        self.spec = spec
        self.comments = comments
        self.lines: list[str] = []
        self.omissions: list[SpecError] = []

    def write_comments_above(self, path: tuple[str, ...], indent: str) -> None:
        for line in self.comments.lines_above(path, indent):
            self.write_comment(line, indent)

    def write_comment(self, line: str, indent: str) -> None:
        """Write a comment, on several lines if it is too long for Census."""
        short = len(line.encode()) <= _CENSUS_WIDTH
        width = _WIDTH if line.isascii() else _CENSUS_WIDTH // 4
        self.lines += [line] if short else textwrap.wrap(line, width, subsequent_indent=f"{indent}# ")

    def write_lines(self, path: tuple[str, ...], first: str, *rest: str) -> None:
        """Write the lines of a block's opening or of an option, with its comment beside the first."""
        beside = self.comments.text_beside(path)
        if beside and len((first + beside).encode()) > _CENSUS_WIDTH:
            self.write_comment(beside, "  ")
            beside = ""
        self.lines += [first + beside, *rest]

    def omit(self, path: str, cause: str) -> None:
        """Record that a block or an option is left out, and say so in a comment."""
        if path not in _RECORDS:
            self.omissions.append(SpecError(cause, option=path, place=self.spec.place(path)))
        indent = "  " if "." in path else ""
        self.write_comment(f"{indent}# Not converted: {path}. {cause}.", indent)

    def write_block(self, name: str, options: Document) -> None:
        self.write_comments_above((name,), "")
        block = self.spec.blocks.get(name)
        engines = [engine for engine, options in self.spec.engine_options.items() if options.in_census]
        if name == "preset":
            self.omit(name, "Census has no presets; `seasadj freeze` writes out the options that it stands for")
        if block is None:
            return
        if not block.in_census:
            self.omit(name, "Census has no such block")
        elif name in engines[1:]:
            self.omit(name, f"Census runs one engine at a time, and {engines[0]} is the primary one")
        else:
            self.write_lines((name,), f"{name} {{")
            opened = len(self.lines)
            for option, raw in options.items():
                self.write_comments_above((name, option), "  ")
                if raw is not None:
                    self.write_option(name, block, option, raw)
            if len(self.lines) == opened and "#" not in self.lines[-1]:
                self.lines[-1] += " }"
            else:
                self.lines.append("}")

    def write_option(self, name: str, block: Block, option: str, raw: Raw) -> None:
        entry, path = block.declared[option], f"{name}.{option}"
        value = getattr(block, entry.attribute) if entry.attribute else None
        if not entry.census:
            if value != entry.default:
                self.omit(path, "Census has no such option" + _CURES.get(path, ""))
            return
        try:
            if not entry.attribute:
                written = _format_printout(option, raw)
            elif FILE in (entry.kind, getattr(entry.kind, "item", None)):
                written = [_quoted(file) for file in raw] if isinstance(raw, list) else _quoted(raw)
            else:
                written = _format_value(entry.kind, self.known_to_census(path, value))
        except SpecError as error:
            self.omit(path, error.cause)
            return
        lines = _option_lines(option, written)
        self.write_lines((name, option), *lines)
        if any(len(line.encode()) > _CENSUS_WIDTH for line in lines):
            self.omit(path, f"Census reads lines of up to {_CENSUS_WIDTH} characters")

    def known_to_census(self, path: str, value: Any) -> Any:
        """Return an option's value without the regressors that Census lacks, and record their omission."""
        if path.endswith(".aictest") and (unknown := [name for name in value if name not in _CENSUS_TESTS]):
            self.omit(path, f"Census lacks {', '.join(unknown)}")
            return tuple(name for name in value if name not in unknown)
        if not path.endswith(".variables"):
            return value
        if unknown := [str(variable) for variable in value if variable.kind not in CENSUS_VARIABLES]:
            self.omit(path, f"Census lacks {', '.join(unknown)}; `seasadj calendar` writes them as user regressors")
        return tuple(variable for variable in value if variable.kind in CENSUS_VARIABLES)


def _option_lines(option: str, written: str | list[str]) -> list[str]:
    if isinstance(written, str):
        return [f"  {option}={written}"]
    if "" in written:
        written = [*(f"{item}," for item in written[:-1]), written[-1]]
    return wrap_items(f"  {option}=(", [*written[:-1], f"{written[-1] if written else ''})"], _WIDTH)


def _format_value(kind: Kind[Any], value: Any) -> str | list[str]:
    if isinstance(value, DateRange):
        return [str(_census_spelling(date)) if date else "" for date in value]
    if isinstance(kind, ListOf):
        return [_format_item(kind.item, item) for item in value]
    return _format_item(kind, value)


def _format_item(kind: Kind[Any], value: Any) -> str:
    if isinstance(value, Date):
        return str(_census_spelling(value))
    if isinstance(value, Variable):
        dates = tuple(map(_census_spelling, value.dates))
        return str(value._replace(dates=dates, regime=value.regime and _census_spelling(value.regime)))
    text = kind.write(value)
    if text is None or kind is MODEL:
        return str(text or "")
    return _quoted(text) if kind is TEXT else _quoted_if_needed(text)


def _census_spelling(date: Date) -> Date:
    """Return a date that prints as Census writes it, such as 1999.3 for 1999-Q3."""
    if date.day > 1:
        raise SpecError(f"{date} is a day, and Census adjusts no weekly or daily data", "Keep the spec in YAML")
    return date._replace(day=0) if date.frequency == 12 else date._replace(frequency=None)


def _format_printout(option: str, raw: Raw) -> str | list[str]:
    """Format the value of a printout option, which has no declared kind."""
    if option == "title":
        return [_quoted(line) for line in raw] if isinstance(raw, list) else _quoted(raw)
    items = split_list(raw) if isinstance(raw, str) else raw if isinstance(raw, list) else [raw]
    written = [_quoted_if_needed(item) for item in items]
    return written[0] if isinstance(raw, str) and len(written) == 1 else written


def _quoted_if_needed(raw: Raw) -> str:
    return raw if isinstance(raw, str) and _BARE.fullmatch(raw) else _quoted(raw)


def _quoted(raw: Raw) -> str:
    if not isinstance(raw, str) or not raw or "\n" in raw or ('"' in raw and "'" in raw):
        raise SpecError(f"Census has no way to write {quote(str(raw))}")
    return f"'{raw}'" if '"' in raw else f'"{raw}"'
