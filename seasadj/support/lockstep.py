"""This module lets several quick jobs take each of their steps together.

A step's code then stays in the processor's cache. That saves a fifth of the time of a batch of short series with X-11
and a given model, and changes no figure.
"""

from collections import deque
from collections.abc import Generator, Iterable, Iterator
from time import process_time
from typing import TypeAlias, TypeVar

T = TypeVar("T")

# A computation that pauses at each bare `yield`, and returns its result.
Steps: TypeAlias = Generator[None, None, T]

_LARGEST_GROUP = 32
_GROUP_SECONDS = 0.5  # this bounds the memory that a group holds, and the work that a stop loses


def finish(steps: Steps[T]) -> T:
    """Take all the steps that are left, and return the result."""
    try:
        while True:
            next(steps)
    except StopIteration as stop:
        result: T = stop.value
        return result


def in_lockstep(jobs: Iterable[Steps[T]]) -> Iterator[T]:
    """Yield the jobs' results in order. A group is twice as large as the last if that was quick, and else one job."""
    waiting, size = iter(jobs), 1
    while group := _next_group(waiting, size):
        deadline = process_time() + _GROUP_SECONDS
        yield from _results(group, deadline)
        size = min(2 * size, _LARGEST_GROUP) if process_time() < deadline else 1


def in_groups(items: Iterable[T]) -> Iterator[T]:
    """Yield the items in order, but make several in a row while they are quick to make."""
    waiting = iter(items)
    while group := _next_group(waiting, _LARGEST_GROUP):
        yield from group


def _next_group(items: Iterator[T], size: int) -> list[T]:
    """Return so many items, or fewer if they are slow to make."""
    group, deadline = [], process_time() + _GROUP_SECONDS
    for item in items:
        group.append(item)
        if len(group) == size or process_time() > deadline:
            break
    return group


def _results(group: list[Steps[T]], deadline: float) -> Iterator[T]:
    """Let the jobs take a step each in turn. Those that have not ended by the deadline finish one by one."""
    turns, ended = deque(group), dict[Steps[T], T]()
    while turns and process_time() < deadline:
        job = turns.popleft()
        try:
            next(job)
        except StopIteration as stop:
            ended[job] = stop.value
        else:
            turns.append(job)
    for job in group:
        yield ended.pop(job) if job in ended else finish(job)
