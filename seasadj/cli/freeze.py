"""seasadj freeze"""

from pathlib import Path

import click

from seasadj.batch.failure import explain


@click.command()
@click.argument("out", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "-o", "--out", "folder", required=True, type=click.Path(file_okay=False, path_type=Path), help="Where to write."
)
@click.option(
    "--keep", "level", required=True, type=click.Choice(["model", "coefficients", "factors"]), help="What stays fixed."
)
@click.option("--new-outliers", is_flag=True, help="Detect outliers in the periods after the frozen run.")
@click.option("--force", is_flag=True, help="Replace specs that are there already.")
def command(out: Path, folder: Path, level: str, new_outliers: bool, force: bool) -> None:
    """Write specs in which the automatic choices of the run in OUT are fixed.

    Each is run, and kept only if it gives the same figures.

    \b
    Levels:
      model         transform, orders, regressors, outliers, search winners and filters
      coefficients  those, and every coefficient
      factors       the published history; new periods take the projected factors

    \b
    Examples:
      seasadj freeze review -o specs/2026 --keep model --new-outliers
      seasadj freeze release -o specs/2026 --keep factors
    """
    from seasadj.releases.freeze import Request, freeze_job
    from seasadj.releases.stored import stored_jobs

    if new_outliers and level == "factors":
        raise click.UsageError("Frozen factors have no model to detect outliers with.")
    written = failed = 0
    for job in stored_jobs(out):
        try:
            freeze_job(job, Request(folder, level, new_outliers, force))
            written += 1
        except Exception as error:
            click.echo(f"{job.name} was not frozen: {explain(error)}", err=True)
            failed += 1
    click.echo(f"{written} frozen into {folder}, {failed or 'none'} failed.", err=True)
    if failed:
        raise click.exceptions.Exit(1)
