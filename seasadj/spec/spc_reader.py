"""Census's .spc syntax to a document."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from seasadj.errors import SpecError
from seasadj.spec.blocks import BLOCKS
from seasadj.spec.kinds import ListOf
from seasadj.spec.text import Document, Place, Raw, place_of, quote, word

_TOKEN = re.compile(
    r"""(?P<newline>\n)|\#(?P<comment>.*)|(?P<quoted>"[^"\n]*"|'[^'\n]*')"""
    r"""|(?P<mark>[{}()\[\]=,])|(?P<text>[^\s{}()\[\]=,\#"']+)|(?P<unclosed>["'])"""
)


class Token(NamedTuple):
    kind: str  # text, quoted, comment, end, or the punctuation mark itself
    text: str
    line: int


def tokens(text: str, file: str) -> Iterator[Token]:
    line = 1
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup or ""
        if kind == "newline":
            line += 1
        elif kind == "unclosed":
            raise SpecError("A quote is not closed", "Close it on the same line", place=f"{file}:{line}")
        else:
            found = match[kind]
            yield Token(found if kind == "mark" else kind, found[1:-1] if kind == "quoted" else found, line)
    yield Token("end", "", line)


def read_spc(text: str, file: str) -> Document:
    return _Reader(text, file).document()


class _Reader:
    def __init__(self, text: str, file: str) -> None:
        self.file = file
        self.tokens = (token for token in tokens(text, file) if token.kind != "comment")
        self.next = next(self.tokens)

    def take(self) -> Token:
        token, self.next = self.next, next(self.tokens, self.next)
        return token

    def word(self, text: str, token: Token) -> str:
        return word(text, Place(self.file, token.line))

    def error(self, token: Token, cause: str, cure: str) -> SpecError:
        return SpecError(cause, cure, place=f"{self.file}:{token.line}")

    def unexpected(self, token: Token, wanted: str, cure: str) -> SpecError:
        found = "the end of the file" if token.kind == "end" else quote(token.text)
        return self.error(token, f"Expected {wanted}, but found {found}", cure)

    def document(self) -> Document:
        blocks: dict[str, Document] = {}
        while (name := self.take()).kind != "end":
            if name.kind != "text" or self.take().kind != "{":
                cure = "A YAML spec needs the suffix .yaml" if name.text.endswith(":") else "Check the braces"
                raise self.unexpected(name, "a block such as x11{...}", cure)
            key = self.word(name.text.lower(), name)
            self.options(name, blocks.setdefault(key, {}))
        if not blocks:
            raise SpecError("The spec is empty", "Start it with a series{...} block", place=self.file)
        return dict(blocks)

    def options(self, block: Token, options: Document) -> None:
        while (name := self.take()).kind != "}":
            if name.kind == "end" or (name.kind == "text" and self.next.kind == "{"):
                raise self.error(block, f"The {block.text} block is not closed", "End it with }")
            if name.kind != "text" or self.take().kind != "=":
                cure = "Put several values in parentheses, and text with spaces in quotes"
                raise self.unexpected(name, "option=value", cure)
            key = self.word(name.text.lower(), name)
            if key in options:
                first = place_of(next(known for known in options if known == key))
                raise self.error(name, f"{quote(key)} is given twice, first at {first}", "Keep one")
            options[key] = self.model() if key == "model" else self.value(block.text.lower(), key)

    def value(self, block: str, option: str) -> Raw:
        token = self.take()
        if token.kind == "(":
            return self.items(token)
        if token.kind not in ("text", "quoted") or self.next.kind == "=":
            raise self.unexpected(token, f"a value for {option}", "Give it one, or remove it")
        if token.kind == "text":
            return self.item(token)
        # What is quoted is one item, though YAML would take the same text for a list.
        entry = BLOCKS[block].declared.get(option) if block in BLOCKS else None
        text = self.word(token.text, token)
        return [text] if entry and isinstance(entry.kind, ListOf) else text

    def items(self, opening: Token) -> list[Raw]:
        """A list. A comma with no item before it, or none after, marks a blank one."""
        items: list[Raw] = []
        previous = opening
        while (token := self.take()).kind != ")":
            if token.kind == "quoted":
                items.append(self.word(token.text, token))
            elif token.kind == "text":
                items.append(self.item(token))
            elif token.kind != ",":
                cause = f"The list that opens here is not closed before line {token.line}"
                raise self.error(opening, cause, "End it with ), and check the brackets inside")
            elif previous.kind in ("(", ","):
                items.append(None)
            previous = token
        return [*items, None] if previous.kind == "," else items

    def item(self, token: Token) -> str:
        """One value, which spaces may break up: `+ acf`, `easter [ 8 ]`, `td / 1990.1 /`."""
        text = token.text
        if text in ("+", "-") and self.next.kind == "text":
            text += self.take().text
        if self.next.kind == "[":
            text += self.group("]")
        while self.next.kind == "text" and (self.next.text.startswith("/") or _awaits_date(text)):
            text += self.take().text
        return self.word(text, token)

    def model(self) -> str:
        first = self.next
        factors = []
        while self.next.kind == "(":
            factors.append(self.group(")"))
            if self.next.text.isdigit():
                factors.append(self.take().text)
        if not factors:
            raise self.unexpected(first, "an ARIMA model", "Write it like (0 1 1)(0 1 1)")
        return self.word("".join(factors), first)

    def group(self, closing: str) -> str:
        """The text from an opening bracket to its closing one."""
        opening = self.take()
        parts = []
        while (token := self.take()).kind != closing:
            if token.kind not in ("text", ",", "[", "]"):
                raise self.error(opening, f"The {opening.text} here is not closed", f"End it with {closing}")
            parts.append(token.text)
        inside = " ".join(parts).replace("[ ", "[").replace(" ]", "]").replace(" , ", ",")
        return opening.text + inside + closing


def _awaits_date(text: str) -> bool:
    """Whether a change of regime has opened, as in `td/`, and its date is still to come."""
    return text.endswith("/") and "/" not in text.rstrip("/")
