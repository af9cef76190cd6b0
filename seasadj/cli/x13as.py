"""This module is the command `seasadj x13as`, and the entry of its launchers."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from seasadj.batch.failure import explain
from seasadj.cli import main
from seasadj.interop.census.x13as.arguments import read_call
from seasadj.interop.census.x13as.messages import ERROR, Message
from seasadj.interop.census.x13as.pages import HTML, TEXT


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("arguments", metavar="ARGUMENT...", nargs=-1, type=click.UNPROCESSED)
@click.option("--html", is_flag=True, help="Write the printout, the error file and the log as x13ashtml does.")
@click.option(
    "--install",
    "folder",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write the launchers x13as and x13ashtml in this folder.",
)
@click.option("--force", is_flag=True, help="Let --install replace other programs of those names.")
def command(arguments: tuple[str, ...], html: bool, folder: Path | None, force: bool) -> None:
    """Take the Census program's command line, and write its files.

    As with Census, a failed run prints ERROR and exits with 0.

    \b
    Examples:
      seasadj x13as exports
      seasadj x13as --install bin

    \b
    Flags:
      -i SPEC  -o OUTPUT  -m METAFILE  -d DATA_METAFILE  -g GRAPHICS_FOLDER
      -s  write the .udg file        -t  add the time taken to it
      -v  only check the input       -c  adjust only a composite's total
      -n  print no series            -q  show no warnings
    """
    if folder is not None:
        if arguments:
            raise click.UsageError("--install takes only a folder.")
        from seasadj.interop.census.x13as.launchers import install

        _show(install(folder, force))
        return
    try:
        call = read_call(arguments)
        # statsmodels starts the program without arguments before each series, so that must not load numpy.
        from seasadj.interop.census.x13as.run import run_call

        run_call(call, HTML if html else TEXT, _show)
    except BrokenPipeError:
        raise
    except Exception as error:
        _show(Message(ERROR, explain(error)).as_text())


def _show(lines: Sequence[str]) -> None:
    for line in lines:
        click.echo(line)


def text_program() -> None:
    """Run as Census's x13as."""
    main(["x13as", "--", *sys.argv[1:]])


def html_program() -> None:
    """Run as Census's x13ashtml."""
    main(["x13as", "--html", "--", *sys.argv[1:]])
