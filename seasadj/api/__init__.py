"""This package is the way in from Python: pandas objects or spec files go in, and results come out."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any, Unpack

import pandas as pd

from seasadj.api.batch import Batch, adjust_all
from seasadj.api.blocks import Blocks
from seasadj.api.jobs import job_of
from seasadj.api.result import Job, Result
from seasadj.batch.failure import Failure
from seasadj.batch.jobs import Job as FileJob
from seasadj.batch.jobs import find_jobs, list_specs, placed
from seasadj.batch.loading import load_job
from seasadj.errors import DataError, SeasadjError, SpecError
from seasadj.output.names import JobNames
from seasadj.readers.table import listing

__all__ = ["Batch", "Result", "adjust", "adjust_many", "run", "run_many"]

FilePath = str | os.PathLike[str]


def adjust(
    y: "pd.Series[Any]",
    /,
    *,
    exog: "pd.DataFrame | pd.Series[Any] | None" = None,
    spec: FilePath | None = None,
    **blocks: Unpack[Blocks],
) -> Result:
    """Adjust a series that is indexed by its dates.

    Each keyword is a block of a spec. With no block but `series`, every choice is automatic, as in `seasadj adjust`.
    `exog` holds user regressors, which are aligned by their dates. `spec` names a spec file to start from, in place of
    whose data `y` is taken.

    >>> adjust(sales).adjusted
    >>> adjust(sales, transform={"function": "log"}, automdl={}, outlier={}, seats={}).trend
    """
    return Result(job_of(y, exog, spec, blocks))


def adjust_many(
    frame: pd.DataFrame,
    /,
    *,
    exog: "pd.DataFrame | pd.Series[Any] | None" = None,
    spec: FilePath | None = None,
    workers: int | None = None,
    **blocks: Unpack[Blocks],
) -> Batch:
    """Adjust each column as `adjust` would, in `workers` processes: by default, one for each core.

    A column that fails stops no other. A fault of the spec, which all columns share, is raised.
    """
    if not isinstance(frame, pd.DataFrame) or frame.columns.empty:
        raise DataError("The data are not a DataFrame with columns", "For one Series, call seasadj.adjust")
    if frame.columns.has_duplicates:
        raise DataError(f"Several columns are named {frame.columns[frame.columns.duplicated()][0]!r}", "Rename them")
    jobs = {name: partial(job_of, column, exog, spec, blocks) for name, column in frame.items()}
    return adjust_all(jobs, workers, frame.columns, frame.index, shared_spec=True)


def run(path: FilePath, /, *, column: str | None = None, overrides: Iterable[str] = ()) -> Result:
    """Adjust the series of a spec file, and write nothing.

    `column` chooses one of the series of `series.columns`. `overrides` are as after `--set`: "x11.seasonalma=s3x9".
    """
    jobs = [job for job in _file_jobs([path], overrides) if column is None or _is_or_may_be(job, column)]
    if not jobs:
        raise SpecError(f"It has no job for the column {column!r}", "See its series.columns", place=os.fspath(path))
    if len(jobs) > 1:
        cause = f"It stands for {len(jobs)} series: {listing(job.origin.column or job.name for job in jobs)}"
        raise SpecError(cause, "Name one with column=, or call seasadj.run_many", place=os.fspath(path))
    job = _loaded(jobs[0])
    try:
        return Result(job)
    except SeasadjError as error:
        raise placed(error, job.spec) from None


def run_many(*paths: FilePath, overrides: Iterable[str] = (), workers: int | None = None) -> Batch:
    """Adjust the series of spec files, metafiles or folders of specs, as `seasadj run` does, and write nothing."""
    jobs: Mapping[Any, Callable[[], Job]] = {job.name: partial(_loaded, job) for job in _file_jobs(paths, overrides)}
    if not jobs:
        raise SpecError("There is no spec to run", "Name .yaml, .yml or .spc files, or folders that hold some")
    return adjust_all(jobs, workers, pd.Index(list(jobs), name="job"))


def _file_jobs(paths: Iterable[FilePath], overrides: Iterable[str]) -> Iterator[FileJob]:
    names = [os.fspath(path) for path in paths]
    if absent := [name for name in names if not Path(name).exists()]:
        raise SpecError("There is no such file or folder", "Check the name", place=absent[0])
    given = (overrides,) if isinstance(overrides, str) else tuple(overrides)
    return find_jobs(list_specs(names, given), JobNames())


def _is_or_may_be(job: FileJob, column: str) -> bool:
    return isinstance(job.spec, Failure) or column == (job.origin.column or job.spec.series.column)


def _loaded(job: FileJob) -> Job:
    if isinstance(job.spec, Failure):
        raise SeasadjError(job.spec.message)
    return Job(job.spec, load_job(job.origin, job.spec))
