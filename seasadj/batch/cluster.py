"""This module runs tasks on a Dask cluster. Inputs go with a task and results come back, so no disk is shared."""

import io
import multiprocessing
import pickle
import sys
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from pathlib import Path, PurePosixPath, PureWindowsPath
from queue import Empty, SimpleQueue
from typing import Any

from seasadj.batch.dask_client import ClusterError, connect
from seasadj.batch.failure import Failure
from seasadj.batch.processes import Processes, Progress, Task, Value
from seasadj.batch.threads import hold_blas_to_one_thread
from seasadj.spec.blocks import engine_blocks
from seasadj.support.program import code_digest
from seasadj.version import VERSION

_LARGEST_CHUNK = 32  # tasks; a round trip to the scheduler costs several jobs' time
# Each chunk has a new process, which would otherwise import these anew.
_PRELOADED = (
    "distributed",
    "seasadj.regarima.selection.automdl",
    "seasadj.regarima.selection.logs_or_levels",
    *(f"seasadj.engines.{name}" for name in engine_blocks()),
)
_RECOUNT_SECONDS = 2  # after so long without a result, the workers are counted again


@dataclass(frozen=True)
class Cluster:
    """A Cluster runs tasks on the workers of the Dask scheduler at `address`."""

    address: str
    timeout: float | None = None  # seconds for one task

    def map(
        self, function: Callable[[Task, Progress], Value], tasks: Iterable[Task]
    ) -> Generator[tuple[Task, Value | Failure], None, None]:
        """Yield each task with its outcome, as they finish. Dask runs again what a lost worker held."""
        with connect(self.address) as client:
            waiting = iter(tasks)
            finished: SimpleQueue[Any] = SimpleQueue()
            chunks: dict[Any, list[Task]] = {}  # by future
            threads, sent = self._threads(client), 0
            while True:
                # Chunks start small, so that a few slow jobs are spread over the cluster.
                while len(chunks) < 3 * threads and (
                    chunk := list(islice(waiting, min(_LARGEST_CHUNK, 1 + sent // (4 * threads))))
                ):
                    work = _Chunk(function, _portable(chunk), self.timeout, _program())
                    future = client.submit(_run_chunk, work, pure=False)
                    chunks[future] = chunk
                    future.add_done_callback(finished.put)
                    sent += len(chunk)
                if not chunks:
                    return
                try:
                    future = finished.get(timeout=_RECOUNT_SECONDS)
                except Empty:
                    threads = self._threads(client)
                    continue
                chunk = chunks.pop(future)
                yield from zip(chunk, self._outcomes(future, len(chunk)), strict=True)

    def _threads(self, client: Any) -> int:
        """Count the workers' threads, and raise if there are none: Dask itself would wait for ever."""
        from dask.config import get
        from dask.utils import parse_timedelta

        try:
            client.wait_for_workers(1, timeout=parse_timedelta(get("distributed.comm.timeouts.connect")))
            return max(1, int(sum(client.nthreads().values())))
        except TimeoutError:
            cure = "Start one with `dask worker ADDRESS`, then run with --resume"
            raise ClusterError("The scheduler has no workers", cure, place=self.address) from None
        except Exception as error:
            raise self._broken(error) from None

    def _outcomes(self, future: Any, count: int) -> list[Any]:
        from distributed import KilledWorker

        try:
            return list(future.result())
        except KilledWorker:
            return [Failure("Each Dask worker that was given this job died.")] * count
        except Exception as error:
            raise self._broken(error) from None

    def _broken(self, error: Exception) -> ClusterError:
        return ClusterError(
            f"The cluster could not run the jobs ({type(error).__name__}: {error})",
            f"See that it is up, with {_program()} and this Dask and Python on every worker, then run with --resume",
            place=self.address,
        )


@dataclass(frozen=True)
class _Chunk:
    """A _Chunk holds the tasks that go to a worker together, and the program that the worker must have."""

    function: Callable[[Any, Progress], Any]
    tasks: bytes  # pickled, and opened only by a worker that has the same program
    timeout: float | None
    version: str


class _PortablePickler(pickle.Pickler):
    """This pickler sends a path as its name alone: a worker on another system can't make a path of this one's."""

    def reducer_override(self, value: object) -> Any:
        if isinstance(value, Path):
            return PureWindowsPath if isinstance(value, PureWindowsPath) else PurePosixPath, (str(value),)
        return NotImplemented


def _portable(tasks: list[Any]) -> bytes:
    _PortablePickler(buffer := io.BytesIO()).dump(tasks)
    return buffer.getvalue()


def _program() -> str:
    """Name this program with its code: other code would give other figures, even under the same version number."""
    return f"seasadj {VERSION} (code {code_digest()})"


def _run_chunk(chunk: _Chunk) -> list[Any]:
    """Run a chunk on a Dask worker, in a child process, so that a crash or a timeout costs only one task."""
    if chunk.version != _program():
        raise ImportError(f"a worker has {_program()}")
    hold_blas_to_one_thread()
    # Dask marks its workers as daemons, which multiprocessing bars from having children. Ours end with it.
    multiprocessing.current_process().daemon = False
    start_method = "spawn"
    if sys.platform != "win32":
        start_method = "forkserver"  # a worker has threads, so it can't fork itself
        multiprocessing.set_forkserver_preload([chunk.function.__module__, *_PRELOADED])
    processes = Processes(1, chunk.timeout, start_method=start_method)
    with closing(processes.map(chunk.function, pickle.loads(chunk.tasks))) as outcomes:
        return [outcome for _, outcome in outcomes]
