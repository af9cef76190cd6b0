"""This module is the command `seasadj export`."""

import re
import sys
from pathlib import Path
from typing import Literal

import click

from seasadj.cli._shared import OUTPUT_FOLDER, job_option, skip_option, tell
from seasadj.support.printing import one_line

_MOST_DECIMALS = 15


def _decimals(_: click.Context, __: click.Parameter, text: str | None) -> int | Literal["spec"] | None:
    if text is None:
        return None
    if text == "spec":
        return "spec"
    if not re.fullmatch(r"-?[0-9]{1,2}", text) or abs(int(text)) > _MOST_DECIMALS:
        raise click.BadParameter(f"Give a whole number from -{_MOST_DECIMALS} to {_MOST_DECIMALS}, or `spec`.")
    return int(text)


@click.command()
@click.argument("folders", metavar="OUT...", nargs=-1, required=True, type=OUTPUT_FOLDER)
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(dir_okay=False, allow_dash=True, path_type=Path),
    help="The .csv, .xlsx or .parquet file to write, or - for CSV on standard output.",
)
@click.option("--column", default="adjusted", show_default=True, help="The column to take from each job.")
@click.option("--table", default="components", show_default=True, help="The job's CSV file that holds the column.")
@click.option("--decimals", metavar="N|spec", callback=_decimals, help="Round to N decimals, or to each spec's own.")
@job_option
@skip_option
@click.option("--long", is_flag=True, help="Write release, job, date, value even for one folder.")
def command(
    *,
    folders: tuple[Path, ...],
    output: Path,
    column: str,
    table: str,
    decimals: int | Literal["spec"] | None,
    wanted: tuple[str, ...],
    skipped: tuple[str, ...],
    long: bool,
) -> None:
    """Write the figures of every job as one table.

    One folder gives `date` and a column for each job, and several give `release, job, date, value`. Nothing is written
    if a job has failed or is stale, or if a file differs from the manifest.

    \b
    Examples:
      seasadj export out -o adjusted.xlsx --decimals 1
      seasadj export out -o trends.csv --column trend --job 'trade/*'
      seasadj export releases/2026-* -o vintages.parquet
    """
    from seasadj.output.single_file import replacing
    from seasadj.output.table_formats import WRITERS, write_csv
    from seasadj.releases.export import ExportOptions, long_table, read_figures, wide_table
    from seasadj.releases.selection import JobSelection

    if str(output) != "-" and output.suffix.lower() not in WRITERS:
        raise click.UsageError(f"The suffix of {one_line(output)} must be one of {', '.join(WRITERS)}.")
    options = ExportOptions(JobSelection(wanted, skipped), table.removesuffix(".csv"), column, decimals)
    figures = read_figures(folders, options, tell)
    content = long_table(figures) if long or len(folders) > 1 else wide_table(figures)
    if str(output) == "-":
        write_csv(content, sys.stdout.buffer)
        return
    with replacing(output) as file:
        WRITERS[output.suffix.lower()](content, file)
    tell(f"Wrote {len(figures)} series to {output}.")
