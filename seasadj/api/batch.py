"""This module adjusts many series on all cores, and holds their results."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import closing
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from seasadj.api.result import Job, Result
from seasadj.batch.failure import Failure, explain
from seasadj.batch.jobs import placed
from seasadj.batch.processes import Processes
from seasadj.batch.threads import usable_cores
from seasadj.errors import SeasadjError, SpecError
from seasadj.output.summary import SummaryRow
from seasadj.readers.files import reading_once

_MOST_WORKERS = 1024


class Batch(Mapping[Any, Result]):
    """A Batch maps each series' name to its Result. For one that failed, it raises that series' error."""

    def __init__(
        self, outcomes: Mapping[Hashable, Result | Failure], names: "pd.Index[Any]", index: "pd.Index[Any] | None"
    ) -> None:
        self._outcomes, self._names, self._index = outcomes, names, index

    def __getitem__(self, name: Any) -> Result:
        if isinstance(outcome := self._outcomes[name], Failure):
            raise SeasadjError(f"{name} failed: {outcome.message}")
        return outcome

    def __iter__(self) -> Iterator[Any]:
        """Yield the names of the series that have a result."""
        return (name for name, outcome in self._outcomes.items() if isinstance(outcome, Result))

    def __contains__(self, name: object) -> bool:
        return isinstance(self._outcomes.get(name), Result)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    @property
    def summary(self) -> pd.DataFrame:
        """Return a row for each series, with the columns of summary.csv. `message` says why one failed."""
        rows = [
            SummaryRow("", "failed", o.message) if isinstance(o, Failure) else o._row for o in self._outcomes.values()
        ]
        return pd.DataFrame(rows, self._names, SummaryRow._fields).drop(columns=["job", "stale"])

    @property
    def adjusted(self) -> pd.DataFrame:
        """Return the adjusted series as columns. That of a series that failed is empty."""
        return self._frame("adjusted")

    @property
    def trend(self) -> pd.DataFrame:
        """Return the trend-cycles as columns."""
        return self._frame("trend")

    @property
    def seasonal(self) -> pd.DataFrame:
        """Return the seasonal factors as columns: ratios for a multiplicative adjustment, and else differences."""
        return self._frame("seasonal")

    @property
    def irregular(self) -> pd.DataFrame:
        """Return the irregulars as columns."""
        return self._frame("irregular")

    def __repr__(self) -> str:
        counts = self.summary["status"].value_counts()
        statuses = ", ".join(f"{counts.get(status, 0)} {status}" for status in ("ok", "warning", "failed"))
        return f"<seasadj.Batch of {len(self._outcomes)} series: {statuses}; see .summary>"

    def _frame(self, component: str) -> pd.DataFrame:
        # Among the jobs of spec files, some may have a model and no engine.
        results = {name: result for name, result in self.items() if self._index is not None or result.spec.engines}
        columns = {name: getattr(result, component) for name, result in results.items()}
        index = self._index
        if index is None:
            if len({result._span.unit for result in results.values()}) > 1:
                raise SeasadjError("The series differ in frequency", f"Take each one's own: batch[name].{component}")
            index = pd.concat(columns, axis=1, sort=True).index if columns else pd.Index([])
            columns = {name: column.reindex(index) for name, column in columns.items()}
        empty = np.full(len(index), np.nan)
        values = np.column_stack([columns[name].to_numpy() if name in columns else empty for name in self._outcomes])
        return pd.DataFrame(values, index, self._names)


def adjust_all(
    makers: Mapping[Hashable, Callable[[], Job]],
    workers: int | None,
    names: "pd.Index[Any]",
    index: "pd.Index[Any] | None" = None,
    *,
    shared_spec: bool = False,
) -> Batch:
    """Make each job and adjust it. With `shared_spec`, an error in the spec that stops every job is raised."""
    if workers is not None and not 1 <= workers <= _MOST_WORKERS:
        raise SpecError(
            f"{workers} is out of range", f"Give 1 to {_MOST_WORKERS}, or None for every core", option="workers"
        )
    outcomes: dict[Hashable, Result | Failure] = {}
    jobs, errors = [], []
    with reading_once():
        for name, make in makers.items():
            try:
                jobs.append((name, make()))
            except SeasadjError as error:
                outcomes[name] = Failure(str(error))
                errors.append(error)
    if shared_spec and not jobs:
        raise next((error for error in errors if isinstance(error, SpecError)), errors[0])
    count = min(workers or usable_cores(), len(jobs))
    if count <= 1:
        outcomes |= {name: _adjusted(jobs, position, None) for position, (name, _) in enumerate(jobs)}
    else:
        with closing(Processes(count).map(partial(_adjusted, jobs), range(len(jobs)))) as finished:
            outcomes |= {jobs[position][0]: outcome for position, outcome in finished}
    return Batch({name: outcomes[name] for name in makers}, names, index)


def _adjusted(jobs: Sequence[tuple[Hashable, Job]], position: int, _: object) -> Result | Failure:
    job = jobs[position][1]
    try:
        return Result(job)
    except Exception as error:
        return Failure(explain(placed(error, job.spec) if isinstance(error, SeasadjError) else error))
