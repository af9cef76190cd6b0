"""This module is the command `seasadj report`."""

from pathlib import Path

import click

from seasadj.cli._shared import OUTPUT_FOLDER, tell


@click.command()
@click.argument("out", type=OUTPUT_FOLDER)
def command(out: Path) -> None:
    """Write the HTML report of an output folder, as OUT/index.html.

    It reads nothing but that folder, and opens from disk with no server or network.

    \b
    Examples:
      seasadj report out
    """
    from seasadj.output.names import REPORT_INDEX
    from seasadj.output.report import write_report

    complete = write_report(out, tell)
    click.echo(out / REPORT_INDEX)
    if not complete:
        raise click.exceptions.Exit(1)
