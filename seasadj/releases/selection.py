"""This module chooses some of a folder's jobs by name."""

from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

from seasadj.errors import SeasadjError


@dataclass(frozen=True)
class JobSelection:
    """A JobSelection holds the jobs that match one of `wanted` (all, if that is empty) and none of `skipped`."""

    wanted: tuple[str, ...] = ()
    skipped: tuple[str, ...] = ()

    def __contains__(self, job: str) -> bool:
        if any(_matches(job, pattern) for pattern in self.skipped):
            return False
        return not self.wanted or any(_matches(job, pattern) for pattern in self.wanted)

    def check(self, jobs: Sequence[str]) -> None:
        """Refuse a pattern that matches no job, since it is most likely misspelt."""
        for pattern in (*self.wanted, *self.skipped):
            if not any(_matches(job, pattern) for job in jobs):
                raise SeasadjError(f"No job matches {pattern}", "The first column of summary.csv has their names")


def _matches(job: str, pattern: str) -> bool:
    """Tell whether the pattern names the job or a folder above it.

    Only * and ? are wildcards, as names may hold brackets.
    """
    pattern = pattern.rstrip("/").replace("[", "[[]")
    return fnmatchcase(job, pattern) or fnmatchcase(job, f"{pattern}/*")
