"""Runs the commands of a Markdown page: its fenced `sh` blocks, in order, in one shell.

A block that is not to be run, such as an installation, has another language, such as `bash` or `text`.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from samples import ROOT

_BLOCK = re.compile(r"^```sh\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def run_page(page, folder):
    """`page` is named from the project's root. It runs in `folder`, beside copies of specs/ and sample_data/.

    The first command that fails ends the test. Returns all that the commands printed.
    """
    if shutil.which("bash") is None or sys.platform == "win32":
        pytest.skip("needs a POSIX system with bash")
    text = (ROOT / page).read_text(encoding="utf-8")
    script = ""
    for block in _BLOCK.finditer(text):
        # Each command stands on the same line as in the page, so that a failure names that line.
        script += "\n" * (text.count("\n", 0, block.start(1)) - script.count("\n")) + block[1]
    assert script, f"{page} has no sh block"
    for name in ("specs", "sample_data"):
        shutil.copytree(ROOT / name, Path(folder, name))
    strict = f"set -Eeo pipefail; trap 'echo \"{page}:$LINENO: $BASH_COMMAND failed\"' ERR; "
    environment = os.environ | {"PATH": f"{_programs(folder)}{os.pathsep}{os.environ['PATH']}", "PYTHONPATH": str(ROOT)}
    done = subprocess.run(
        ["bash", "-c", strict + script],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=600,
    )
    assert done.returncode == 0, done.stdout[-3000:]
    return done.stdout


def _programs(folder):
    """A folder whose `seasadj` and `python` are those under test."""
    programs = Path(folder, ".bin").absolute()
    programs.mkdir()
    for name, arguments in (("seasadj", "-m seasadj"), ("python", "")):
        (programs / name).write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} {arguments} "$@"\n')
        (programs / name).chmod(0o755)
    return programs
