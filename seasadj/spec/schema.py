"""This module has the means by which a block declares its options, as in this example.

    class X11Spec(Block):
        '''The block's summary on the reference page.'''

        mode: str = option(Keyword("mult add"), "mult", "How the components combine.")
        shrink: str = option(Keyword("none local"), "none", "...", refuse="Why only the default runs")
        taper = refused("Why it is refused, and what to do instead")
        print = printout()
        sigmalimits = moved_to("x11.sigmalim")

These declarations drive validation, defaults, `convert`, the reference page and the JSON Schema.
"""

import dataclasses
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self, TypeVar, dataclass_transform, overload

from seasadj.errors import SpecError
from seasadj.spec.documents.text import NO, YES, Raw, unknown
from seasadj.spec.kinds import ANYTHING, JsonSchema, Kind, ListOf, Scalar, error_under

if TYPE_CHECKING:
    from seasadj.spec.spec import Spec

T = TypeVar("T")
B = TypeVar("B", bound="Block")


class Option(NamedTuple):
    """An Option is the declaration of one option: its kind of value, its default and its help text."""

    kind: Kind[Any] = ANYTHING
    default: Any = None
    help: str = ""
    attribute: str = ""  # empty for an option that holds no value
    refusal: str = ""
    moved_to: str = ""
    census: bool = True  # whether Census has it, in a block that Census has


@overload
def option(kind: Kind[T], default: None, help: str, *, refuse: str = "", census: bool = True) -> T | None: ...
@overload
def option(kind: Kind[T], default: T, help: str, *, refuse: str = "", census: bool = True) -> T: ...
def option(kind: Kind[T], default: T | None, help: str, *, refuse: str = "", census: bool = True) -> Any:
    """Declare an option that holds a value. With `refuse`, any value but the default is an error for that reason."""
    return Option(kind, default, help, "pending", refuse, census=census)


def tables_to_save() -> tuple[str, ...]:
    """Declare a block's option `save`."""
    return option(ListOf(Scalar(str.lower, "the name of a table")), (), "Tables to write in Census's format.")


def printout() -> Option:
    """Declare an option that only steers Census's printout. It is accepted with any value, and has no effect."""
    return Option()


def refused(reason: str) -> Option:
    """Declare an option of Census's that changes results and is not implemented."""
    return Option(refusal=reason)


def moved_to(path: str) -> Option:
    """Declare an older spelling of the option at `path`, which may be in another block."""
    return Option(moved_to=path)


