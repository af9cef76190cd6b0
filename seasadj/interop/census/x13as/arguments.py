"""This module reads the Census program's command line."""

from collections.abc import Sequence
from typing import NamedTuple

from seasadj.errors import SeasadjError

_NAMING = {"-i": "spec", "-o": "output", "-m": "metafile", "-d": "data_metafile", "-g": "graphics"}
_SWITCHES = {"-s": "diagnostics", "-t": "timed", "-v": "check_only", "-c": "total_only", "-q": "quiet", "-n": "brief"}
_LAYOUT_ONLY = ("-p", "-r", "-w", "-x")
_USAGE = "Write x13as SPEC [OUTPUT], x13as -m METAFILE, or x13as SPEC -d DATA_METAFILE"


class Call(NamedTuple):
    """A Call holds what one command line asks for. Files are named without their suffixes."""

    spec: str = ""
    output: str = ""
    metafile: str = ""
    data_metafile: str = ""
    graphics: str = ""  # a folder
    diagnostics: bool = False
    timed: bool = False
    check_only: bool = False
    total_only: bool = False  # a composite's components are summed, and not adjusted
    quiet: bool = False
    brief: bool = False

    @property
    def wants_udg(self) -> bool:
        return self.diagnostics or self.timed or bool(self.graphics)


def read_call(arguments: Sequence[str]) -> Call:
    """Return what the arguments ask for. Flags may be in either case; the spec and its output may come bare, first."""
    names: dict[str, str] = {}
    switches: dict[str, bool] = {}
    words = enumerate(arguments)
    for position, word in words:
        flag = word.lower()
        if flag in _NAMING:
            name = next(words, (0, ""))[1]
            if not name.strip() or name.startswith("-"):
                raise SeasadjError(f"A name must follow {word}", _USAGE)
            names[_NAMING[flag]] = name
        elif flag in _SWITCHES:
            switches[_SWITCHES[flag]] = True
        elif flag.startswith("-"):
            if flag not in _LAYOUT_ONLY:
                known = " ".join(sorted((*_NAMING, *_SWITCHES, *_LAYOUT_ONLY)))
                raise SeasadjError(f"There is no flag {word}", f"The flags are {known}")
        elif position == 0:
            names["spec"] = word
        elif position == 1 and "spec" in names:
            names["output"] = word
        else:
            raise SeasadjError(f"{word} needs a flag before it", "Only the first two arguments may be bare names")
    call = Call(**names, **switches)  # type: ignore[arg-type]  # each of the two has its own fields
    _refuse_conflicts(call)
    return call


def _refuse_conflicts(call: Call) -> None:
    if call.metafile and (call.spec or call.data_metafile):
        raise SeasadjError("-m goes with neither a spec nor -d", _USAGE)
    if not call.metafile and not call.spec.strip():
        raise SeasadjError("No spec is named", _USAGE)
    if call.output and (call.metafile or call.data_metafile):
        raise SeasadjError("A metafile's runs can't share one output", "Name each in the metafile, after its file")
    if call.total_only and not call.metafile:
        raise SeasadjError("-c needs the metafile of a composite", "Add -m METAFILE")
