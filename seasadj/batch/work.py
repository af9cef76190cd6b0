"""This module does a worker's part of one job. It needs no disk: inputs come with the task, and files go back."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import NamedTuple

from seasadj.batch.failure import Failure, explain
from seasadj.batch.jobs import placed
from seasadj.errors import SeasadjError
from seasadj.output.job_files import JobFiles, job_files
from seasadj.readers.inputs import Inputs
from seasadj.spec import Spec
from seasadj.studies import study_in_steps
from seasadj.studies.runner import Piece, Runner, Value
from seasadj.support.lockstep import Steps, finish
from seasadj.support.printing import one_line


class Task(NamedTuple):
    """A Task holds all that a worker needs to run one job."""

    position: int
    name: str
    spec: Spec
    inputs: Inputs
    given: bytes  # the two as job.json keeps them
    workers: int  # for its own searches and studies


def work(task: Task, progress: Callable[[int, int], None] | None) -> JobFiles | Failure:
    """Run a task, and return its files or the reason why it failed."""
    return finish(work_in_steps(task, progress))


def work_in_steps(task: Task, progress: Callable[[int, int], None] | None) -> Steps[JobFiles | Failure]:
    """Do as `work` does, with a pause between the steps."""
    runner = _Parallel(task.workers, progress) if task.workers > 1 else Runner(progress)
    try:
        result = yield from study_in_steps(task.spec, task.inputs, runner)
        yield
        _ = result.diagnostics  # the result keeps them, so laying them out is a step of its own
        yield
        return job_files(task.name, result, task.given)
    except SeasadjError as error:
        return Failure(explain(placed(error, task.spec)))
    except Exception as error:
        return Failure(f"{one_line(task.spec.source)}: {explain(error)}")


class _Parallel(Runner):
    """A _Parallel spreads a job's studies over the cores. It serves a batch that has only one job."""

    def __init__(self, workers: int, progress: Callable[[int, int], None] | None) -> None:
        super().__init__(progress)
        self.workers = workers

    def outcomes(self, function: Callable[[Piece], Value], pieces: Sequence[Piece]) -> Iterator[tuple[int, Value]]:
        if len(pieces) < 2:
            yield from super().outcomes(function, pieces)
            return
        from seasadj.batch.processes import Processes

        # The pieces go to each worker once, and a task is only a position.
        with closing(Processes(self.workers).map(partial(_piece, function, pieces), range(len(pieces)))) as outcomes:
            for index, outcome in outcomes:
                if isinstance(outcome, SeasadjError):
                    raise outcome
                if isinstance(outcome, Failure):
                    raise SeasadjError(outcome.message)
                yield index, outcome


def _piece(function: Callable[[Piece], Value], pieces: Sequence[Piece], index: int, _: object) -> Value | SeasadjError:
    try:
        return function(pieces[index])
    except SeasadjError as error:
        return error
