"""This module lays out the printout, the error file and the log, as text or as HTML."""

import html
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from seasadj.support.printing import printable


class Part(Protocol):
    """A Part is a piece of a page, which gives its lines in either format."""

    def as_text(self) -> list[str]: ...
    def as_html(self) -> list[str]: ...


class Section(NamedTuple):
    """A Section is a heading over lines whose columns are already aligned."""

    heading: str
    lines: Sequence[str] = ()

    def as_text(self) -> list[str]:
        return [f" {self.heading}", *(f"   {line}".rstrip() for line in self.lines), ""]

    def as_html(self) -> list[str]:
        body = ["<pre>", *map(html.escape, self.lines), "</pre>"] if self.lines else []
        return [f"<h2>{html.escape(self.heading)}</h2>", *body]


class Format(NamedTuple):
    """A Format is that of one of Census's two programs, with the ends of its files' names."""

    is_html: bool
    printout: str
    errors: str
    log: str

    def page(self, title: str, parts: Sequence[Part]) -> bytes:
        """Return the contents of a file."""
        if self.is_html:
            title = html.escape(title)
            head = f'<!DOCTYPE html>\n<html lang="en">\n<head><meta charset="utf-8"/><title>{title}</title></head>'
            body = [line for part in parts for line in part.as_html()]
            lines = [head, "<body>", f"<h1>{title}</h1>", *body, "</body>", "</html>"]
        else:
            lines = [f" {title}", "", *(line for part in parts for line in part.as_text())]
        return printable("\n".join([*lines, ""])).encode()


TEXT = Format(False, ".out", ".err", ".log")
HTML = Format(True, ".html", "_err.html", "_log.html")
