"""What a worker does with one job. It needs no disk: the inputs come with the task, and the files go back."""

from collections.abc import Callable
from typing import NamedTuple

from seasadj.batch.failure import Failure, explain
from seasadj.batch.jobs import placed
from seasadj.errors import SeasadjError
from seasadj.inputs import Inputs
from seasadj.output.job_files import JobFiles, job_files
from seasadj.spec import Spec
from seasadj.studies import study


class Task(NamedTuple):
    position: int
    name: str
    spec: Spec
    inputs: Inputs
    given: bytes  # the two as job.json keeps them
    workers: int  # for its own searches and studies


def work(task: Task, progress: Callable[[int, int], None] | None) -> JobFiles | Failure:
    try:
        return job_files(task.name, study(task.spec, task.inputs, task.workers, progress), task.given)
    except SeasadjError as error:
        return Failure(str(placed(error, task.spec)))
    except Exception as error:
        return Failure(f"{task.spec.source}: {explain(error)}")
