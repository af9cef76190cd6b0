"""Comments, tied to the blocks and options that they stand by, so that they survive a conversion."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from seasadj.spec.text import Document, place_of

END = ()  # the path of comments that follow the last option


@dataclass(frozen=True)
class Comments:
    """The text after each #, by the path of a block or an option."""

    above: defaultdict[tuple[str, ...], list[str]] = field(default_factory=lambda: defaultdict(list))
    beside: defaultdict[tuple[str, ...], list[str]] = field(default_factory=lambda: defaultdict(list))

    def lines_above(self, path: tuple[str, ...], indent: str) -> list[str]:
        return [f"{indent}#{line}".rstrip() for text in self.above[path] for line in _printable_lines(text)]

    def text_beside(self, path: tuple[str, ...]) -> str:
        return "".join(f"  #{' '.join(_printable_lines(text))}".rstrip() for text in self.beside[path])


def attach(found: Iterable[tuple[int, str]], document: Document, file: str) -> Comments:
    """Tie each (line, text) to the last key on its line, or else to the next key in the file."""
    keys = sorted(_keys(document, file), key=lambda key: key[0])
    last_on_line = dict(keys)
    comments = Comments()
    for line, text in found:
        if line in last_on_line:
            comments.beside[last_on_line[line]].append(text)
        else:
            comments.above[next((path for start, path in keys if start > line), END)].append(text)
    return comments


def _keys(document: Document, file: str) -> Iterator[tuple[int, tuple[str, ...]]]:
    for name, options in document.items():
        for path in [(name,), *((name, option) for option in (options if isinstance(options, dict) else ()))]:
            if (place := place_of(path[-1])) and place.file == file:
                yield place.line, path


def _printable_lines(text: str) -> list[str]:
    return ["".join(c if c.isprintable() else " " for c in line) for line in text.split("\n")]
