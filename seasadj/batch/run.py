"""Running a batch into an output folder."""

import time
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple, Protocol, TypeVar

from seasadj.batch.failure import Failure, explain
from seasadj.batch.jobs import Job, Listed, find_jobs
from seasadj.batch.loading import load_job
from seasadj.batch.work import Task, work
from seasadj.diagnostics.severity import is_among
from seasadj.errors import SeasadjError
from seasadj.output.folder import OutputFolder, open_output
from seasadj.output.job_files import DIAGNOSTICS, JobFiles
from seasadj.output.manifest import Entry, IndexWriter, write_index
from seasadj.output.names import JobNames
from seasadj.output.record import RECORD, read_record, reusable_record
from seasadj.output.seal import SealedError
from seasadj.output.serializing import json_bytes
from seasadj.output.stored_inputs import encode_job
from seasadj.output.summary import SummaryRow
from seasadj.readers.files import reading_once

T = TypeVar("T")

_BURST_SECONDS = 0.2
_LONGEST_BURST = 16


class Options(NamedTuple):
    workers: int = 1
    resume: bool = False
    strict: frozenset[str] = frozenset()  # the levels and codes of the warnings that count as failures
    timeout: float | None = None
    scheduler: str | None = None


class Watcher(Protocol):
    def finished(self, row: SummaryRow, *, skipped: bool) -> None: ...
    def stepped(self, done: int, total: int) -> None: ...
    def tell(self, message: str) -> None: ...


def run_batch(listed: list[Listed], out: Path, options: Options, watcher: Watcher) -> None:
    names = JobNames()
    with reading_once(), open_output(out, watcher.tell) as folder, write_index(folder, names) as index:
        batch = _Batch(folder, index, options, watcher)
        with closing(_outcomes(batch.tasks(find_jobs(listed, names)), options, watcher)) as outcomes:
            for task, outcome in outcomes:
                batch.store(task, outcome)


def _outcomes(
    tasks: Iterator[Task], options: Options, watcher: Watcher
) -> Generator[tuple[Task, JobFiles | Failure], None, None]:
    if options.scheduler:
        from seasadj.batch.cluster import Cluster

        yield from Cluster(options.scheduler, options.timeout).map(work, tasks)
        return
    first = list(islice(tasks, 2))
    if len(first) == 1:
        first = [first[0]._replace(workers=options.workers)]
    if options.timeout is None and (options.workers == 1 or len(first) < 2):
        yield from _in_bursts((task, work(task, watcher.stepped)) for task in _in_bursts(chain(first, tasks)))
        return
    from seasadj.batch.processes import Processes

    yield from Processes(options.workers, options.timeout, watcher.stepped).map(work, chain(first, tasks))


def _in_bursts(items: Iterator[T]) -> Iterator[T]:
    """Making several in a row keeps that step's code in the processor's cache. Only quick ones are held back."""
    burst, quick, end = [], 0, time.monotonic() + _BURST_SECONDS
    for item in items:
        burst.append(item)
        quick = quick + 1 if time.monotonic() < end else 0
        if quick <= _LONGEST_BURST or len(burst) == _LONGEST_BURST:
            yield from burst
            burst, end = [], time.monotonic() + _BURST_SECONDS
    yield from burst


class _Batch:
    """Turns jobs into tasks, and their outcomes into folders and entries."""

    def __init__(self, folder: OutputFolder, index: IndexWriter, options: Options, watcher: Watcher) -> None:
        self.folder, self.index, self.options, self.watcher = folder, index, options, watcher
        self.running: dict[int, Entry] = {}

    def tasks(self, jobs: Iterable[Job]) -> Iterator[Task]:
        """Those jobs that can be loaded and need to be run; the others are settled here."""
        for position, (name, origin, spec) in enumerate(jobs):
            entry = Entry(name, SummaryRow(name, "failed"), origin.to_record(), {}, {}, {})
            if isinstance(spec, Failure):
                self._fail(position, entry, spec)
                continue
            try:
                inputs = load_job(origin, spec)
                document = encode_job(spec, inputs)
            except Exception as error:
                self._fail(position, entry, Failure(explain(error)))
                continue
            entry, given = entry._replace(spec=document["spec"], inputs=inputs.digests), json_bytes(document)
            if self.options.resume and (unchanged := self._unchanged(entry, given)):
                self._settle(position, unchanged, (self.folder.path / name / DIAGNOSTICS).read_bytes(), skipped=True)
            else:
                self.running[position] = entry
                yield Task(position, name, spec, inputs, given, 1)

    def store(self, task: Task, outcome: JobFiles | Failure) -> None:
        entry = self.running.pop(task.position)
        if isinstance(outcome, Failure):
            self._fail(task.position, entry, outcome)
            return
        try:
            self.folder.write_job(task.name, outcome.files)
        except SealedError as error:
            self._fail(task.position, entry, Failure(str(error)))
        else:
            entry = entry._replace(summary=outcome.summary, outputs=outcome.digests)
            self._settle(task.position, entry, outcome.files[DIAGNOSTICS])

    def _unchanged(self, entry: Entry, given: bytes) -> Entry | None:
        record = reusable_record(self.folder.path, entry.job, given)
        return record and entry._replace(summary=record.summary, outputs={**record.outputs, RECORD: record.digest})

    def _fail(self, position: int, entry: Entry, failure: Failure) -> None:
        """An earlier result stays where it is, and is marked stale."""
        summary = entry.summary._replace(message=failure.message)
        try:
            record = read_record(self.folder.path / entry.job)
            entry = entry._replace(outputs={**record.outputs, RECORD: record.digest})
            summary = summary._replace(stale=True)
        except SeasadjError:
            pass
        self._settle(position, entry._replace(summary=summary))

    def _settle(self, position: int, entry: Entry, diagnostics: bytes = b"{}", *, skipped: bool = False) -> None:
        if any(is_among(code, self.options.strict) for code in entry.summary.warnings.split()):
            entry = entry._replace(summary=entry.summary._replace(status="failed"))
        self.watcher.finished(entry.summary, skipped=skipped)
        self.index.add(position, entry, diagnostics)
