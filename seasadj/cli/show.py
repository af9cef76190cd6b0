"""This module is the command `seasadj show`."""

import json
from typing import TYPE_CHECKING

import click

from seasadj.cli._shared import column_option, set_option, tell
from seasadj.errors import DataError
from seasadj.support.printing import one_line, printable

if TYPE_CHECKING:
    from seasadj.readers.table import Column
    from seasadj.timeseries import Series


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, allow_dash=True))
@column_option
@click.option("--json", "as_json", is_flag=True, help="Describe every series of every sheet as JSON.")
@click.option("--csv", "as_csv", is_flag=True, help="Print one series as date,value.")
@set_option
def command(file: str, column: str | None, as_json: bool, as_csv: bool, overrides: tuple[str, ...]) -> None:
    """Show how a data file is read: its series, dates and end values.

    The last column is the name to give in series.column. The series block's options overrule any guess.
    A series that can't be read is reported; the exit status is 1 if none can.

    \b
    Examples:
      seasadj show trade.xlsx
      seasadj show trade.xlsx --column exports --csv
      seasadj show sales.csv --set series.dateformat=%d.%m.%Y
    """
    from seasadj.cli._data import read_file

    if as_json and as_csv:
        raise click.UsageError("Give --json or --csv, not both.")
    if others := [text for text in overrides if not text.lower().startswith("series.")]:
        raise click.UsageError(f"Only the series block says how a file is read, so {others[0]} has no effect.")
    table, spec = read_file(file, overrides)
    wanted, period = column or spec.series.column, spec.series.period
    if spec.series.fullname:
        from seasadj.readers.full_names import identify

        named = {spec.series.fullname: identify(table, spec.series.fullname, period)}
    elif wanted or as_csv or not table.names(period):
        chosen = table.choose(wanted, period, "--column")
        named = {wanted or chosen.name: chosen}
    else:
        named = {name: table.short_names[name] for name in table.names(period)}
    readable = {name: candidate for name, candidate in named.items() if candidate.frequency}
    for name, candidate in named.items():
        if isinstance(candidate.content, DataError):
            tell(f"{'Not read' if readable else 'Error'}: {name}: {candidate.content}")
        for notice in candidate.notices:
            tell(f"Warning ({notice.code}): {name}: {notice.message}")
    if not readable:
        raise click.exceptions.Exit(1)
    if as_csv:
        click.echo(_csv(next(iter(readable.values())).series).encode())
    elif as_json:
        lines = ",\n".join(json.dumps(_facts(column), ensure_ascii=False) for column in readable.values())
        click.echo(printable(f"[\n{lines}\n]").encode())
    else:
        click.echo(_listing(readable))


def _facts(column: "Column") -> dict[str, object]:
    values = column.series.values.tolist()
    return {
        "name": column.name,
        "period": column.series.unit.per_year,
        "first_date": str(column.series.start),
        "first_value": values[0],
        "last_date": str(column.series.end),
        "last_value": values[-1],
        "count": sum(value == value for value in values),
    }


def _number(value: float) -> str:
    return repr(value).removesuffix(".0") if value == value else ""


def _csv(series: "Series") -> str:
    rows = zip(series.span.labels(), series.values.tolist(), strict=True)
    return "\n".join(["date,value", *(f"{date},{_number(value)}" for date, value in rows)])


def _listing(columns: dict[str, "Column"]) -> str:
    rows = [["from", "to", "values", "gaps", "first", "last", "series"]]
    for name, column in columns.items():
        series = column.series
        gaps = int((series.values != series.values).sum())
        ends = (f"{value:.10g}" for value in series.values[[0, -1]])
        rows.append([str(series.start), str(series.end), str(len(series) - gaps), str(gaps), *ends, one_line(name)])
    # The name comes last, since its letters may be of any width.
    widths = [max(len(row[k]) for row in rows) for k in range(6)]
    return "\n".join("  ".join([*map(str.rjust, row, widths), row[-1]]) for row in rows)
