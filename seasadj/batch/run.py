"""This module runs a batch of jobs into an output folder."""

from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple, Protocol

from seasadj.batch.failure import Failure, explain
from seasadj.batch.jobs import Job, ListedSpec, Origin, find_jobs
from seasadj.batch.loading import load_job
from seasadj.batch.work import Task, work, work_in_steps
from seasadj.diagnostics.severity import is_among
from seasadj.output.folder import JobFolderError, OutputFolder, open_output
from seasadj.output.job_files import DIAGNOSTICS, JobFiles
from seasadj.output.manifest import Entry, IndexWriter, write_index
from seasadj.output.names import JobNames
from seasadj.output.record import recorded_files, reusable_record
from seasadj.output.seal import SealedError
from seasadj.output.serializing import json_bytes
from seasadj.output.stored_inputs import encode_job
from seasadj.output.summary import SummaryRow
from seasadj.readers.files import reading_once
from seasadj.readers.inputs import Inputs
from seasadj.spec import Spec
from seasadj.support.lockstep import Steps, in_groups, in_lockstep


class BatchOptions(NamedTuple):
    """BatchOptions say how a batch is run. None of them changes a figure."""

    workers: int = 1
    resume: bool = False
    strict: frozenset[str] = frozenset()  # the levels and codes of the warnings that count as failures
    timeout: float | None = None
    scheduler: str | None = None


class Watcher(Protocol):
    """A Watcher is told of each finished job, of the steps of a long search, and of what the user should know."""

    def finished(self, row: SummaryRow, *, skipped: bool) -> None: ...
    def stepped(self, done: int, total: int) -> None: ...
    def tell(self, message: str) -> None: ...


def run_batch(listed: list[ListedSpec], out: Path, options: BatchOptions, watcher: Watcher) -> None:
    """Run the jobs of the listed specs, and write their folders and the index."""
    names = JobNames()
    with reading_once(), open_output(out, watcher.tell) as folder, write_index(folder, names) as index:
        batch = _Batch(folder, index, options, watcher)
        with closing(_outcomes(batch.tasks(find_jobs(listed, names)), options, watcher)) as outcomes:
            for task, outcome in outcomes:
                batch.store(task, outcome)


def _outcomes(
    tasks: Iterator[Task], options: BatchOptions, watcher: Watcher
) -> Generator[tuple[Task, JobFiles | Failure], None, None]:
    """Run the tasks on a cluster, in this process or in workers, and yield each with its outcome."""
    if options.scheduler:
        from seasadj.batch.cluster import Cluster

        yield from Cluster(options.scheduler, options.timeout).map(work, tasks)
        return
    first = list(islice(tasks, 2))
    if len(first) == 1:
        first = [first[0]._replace(workers=options.workers)]
    if options.timeout is None and (options.workers == 1 or len(first) < 2):
        yield from in_lockstep(_with_outcome(task, watcher) for task in chain(first, tasks))
        return
    from seasadj.batch.processes import Processes

    yield from Processes(options.workers, options.timeout, watcher.stepped).map(work, chain(first, tasks))


def _with_outcome(task: Task, watcher: Watcher) -> Steps[tuple[Task, JobFiles | Failure]]:
    outcome = yield from work_in_steps(task, watcher.stepped)
    return task, outcome


def _loaded(job: Job) -> tuple[str, Origin, tuple[Spec, Inputs] | Failure]:
    """Return a job's name and origin, with its spec and inputs or the reason why they can't be read."""
    name, origin, spec = job
    try:
        return name, origin, spec if isinstance(spec, Failure) else (spec, load_job(origin, spec))
    except Exception as error:
        return name, origin, Failure(explain(error))


class _Batch:
    """A _Batch turns jobs into tasks, and their outcomes into folders and entries of the manifest."""

    def __init__(self, folder: OutputFolder, index: IndexWriter, options: BatchOptions, watcher: Watcher) -> None:
        self.folder, self.index, self.options, self.watcher = folder, index, options, watcher
        self.running: dict[int, Entry] = {}

    def tasks(self, jobs: Iterable[Job]) -> Iterator[Task]:
        """Yield the jobs that can be loaded and need to be run, and list the others in the index at once."""
        for position, (name, origin, loaded) in enumerate(in_groups(map(_loaded, jobs))):
            entry = Entry(name, SummaryRow(name, "failed"), origin.to_record(), {}, {}, {})
            if isinstance(loaded, Failure):
                self._fail(position, entry, loaded)
                continue
            spec, inputs = loaded
            try:
                document = encode_job(spec, inputs)
            except Exception as error:
                self._fail(position, entry, Failure(explain(error)))
                continue
            entry, given = entry._replace(spec=document["spec"], inputs=inputs.digests), json_bytes(document)
            if self.options.resume and (record := reusable_record(self.folder.path, name, given)):
                unchanged = entry._replace(summary=record.summary, outputs=record.files)
                self._list(position, unchanged, (self.folder.path / name / DIAGNOSTICS).read_bytes(), skipped=True)
            else:
                self.running[position] = entry
                yield Task(position, name, spec, inputs, given, 1)

    def store(self, task: Task, outcome: JobFiles | Failure) -> None:
        """Write a finished task's folder, and list it in the index."""
        entry = self.running.pop(task.position)
        if isinstance(outcome, Failure):
            self._fail(task.position, entry, outcome)
            return
        try:
            self.folder.write_job(task.name, outcome.files)
        except (SealedError, JobFolderError) as error:
            self._fail(task.position, entry, Failure(explain(error)))
        else:
            entry = entry._replace(summary=outcome.summary, outputs=outcome.digests)
            self._list(task.position, entry, outcome.files[DIAGNOSTICS])

    def _fail(self, position: int, entry: Entry, failure: Failure) -> None:
        """List a job as failed. An earlier result stays where it is, and is marked stale."""
        earlier = recorded_files(self.folder.path / entry.job)
        summary = entry.summary._replace(message=failure.message, stale=bool(earlier))
        self._list(position, entry._replace(summary=summary, outputs=earlier))

    def _list(self, position: int, entry: Entry, diagnostics: bytes = b"{}", *, skipped: bool = False) -> None:
        if any(is_among(code, self.options.strict) for code in entry.summary.warnings.split()):
            entry = entry._replace(summary=entry.summary._replace(status="failed"))
        self.watcher.finished(entry.summary, skipped=skipped)
        self.index.add(position, entry, diagnostics)
