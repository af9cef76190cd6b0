"""This module reads Census's .spc syntax into a document."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from seasadj.errors import SpecError
from seasadj.spec.blocks import BLOCKS
from seasadj.spec.documents.text import Document, Place, Raw, located, place_of, quote
from seasadj.spec.kinds import ListOf

_TOKEN = re.compile(
    r"""(?P<newline>\n)|\#(?P<comment>.*)|(?P<quoted>"[^"\n]*"|'[^'\n]*')"""
    r"""|(?P<mark>[{}()\[\]=,])|(?P<text>[^\s{}()\[\]=,\#"']+)|(?P<unclosed>["'])"""
)
# Both set the transform, and in Census the later one counts. R's seasonal writes both.
_OVERRULES = {"function": "power", "power": "function"}


class _Token(NamedTuple):
    """A _Token is one word, quoted text, comment or punctuation mark, with its line."""

    kind: str  # text, quoted, comment, end, or the punctuation mark itself
    text: str
    line: int


def _tokenize(text: str, file: str) -> Iterator[_Token]:
    line = 1
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup or ""
        if kind == "newline":
            line += 1
        elif kind == "unclosed":
            raise SpecError("A quote is not closed", "Close it on the same line", place=f"{file}:{line}")
        else:
            matched = match[kind]
            yield _Token(matched if kind == "mark" else kind, matched[1:-1] if kind == "quoted" else matched, line)
    yield _Token("end", "", line)


def read_spc(text: str, file: str) -> Document:
    """Return the document that the text of a .spc file holds. `file` names it in errors."""
    return _SpcReader(text, file).read_document()


def find_spc_comments(text: str, file: str) -> list[tuple[int, str]]:
    """Return the line and the text of each comment."""
    return [(token.line, token.text) for token in _tokenize(text, file) if token.kind == "comment"]


class _SpcReader:
    """This parser descends through blocks, options and values, and looks one token ahead."""

    def __init__(self, text: str, file: str) -> None:
        self.file = file
        self.tokens = (token for token in _tokenize(text, file) if token.kind != "comment")
        self.next = next(self.tokens)

    def take(self) -> _Token:
        """Return the next token, and move past it."""
        token, self.next = self.next, next(self.tokens, self.next)
        return token

    def located(self, text: str, token: _Token) -> str:
        return located(text, Place(self.file, token.line))

    def error(self, token: _Token, cause: str, cure: str) -> SpecError:
        return SpecError(cause, cure, place=f"{self.file}:{token.line}")

    def unexpected(self, token: _Token, wanted: str, cure: str) -> SpecError:
        actual = "the end of the file" if token.kind == "end" else quote(token.text)
        return self.error(token, f"Expected {wanted}, but found {actual}", cure)

    def read_document(self) -> Document:
        blocks: dict[str, Document] = {}
        while (name := self.take()).kind != "end":
            if name.kind != "text" or self.take().kind != "{":
                cure = "A YAML spec needs the suffix .yaml" if name.text.endswith(":") else "Check the braces"
                raise self.unexpected(name, "a block such as x11{...}", cure)
            key = self.located(name.text.lower(), name)
            self.read_options(name, blocks.setdefault(key, {}))
        if not blocks:
            raise SpecError("The spec is empty", "Start it with a series{...} block", place=self.file)
        return dict(blocks)

    def read_options(self, block: _Token, options: Document) -> None:
        """Read a block's options into `options`, up to its closing brace."""
        while (name := self.take()).kind != "}":
            if name.kind == "end" or (name.kind == "text" and self.next.kind == "{"):
                raise self.error(block, f"The {block.text} block is not closed", "End it with }")
            if name.kind != "text" or self.take().kind != "=":
                cure = "Put several values in parentheses, and text with spaces in quotes"
                raise self.unexpected(name, "option=value", cure)
            key = self.located(name.text.lower(), name)
            if key in options:
                first = place_of(next(known for known in options if known == key))
                raise self.error(name, f"{quote(key)} is given twice, first at {first}", "Keep one")
            options[key] = self.read_model() if key == "model" else self.read_value(block.text.lower(), key)
            if block.text.lower() == "transform" and key in _OVERRULES:
                options.pop(_OVERRULES[key], None)

    def read_value(self, block: str, option: str) -> Raw:
        token = self.take()
        if token.kind == "(":
            return self.read_list(token)
        if token.kind not in ("text", "quoted") or self.next.kind == "=":
            raise self.unexpected(token, f"a value for {option}", "Give it one, or remove it")
        if token.kind == "text":
            return self.read_item(token)
        # What is quoted is one item, though YAML would take the same text for a list.
        entry = BLOCKS[block].declared.get(option) if block in BLOCKS else None
        text = self.located(token.text, token)
        return [text] if entry and isinstance(entry.kind, ListOf) else text

    def read_list(self, opening: _Token) -> list[Raw]:
        """Read a list. A comma with no item before it, or none after it, marks a blank item."""
        items: list[Raw] = []
        previous = opening
        while (token := self.take()).kind != ")":
            if token.kind == "quoted":
                items.append(self.located(token.text, token))
            elif token.kind == "text":
                items.append(self.read_item(token))
            elif token.kind != ",":
                cause = f"The list that opens here is not closed before line {token.line}"
                raise self.error(opening, cause, "End it with ), and check the brackets inside")
            elif previous.kind in ("(", ","):
                items.append(None)
            previous = token
        return [*items, None] if previous.kind == "," else items

    def read_item(self, token: _Token) -> str:
        """Read one value, which spaces may break up, as in `+ acf`, `easter [ 8 ]` or `td / 1990.1 /`."""
        text = token.text
        if text in ("+", "-") and self.next.kind == "text":
            text += self.take().text
        if self.next.kind == "[":
            text += self.read_brackets("]")
        while self.next.kind == "text" and (self.next.text.startswith("/") or _awaits_date(text)):
            text += self.take().text
        return self.located(text, token)

    def read_model(self) -> str:
        """Read an ARIMA model, whose parentheses are not a list."""
        first = self.next
        factors = []
        while self.next.kind == "(":
            factors.append(self.read_brackets(")"))
            if self.next.text.isdigit():
                factors.append(self.take().text)
        if not factors:
            raise self.unexpected(first, "an ARIMA model", "Write it like (0 1 1)(0 1 1)")
        return self.located("".join(factors), first)

    def read_brackets(self, closing: str) -> str:
        """Read the text from an opening bracket to its closing one."""
        opening = self.take()
        parts = []
        while (token := self.take()).kind != closing:
            if token.kind not in ("text", ",", "[", "]"):
                raise self.error(opening, f"The {opening.text} here is not closed", f"End it with {closing}")
            parts.append(token.text)
        inside = " ".join(parts).replace("[ ", "[").replace(" ]", "]").replace(" , ", ",")
        return opening.text + inside + closing


def _awaits_date(text: str) -> bool:
    """Tell whether a change of regime has opened, as in `td/`, and its date is still to come."""
    return text.endswith("/") and "/" not in text.rstrip("/")
