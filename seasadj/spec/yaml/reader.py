"""This module reads YAML into a document. Scalars stay text, so that 2008.10 is October and NO is Norway."""

import re
from typing import Any

import yaml

from seasadj.errors import SpecError
from seasadj.spec.documents.text import Document, Place, Raw, located, place_of, quote

MAX_DEPTH = 20
MAX_ALIASED_VALUES = 100_000

_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
_Parser = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def read_yaml(text: str, file: str) -> Document:
    """Return the document that the text of a YAML spec holds. `file` names it in errors."""
    document = read_value(text, file)
    if not isinstance(document, dict):
        cause = "The spec is empty" if document is None else "This is not a spec"
        raise SpecError(cause, "A spec is a set of blocks, such as `series:` and `x11:`", place=file)
    return document


def read_value(text: str, file: str, *, numbered: bool = True) -> Raw:
    """Return any YAML value as nested text. Without `numbered`, as for `--set`, its places have no line numbers."""
    try:
        return _YamlReader(text, file, numbered).read_document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, file, numbered) from None
    except (yaml.YAMLError, UnicodeError):
        control = re.search("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]", text)
        place = Place(file, text.count("\n", 0, control.start()) + 1 if control and numbered else 0)
        cure = "Remove it, and save the spec in UTF-8"
        raise SpecError("There is a character that YAML does not allow", cure, place=str(place)) from None


class _YamlReader:
    """This reader builds from the parser's events, so that the limits apply before anything deep or large exists."""

    def __init__(self, text: str, file: str, numbered: bool) -> None:
        self.next_event: Any = _Parser(text).get_event
        self.file = file
        self.numbered = numbered
        self.anchors: dict[str, Raw] = {}
        self.aliased = 0

    def place(self, event: Any) -> Place:
        return Place(self.file, event.start_mark.line + 1 if self.numbered else 0)

    def error(self, event: Any, cause: str, cure: str = "") -> SpecError:
        return SpecError(cause, cure, place=str(self.place(event)))

    def read_document(self) -> Raw:
        """Read the one YAML document that is not empty."""
        document = None
        self.next_event()
        while type(start := self.next_event()) is yaml.DocumentStartEvent:
            raw = self.read_node(self.next_event(), 0)
            if raw is not None and document is not None:
                raise self.error(start, "A second YAML document starts here", "Keep one spec in a file")
            document = document if raw is None else raw
            self.next_event()
        return document

    def read_node(self, event: Any, depth: int) -> Raw:
        """Read the scalar, list, mapping or alias that starts with this event."""
        kind = type(event)
        if depth > MAX_DEPTH:
            raise self.error(event, f"Lists and mappings nest more than {MAX_DEPTH} deep")
        if kind is yaml.AliasEvent:
            if event.anchor not in self.anchors:
                cause = f"The alias *{event.anchor} has no anchor before it"
                raise self.error(event, cause, "Put text that starts with * in quotes")
            return self.expand_alias(self.anchors[event.anchor], event, depth)
        if event.tag and not event.tag.startswith("tag:yaml.org,2002:"):
            raise self.error(event, f"{quote(event.tag)} is a YAML tag", "Put text that starts with ! in quotes")
        raw: Raw
        if kind is yaml.ScalarEvent:
            raw = None if event.value in _NULLS and not event.style else located(event.value, self.place(event))
        elif kind is yaml.SequenceStartEvent:
            raw = []
            while type(item := self.next_event()) is not yaml.SequenceEndEvent:
                raw.append(self.read_node(item, depth + 1))
        else:
            raw = self.read_mapping(depth)
        if event.anchor:
            self.anchors[event.anchor] = raw
        return raw

    def read_mapping(self, depth: int) -> Document:
        """Read a mapping with its keys in lower case, and merge into it what `<<` names."""
        entries: Document = {}
        while type(event := self.next_event()) is not yaml.MappingEndEvent:
            if type(event) is not yaml.ScalarEvent:
                raise self.error(event, "A name is needed before the colon")
            key = located(event.value.lower(), self.place(event))
            if key in entries:
                first = place_of(next(name for name in entries if name == key))
                where = f", first on line {first.line}" if first and self.numbered else ""
                raise self.error(event, f"{quote(key)} is given twice{where}", "Keep one, or join them")
            entries[key] = self.read_node(self.next_event(), depth + 1)
        if "<<" in entries:
            merged = entries.pop("<<")
            for other in merged if isinstance(merged, list) else [merged]:
                if not isinstance(other, dict):
                    raise self.error(event, "`<<` merges mappings, and is given something else")
                entries |= {key: raw for key, raw in other.items() if key not in entries}
        return entries

    def expand_alias(self, raw: Raw, event: Any, depth: int) -> Raw:
        """Return a copy of an anchor's value, and count it against the limit on aliases."""
        self.aliased += 1
        if self.aliased > MAX_ALIASED_VALUES or depth > MAX_DEPTH:
            cause = f"Aliases repeat more than {MAX_ALIASED_VALUES} values, or nest more than {MAX_DEPTH} deep"
            raise self.error(event, cause, "Share options with `extends`")
        if isinstance(raw, dict):
            return {key: self.expand_alias(item, event, depth + 1) for key, item in raw.items()}
        return [self.expand_alias(item, event, depth + 1) for item in raw] if isinstance(raw, list) else raw


