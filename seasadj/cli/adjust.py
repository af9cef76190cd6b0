"""This module is the command `seasadj adjust`."""

import sys

import click

from seasadj.cli._shared import set_option, tell


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, allow_dash=True))
@click.option("--column", help="The series to adjust, in a file that holds several.")
@set_option
def command(file: str, column: str | None, overrides: tuple[str, ...]) -> None:
    """Adjust a data file automatically, and print the result as CSV.

    FILE may be - for standard input.

    The transform, calendar effects, outliers and model are chosen as Census chooses them, and X-11 adjusts.
    Weeks and days are adjusted by the airline model; --set calendar.country=DE adds that country's holidays.

    \b
    Examples:
      seasadj adjust sales.csv > adjusted.csv
      seasadj adjust trade.xlsx --column exports --set series.span=2005.01,
      cat sales.csv | seasadj adjust - --set x11=no --set seats=
    """
    from seasadj.cli._data import source_of
    from seasadj.output.serializing import csv_bytes
    from seasadj.readers import load_inputs
    from seasadj.spec.automatic import automatic_spec
    from seasadj.studies import study

    source = source_of(file)
    unit = (inputs := load_inputs(automatic_spec(overrides, column), source=source)).series.unit
    spec = automatic_spec(overrides, column, unit.per_year)
    result = study(spec, inputs if unit.is_part_of_year else load_inputs(spec, source=source))
    if "components" not in result.tables:
        raise click.UsageError("No engine is left to adjust with. Add one, as in --set seats=")
    sys.stdout.buffer.write(csv_bytes(result.tables["components"]))
    for notice in result.warnings:
        tell(f"Warning ({notice.code}): {notice.message}")
