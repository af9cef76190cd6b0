"""This module is the command `seasadj check`."""

from typing import TYPE_CHECKING

import click

from seasadj.batch.failure import Failure, explain
from seasadj.cli._shared import data_option, set_option, specs_argument, specs_in, tell
from seasadj.errors import SeasadjError
from seasadj.support.printing import one_line

if TYPE_CHECKING:
    from seasadj.batch.jobs import Job


@click.command()
@specs_argument
@set_option
@data_option
@click.option("--no-data", is_flag=True, help="Read the specs alone.")
def command(paths: tuple[str, ...], overrides: tuple[str, ...], data: str | None, no_data: bool) -> None:
    """Validate specs and their data, and list every problem. No model is estimated.

    \b
    Examples:
      seasadj check specs
      seasadj check --no-data old/*.spc
    """
    from seasadj.batch.jobs import find_jobs
    from seasadj.output.names import JobNames

    checked = failed = 0
    for job in find_jobs(specs_in(paths, overrides, data), JobNames(), columns=not no_data):
        problems, notices = _examine(job, no_data)
        prefix = "" if job.origin.column is None and job.origin.file is None else f"{job.name}: "
        for line in (*problems, *(f"{job.origin.spec}: warning: {notice}" for notice in notices)):
            click.echo(one_line(prefix + line))
        checked, failed = checked + 1, failed + bool(problems)
    tell(f"{checked} checked, {failed or 'none'} with problems.")
    if failed:
        raise click.exceptions.Exit(1)


def _examine(job: "Job", no_data: bool) -> tuple[list[str], list[str]]:
    """Return a job's problems, and the notices about its data."""

    from seasadj.batch.jobs import placed

    if isinstance(job.spec, Failure):
        return job.spec.message.split("\n"), []
    if no_data:
        return [], []
    from seasadj.batch.loading import load_job
    from seasadj.studies.dry_run import find_faults
    from seasadj.studies.frozen_data import frozen_data_notices

    try:
        inputs = load_job(job.origin, job.spec)
        notices = (*inputs.notices, *frozen_data_notices(job.spec, inputs.series))
    except SeasadjError as error:
        return explain(error).split("\n"), []
    problems = [explain(placed(error, job.spec)) for error in find_faults(job.spec, inputs)]
    return list(dict.fromkeys(problems)), [notice.message for notice in notices]