def _syntax_error(error: yaml.MarkedYAMLError, text: str, file: str, numbered: bool) -> SpecError:
    """Return the parser's complaint as a SpecError, with the cure if it is one of the usual slips."""
    lines = text.split("\n")
    problem, context = error.problem or "", error.context or ""
    unclosed = "end of stream" in problem or "expected ':'" in problem or "flow" in context
    mark = (error.context_mark if unclosed else None) or error.problem_mark
    number = min(mark.line if mark else 0, len(lines) - 1)
    line = lines[number]
    fault = lines[min(error.problem_mark.line, len(lines) - 1)] if error.problem_mark else line
    if "nesting depth" in problem:
        cure = f"Lists and mappings may not nest more than {MAX_DEPTH} deep"
    elif "flow" in context and re.search(r"\w\[|\([\d ]*\[", fault):
        cure = (
            "Inside [ ] or { }, a value with brackets needs quotes: write [td, 'easter[8]'], "
            "or the list without brackets, `variables: td easter[8]`"
        )
    elif re.search(r"\[\s*,|,\s*,", fault):
        cure = "Write ~ for a blank item, as in [~, 2009.09]"
    elif fault.startswith("```"):
        cure = "Remove the lines of backticks around the spec"
    elif any("\xa0" in near for near in lines[max(number - 1, 0) : number + 1]):
        cure = "Replace the no-break spaces on this line, or the one above, with plain ones"
    elif "\t" in fault:
        cure = "Indent with spaces: YAML does not allow tabs there"
    elif "escape" in problem or "hexdecimal" in problem:
        cure = "Put a path with backslashes in single quotes, or in none"
    elif "flow" in context or "quoted" in context:
        cure = "Close the bracket or quote that opens on this line, and put commas between items"
    elif "mapping values" in problem:
        cure = "Check the indentation, and put text that holds a colon in quotes"
    elif re.match(r"\s*\w+\s*\{", line):
        cure = "A spec in Census's syntax needs the suffix .spc"
    else:
        cure = "Check the indentation, and that each option is written `name: value`"
    place = Place(file, number + 1 if numbered else 0)
    return SpecError(f"This is not valid YAML ({problem})", cure, place=str(place))


def find_yaml_comments(text: str) -> list[tuple[int, str]]:
    """Return the line and the text of each comment in valid YAML."""
    outside = list(text)
    for token in yaml.scan(text, _Parser):
        if isinstance(token, yaml.ScalarToken):
            for index in range(token.start_mark.index, token.end_mark.index):
                if outside[index] == "#":
                    outside[index] = " "
    lines = "".join(outside).split("\n")
    return [(number, line.partition("#")[2]) for number, line in enumerate(lines, 1) if "#" in line]
