"""seasadj calendar"""

import sys
from typing import TYPE_CHECKING

import click

from seasadj.cli._specs import set_option
from seasadj.errors import SeasadjError, SpecError

if TYPE_CHECKING:
    from seasadj.result import Table


@click.command()
@click.argument("spec_file", metavar="[SPEC]", required=False, type=click.Path(exists=True, dir_okay=False))
@click.option("--country", help="Count the days of this country or subdivision, such as CN or DE-BY.")
@click.option("--from", "start", metavar="DATE", help="The first month (2002-01) or quarter (2002-Q1) to count.")
@click.option("--to", "end", metavar="DATE", help="The last one.")
@click.option("--uncentred", is_flag=True, help="Leave the means in the variables of the calendar block.")
@set_option
def command(
    spec_file: str | None,
    country: str | None,
    start: str | None,
    end: str | None,
    uncentred: bool,
    overrides: tuple[str, ...],
) -> None:
    """Print a spec's regressors, or a country's day counts, as CSV.

    \b
    Examples:
      seasadj calendar exports.yaml
      seasadj calendar --country CN --from 2002-01 --to 2024-12
    """
    from seasadj.output.tables import csv_bytes

    if spec_file and not (country or start or end):
        table = _regressors(spec_file, overrides, uncentred)
    elif country and start and end and not (spec_file or overrides or uncentred):
        try:
            table = _counts(country, start, end)
        except SpecError as error:
            raise click.UsageError(f"{error.cause}. {error.cure}") from None
    else:
        raise click.UsageError("Give a SPEC, or else --country, --from and --to.")
    sys.stdout.buffer.write(csv_bytes(table))


def _counts(country: str, start: str, end: str) -> "Table":
    from seasadj.calendars.counts import day_counts
    from seasadj.calendars.national import Calendar
    from seasadj.series import Span
    from seasadj.spec.grammar import parse_date

    dates = parse_date(start), parse_date(end)
    span = Span(*(date.resolve(dates[0].frequency or 12) for date in dates))
    if not len(span):
        raise SpecError(f"{end} comes before {start}", "Swap them.")
    counts = day_counts(Calendar(country.upper()), span)
    return {"date": span.labels(), **{name: values.astype(int).tolist() for name, values in counts.items()}}


def _regressors(spec_file: str, overrides: tuple[str, ...], uncentred: bool) -> "Table":
    """Over the span and its forecasts."""
    from seasadj.batch.jobs import Origin, placed
    from seasadj.batch.loading import load_job
    from seasadj.readers import column_names
    from seasadj.regarima.problem import Problem
    from seasadj.regarima.variables import build_regressors
    from seasadj.regarima.variables.build import is_national
    from seasadj.regarima.variables.national import columns_over

    origin = Origin(spec_file, overrides)
    spec = origin.load()
    try:
        if spec.series.columns:
            spec = origin._replace(column=column_names(spec)[0]).narrowed(spec)
        problem = Problem(spec, load_job(origin, spec))
        context = problem.context(problem.transform, problem.arima.order)
        regressors = build_regressors(spec.regression.variables, context)
        columns = {regressor.name: regressor.values[problem.frame.rows(context.needed)] for regressor in regressors}
        for variable in filter(is_national, spec.regression.variables if uncentred else ()):
            columns |= columns_over(variable, context, context.needed, centred=False)
    except SeasadjError as error:
        raise placed(error, spec) from None
    return {"date": context.needed.labels(), **columns}
