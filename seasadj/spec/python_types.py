"""This module writes the schema as Python types, with which an editor completes the library's keywords."""

import keyword
import textwrap
from typing import Any

from seasadj.spec.blocks import BLOCKS
from seasadj.spec.kinds import DATE, FILE, SPAN, YES_NO, Integer, Keyword, Kind, ListOf, Named, Number, OrBlank
from seasadj.spec.presets import PRESET
from seasadj.spec.schema import Block, Nested
from seasadj.spec.spec import primary_kind

_HEAD = '''"""These are the types of the blocks of `seasadj.adjust`, as `seasadj schema --python` writes them."""

import datetime
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, Literal, TypeAlias, TypedDict

import pandas as pd

Date: TypeAlias = str | datetime.date | pd.Period
Dated: TypeAlias = "pd.Series[Any] | pd.DataFrame"
YesNo: TypeAlias = bool | Literal["yes", "no"]
'''
_FIXED = {DATE: "Date", SPAN: "Sequence[Date | None] | str", YES_NO: "YesNo", FILE: "str | PathLike[str]"}
_TAKE_PANDAS = ("regression.data", "x11regression.data", "transform.data", "missing.totals")


def python_types() -> str:
    """Return the text of the module `seasadj.api.blocks`."""
    classes: dict[str, str] = {}
    blocks = {
        name: (f"{_declare(block, name, classes)} | YesNo | None", _summary(block)) for name, block in BLOCKS.items()
    }
    del blocks["composite"], classes["Composite"]  # its components are spec files
    blocks["preset"] = (_type(PRESET, "", classes), "A named set of options, which the other blocks overrule.")
    blocks["primary"] = (_type(primary_kind(), "", classes), "The engine whose components the result gives.")
    return "\n\n".join([_HEAD, *classes.values(), _typed_dict("Blocks", "The blocks of a spec.", blocks)])


def _declare(block: type[Block], path: str, classes: dict[str, str]) -> str:
    """Add the type of a block to `classes`, after those that it uses, and return its name."""
    fields = {}
    for name, option in block.declared.items():
        if option.attribute:
            dated = " | Dated" * (f"{path}.{name}" in _TAKE_PANDAS)
            fields[name] = (f"{_type(option.kind, f'{path}.{name}', classes)}{dated} | None", option.help)
    name = block.__name__.removesuffix("Spec")
    classes[name] = _typed_dict(name, _summary(block), fields)
    return name


def _type(kind: Kind[Any], path: str, classes: dict[str, str]) -> str:
    if isinstance(kind, Keyword):
        words = [*map(repr, kind.words), *filter(str.isdigit, kind.words)]
        return f"Literal[{', '.join(words)}]".replace("'", '"') + " | bool" * (
            "yes" in kind.words or "no" in kind.words
        )
    if isinstance(kind, ListOf):
        item = _type(kind.item, path, classes)
        return " | ".join(dict.fromkeys((f"Sequence[{item}]", *item.removesuffix(" | None").split(" | "), "str")))
    if isinstance(kind, OrBlank):
        return f"{_type(kind.item, path, classes)} | None"
    if isinstance(kind, Named):
        return f"Mapping[str, {_type(kind.item, path, classes)}]"
    if isinstance(kind, Nested):
        return f"{_declare(kind.block, path, classes)} | YesNo"
    if isinstance(kind, Integer | Number):
        return "int" if isinstance(kind, Integer) else "float"
    return _FIXED.get(kind) or ("str | float" if kind.json_schema().get("type") else "Any")


def _summary(block: type[Block]) -> str:
    return (block.__doc__ or "").partition("\n")[0]


def _typed_dict(name: str, summary: str, fields: dict[str, tuple[str, str]]) -> str:
    if any(map(keyword.iskeyword, fields)):  # a class can't have a field named lambda
        entries = "".join(
            f'        "{field}": "{annotation}",\n' if '"' not in annotation else f'        "{field}": {annotation},\n'
            for field, (annotation, _) in fields.items()
        )
        return f'{name} = TypedDict(\n    "{name}",\n    {{\n{entries}    }},\n    total=False,\n)\n'
    lines = [f"class {name}(TypedDict, total=False):", _docstring(summary), ""]
    for field, (annotation, meaning) in fields.items():
        quoted = repr(annotation) if "Dated" in annotation else annotation
        lines += [f"    {field}: {quoted}", _docstring(meaning)]
    return "\n".join([*lines, ""])


def _docstring(text: str) -> str:
    return textwrap.fill(f'"""{text}"""', 120, initial_indent="    ", subsequent_indent="    ")
