"""This module reads XML as a stream of elements, and refuses entities and deep nesting."""

from contextlib import suppress
from pyexpat import ErrorString, ExpatError, ParserCreate

from seasadj.errors import DataError
from seasadj.readers import limits


class XmlReader:
    """An XmlReader parses one document. A subclass overrides `start` and `end`, which get names without prefix."""

    cure_of_damage = "Download the file again"

    def __init__(self, file: str) -> None:
        self.file = file
        self.path: list[str] = []  # the elements around the present one, from the root
        self._text: list[str] = []
        self._parser = ParserCreate()

    def start(self, name: str, attributes: dict[str, str]) -> None:
        """Take note of an element's opening tag."""

    def end(self, name: str, text: str) -> None:
        """Take note of an element's closing tag. `text` is what stands between it and the tag before."""

    @property
    def line(self) -> int:
        """Return the line that the parser has reached."""
        return self._parser.CurrentLineNumber

    @property
    def offset(self) -> int:
        """Return the byte that the parser has reached."""
        return self._parser.CurrentByteIndex

    def parse(self, document: str | bytes) -> None:
        """Go through the document, calling `start` and `end`."""
        limits.check_items(document.count("<") if isinstance(document, str) else document.count(b"<"), self.file)
        parser = self._parser
        parser.buffer_text = True
        if isinstance(document, bytes):
            parser.XmlDeclHandler = self._check_encoding
        parser.StartDoctypeDeclHandler = self._refuse_declarations
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        try:
            parser.Parse(document, True)
        except ExpatError as error:
            cause = f"The XML is damaged or cut short ({ErrorString(error.code)})"
            raise DataError(cause, self.cure_of_damage, place=f"{self.file}:{error.lineno}") from None

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        if len(self.path) >= limits.NESTING:
            raise limits.too_deep(f"{self.file}:{self.line}")
        self._text.clear()
        self.start(name, attributes)
        self.path.append(name)

    def _end(self, _tag: str) -> None:
        text = "".join(self._text)
        self._text.clear()
        self.end(self.path.pop(), text)

    def _check_encoding(self, _version: str, encoding: str | None, _standalone: int) -> None:
        """Refuse an encoding that the parser lacks. It has UTF-8, UTF-16, and those of one byte a character."""
        if encoding is None or encoding.lower() in ("utf-8", "utf-16", "utf-16le", "utf-16be"):
            return
        with suppress(LookupError, ValueError):
            if len(bytes(range(256)).decode(encoding, "replace")) == 256:
                return
        cure = "Save the file as UTF-8, and say so in its first line"
        raise DataError(f"XML in the encoding {encoding[:40]!r} can't be read", cure, place=self.file)

    def _refuse_declarations(self, *_: object) -> None:
        cause = "The XML has a DOCTYPE, whose entities could stand for other files or for text without end"
        raise DataError(cause, "Remove the DOCTYPE and any use of its entities", place=f"{self.file}:{self.line}")