@dataclass_transform(frozen_default=True, kw_only_default=True)
class Block:
    """A Block holds the options of one block of a spec, such as `arima`.

    An instance holds only the options that were written; the class holds the defaults. It is a frozen dataclass
    whose methods are written once, here, as generating them for each block would slow every start.
    """

    declared: ClassVar[dict[str, Option]]
    in_census: ClassVar[bool] = True  # whether Census's program has the block
    holds_estimates: ClassVar[tuple[str, ...]] = ()  # the options that can fix what a run would estimate

    def __init_subclass__(cls) -> None:
        cls.declared = dict(getattr(cls, "declared", {}))
        for attribute, entry in list(vars(cls).items()):
            if isinstance(entry, Option):
                if entry.attribute:
                    entry = entry._replace(attribute=attribute)
                    setattr(cls, attribute, entry.default)
                else:
                    delattr(cls, attribute)
                cls.declared[attribute.removesuffix("_")] = entry
        dataclasses.dataclass(init=False, repr=False, eq=False, match_args=False, kw_only=True)(cls)

    def __init__(self, **values: object) -> None:
        if undeclared := [name for name in values if name.removesuffix("_") not in self.declared]:
            raise TypeError(f"{type(self).__name__} has no option {undeclared[0]}")
        vars(self).update(values)

    def __setattr__(self, name: str, value: object) -> None:
        raise dataclasses.FrozenInstanceError(name)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Block) or type(other) is not type(self):
            return False
        return vars(self) == vars(other) or self._non_defaults() == other._non_defaults()

    def __hash__(self) -> int:
        return hash(frozenset(self._non_defaults().items()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{k}={v!r}' for k, v in vars(self).items())})"

    def _non_defaults(self) -> dict[str, object]:
        """Return the options that differ from their defaults."""
        return {name: value for name, value in vars(self).items() if value != getattr(type(self), name)}

    def has(self, name: str) -> bool:
        """Tell whether the option was written, rather than left to its default."""
        return self.declared[name].attribute in vars(self)

    def validate(self) -> None:
        """Raise a SpecError, with `option="block.option"`, if the options don't go together."""

    def validate_in(self, spec: "Spec") -> None:
        """Raise a SpecError if the block conflicts with another. Each change of a spec runs this, so keep it cheap."""

    def to_options(self) -> dict[str, Raw]:
        """Return the options that were written, as text."""
        written = vars(self)
        return {
            name: entry.kind.write(written[entry.attribute])
            for name, entry in self.declared.items()
            if written.get(entry.attribute) is not None
        }

    def updated(self, options: dict[str, Raw], problems: list[SpecError]) -> Self:
        """Return a copy with these options read in, and add what is wrong to `problems`. None restores a default."""
        block = object.__new__(type(self))
        values = vars(block)
        values.update(vars(self))
        for name, raw in options.items():
            entry = self.declared.get(name.lower())
            if entry is None:
                offered = (key for key, known in self.declared.items() if not known.moved_to)
                problems.append(error_under(name, unknown("an option of this block", name, offered)))
                continue
            try:
                value = _read_option(entry, raw)
            except SpecError as error:
                problems.append(error_under(name, error))
                continue
            if value is None:
                values.pop(entry.attribute, None)
            else:
                values[entry.attribute] = value
        return block


def _read_option(entry: Option, raw: Raw) -> object:
    """Return an option's typed value, or None if it is to have its default."""
    if raw is None and not isinstance(entry.kind, Nested):
        return None
    value = entry.kind.parse(raw) if entry.attribute else None
    if entry.refusal and not entry.attribute:
        raise SpecError("This option is not supported", entry.refusal)
    if entry.refusal and value != entry.default:
        raise SpecError("Only the default of this option is supported", entry.refusal)
    return value


def options_of(raw: Raw) -> dict[str, Raw] | None:
    """Return the options in a block's text: an empty mapping for an empty block or `yes`, and None for `no`."""
    if isinstance(raw, dict):
        return raw
    if not raw or (isinstance(raw, str) and raw.lower() in YES):
        return {}
    if isinstance(raw, str) and raw.lower() in NO:
        return None
    raise SpecError(
        "A block holds options, and this is not one",
        "Write `option: value` lines indented below it, with a space after each colon",
    )


class Nested(Kind[B | None]):
    """A Nested is the kind of an option that holds options of its own, as `trend.hp` does. `no` drops it."""

    description = "a block of options"

    def __init__(self, block: type[B]) -> None:
        self.block = block

    def parse(self, raw: Raw) -> B | None:
        if (options := options_of(raw)) is None:
            return None
        problems: list[SpecError] = []
        block = self.block().updated(options, problems)
        if problems:
            raise problems[0]
        try:
            block.validate()
        except SpecError as error:
            error.option = error.option.rpartition(".")[2]  # the caller knows where this block is
            raise
        return block

    def write(self, value: B | None) -> Raw:
        return "no" if value is None else value.to_options()

    def json_schema(self) -> JsonSchema:
        properties = {name: _option_schema(entry) for name, entry in self.block.declared.items()}
        summary = (self.block.__doc__ or "").partition("\n")[0]
        options = {"type": "object", "properties": properties, "additionalProperties": False}
        return {"description": summary, "anyOf": [options, {"enum": [None, "yes", "no", True, False]}]}


def _option_schema(entry: Option) -> JsonSchema:
    if entry.moved_to:
        return {"description": f"An older spelling of {entry.moved_to}.", "deprecated": True}
    if not entry.attribute and entry.refusal:
        return {"description": f"Not supported. {entry.refusal}", "not": {}}
    if not entry.attribute:
        return {"description": "Steers Census's printout; it has no effect here."}
    schema: JsonSchema = {"description": entry.help, "anyOf": [entry.kind.json_schema(), {"type": "null"}]}
    return schema if entry.default is None else schema | {"default": entry.kind.write(entry.default)}
