"""The arguments that name a data file and how to read it, which several commands share."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from seasadj.cli._specs import Decorator

if TYPE_CHECKING:
    from seasadj.readers.table import Table
    from seasadj.spec import Spec

column_option: Decorator = click.option("--column", help="The series, in a file that holds several.")


def read_file(file: str, overrides: Sequence[str]) -> tuple["Table", "Spec"]:
    """Every series of a file (- is standard input), and a spec of the overrides alone."""
    from seasadj.readers.files import Source, read_source
    from seasadj.readers.formats import read_table
    from seasadj.readers.spec_files import reading_of
    from seasadj.spec import Spec
    from seasadj.spec.loading import overridden

    spec = Spec().updated(overridden({}, [text for text in overrides if text.lower().startswith("series.")]))
    source = Source.of("standard input", sys.stdin.buffer.read()) if file == "-" else read_source(Path(file))
    return read_table(source, reading_of(spec.series)), spec
