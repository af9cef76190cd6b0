"""This module shows a run on standard error: a line for each failure in a log, a bar and a table on a terminal."""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from textwrap import shorten
from typing import TYPE_CHECKING

import click

from seasadj.cli._shared import tell
from seasadj.diagnostics.severity import weight_of
from seasadj.output.summary import SummaryRow
from seasadj.support.printing import one_line

if TYPE_CHECKING:
    from rich.console import Console
    from rich.progress import Progress

_SHOWN = 10  # jobs in the closing table
_EXPLAINED = 2  # failures whose message is spelt out below it
_STYLES = {"ok": "green", "warning": "yellow", "failed": "red"}


class Log:
    """A Log counts a run's jobs, and prints each failure as it comes."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.codes: Counter[str] = Counter()
        self.skipped = 0

    def finished(self, row: SummaryRow, *, skipped: bool) -> None:
        """Count a job that has finished, or that --resume has skipped."""
        self.counts[row.status] += 1
        self.codes.update(row.warnings.split())
        self.skipped += skipped
        self.note(row)

    def note(self, row: SummaryRow) -> None:
        """Show a finished job."""
        if row.status == "failed":
            click.echo(f"{row.job} failed: {row.message}", err=True)  # it has a line for each problem

    def stepped(self, done: int, total: int) -> None:
        """Show the progress of a search. A log shows none."""

    def tell(self, message: str) -> None:
        """Print a message."""
        tell(message)

    def close(self, summary: str) -> None:
        """Print the counts, and the file to look at."""
        counts = ", ".join(f"{self.counts[status]} {status}" for status in _STYLES)
        skipped = f" ({self.skipped} unchanged)" if self.skipped else ""
        if worst_first := sorted(self.codes.most_common(), key=lambda item: -weight_of(item[0])):
            self.tell("Warnings: " + ", ".join(f"{code} ({count})" for code, count in worst_first[:6]))
        self.tell(f"{self.counts.total()} series: {counts}{skipped}. See {summary}")


class Terminal(Log):
    """A Terminal shows a run as a progress bar, and ends with a table of the worst jobs."""

    def __init__(self, console: "Console", progress: "Progress", specs: int) -> None:
        super().__init__()
        self.console, self.progress, self.specs = console, progress, specs
        self.jobs = progress.add_task("Series", total=specs if specs > 1 else None)
        self.steps = progress.add_task("Models", visible=False)
        self.worst: list[SummaryRow] = []

    def note(self, row: SummaryRow) -> None:
        self.worst = sorted([*self.worst, row], key=lambda row: (row.status != "failed", -row.severity))[:_SHOWN]
        done = self.counts.total()
        # A spec may stand for many columns, so the total is only a lower bound.
        self.progress.update(self.jobs, completed=done, total=max(self.specs, done + 1))
        self.progress.update(self.steps, visible=False)

    def stepped(self, done: int, total: int) -> None:
        self.progress.update(self.steps, completed=done, total=total, visible=True)

    def tell(self, message: str) -> None:
        self.console.print(one_line(message), soft_wrap=True)

    def close(self, summary: str) -> None:
        from rich.table import Table
        from rich.text import Text

        table = Table(box=None, pad_edge=False, header_style="bold")
        for title in ("series", "status", "model", "Q"):
            table.add_column(title, no_wrap=True, max_width=self.console.width // 3)
        table.add_column("note")  # it takes what is left
        for row in self.worst:
            q = "" if row.q is None else f"{row.q:.2f}"
            note = Text(row.warnings or row.message.partition("\n")[0], no_wrap=True, overflow="ellipsis")
            table.add_row(Text(row.job), Text(row.status, _STYLES[row.status]), Text(row.model or ""), q, note)
        self.console.print(table)
        if hidden := self.counts.total() - len(self.worst):
            self.tell(f"and {hidden} more")
        for row in [row for row in self.worst if row.status == "failed"][:_EXPLAINED]:
            self.tell(shorten(f"{row.job} failed: {row.message}", 3 * self.console.width))
        super().close(summary)


@contextmanager
def watch(specs: int) -> Iterator[Log]:
    """Give the log that suits standard error, for a run of so many specs."""
    if not sys.stderr.isatty():
        yield Log()
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    from seasadj.cli._console import PrintableConsole

    console = PrintableConsole(stderr=True)
    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as progress:
        yield Terminal(console, progress, specs)
