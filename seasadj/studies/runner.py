"""This module does the many pieces of work of a study. The batch has a subclass that uses idle cores."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Piece = TypeVar("Piece")
Value = TypeVar("Value")


class Runner:
    """A Runner does pieces of work one after another, and calls `progress` with the steps done and their total."""

    workers = 1

    def __init__(self, progress: Callable[[int, int], None] | None = None) -> None:
        self.progress = progress

    def map(
        self, function: Callable[[Piece], Value], pieces: Sequence[Piece], sizes: Sequence[int] = ()
    ) -> list[Value]:
        """Return the function's value for each piece, in order. `sizes` says how many steps of progress each is."""
        sizes = sizes or [1] * len(pieces)
        values, done = {}, 0
        for index, value in self.outcomes(function, pieces):
            values[index], done = value, done + sizes[index]
            if self.progress is not None:
                self.progress(done, sum(sizes))
        return [values[index] for index in range(len(pieces))]

    def outcomes(self, function: Callable[[Piece], Value], pieces: Sequence[Piece]) -> Iterator[tuple[int, Value]]:
        """Yield each piece's position and value, in any order."""
        return enumerate(map(function, pieces))


SERIAL = Runner()
