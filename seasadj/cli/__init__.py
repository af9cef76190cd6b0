"""This package is the command line. Each module is a command, but for those whose names start with an underscore."""

import codecs
import errno
import gc
import signal
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec
from types import FrameType
from typing import Any, cast

import click

from seasadj.batch.failure import debugging, explain
from seasadj.batch.threads import hold_blas_to_one_thread
from seasadj.cli._streams import printable_streams
from seasadj.support.paths import is_closed_pipe
from seasadj.version import VERSION


class _Commands(click.Group):
    """This group imports only the command that is called, and turns every exception into a message."""

    def main(self, *arguments: Any, **options: Any) -> Any:
        options["color"] = True  # or click would drop any part of a name that looks like a colour code
        with printable_streams():
            return super().main(*arguments, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        from pkgutil import iter_modules

        return [module.name for module in iter_modules(__path__) if not module.name.startswith("_")]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        module = f"{__name__}.{cmd_name}"
        if not (cmd_name.isalnum() and find_spec(module)):
            return None
        command = cast(click.Command, import_module(module).command)
        command.name = cmd_name
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit, click.Abort, BrokenPipeError):
            raise
        except KeyboardInterrupt as stop:
            click.echo("Stopped.", err=True)
            ctx.exit(128 + (stop.args[0] if stop.args else signal.SIGINT))
        except Exception as error:
            if is_closed_pipe(error):
                raise BrokenPipeError(errno.EPIPE, "Broken pipe") from error
            raise click.ClickException(explain(error)) from error


@click.group("seasadj", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, message="seasadj %(version)s")
def group() -> None:
    """Seasonal adjustment of quarterly to daily series, by X-11, SEATS, DECOMP, STL and more under one spec.

    \b
    Examples:
      seasadj adjust sales.csv > adjusted.csv
      seasadj init sales.csv
      seasadj run specs -o out --report

    \b
    Exit status:
      0  all done
      1  a series failed, or a check or comparison did not hold
      2  the call itself is wrong

    \b
    Completion, for bash (or zsh_source, or fish_source):
      eval "$(_SEASADJ_COMPLETE=bash_source seasadj)"
    """


def _stop(number: int, frame: FrameType | None) -> None:
    raise KeyboardInterrupt(number)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the program. This sets up the whole process; to call a command from Python, use `group`."""
    hold_blas_to_one_thread()
    signal.signal(signal.SIGTERM, _stop)
    # Imports make many objects and little garbage, so the collector's default pace is wasted on them.
    gc.set_threshold(100_000)
    if not debugging():
        warnings.simplefilter("ignore")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # click would write UTF-8 past a stream in ASCII, and so past its filter.
            is_ascii = codecs.lookup(stream.encoding).name == "ascii"
            stream.reconfigure(encoding="utf-8" if is_ascii else stream.encoding, errors="backslashreplace")
    try:
        group.main(arguments, "seasadj")
    finally:
        gc.freeze()  # spares the last collection at exit
