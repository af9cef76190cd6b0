"""This module ties a spec's comments to its blocks and options, so that they survive a conversion."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from seasadj.spec.documents.text import Document, place_of

END = ()  # the path of comments that follow the last option


@dataclass(frozen=True)
class Comments:
    """Comments holds the text after each #, by the path of the block or option that it stands above or beside."""

    above: defaultdict[tuple[str, ...], list[str]] = field(default_factory=lambda: defaultdict(list))
    beside: defaultdict[tuple[str, ...], list[str]] = field(default_factory=lambda: defaultdict(list))

    def lines_above(self, path: tuple[str, ...], indent: str) -> list[str]:
        """Return the comment lines to write above a block or an option."""
        return [f"{indent}#{line}".rstrip() for text in self.above[path] for line in _printable_lines(text)]

    def text_beside(self, path: tuple[str, ...]) -> str:
        """Return the comments to write at the end of the line of a block or an option."""
        return "".join(f"  #{' '.join(_printable_lines(text))}".rstrip() for text in self.beside[path])


def attach_comments(numbered: Iterable[tuple[int, str]], document: Document, file: str) -> Comments:
    """Tie each comment, given as (line, text), to the last key on its line, or else to the next key in the file."""
    keys = sorted(_key_lines(document, file), key=lambda key: key[0])
    last_on_line = dict(keys)
    comments = Comments()
    for line, text in numbered:
        if line in last_on_line:
            comments.beside[last_on_line[line]].append(text)
        else:
            comments.above[next((path for start, path in keys if start > line), END)].append(text)
    return comments


def _key_lines(document: Document, file: str) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Yield the line and the path of each block and option that was written in this file."""
    for name, options in document.items():
        for path in [(name,), *((name, option) for option in (options if isinstance(options, dict) else ()))]:
            if (place := place_of(path[-1])) and place.file == file:
                yield place.line, path


def _printable_lines(text: str) -> list[str]:
    return ["".join(c if c.isprintable() else " " for c in line) for line in text.split("\n")]
