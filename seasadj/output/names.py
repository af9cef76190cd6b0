"""This module names the files of an output folder, and makes safe file names from users' text."""

import re
import unicodedata
from collections.abc import Iterable
from hashlib import sha256

from seasadj.support.printing import CONTROLS, spell_bytes

_UNSAFE = re.compile(rf'[{CONTROLS}\t\n<>:"/\\|?*]|^[.=+@ -]|[. ]$')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)
_LONGEST = 150  # bytes; file systems allow 255, and suffixes are added
# What seasadj itself writes at the top of an output folder.
INDEX_FILES = SUMMARY, DIAGNOSTICS_TABLE, MANIFEST = "summary.csv", "diagnostics.csv", "manifest.json"
SEAL = "seasadj-seal.json"
REPORT_INDEX = "index.html"
REPORT_FOLDER = "_report"
RESERVED = (*INDEX_FILES, SEAL, REPORT_INDEX, REPORT_FOLDER)


def safe_name(text: str) -> str:
    """Turn text into a file name that is valid on every system, is not hidden, and is no spreadsheet formula."""
    # Without the mark, a spec can name a file that is called after its job.
    name = _UNSAFE.sub("_", spell_bytes(text, mark="")) or "_"
    if _WINDOWS_DEVICE.match(name):
        name = "_" + name
    if not text.startswith("_"):
        name = never_skipped(name)
    if len(encoded := name.encode()) > _LONGEST:
        name = f"{encoded[:_LONGEST].decode(errors='ignore')}~{_tag(text)}"
    return name


def never_skipped(name: str) -> str:
    """Put an x before a leading underscore: a job may become a spec, and a run skips specs that start with one."""
    return f"x{name}" if name.startswith("_") else name


def _tag(text: str) -> str:
    return sha256(spell_bytes(text).encode()).hexdigest()[:6]


class JobNames:
    """JobNames gives out folder names that differ even where the file system ignores case and accents' encoding."""

    def __init__(self) -> None:
        self._taken = dict.fromkeys(RESERVED, "")

    def claim(self, parts: Iterable[str]) -> str:
        """Return a safe name that no other job has, from the names of the folders on its path."""
        parts = tuple(parts)
        name = "/".join(map(safe_name, parts))
        candidate, attempt = name, 0
        while (key := _folded(candidate)) in self._taken:
            attempt += 1
            candidate = f"{name}~{_tag('/'.join(parts))}{f'-{attempt}' if attempt > 1 else ''}"
        self._taken[key] = candidate
        return candidate

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self._taken.get(_folded(name)) == name


def _folded(name: str) -> str:
    return unicodedata.normalize("NFD", name).casefold()
