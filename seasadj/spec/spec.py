"""This module defines `Spec`, the frozen and typed form of a spec, and builds one from a document."""

import os
from collections.abc import Mapping
from dataclasses import FrozenInstanceError
from pathlib import Path

from seasadj.errors import SpecError
from seasadj.spec.blocks import BLOCKS, Blocks, engine_blocks
from seasadj.spec.census.table_names import short_name
from seasadj.spec.conflicts import find_conflicts
from seasadj.spec.documents.merging import assign, modernize, split_path
from seasadj.spec.documents.paths import map_files, relative_from
from seasadj.spec.documents.text import Document, Place, Raw, folder_of, place_of, to_raw, unknown
from seasadj.spec.engine import EngineSpec, Needs
from seasadj.spec.kinds import Keyword, error_under
from seasadj.spec.presets import PRESET, robust_options
from seasadj.spec.regarima import RegarimaSpec
from seasadj.spec.schema import Block, options_of
from seasadj.support.lazy import cached_property

KEYWORDS = ("primary", "preset")  # the top-level keys that hold a word, and no block


def primary_kind() -> Keyword:
    """Return the kind of the top-level option `primary`."""
    return Keyword(" ".join(engine_blocks()))


class SpecProblems(SpecError):
    """A SpecProblems reports several errors in one spec. It reads as the first, followed by a line for each other."""

    others: tuple[SpecError, ...] = ()

    def __str__(self) -> str:
        return "\n".join([super().__str__(), *map(str, self.others)])


def raise_problems(problems: list[SpecError]) -> None:
    """Raise the problems as one error, if there are any."""
    if len(problems) == 1:
        raise problems[0]
    if problems:
        first = problems[0]
        error = SpecProblems(first.cause, first.cure, place=first.place, option=first.option)
        error.others = tuple(problems[1:])
        raise error


class Spec(Blocks):
    """A Spec is a valid spec, with one attribute for each block. Make one with `build_spec` or `load_spec`."""

    primary: str | None = None  # as written; `engines[0]` is the primary engine in any case
    source: str = ""  # the file that it was loaded from
    _places: Mapping[str, Place] = {}

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(name)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Spec) and (self.engines, self.blocks) == (other.engines, other.blocks)

    def __hash__(self) -> int:
        return hash(frozenset(self.blocks.items()))

    def __repr__(self) -> str:
        return f"build_spec({self.to_blocks()})"

    @property
    def blocks(self) -> dict[str, Block]:
        """Return the blocks that were written, by name."""
        written = vars(self)
        return {name: written[name] for name in BLOCKS if name in written}

    @cached_property
    def engine_options(self) -> dict[str, EngineSpec]:
        """Return the engines' blocks by name, the primary one first."""
        blocks = {name: block for name, block in self.blocks.items() if isinstance(block, EngineSpec)}
        return {self.primary: blocks[self.primary], **blocks} if self.primary in blocks else blocks

    @property
    def engines(self) -> tuple[str, ...]:
        """Return the engines' names, the primary one first."""
        return tuple(self.engine_options)

    def companions_of(self, engine: str) -> list[Block | None]:
        """Return the other blocks that belong to an engine, with None for one that was not written."""
        return [vars(self).get(name) for name in self.engine_options[engine].companions]

    def without_engines(self, *, but: str) -> dict[str, object]:
        """Return the changes that take out every engine but one, with the blocks that belong to them."""
        others = ((name, *block.companions) for name, block in self.engine_options.items() if name != but)
        return dict.fromkeys(("primary", *(name for names in others for name in names)))

    @cached_property
    def regarima(self) -> RegarimaSpec:
        """Return the part of the spec that RegARIMA reads."""
        needs = [block.needs(*self.companions_of(name)) for name, block in self.engine_options.items()]
        blocks = {name: getattr(self, name) for name in RegarimaSpec.__annotations__ if name in BLOCKS}
        return RegarimaSpec(**blocks, needs=Needs.of_all(needs), written=frozenset(BLOCKS.keys() & vars(self)))

    @property
    def gap_model(self) -> "Spec":
        """Return the spec whose model fills the gaps, which is this one with `missing.overrides` applied."""
        return self.with_options(self.missing.overrides) if self.missing and self.missing.overrides else self

    @property
    def saves(self) -> list[tuple[str, str]]:
        """Return the block and the short name of each table that a `save` option asks for."""
        return [
            (name, short_name(name, table))
            for name, block in self.blocks.items()
            for table in getattr(block, "save", ())
        ]

    def has(self, path: str) -> bool:
        """Tell whether a block ("estimate") or an option ("x11.mode") was written."""
        name, _, option = path.partition(".")
        return name in vars(self) and (not option or vars(self)[name].has(option))

    def place(self, path: str) -> str:
        """Return where an option was written, as "file:line"; failing that, where its block was, or the spec's file."""
        return str(self._nearest_place(path) or "")

    def folder(self, path: str) -> Path:
        """Return the folder of the spec file that holds an option."""
        return folder_of(self._nearest_place(path))

    def _nearest_place(self, path: str) -> Place | None:
        while path and path not in self._places:
            path = path.rpartition(".")[0]
        return self._places[path] if path else Place(self.source) if self.source else None

    def to_blocks(self, relative_to: Path | None = None) -> Document:
        """Return what was written, as a document that `build_spec` turns back into an equal spec.

        Files have absolute paths, unless `relative_to` names the folder that they start from.
        """
        document: Document = {"primary": self.primary} if self.primary else {}
        document |= {name: block.to_options() for name, block in self.blocks.items()}
        return document if relative_to is None else map_files(document, relative_from(relative_to))

    def with_options(self, changes: Mapping[str, object]) -> "Spec":
        """Return a valid copy with options set by path, as in {"arima.model": "(0 1 1)", "trend.hp.lambda": 1600}.

        Values are text, lists or typed values. None removes an option or a block, and a mapping
        given for a block replaces it.
        """
        document: Document = {}
        replaced = set()
        for path, given in changes.items():
            name, *keys = split_path(path)
            if not keys:
                document[name] = "no" if given is None and name in BLOCKS else to_raw(given)
                replaced.add(name)
            elif given is not None or (document[name] != "no" if name in document else name in vars(self)):
                self._put_change(document, [name, *keys], to_raw(given))
        return self.updated(document, frozenset(replaced))

    def _put_change(self, document: Document, keys: list[str], raw: Raw) -> None:
        """Put one change in `document`. A change to a part of an option starts from that option's present value."""
        name, option, *deeper = keys
        if not isinstance(options := document.get(name), dict):
            options = document[name] = {}
        if not deeper:
            options[option] = raw
            return
        if option not in options and name in vars(self):
            options[option] = vars(self)[name].to_options().get(option)
        assign(document, keys, raw)

    def updated(self, document: Document, replaced: frozenset[str] = frozenset(), source: str = "") -> "Spec":
        """Return a valid copy with the document's options read in, or raise all that is wrong with it.

        A block keeps the options that the document does not name, unless it is one of those `replaced`.
        """
        spec = Spec()
        state = vars(spec)
        state.update(vars(self), source=source or self.source)
        spec._forget_derived()
        places = state["_places"] = dict(self._places)
        problems: list[SpecError] = []
        for key, raw in modernize(document).items():
            name = key.lower()
            if name in replaced:
                state.pop(name, None)
            _record_places(places, name, key, raw)
            problems += _read_block(state, key, raw)
        if state.pop("preset", None) == "robust" and not problems:
            problems = spec._expand_preset(document)
        if not problems:
            problems = find_conflicts(spec)
        for problem in problems:
            problem.place = problem.place or spec.place(problem.option)
        raise_problems(problems)
        return spec

    def _expand_preset(self, document: Document) -> list[SpecError]:
        """Read in the preset's options, but for the blocks that the document drops."""
        state, problems = vars(self), []
        dropped = {key.lower() for key in document} - state.keys()
        for name, options in robust_options(self, dropped).items():
            if name not in state and "preset" in self._places:
                state["_places"][name] = self._places["preset"]
            problems += _read_block(state, name, options)
        self._forget_derived()
        return problems

    def _forget_derived(self) -> None:
        for derived in ("engine_options", "regarima"):
            vars(self).pop(derived, None)


