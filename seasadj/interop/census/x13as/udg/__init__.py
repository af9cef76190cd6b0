"""This package writes the diagnostics file (.udg), with each of Census's keys that a run has a value for."""

from collections.abc import Iterable

from seasadj.adjustment import Adjustment
from seasadj.interop.census.x13as.udg import engines, model, seasonality, selection, settings, studies
from seasadj.interop.census.x13as.udg.values import Entry
from seasadj.support.printing import printable

# R's seasonal reads the file as a table, in which these part the columns, quote, or start a comment.
_RESERVED = str.maketrans(dict.fromkeys(":\"'#\n", " "))


def diagnostic_entries(result: Adjustment, name: str) -> list[Entry]:
    """Return the keys and values of a run whose output has this name."""
    parts = (selection, model, engines, seasonality, studies)
    return [*settings.entries(result, name), *(entry for part in parts for entry in part.entries(result))]


def udg_bytes(entries: Iterable[Entry]) -> bytes:
    """Return the contents of the file. A key whose value is None is left out."""
    known = ((key, str(value)) for key, value in entries if value is not None)
    lines = (f"{key.translate(_RESERVED)}: {value.translate(_RESERVED)}\n" for key, value in known)
    return printable("".join(lines)).encode()
