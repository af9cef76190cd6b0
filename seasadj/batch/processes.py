"""This module runs tasks in worker processes, any of which may be stopped or lost without harm to the others.

The standard pools can't stop a task that overruns, and give up on every task when one worker crashes.
"""

import gc
import math
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple, TypeAlias, TypeVar

from seasadj.batch.failure import Failure, explain

Task = TypeVar("Task")
Value = TypeVar("Value")
Progress: TypeAlias = Callable[[int, int], None]  # the steps done, and their number

_POLL_SECONDS = 0.2  # between looks at workers that are silent
_MOST_AWAITED = 60  # connections in one call; Windows waits on no more than 63 objects
_TURN_SECONDS = 0.005
_STOP_SIGNALS = {signal.SIGINT, signal.SIGTERM}


class _Steps(NamedTuple):
    """A _Steps is a worker's message on how far its task has come."""

    done: int
    total: int


@dataclass(frozen=True)
class Processes:
    """Processes run tasks in up to `workers` child processes, which are started as they are needed."""

    workers: int
    timeout: float | None = None  # seconds for one task
    on_steps: Progress | None = None
    # A fork needn't import numpy again, but only Linux forks safely.
    start_method: str = "fork" if sys.platform == "linux" else "spawn"

    def map(
        self, function: Callable[[Task, Progress], Value], tasks: Iterable[Task]
    ) -> Generator[tuple[Task, Value | Failure], None, None]:
        """Yield each task with its outcome, as they finish. Closing the generator ends every worker."""
        waiting = iter(tasks)
        task = next(waiting, None)
        pool: list[_Worker] = []
        finished: list[tuple[Task, Value | Failure]] = []
        try:
            while True:
                # Workers get their next task before the caller spends time on the last.
                while task is not None and (worker := self._free_worker(pool, function)):
                    worker.begin(task, self.timeout)
                    task = next(waiting, None)
                yield from finished
                busy = [worker for worker in pool if worker.task is not None]
                if not busy:
                    return
                finished = self._collect(busy)
                pool[:] = [worker for worker in pool if not worker.connection.closed]
        finally:
            with _stop_signals_held():
                for worker in pool:
                    worker.end()

    def _free_worker(self, pool: list["_Worker"], function: Callable[..., Any]) -> "_Worker | None":
        for worker in pool:
            if worker.task is None:
                return worker
        if len(pool) == self.workers:
            return None
        with _stop_signals_held():
            pool.append(_Worker(function, self.start_method))
        return pool[-1]

    def _collect(self, busy: list["_Worker"]) -> list[tuple[Any, Any]]:
        """Wait briefly, and return the tasks that have ended or run out of time, each with its outcome."""
        seconds = min(_POLL_SECONDS, min(worker.deadline for worker in busy) - time.monotonic())
        ready = _wait([worker.connection for worker in busy], max(0.0, seconds))
        finished = []
        for worker in busy:
            message = worker.listen(worker.connection in ready)
            while isinstance(message, _Steps):  # an outcome that came in time may lie behind them
                if self.on_steps:
                    self.on_steps(*message)
                message = worker.listen(False)
            if message is None and time.monotonic() > worker.deadline:
                worker.end()
                message = Failure(f"Stopped after {self.timeout:g} seconds, the limit set by --timeout.")
            if message is not None:
                finished.append((worker.task, message))
                worker.task = None
        return finished


def _wait(connections: list[Any], seconds: float) -> list[Any]:
    """Return the connections that have a message. Of many, only the first group is waited for, and briefly."""
    first, *others = (connections[k : k + _MOST_AWAITED] for k in range(0, len(connections), _MOST_AWAITED))
    ready = [connection for group in others for connection in wait(group, 0)]
    return [*wait(first, 0 if ready else min(seconds, _TURN_SECONDS) if others else seconds), *ready]


class _Worker:
    """A _Worker is the parent's handle on one child process."""

    def __init__(self, function: Callable[..., Any], start_method: str) -> None:
        context: Any = multiprocessing.get_context(start_method)
        self.connection, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(far_end, function))
        self.process.start()
        far_end.close()
        self.task: Any = None
        self.deadline = math.inf
        self._started = False

    def begin(self, task: object, timeout: float | None) -> None:
        """Send the worker a task, and start the task's clock."""
        self.task = task
        with suppress(OSError, EOFError):  # `listen` reports a worker that has died
            if timeout and not self._started:
                self.connection.recv()  # its start-up is not charged to the first task
                self._started = True
            self.connection.send(task)
        self.deadline = time.monotonic() + (timeout or math.inf)

    def listen(self, ready: bool) -> object:
        """Return the worker's next message, which is an outcome or the steps done, or None if it has sent none."""
        with suppress(OSError, EOFError):
            if ready or self.connection.poll():
                return self.connection.recv()
            # The pipe stays open after a crash if the worker had children.
            if self.process.is_alive() or self.connection.poll():
                return None
        self.end()
        status = self.process.exitcode
        cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        return Failure(f"The process that ran this job died ({cause}). It may have run out of memory.")

    def end(self) -> None:
        """Kill the worker along with its children."""
        if self.connection.closed:
            return
        self.process.kill()
        if sys.platform != "win32":
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.join()
        self.connection.close()


@contextmanager
def _stop_signals_held() -> Iterator[None]:
    """Put off Ctrl-C, which would otherwise lose a worker that is half started or half ended."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(connection: Connection, function: Callable[[Any, Progress], object]) -> None:
    """Run the tasks that come over the connection, until it closes. This is a worker's main function."""
    gc.freeze()  # a collection would copy every page that it shares with the parent
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if sys.platform != "win32":
        os.setpgid(0, 0)  # a group of its own, so that it can be ended along with its children
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    last_told = 0.0

    def progress(done: int, total: int) -> None:
        nonlocal last_told
        if time.monotonic() > last_told + _POLL_SECONDS:
            last_told = time.monotonic()
            connection.send(_Steps(done, total))

    with suppress(OSError, EOFError):
        connection.send(None)  # ready
        while True:
            task = connection.recv()
            try:
                outcome = function(task, progress)
            except Exception as error:
                outcome = Failure(explain(error))
            connection.send(outcome)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        if sys.platform != "win32":
            os.killpg(0, signal.SIGKILL)
        os._exit(1)
