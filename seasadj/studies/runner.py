"""How a study does many pieces of work. The batch gives it one that uses idle cores."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Piece = TypeVar("Piece")
Value = TypeVar("Value")


class Runner:
    def __init__(self, progress: Callable[[int, int], None] | None = None) -> None:
        self.progress = progress

    def map(
        self, function: Callable[[Piece], Value], pieces: Sequence[Piece], sizes: Sequence[int] = ()
    ) -> list[Value]:
        """In order. `sizes` says how many steps of progress each piece is."""
        sizes = sizes or [1] * len(pieces)
        values, done = {}, 0
        for index, value in self.outcomes(function, pieces):
            values[index], done = value, done + sizes[index]
            self.report(done, sum(sizes))
        return [values[index] for index in range(len(pieces))]

    def outcomes(self, function: Callable[[Piece], Value], pieces: Sequence[Piece]) -> Iterator[tuple[int, Value]]:
        """Each piece's position and value, in any order."""
        return enumerate(map(function, pieces))

    def report(self, done: int, total: int) -> None:
        if self.progress is not None:
            self.progress(done, total)
