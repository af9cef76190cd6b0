"""This module describes the blocks that a section is made of. assets/blocks.js draws each `kind`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from seasadj.output.report.formats import shortened
from seasadj.timeseries import Floats, Period

Block = dict[str, Any]
Cell = str | dict[str, Any]

# Okabe and Ito's colours, which colour-blind readers can tell apart.
GREY, BLUE, RED, GREEN, ORANGE, PINK, SKY = "#9aa1a9", "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9"
_PENS = [(BLUE, "solid"), (RED, "solid"), (GREEN, "dashed"), (PINK, "dashed"), (ORANGE, "dotted"), (SKY, "dotted")]


def line(label: str, values: Floats, colour: str = BLUE, style: str = "solid") -> Block:
    """Describe a line of a chart.

    The style is solid, thin, dashed, dotted, points or bars; or limit, for the two edges of a band.
    """
    return {"label": label, "values": shortened(values), "colour": colour, "style": style}


def compared_lines(columns: Mapping[str, Floats]) -> list[Block]:
    """Describe a line for each column, in colours and styles that tell them apart."""
    return [line(label, values, *_PENS[k % len(_PENS)]) for k, (label, values) in enumerate(columns.items())]


def dates(start: Period) -> Block:
    """Describe an axis of time."""
    return {"first": start.ordinal, **start.unit.described}


def chart(title: str, axis: Block, lines: Sequence[Block], **options: Any) -> Block:
    """Describe a chart, or nothing if no line has a value.

    `axis` is from `dates`, or has `values` and either a `name` or their `labels` and `ticks` ([value, text]).

    Options: `half` (of the page's width), `tall`, `note`, `years` (the last so many are shown at first), `levels`
    (horizontal rules), `rules` (vertical ones, by kind) and `marks` ([row, text] on the first line).
    """
    drawn = [series for series in lines if np.isfinite(series["values"]).any()]
    return {"kind": "chart", "title": title, "axis": axis, "lines": drawn, **options} if drawn else {}


def table(title: str, head: Sequence[str], rows: Iterable[Sequence[Cell]], labels: int = 1, **options: Any) -> Block:
    """Describe a table, or nothing if it has no rows.

    The first `labels` columns are text, and the others numbers. Options: `half`, `folded`, `scroll` and `note`.
    """
    body = list(rows)
    return {"kind": "table", "title": title, "head": head, "rows": body, "labels": labels, **options} if body else {}


def flagged(text: str, is_bad: bool) -> Cell:
    """Describe a cell that stands out if its value is bad."""
    return {"text": text, "flagged": True} if is_bad else text


def with_bar(text: str, value: float | None, largest: float) -> Cell:
    """Describe a cell with a bar as long as its value's share of the largest."""
    return {"text": text, "bar": round(value / largest, 3)} if value and largest else text


def facts(title: str, items: Mapping[str, str], **options: Any) -> Block:
    """Describe a list of names with their values, or nothing if it is empty."""
    return {"kind": "facts", "title": title, "items": list(items.items()), **options} if items else {}


def tabs(panels: Mapping[str, Sequence[Block]]) -> list[Block]:
    """Describe panels of which one is shown at a time. A single panel gets no tab."""
    filled = [(label, kept) for label, blocks in panels.items() if (kept := [block for block in blocks if block])]
    return [{"kind": "tabs", "panels": filled}] if len(filled) > 1 else [b for _, kept in filled for b in kept]
