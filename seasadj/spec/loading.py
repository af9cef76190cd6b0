"""This module loads a spec from its file, with the specs that it extends and the command line's overrides."""

import os
from collections.abc import Iterable
from pathlib import Path

from seasadj.errors import SpecError
from seasadj.spec.blocks import BLOCKS
from seasadj.spec.census.reader import read_spc
from seasadj.spec.documents.files import read_text
from seasadj.spec.documents.merging import assign, merge, modernize, split_path
from seasadj.spec.documents.text import Document, Place, Raw, located, place_of, quote
from seasadj.spec.kinds import error_under
from seasadj.spec.schema import options_of
from seasadj.spec.spec import Spec, raise_problems

MAX_EXTENDS = 32  # files that one spec may draw on
OVERRIDE = Place("--set")


def load_spec(path: str | os.PathLike[str], overrides: Iterable[str] = ()) -> Spec:
    """Read a YAML or .spc file. An override is `block.option=value`, as `--set` takes it."""
    file = os.fspath(path)
    return Spec().updated(overridden(load_document(file), overrides), source=file)


def overridden(document: Document, overrides: Iterable[str]) -> Document:
    """Return the document with the overrides applied. The document that is given may be changed too."""
    for override in overrides:
        keys, raw = parse_override(override)
        try:
            if len(keys) == 1:
                document = merge(document, {keys[0]: raw})
            else:
                assign(document, keys, raw)
        except SpecError as error:
            error.place, error.option = str(OVERRIDE), ".".join(keys)
            raise
    return document


def check_override(override: str) -> None:
    """Raise a SpecError if an override is wrong for any spec: it has an unknown name or a value of the wrong kind."""
    for name, raw in modernize(overridden({}, [override])).items():
        if name.lower() not in BLOCKS:
            if name.lower() != "primary":
                Spec().updated({name: raw})
        elif options := options_of(raw):
            problems: list[SpecError] = []
            BLOCKS[name.lower()]().updated(options, problems)
            raise_problems([error_under(name, problem) for problem in problems])


def parse_override(text: str) -> tuple[list[str], Raw]:
    """Return the path and the value of `block.option=value`. The value is YAML if it starts with [ or {, else text."""
    path, equals, value = text.partition("=")
    keys = split_path(located(path, OVERRIDE))
    if not equals or not all(keys):
        cure = "Write block.option=value, as in x11.seasonalma=s3x5, or outlier=no"
        raise SpecError(f"{quote(text)} does not set an option", cure, place=str(OVERRIDE))
    value = value.strip()
    if value.startswith(("[", "{")):
        from seasadj.spec.yaml.reader import read_value

        return keys, read_value(value, OVERRIDE.file, numbered=False)
    return keys, located(value, OVERRIDE) if value else None if len(keys) > 1 else {}


def load_document(file: str) -> Document:
    """Return the document of a spec file, merged over those of the specs that it extends."""
    return _load_with_parents(file, (), [])


def _read_document(file: str) -> Document:
    """Return the document of one file, in the syntax that its suffix shows."""
    text = read_text(file)
    if is_spc(file):
        return read_spc(text, file)
    from seasadj.spec.yaml.reader import read_yaml  # PyYAML is slow to import

    return read_yaml(text, file)


def is_spc(file: str) -> bool:
    """Tell whether a spec file is in Census's syntax."""
    return file.lower().endswith(".spc")


def _load_with_parents(file: str, chain: tuple[str, ...], parents: list[str]) -> Document:
    """Return a file's document merged over those that it extends.

    `chain` holds the files that led to this one, to detect a circle. `parents` counts all against the limit.
    """
    document = modernize(_read_document(file))
    if not (named := document.pop("extends", None)):
        return document
    chain = (*chain, os.path.realpath(file))
    inherited: Document = {}
    for name in named if isinstance(named, list) else [named]:
        place = str(place_of(name) or file)
        if not isinstance(name, str):
            raise SpecError("`extends` takes a file, or a list of files", place=place)
        parent = str(Path(file).parent / name)
        parents.append(parent)
        if len(parents) > MAX_EXTENDS:
            raise SpecError(f"A spec may extend {MAX_EXTENDS} files in all", "Merge some of them", place=place)
        if not os.path.isfile(parent):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
            cure = "The path starts from the folder of the spec that names it"
            raise SpecError(f"There is no file {parent} to extend", cure, place=place)
        if os.path.realpath(parent) in chain:
            raise SpecError(f"{parent} extends itself through this line", "Break the circle", place=place)
        inherited = merge(inherited, _load_with_parents(parent, chain, parents))
    return merge(inherited, document)
