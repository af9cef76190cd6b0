"""Small jobs with calendars, through the command line."""

import csv
import io
from pathlib import Path

import numpy as np

from production.office import AIRLINE, cli, diagnostics, run, write_spec


def write_job(blocks, dates, values=None, **series):
    """a.yaml, with a value at each of the dates."""
    noise = np.random.default_rng(1).normal(0, 0.01, len(dates))
    values = 100 * np.exp(noise.cumsum() + noise[::-1]) if values is None else values
    lines = (f"{date},{value}\n" for date, value in zip(dates, values, strict=True))
    Path("a.csv").write_text("date,value\n" + "".join(lines))
    write_spec("a.yaml", AIRLINE | {"x11": {}} | blocks, "a.csv", **series)


def months(first, last):
    return [f"{year}-{month:02}" for year in range(first, last + 1) for month in range(1, 13)]


def printed(*arguments):
    """The columns of `seasadj calendar`, each by date."""
    rows = list(csv.DictReader(io.StringIO(cli("calendar", *arguments).stdout)))
    return {name: {row["date"]: float(row[name]) for row in rows} for name in rows[0] if name != "date"}


def plain_columns(calendar, variables, dates):
    write_job({"calendar": calendar, "regression": {"variables": variables}}, dates)
    return printed("a.yaml", "--uncentred")


def warnings(*flags, spec="a.yaml"):
    """The messages of a run, by code."""
    run(spec, *flags)
    return {warning["code"]: warning["message"] for warning in diagnostics("out/a")["warnings"]}
