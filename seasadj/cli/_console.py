"""This module shows tables, colour and progress bars on a terminal."""

import sys
from collections.abc import Iterable

from rich.console import Console, ConsoleOptions, RenderableType
from rich.segment import Segment

from seasadj.cli._streams import PrintableStream
from seasadj.support.printing import printable


class PrintableConsole(Console):
    """A PrintableConsole sends its own control codes to the terminal, and writes out those in its text."""

    def __init__(self, *, stderr: bool = False) -> None:
        stream = sys.stderr if stderr else sys.stdout
        file = stream.unfiltered if isinstance(stream, PrintableStream) else stream
        super().__init__(file=file, markup=False, highlight=False, emoji=False)

    def render(self, renderable: RenderableType, options: ConsoleOptions | None = None) -> Iterable[Segment]:
        for segment in super().render(renderable, options):
            yield segment if segment.control else segment._replace(text=printable(segment.text))
