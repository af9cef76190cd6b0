"""This module holds what several commands share: their arguments, their options and their way to print messages."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from seasadj.errors import SpecError
from seasadj.support.printing import one_line

if TYPE_CHECKING:
    from seasadj.batch.jobs import ListedSpec


OUTPUT_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


def _check_overrides(_: click.Context, __: click.Parameter, overrides: tuple[str, ...]) -> tuple[str, ...]:
    if overrides:
        from seasadj.spec.loading import check_override

        try:
            for override in overrides:
                check_override(override)
        except SpecError as error:
            raise click.UsageError(str(error)) from None
    return overrides


specs_argument = click.argument("paths", metavar="SPEC...", nargs=-1, required=True, type=click.Path(exists=True))
set_option = click.option(
    "--set",
    "overrides",
    multiple=True,
    metavar="BLOCK.OPTION=VALUE",
    callback=_check_overrides,
    help="Overrule an option of the spec. It may be given several times.",
)
data_option = click.option(
    "--data", type=click.Path(exists=True, dir_okay=False), help="A data metafile: use the spec on each file."
)


column_option = click.option("--column", help="The series, in a file that holds several.")
job_option = click.option(
    "--job", "wanted", multiple=True, metavar="NAME", help="Take only such jobs; * and ? are wildcards."
)
skip_option = click.option("--skip", "skipped", multiple=True, metavar="NAME", help="Leave such jobs out.")


def tell(message: str) -> None:
    """Print a message on standard error, as one line."""
    click.echo(one_line(message), err=True)


def refuse_existing(path: Path, force: bool) -> None:
    """Refuse to write over a file, unless --force was given."""
    if path.exists() and not force:
        raise click.UsageError(f"{one_line(path)} exists. Add --force to replace it.")


def specs_in(paths: tuple[str, ...], overrides: tuple[str, ...], data: str | None = None) -> list["ListedSpec"]:
    """List the specs that the arguments name, and refuse arguments that name none."""
    from seasadj.batch.jobs import METAFILE_SUFFIXES, SPEC_SUFFIXES, list_specs

    for path in paths:
        if not path.lower().endswith(SPEC_SUFFIXES + METAFILE_SUFFIXES) and not Path(path).is_dir():
            raise click.UsageError(
                f"{one_line(path)} is not a spec (.yaml, .yml, .spc), a metafile (.mta, .dta) or a folder."
                " For a data file, use `seasadj adjust` or `seasadj init`."
            )
    if not (listed := list_specs(paths, overrides, data)):
        raise click.UsageError(f"There is no .yaml, .yml or .spc file in {one_line(', '.join(paths))}.")
    return listed
