"""This module filters standard output and standard error, so that no user's text can act as a control code.

Text is made printable wherever it goes. Bytes are data, such as CSV or JSON: a pipe or a file gets them as they are,
and only a terminal gets them made printable. Colour needs the console of `_console`.
"""

import codecs
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, BinaryIO, TextIO

from seasadj.support.printing import printable


class PrintableStream:
    """A PrintableStream is a text stream that writes control characters out."""

    def __init__(self, stream: TextIO) -> None:
        self.unfiltered = stream

    def write(self, text: str) -> int:
        if not isinstance(text, str):  # click tells a text stream from a binary one by this error
            raise TypeError("A text stream takes no bytes")
        self.unfiltered.write(printable(text))
        return len(text)

    @cached_property
    def buffer(self) -> "BinaryIO | _PrintableBuffer":
        return _PrintableBuffer(self.unfiltered.buffer) if self.unfiltered.isatty() else self.unfiltered.buffer

    def __getattr__(self, name: str) -> Any:
        return getattr(self.unfiltered, name)


class _PrintableBuffer:
    """A _PrintableBuffer is a terminal's binary stream. It takes UTF-8, and writes control characters out."""

    def __init__(self, buffer: BinaryIO) -> None:
        self._buffer = buffer
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")

    def write(self, data: bytes) -> int:
        self._buffer.write(printable(self._decoder.decode(data)).encode())
        return len(data)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._buffer, name)


@contextmanager
def printable_streams() -> Iterator[None]:
    """Put a filter on both streams for as long as a command runs."""
    filters = {name: PrintableStream(stream) for name in ("stdout", "stderr") if (stream := getattr(sys, name))}
    for name, stream in filters.items():
        setattr(sys, name, stream)
    try:
        yield
    finally:
        for name, stream in filters.items():
            # After a broken pipe, click has put in streams of its own that keep the exit quiet.
            if getattr(sys, name) is stream:
                setattr(sys, name, stream.unfiltered)
