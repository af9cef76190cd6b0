"""seasadj diff"""

import sys
from pathlib import Path
from textwrap import shorten
from typing import Any

import click

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
_SHOWN, _NOTES = 12, 4  # to fit a screen


@click.command()
@click.argument("old", type=_FOLDER)
@click.argument("new", type=_FOLDER)
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV even on a terminal.")
@click.option("--dates", type=click.File("wb", atomic=True), help="Write every date's revision to this CSV file.")
def command(old: Path, new: Path, as_csv: bool, dates: Any) -> None:
    """Report the revisions between two output folders, worst first: a table on a terminal, and CSV elsewhere.

    Each revision is split into revised observations, new observations, re-estimated coefficients and a changed
    model, by running the old job again with one change at a time.

    \b
    Examples:
      seasadj diff out/2026-10 out/2026-11
      seasadj diff out/2026-10 out/2026-11 --dates by-date.csv > by-series.csv
    """
    from seasadj.output.tables import csv_line
    from seasadj.releases.causes import CAUSES
    from seasadj.releases.diff import COLUMNS, revisions_of, worst_first
    from seasadj.releases.stored import stored_jobs

    earlier, later = ({job.name: job for job in stored_jobs(folder)} for folder in (old, new))
    rows = []
    if dates:
        dates.write(csv_line(("job", "date", "old", "new", "revision", *CAUSES)))
    for name in list(earlier | later):
        summary, by_date = revisions_of(name, earlier.pop(name, None), later.pop(name, None))
        rows.append(summary)
        for values in zip(*by_date.values(), strict=True) if dates else ():
            dates.write(csv_line((name, *values)))
    rows.sort(key=worst_first)
    if as_csv or not sys.stdout.isatty():
        sys.stdout.buffer.write(csv_line(COLUMNS) + b"".join(csv_line(map(row.get, COLUMNS)) for row in rows))
    else:
        _show(rows, CAUSES)


def _show(rows: list[dict[str, Any]], causes: tuple[str, ...]) -> None:
    from rich.table import Table
    from rich.text import Text

    from seasadj.cli._console import PrintableConsole

    table = Table(box=None, pad_edge=False, padding=(0, 1, 0, 0), header_style="bold")
    table.add_column("series")  # it takes what is left
    for title in ("largest", "in", "mean", "change", "turns", "revised", "new", "coeff.", "model"):
        table.add_column(title, justify="right", no_wrap=True)
    console = PrintableConsole()
    changed, notes = [row for row in rows if row["status"] != "unchanged"], []
    for row in changed[:_SHOWN]:
        name = Text(row["job"], no_wrap=True, overflow="ellipsis")
        if row["status"] != "revised":
            table.add_row(name, row["status"])
            continue
        sizes = [f"{row[key]:z.2f}{'%' * (row['unit'] == 'percent')}" for key in ("largest", "mean", "largest_change")]
        parts = [f"{row[cause]:z.2f}" for cause in causes]
        table.add_row(name, sizes[0], row["date"], *sizes[1:], str(row["turned_signs"]), *parts)
        told = [f"{row['old_model']} → {row['new_model']}"] if row["old_model"] != row["new_model"] else []
        told += [f"{word} {row[f'outliers_{word}']}" for word in ("added", "removed") if row[f"outliers_{word}"]]
        told += [row["note"]] if row["note"] else []
        notes += [f"{row['job']}: {'; '.join(told)}"] if told else []
    if changed:
        console.print(table, "The last four columns split the largest revision.")
    for note in notes[:_NOTES]:
        console.print(shorten(note, 2 * console.width), soft_wrap=True)
    more = " --csv lists them all." if len(changed) > _SHOWN or len(notes) > _NOTES else ""
    console.print(f"{len(changed)} of {len(rows)} series differ.{more}")
