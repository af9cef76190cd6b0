"""This module gives a job its title from the file that `series.titles` names."""

import csv
import io
from functools import lru_cache

from seasadj.errors import DataError, SpecError
from seasadj.readers.decoding import decode
from seasadj.readers.files import Source, read_source
from seasadj.spec import Spec

OPTION = "series.titles"


def with_title(spec: Spec) -> Spec:
    """Return the spec with its own title in place of the file, so that it is recorded and frozen without that file.

    A spec of several columns stays as it is, once the file has been checked.
    """
    options = spec.series
    if options.titles is None:
        return spec
    titles = _read_titles(read_source(options.titles))
    if options.columns:
        return spec
    if spec.composite is not None:  # it has a title of its own, and inherits the file with its components' rules
        return spec.with_options({OPTION: None})
    if (name := options.column or options.name) is None:
        raise SpecError("The series has no name to look up", "Give series.column or series.name", option=OPTION)
    return spec.with_options({"series.title": titles.get(_key(name)) or options.title, OPTION: None})


@lru_cache(maxsize=8)
def _read_titles(source: Source) -> dict[str, str]:
    """Read rows of `name,title`. A heading is a row like any other, whose name no series has."""
    text = decode(source.content, None, source.name)
    first_line = text.lstrip().partition("\n")[0]
    delimiter = next((mark for mark in "\t;" if mark in first_line.partition(",")[0]), ",")
    rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    titles: dict[str, str] = {}
    try:
        for cells in filter(any, rows):
            place = f"{source.name}:{rows.line_num}"
            if len(cells) < 2 or any(cells[2:]):
                cure = f"Write two cells, and put a title in double quotes if it holds {delimiter!r}"
                raise DataError("The line is not a name and a title", cure, place=place)
            if _key(cells[0]) in titles:
                raise DataError(f"{cells[0]!r} is repeated", "Remove one", place=place)
            titles[_key(cells[0])] = " ".join(cells[1].split())
    except csv.Error as error:
        cause = f"The titles are not in CSV ({error})"
        raise DataError(cause, "Save them as CSV", place=f"{source.name}:{rows.line_num}") from None
    return titles


def _key(name: str) -> str:
    return "".join(name.split()).casefold()