def _read_block(state: dict[str, object], key: str, raw: Raw) -> list[SpecError]:
    """Read one top-level entry of a document into a spec's attributes, and return what is wrong with it."""
    name = key.lower()
    if name not in KEYWORDS and name not in BLOCKS:
        return [_unknown_block_error(key)]
    try:
        if name in KEYWORDS:
            state[name] = (PRESET if name == "preset" else primary_kind()).parse(raw) if raw else None
            return []
        options = options_of(raw)
    except SpecError as error:
        return [error_under(key, error)]
    if options is None:
        state.pop(name, None)
        return []
    problems: list[SpecError] = []
    before = state.get(name)
    block = state[name] = (before if isinstance(before, Block) else BLOCKS[name]()).updated(options, problems)
    if problems:
        return [error_under(key, problem) for problem in problems]
    try:
        block.validate()
    except SpecError as error:
        error.option = error.option or name
        return [error]
    return []


def _unknown_block_error(key: str) -> SpecError:
    error = unknown("a block", key, [*BLOCKS, *KEYWORDS, "extends"])
    if key.lower() == "extends":
        error.cause, error.cure = "Only a YAML file can extend another", "Load the spec from a file"
    elif owners := [name for name, block in BLOCKS.items() if key.lower() in block.declared]:
        nearest = f"{error.cure} " if error.cure.endswith("?") else ""
        error.cure = f"{nearest}If it is meant as an option, indent it below {' or '.join(owners[:3])}"
    return error


def _record_places(places: dict[str, Place], path: str, key: str, raw: Raw) -> None:
    """Record in `places` where a key, and each key below it, was written."""
    if place := place_of(key):
        places[path] = place
    if isinstance(raw, dict):
        for inner, item in raw.items():
            _record_places(places, f"{path}.{inner.lower()}", inner, item)


def build_spec(blocks: Mapping[str, object], base: Path | None = None) -> Spec:
    """Build a spec from a mapping of blocks, whose values are text, numbers, lists or typed values.

    Relative paths start from `base`, by default the working folder.
    """
    document = {name.lower(): to_raw(options) for name, options in blocks.items()}
    if base is not None:
        folder = base.resolve()
        document = map_files(document, lambda name: os.path.normpath(folder / name))
    return Spec().updated(document)
