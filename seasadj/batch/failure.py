"""This module turns any exception into a message for the user."""

import os
import traceback
from pathlib import Path
from typing import NamedTuple

from seasadj.errors import SeasadjError
from seasadj.support.printing import one_line


class Failure(NamedTuple):
    """A Failure is the outcome of a task that has no result."""

    message: str


def debugging() -> bool:
    """Tell whether the user has asked for tracebacks, by setting SEASADJ_DEBUG."""
    return bool(os.environ.get("SEASADJ_DEBUG"))


def explain(error: Exception) -> str:
    """Return the message for an exception, with a line for each problem.

    One that seasadj did not foresee is named as a fault of the program.
    """
    if isinstance(error, SeasadjError):
        problems = (SeasadjError.__str__(error), *getattr(error, "others", ()))  # a spec may have several
        return "\n".join(map(one_line, problems))
    if debugging():
        traceback.print_exception(error)
    if isinstance(error, MemoryError):
        return "There was not enough memory. Use fewer processes with -j."
    if isinstance(error, OSError) and error.filename:
        return f"{one_line(error.filename)}: {error.strerror}."
    frame = traceback.extract_tb(error.__traceback__)[-1]
    return (
        f"A fault in seasadj itself ({type(error).__name__}: {error}; {Path(frame.filename).name}, line "
        f"{frame.lineno}). Please report it; SEASADJ_DEBUG=1 prints the details."
    )
