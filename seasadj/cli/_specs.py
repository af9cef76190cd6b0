"""The arguments that name specs, which several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from seasadj.errors import SpecError

if TYPE_CHECKING:
    from seasadj.batch.jobs import Listed

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def _check_overrides(_: click.Context, __: click.Parameter, overrides: tuple[str, ...]) -> tuple[str, ...]:
    if overrides:
        from seasadj.spec.loading import check_override

        try:
            for override in overrides:
                check_override(override)
        except SpecError as error:
            raise click.UsageError(str(error)) from None
    return overrides


specs_argument: Decorator = click.argument(
    "paths", metavar="SPEC...", nargs=-1, required=True, type=click.Path(exists=True)
)
set_option: Decorator = click.option(
    "--set",
    "overrides",
    multiple=True,
    metavar="BLOCK.OPTION=VALUE",
    callback=_check_overrides,
    help="Overrule an option of the spec. It may be given several times.",
)
data_option: Decorator = click.option(
    "--data", type=click.Path(exists=True, dir_okay=False), help="A data metafile: use the spec on each file."
)


def specs_in(paths: tuple[str, ...], overrides: tuple[str, ...], data: str | None = None) -> list["Listed"]:
    from seasadj.batch.jobs import METAFILE_SUFFIXES, SPEC_SUFFIXES, list_specs

    for path in paths:
        if not path.lower().endswith(SPEC_SUFFIXES + METAFILE_SUFFIXES) and not Path(path).is_dir():
            raise click.UsageError(
                f"{path} is not a spec (.yaml, .yml, .spc), a metafile (.mta, .dta) or a folder."
                " For a data file, use `seasadj adjust` or `seasadj init`."
            )
    if not (listed := list_specs(paths, overrides, data)):
        raise click.UsageError(f"There is no .yaml, .yml or .spc file in {', '.join(paths)}.")
    return listed
