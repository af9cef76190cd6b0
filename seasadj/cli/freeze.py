"""This module is the command `seasadj freeze`."""

from pathlib import Path

import click

from seasadj.batch.failure import explain
from seasadj.cli._shared import OUTPUT_FOLDER, job_option, skip_option, tell
from seasadj.errors import SpecError
from seasadj.spec import limits
from seasadj.spec.blocks.refresh import POLICY, RefreshSpec


@click.command()
@click.argument("out", type=OUTPUT_FOLDER)
@click.option(
    "-o", "--out", "folder", required=True, type=click.Path(file_okay=False, path_type=Path), help="Where to write."
)
@click.option("--keep", "level", type=click.Choice(["model", "coefficients", "factors"]), help="What stays fixed.")
@click.option(
    "--policy", type=click.Choice(list(POLICY.spellings)), metavar="NAME", help="A refresh policy, instead of --keep."
)
@click.option(
    "--last", type=click.IntRange(1, limits.PERIODS), metavar="N", help="The periods that lastoutliers searches."
)
@click.option("--new-outliers", is_flag=True, help="Detect outliers in the periods after the frozen run.")
@job_option
@skip_option
@click.option("--overrule", is_flag=True, help="Ignore the refresh blocks of the specs.")
@click.option("--force", is_flag=True, help="Replace specs that are there already.")
def command(
    *,
    out: Path,
    folder: Path,
    level: str | None,
    policy: str | None,
    last: int | None,
    new_outliers: bool,
    wanted: tuple[str, ...],
    skipped: tuple[str, ...],
    overrule: bool,
    force: bool,
) -> None:
    """Write specs that hold the automatic choices of the run in OUT.

    A job whose spec has a refresh block follows that, and the others follow --keep or --policy. Each frozen spec is
    run, and kept only if what it holds gives the same figures.

    \b
    Levels:
      model         transform, orders, regressors, outliers, searches, filters
      coefficients  those, and every coefficient
      factors       the published history; new periods take projected factors

    \b
    Policies, by what is estimated again:
      current            an AO for each new value
      fixed              nothing: --keep coefficients
      fixedparameters    the regression
      fixedarparameters  the regression and the MA coefficients
      parameters         every coefficient: --keep model
      lastoutliers       those, and outliers of the last year or --last periods
      outliers           those, and all outliers
      stochastic         those, and the ARIMA model
      concurrent         everything

    \b
    Examples:
      seasadj freeze review -o specs/2026 --keep model --new-outliers
      seasadj freeze review --job 'trade/*' -o specs/2026 --policy current
    """
    from seasadj.releases.freeze import FreezeOptions, freeze_job
    from seasadj.releases.selection import JobSelection
    from seasadj.releases.stored import stored_jobs

    if level and policy:
        raise click.UsageError("--keep and --policy both say what stays fixed. Give one.")
    if not (level or policy) and (last or new_outliers or overrule):
        raise click.UsageError("--last, --new-outliers and --overrule go with --keep or --policy. Give one of those.")
    options = FreezeOptions(folder, _refresh(level or policy, new_outliers, last), overrule, force)
    selection = JobSelection(wanted, skipped)
    selection.check([job.name for job in stored_jobs(out)])
    written = failed = 0
    for job in (job for job in stored_jobs(out) if job.name in selection):
        try:
            notes = freeze_job(job, options)
            written += 1
        except Exception as error:
            click.echo(f"{job.name} was not frozen: {explain(error)}", err=True)
            failed += 1
        else:
            for note in notes:
                tell(f"{job.name}: {note}")
    tell(f"{written} frozen into {folder}, {failed or 'none'} failed.")
    if failed:
        raise click.exceptions.Exit(1)


def _refresh(name: str | None, new_outliers: bool, last: int | None) -> RefreshSpec | None:
    """Return the refresh block that the command's options amount to."""
    if name is None:
        return None
    refresh = RefreshSpec(policy=POLICY.parse(name), newoutliers=new_outliers, last=last)
    try:
        refresh.validate()
    except SpecError as error:
        raise click.UsageError(f"{error.cause}. {error.cure}.") from None
    return refresh
