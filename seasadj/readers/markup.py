"""XML as a stream of elements, with the refusals that a file from outside calls for."""

from pyexpat import ErrorString, ExpatError, ParserCreate

from seasadj.errors import DataError
from seasadj.readers import limits


class XmlReader:
    """A subclass overrides `start` and `end`, which get the names of elements without their prefix."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.path: list[str] = []  # the elements around the present one, from the root
        self._text: list[str] = []
        self._parser = ParserCreate()

    def start(self, name: str, attributes: dict[str, str]) -> None:
        pass

    def end(self, name: str, text: str) -> None:
        """`text` is what follows the last tag."""

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    @property
    def offset(self) -> int:
        return self._parser.CurrentByteIndex

    def parse(self, document: str | bytes) -> None:
        limits.check_items(document.count("<") if isinstance(document, str) else document.count(b"<"), self.file)
        parser = self._parser
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self._refuse_declarations
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        try:
            parser.Parse(document, True)
        except ExpatError as error:
            cause = f"The XML is damaged or cut short ({ErrorString(error.code)})"
            raise DataError(cause, "Download the file again", place=f"{self.file}:{error.lineno}") from None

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

    def _refuse_declarations(self, *_: object) -> None:
        cause = "The XML has a DOCTYPE, whose entities could stand for other files or for text without end"
        raise DataError(cause, "Remove the DOCTYPE and any use of its entities", place=f"{self.file}:{self.line}")
