"""This module describes the blocks' declarations, in a JSON Schema for editors and in the reference page."""

from collections.abc import Iterator

from seasadj.spec.blocks import BLOCKS
from seasadj.spec.kinds import JsonSchema, Named
from seasadj.spec.presets import PRESET
from seasadj.spec.schema import Block, Nested, Option
from seasadj.spec.spec import primary_kind

_TOP_LEVEL = {
    "extends": "A spec, or a list of specs, whose options this one inherits.",
    "preset": "`robust` stands for [the most accurate automatic adjustment](robust.md); the spec's blocks overrule it.",
    "primary": "The engine behind `components.csv`; by default the first on this page that the spec has.",
}
_INTRODUCTION = """\
# Spec reference

<!-- Written by `seasadj schema --markdown`, from the declarations in seasadj/spec/blocks/. -->

Every block and option. [Specs](specs.md) describes the syntax. A dagger (†) marks what Census lacks.
[Limits](limits.md) has those on models, regressors and studies.
"""


def json_schema() -> JsonSchema:
    """Return the JSON Schema of a YAML spec."""
    properties = {name: Nested(block).json_schema() for name, block in BLOCKS.items()}
    properties["extends"] = {"type": ["string", "array"], "items": {"type": "string"}}
    properties["preset"] = PRESET.json_schema()
    properties["primary"] = primary_kind().json_schema()
    for name, description in _TOP_LEVEL.items():
        properties[name]["description"] = description
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "seasadj spec",
        "type": "object",
        "properties": properties,
        "additionalProperties": False,
    }


def reference_page() -> str:
    """Return the text of docs/reference.md."""
    lines = [_INTRODUCTION, " · ".join(f"[{name}](#{name})" for name in BLOCKS), ""]
    lines += ["| top-level key | meaning |", "|---|---|"]
    lines += [f"| `{name}` † | {description} |" for name, description in _TOP_LEVEL.items()]
    for name, block in BLOCKS.items():
        summary = (block.__doc__ or "").partition("\n")[0]
        lines += ["", f"## {name}", "", f"{'† ' if not block.in_census else ''}{summary}"]
        if rows := list(_option_rows(block, "")):
            lines += ["", "| option | value | default | meaning |", "|---|---|---|---|", *rows]
        lines += _notes(block)
    return "\n".join([*lines, ""])


def _option_rows(block: type[Block], prefix: str) -> Iterator[str]:
    """Yield a row of the block's table for each supported option, and for the options nested in it."""
    for name, entry in block.declared.items():
        if not entry.attribute or entry.refusal:
            continue
        title = f"`{prefix}{name}`{'' if entry.census else ' †'}"
        cells = [title, entry.kind.description, _default_text(entry), entry.help]
        yield "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"
        if isinstance(entry.kind, Nested):
            yield from _option_rows(entry.kind.block, f"{prefix}{name}.")
        elif isinstance(entry.kind, Named) and isinstance(entry.kind.item, Nested):
            yield from _option_rows(entry.kind.item.block, f"{prefix}{name}.<name>.")


def _default_text(entry: Option) -> str:
    text = None if entry.default is None else entry.kind.write(entry.default)
    if isinstance(text, list):
        text = " ".join(str(item) for item in text if item)
    return f"`{text}`" if text else ""


def _notes(block: type[Block]) -> Iterator[str]:
    """Yield the notes on a block's refused options, older spellings and options that have no effect."""
    options = block.declared.items()
    refusals: dict[str, list[str]] = {}
    for name, entry in options:
        if entry.refusal:
            unless = f" other than {default}" if (default := _default_text(entry)) else ""
            refusals.setdefault(entry.refusal, []).append(f"`{name}`{unless}")
        for word, reason in getattr(getattr(entry.kind, "item", entry.kind), "refused", {}).items():
            refusals.setdefault(reason, []).append(f"`{name}: {word}`")
    notes = [f"- Refused: {', '.join(names)}. {reason.rstrip('.')}." for reason, names in refusals.items()]
    if older := [f"`{name}` for `{entry.moved_to}`" for name, entry in options if entry.moved_to]:
        notes.append(f"- Older spellings: {', '.join(older)}.")
    if idle := [f"`{name}`" for name, entry in options if entry == Option()]:
        notes.append(f"- Accepted, with no effect: {', '.join(idle)}.")
    yield from ["", *notes] if notes else []
