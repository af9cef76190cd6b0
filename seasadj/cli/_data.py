"""This module reads the data file that a command names."""

import sys
from collections.abc import Sequence
from pathlib import Path

from seasadj.readers.files import Source, read_source
from seasadj.readers.formats import read_table
from seasadj.readers.loading.spec_files import reading_of
from seasadj.readers.table import Table
from seasadj.spec import Spec
from seasadj.spec.loading import overridden


def source_of(file: str) -> Source:
    """Read a file's bytes, or those of standard input for -."""
    return Source.of("standard input", sys.stdin.buffer.read()) if file == "-" else read_source(Path(file))


def read_file(file: str, overrides: Sequence[str]) -> tuple[Table, Spec]:
    """Return every series of a file, and a spec that holds only the overrides of the series block."""
    spec = Spec().updated(overridden({}, [text for text in overrides if text.lower().startswith("series.")]))
    return read_table(source_of(file), reading_of(spec.series)), spec
