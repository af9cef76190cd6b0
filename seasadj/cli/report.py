"""seasadj report"""

from pathlib import Path

import click


@click.command()
@click.argument("out", type=click.Path(exists=True, file_okay=False, path_type=Path))
def command(out: Path) -> None:
    """Write the HTML report of an output folder, starting at OUT/index.html.

    It reads nothing but that folder, and opens from disk with no server or network.

    \b
    Examples:
      seasadj report out
    """
    from seasadj.output.report import write_report
    from seasadj.output.report.files import INDEX

    complete = write_report(out, lambda message: click.echo(message, err=True))
    click.echo(out / INDEX)
    if not complete:
        raise click.exceptions.Exit(1)
