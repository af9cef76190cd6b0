"""This module gathers the figures of one or more output folders into one table."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from pathlib import Path
from typing import Literal, NamedTuple

from seasadj.errors import SeasadjError
from seasadj.output.findings import open_findings_note
from seasadj.output.names import SUMMARY
from seasadj.output.table_formats import LabelledTable, Number
from seasadj.releases.integrity import refuse_altered
from seasadj.releases.selection import JobSelection
from seasadj.releases.stored import StoredJob, listed_jobs, some_of
from seasadj.studies.composite import with_series_options
from seasadj.support.printing import spell_bytes
from seasadj.timeseries import DAYS, Period, Series

_ROUNDING = Context(prec=400, rounding=ROUND_HALF_UP)  # digits enough for any float


class ExportOptions(NamedTuple):
    """ExportOptions say which figures to export, and how to round them."""

    jobs: JobSelection = JobSelection()
    table: str = "components"
    column: str = "adjusted"
    decimals: int | Literal["spec"] | None = None


class JobFigures(NamedTuple):
    """JobFigures hold the figures of one job in one folder."""

    release: str
    job: str
    series: Series
    decimals: int | None

    def at(self, date: Period) -> Number:
        """Return the rounded figure of a date, or None if the series has none."""
        if date.unit is DAYS and not (unit := self.series.unit).is_part_of_year:
            own = Period(unit.ordinal_of(DAYS.first_day(date.ordinal)), unit)
            date = own if _row_date(own) == date else date
        if date.unit is not self.series.unit or not 0 <= (row := date - self.series.start) < len(self.series):
            return None
        if not math.isfinite(value := float(self.series.values[row])):
            return None
        return value if self.decimals is None else round_half_up(value, self.decimals)


def _row_date(date: Period) -> Period:
    """Return the date of a period's row in a wide table, where weeks and days share the rows of days."""
    return date if date.unit.is_part_of_year else Period(DAYS.ordinal_of(date.unit.first_day(date.ordinal)), DAYS)


def round_half_up(value: float, decimals: int) -> Decimal:
    """Round the digits that a CSV file shows, with halves away from zero: 2.5 gives 3, and 1.005 gives 1.01."""
    rounded = _ROUNDING.quantize(Decimal(repr(value)), Decimal(1).scaleb(-decimals))
    return rounded or abs(rounded)  # no -0.0


def read_figures(folders: Sequence[Path], options: ExportOptions, tell: Callable[[str], None]) -> list[JobFigures]:
    """Read the figures of the chosen jobs, all of which must be fit to publish. `tell` hears of what is left out."""
    options.jobs.check([job.name for out in folders for job in listed_jobs(out)])
    figures: list[JobFigures] = []
    for out, release in zip(folders, _release_names(folders), strict=True):
        _refuse_unfit(out, list(_chosen(out, options)))
        if note := open_findings_note(out):
            tell(note)
        figures += _read_folder(out, release, options, tell)
    if not figures:
        raise SeasadjError("There are no figures to export", "Choose a job that has an engine")
    return figures


def _release_names(folders: Sequence[Path]) -> list[str]:
    """Return the folders' names, with as many of their parents' names as tell them apart."""
    paths = [Path(os.path.abspath(folder)) for folder in folders]  # noqa: PTH100
    for depth in range(1, max(len(path.parts) for path in paths) + 1):
        names = [spell_bytes(Path(*path.parts[-depth:]).as_posix()) for path in paths]
        if len(set(names)) == len(names):
            return names
    raise SeasadjError("A folder is named twice", "Name each one once")


def _chosen(out: Path, options: ExportOptions) -> Iterator[StoredJob]:
    return (job for job in listed_jobs(out) if job.name in options.jobs)


def _refuse_unfit(out: Path, jobs: list[StoredJob]) -> None:
    if unfit := [job.name for job in jobs if job.has_failed or not job.is_current]:
        cure = f"{SUMMARY} says why. Mend that and run again, or leave such jobs out with --skip"
        raise SeasadjError(f"Failed or stale: {some_of(unfit)}", cure, place=str(out))
    refuse_altered(out, jobs)


def _read_folder(out: Path, release: str, options: ExportOptions, tell: Callable[[str], None]) -> Iterator[JobFigures]:
    without_engine: list[str] = []
    without_column: list[str] = []
    without_decimals: list[str] = []
    forced: list[str] = []
    for job in _chosen(out, options):
        if (series := job.column(options.column, options.table)) is None:
            (without_column if job.adjusted is not None else without_engine).append(job.name)
            continue
        decimals = _stated_decimals(job) if options.decimals == "spec" else options.decimals
        if decimals is None and options.decimals == "spec":
            without_decimals.append(job.name)
        if options.column == "adjusted" and "force" in job.entry.spec and job.column("forced", options.table):
            forced.append(job.name)
        yield JobFigures(release, job.name, series, decimals)
    if without_column:
        cause = f"There is no series `{options.column}` in a {options.table}.csv of {some_of(without_column)}"
        raise SeasadjError(cause, "Check --column and --table, or leave such jobs out with --skip", place=str(out))
    if without_decimals:
        cause = f"Neither published.decimals nor series.decimals is in the spec of {some_of(without_decimals)}"
        raise SeasadjError(cause, "Set one and run again, or give --decimals a number", place=str(out))
    if without_engine:
        tell(f"{out}: Left out, as they have no engine: {some_of(without_engine)}.")
    if forced:
        tell(f"{out}: The figures are not those forced to yearly totals (--column forced) in {some_of(forced)}.")


def _stated_decimals(job: StoredJob) -> int | None:
    """Return the decimals that the spec states. The default of `series.decimals`, 0, is no statement."""
    spec = with_series_options(job.given[0])
    if spec.published is not None and spec.published.decimals is not None:
        return spec.published.decimals
    return spec.series.decimals if spec.series.has("decimals") else None


def wide_table(figures: Sequence[JobFigures]) -> LabelledTable:
    """Return a table with a column for each job. Each frequency has rows of its own, the highest first."""
    spans = {column.series.span for column in figures}
    distinct = {_row_date(date) for span in spans for date in span}
    dates = sorted(distinct, key=lambda date: (-date.unit.per_year, date.ordinal))
    # No job has a colon in its name, and databases ignore the case of a column's.
    names = [f"job:{column.job}" if column.job.lower() == "date" else column.job for column in figures]
    rows = (((str(date),), [column.at(date) for column in figures]) for date in dates)
    return LabelledTable(("date",), names, len(dates), rows)


def long_table(figures: Sequence[JobFigures]) -> LabelledTable:
    """Return a table with a row for each figure."""
    rows = (((item.release, item.job, str(date)), (item.at(date),)) for item in figures for date in item.series.span)
    return LabelledTable(("release", "job", "date"), ("value",), sum(len(item.series) for item in figures), rows)
