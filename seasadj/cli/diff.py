"""This module is the command `seasadj diff`."""

import sys
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from textwrap import shorten
from typing import TYPE_CHECKING

import click

from seasadj.cli._shared import OUTPUT_FOLDER

if TYPE_CHECKING:
    from seasadj.releases.diff import RevisionRow

_SHOWN, _NOTES = 12, 4  # to fit a screen


@click.command()
@click.argument("old", type=OUTPUT_FOLDER)
@click.argument("new", type=OUTPUT_FOLDER)
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV even on a terminal.")
@click.option(
    "--dates",
    type=click.Path(dir_okay=False, allow_dash=True, path_type=Path),
    help="Write every date's revision to this CSV file.",
)
def command(old: Path, new: Path, as_csv: bool, dates: Path | None) -> None:
    """Report the revisions between two output folders, worst first.

    A terminal gets a table, and a file or a pipe gets CSV.

    Each revision is split into revised observations, new observations, re-estimated coefficients and a changed
    model, by running the old job again with one change at a time. Dates that the new run has lost are named.

    \b
    Examples:
      seasadj diff out/2026-10 out/2026-11
      seasadj diff out/2026-10 out/2026-11 --dates by-date.csv > by-series.csv
    """
    from seasadj.output.serializing import csv_line
    from seasadj.output.single_file import replacing
    from seasadj.releases.diff import RevisionRow, revisions_of, worst_first
    from seasadj.releases.diff.causes import CAUSES
    from seasadj.releases.stored import stored_jobs

    earlier, later = ({job.name: job for job in stored_jobs(folder)} for folder in (old, new))
    rows = []
    with replacing(dates) if dates and str(dates) != "-" else nullcontext(sys.stdout.buffer) as file:
        if dates:
            file.write(csv_line(("job", "date", "old", "new", "revision", *CAUSES)))
        for name in list(earlier | later):
            summary, by_date = revisions_of(name, earlier.pop(name, None), later.pop(name, None))
            rows.append(summary)
            for values in zip(*by_date.values(), strict=True) if dates else ():
                file.write(csv_line((name, *values)))
    rows.sort(key=worst_first)
    if as_csv or not sys.stdout.isatty():
        sys.stdout.buffer.write(b"".join(map(csv_line, (RevisionRow._fields, *rows))))
    else:
        _show(rows)
    if damaged := [row.note for row in rows if row.status == "damaged"]:
        raise click.ClickException("\n".join(damaged))


def _show(rows: list["RevisionRow"]) -> None:
    """Print the worst revisions as a table that fits a screen."""
    from rich.table import Table
    from rich.text import Text

    from seasadj.cli._console import PrintableConsole

    table = Table(box=None, pad_edge=False, padding=(0, 1, 0, 0), header_style="bold")
    table.add_column("series")  # it takes what is left
    for title in ("largest", "in", "mean", "change", "turns", "revised", "new", "coeff.", "model"):
        table.add_column(title, justify="right", no_wrap=True)
    console = PrintableConsole()
    changed = [row for row in rows if row.status != "unchanged"]
    for row in changed[:_SHOWN]:
        table.add_row(Text(row.job, no_wrap=True, overflow="ellipsis"), *_cells(row))
    if changed:
        console.print(table, "The last four columns split the largest revision.")
    notes = [f"{row.job}: {remarks}" for row in changed[:_SHOWN] if (remarks := "; ".join(_remarks(row)))]
    for note in notes[:_NOTES]:
        console.print(shorten(note, 2 * console.width), soft_wrap=True)
    lost = f", and {count} lost dates" if (count := sum(bool(row.lost_dates) for row in rows)) else ""
    more = " --csv lists them all." if len(changed) > _SHOWN or len(notes) > _NOTES else ""
    console.print(f"{len(changed)} of {len(rows)} series differ{lost}.{more}")


def _cells(row: "RevisionRow") -> list[str]:
    if row.status != "revised":
        return [row.status]
    unit = "%" if row.unit == "percent" else ""
    largest, mean, change = (f"{size:z.2f}{unit}" for size in (row.largest, row.mean, row.largest_change))
    parts = (row.revised_observations, row.new_observations, row.coefficients, row.model)
    return [largest, str(row.date), mean, change, str(row.turned_signs), *(f"{part:z.2f}" for part in parts)]


def _remarks(row: "RevisionRow") -> Iterator[str]:
    if row.lost_dates:
        yield f"lost {row.lost_dates}"
    if row.old_model != row.new_model:
        yield f"{row.old_model} → {row.new_model}"
    if row.outliers_added:
        yield f"added {row.outliers_added}"
    if row.outliers_removed:
        yield f"removed {row.outliers_removed}"
    if row.note and row.status != "damaged":
        yield row.note
