"""This module is the command `seasadj calendar`."""

import sys
from typing import TYPE_CHECKING

import click

from seasadj.cli._shared import set_option, tell
from seasadj.errors import SeasadjError, SpecError

if TYPE_CHECKING:
    from seasadj.adjustment import Table


@click.command()
@click.argument("spec_file", metavar="[SPEC]", required=False, type=click.Path(exists=True, dir_okay=False))
@click.option("--country", help="Count the days of this country or subdivision, such as CN or DE-BY.")
@click.option("--from", "start", metavar="DATE", help="The first month (2002-01) or quarter (2002-Q1) to count.")
@click.option("--to", "end", metavar="DATE", help="The last one.")
@click.option("--firstmonth", metavar="MONTH", help="The month in which the first quarter starts: apr, or oct-1.")
@click.option("--uncentred", is_flag=True, help="Leave the means in the variables of the calendar block.")
@set_option
def command(
    spec_file: str | None,
    country: str | None,
    start: str | None,
    end: str | None,
    firstmonth: str | None,
    uncentred: bool,
    overrides: tuple[str, ...],
) -> None:
    """Print a spec's regressors, or a country's day counts, as CSV.

    \b
    Examples:
      seasadj calendar exports.yaml
      seasadj calendar --country CN --from 2002-01 --to 2024-12
    """
    from seasadj.output.serializing import csv_bytes

    if spec_file and not (country or start or end or firstmonth):
        table = _regressors(spec_file, overrides, uncentred)
    elif country and start and end and not (spec_file or overrides or uncentred):
        try:
            table = _counts(country, start, end, firstmonth)
        except SpecError as error:
            raise click.UsageError(f"{error.cause}. {error.cure}") from None
    else:
        raise click.UsageError("Give a SPEC, or else --country, --from and --to.")
    sys.stdout.buffer.write(csv_bytes(table))


def _counts(country: str, start: str, end: str, first_month: str | None) -> "Table":
    """Return a country's day counts from one date to another."""
    from seasadj.calendars.counts import day_counts
    from seasadj.calendars.days import boundaries, years_between
    from seasadj.calendars.national import Calendar
    from seasadj.calendars.package import country_days
    from seasadj.calendars.quarters import quarter_shift
    from seasadj.spec.blocks.calendar import parse_first_month
    from seasadj.spec.grammar import parse_date
    from seasadj.timeseries import Span

    dates = parse_date(start), parse_date(end)
    frequency = 12 if dates[0].frequency in (None, 1) else dates[0].frequency
    span = Span(*(date.resolve(frequency) for date in dates))
    if not len(span):
        raise SpecError(f"{end} comes before {start}", "Swap them.")
    if first_month and span.frequency != 4:
        raise SpecError("--firstmonth is for quarters", "Write the dates like 2002-Q1.")
    shift = quarter_shift(parse_first_month(first_month) if first_month else None, None, span.frequency)
    days = country_days(country.upper(), years_between(boundaries(span, shift)))
    counts = day_counts(Calendar(days), span, shift)
    if years := [listed.year for listed in days.years if not listed.announced]:
        message = f"{days.source} has no days off announced from {years[0]}, so the standing rules were used."
        tell(f"Warning: {message}")
    return {"date": span.labels(), **{name: values.astype(int).tolist() for name, values in counts.items()}}


def _regressors(spec_file: str, overrides: tuple[str, ...], uncentred: bool) -> "Table":
    """Return a spec's regressors, over the span and its forecasts."""
    from seasadj.batch.jobs import Origin, placed
    from seasadj.batch.loading import load_job
    from seasadj.readers import column_names
    from seasadj.regarima.model_setup import ModelSetup
    from seasadj.regarima.variables import build_regressors
    from seasadj.regarima.variables.calendar_notices import calendar_notices
    from seasadj.regarima.variables.national import columns_over
    from seasadj.spec.grammar import is_national

    origin = Origin(spec_file, overrides)
    spec = origin.load()
    try:
        if spec.series.columns:
            spec = origin._replace(column=column_names(spec)[0]).narrowed(spec)
        if uncentred and spec.calendar:
            spec = spec.with_options({"calendar.centresundays": False})
        setup = ModelSetup(spec.regarima, load_job(origin, spec))
        context = setup.context(setup.transform, setup.arima.order)
        regressors = build_regressors(spec.regression.variables, context)
        columns = {regressor.name: regressor.values[setup.frame.rows(context.needed)] for regressor in regressors}
        for variable in filter(is_national, spec.regression.variables if uncentred else ()):
            columns |= columns_over(variable, context, context.needed, centred=False)
    except SeasadjError as error:
        raise placed(error, spec) from None
    for notice in calendar_notices(spec.regression.variables, context):
        tell(f"Warning: {notice.message}")
    return {"date": context.needed.labels(), **columns}
