"""This module writes the two programs that Census's clients look for."""

import os
from pathlib import Path

from distlib.scripts import ScriptMaker

from seasadj.errors import SeasadjError

_MODULE = "seasadj.cli.x13as"
_LAUNCHERS = {"x13as": "text_program", "x13ashtml": "html_program"}


def install(folder: Path, force: bool) -> list[str]:
    """Write the launchers as pip writes a package's commands, and return their paths. They name this Python."""
    for name in _LAUNCHERS:
        path = folder / (f"{name}.exe" if os.name == "nt" else name)
        if path.exists() and not force and _MODULE.encode() not in path.read_bytes():
            cure = "Choose another folder, or add --force to replace it"
            raise SeasadjError("This is another program", cure, place=str(path))
    folder.mkdir(parents=True, exist_ok=True)
    maker = ScriptMaker(None, str(folder))
    maker.clobber, maker.variants = True, {""}
    return list(maker.make_multiple([f"{name} = {_MODULE}:{function}" for name, function in _LAUNCHERS.items()]))
