"""This module is the command `seasadj verify`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from seasadj.batch.failure import Failure, explain
from seasadj.cli._shared import set_option, specs_argument, specs_in, tell
from seasadj.errors import SeasadjError
from seasadj.support.printing import one_line

if TYPE_CHECKING:
    from seasadj.releases.verify.published import Difference


@click.command()
@specs_argument
@set_option
def command(paths: tuple[str, ...], overrides: tuple[str, ...]) -> None:
    """Check an output folder, or specs against published figures.

    Each spec is run, and compared with the figures that its `published` block names, at their rounding.

    Given an output folder instead, check its files against the manifest, run its recorded specs again, and say
    whether the data, the spec or the program has changed.

    \b
    Examples:
      seasadj verify specs/release
      seasadj verify out
    """
    from seasadj.output.names import MANIFEST

    folders = [Path(path) for path in paths if (Path(path) / MANIFEST).is_file()]
    specs = tuple(path for path in paths if Path(path) not in folders)
    if folders and overrides:
        raise click.UsageError("An output folder is verified as it was recorded, without --set.")
    outcomes = [holds for folder in folders for holds in _verify_folder(folder)]
    outcomes += _verify_specs(specs, overrides) if specs else ()
    if not outcomes:
        raise click.ClickException("Nothing was verified: no spec has a `published` block.")
    tell(f"{sum(outcomes)} of {len(outcomes)} verified.")
    if not all(outcomes):
        raise click.exceptions.Exit(1)


def _verify_folder(out: Path) -> Iterator[bool]:
    """Print what has changed in an output folder, and yield for each job whether it is verified."""
    from seasadj.releases.integrity import altered_index
    from seasadj.releases.stored import stored_jobs
    from seasadj.releases.verify.folder import verify_stored

    for name in altered_index(out):
        click.echo(f"{one_line(out / name)} has changed since the run")
        yield False
    for job in stored_jobs(out):
        try:
            changes = list(verify_stored(job))
        except Exception as error:
            changes = [explain(error)]
        for change in changes:
            click.echo(f"{job.name}: {change}")
        yield not changes


def _largest(differences: list["Difference"]) -> str:
    """Return the words on the largest difference as a share of its published figure, if there is one."""
    shares = [(abs(ours / published - 1), date) for date, published, ours in differences if published and ours == ours]
    return "; the largest difference is {:.2%}, in {}".format(*max(shares)) if shares else ""


def _verify_specs(paths: tuple[str, ...], overrides: tuple[str, ...]) -> Iterator[bool]:
    """Print how each spec's run compares with its published figures, and yield whether they all agree."""
    from seasadj.batch.jobs import find_jobs, placed
    from seasadj.output.names import JobNames
    from seasadj.releases.verify.published import verify_published

    for name, origin, spec in find_jobs(specs_in(paths, overrides), JobNames()):
        if isinstance(spec, Failure):
            click.echo(f"{name}: {spec.message}")
            yield False
        elif spec.published is None:
            tell(f"{name}: skipped, as it has no `published` block")
        else:
            try:
                span, compared, decimals, differences = verify_published(origin, spec)
            except Exception as error:
                click.echo(f"{name}: {explain(placed(error, spec) if isinstance(error, SeasadjError) else error)}")
                yield False
                continue
            agreeing, largest = compared - len(differences), _largest(differences)
            click.echo(f"{name}: {agreeing} of {compared} figures agree at {decimals} decimals, from {span}{largest}")
            for date, published, ours in differences:
                figure = f"{ours:.{max(decimals, 0) + 2}f}" if ours == ours else "none"
                click.echo(f"  {date}: published {published:.{max(decimals, 0)}f}, now {figure}")
            yield not differences
