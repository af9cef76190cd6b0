"""This module shows the models that were tried: a heat map for each step of a search, and the automatic choices."""

import re
from collections import defaultdict

import numpy as np

from seasadj.output.report.blocks import Block, table
from seasadj.output.report.formats import fixed
from seasadj.output.report.job import ReportedJob
from seasadj.output.stored_tables import StoredTable
from seasadj.spec.grammar import parse_model
from seasadj.timeseries import Floats

_NOT_OPTIONS = (
    "step",
    "round",
    "model",
    "aic",
    "aicc",
    "bic",
    "hq",
    "mapr",
    "roughness",
    "converged",
    "chosen",
    "fault",
)
# A ramp and an ARIMA model are each two choices in one, which make the two sides of a map.
_PAIRS = {
    "ramp": (re.compile(r"rp(.+?)-(.+)", re.IGNORECASE), "ramp start", "ramp end"),
    "arima.model": (re.compile(r"(\(.*?\)) *(\(.*)"), "non-seasonal order", "seasonal order"),
}
_BEST = 8
_WIDEST_HALF = 9


def search(job: ReportedJob) -> list[Block]:
    """Show each step of a search, and list the models of the automatic choices."""
    blocks, automatic = [], defaultdict(list)  # the latter by their differences
    for step, rows in job.table("models").split("step"):
        if step.isdigit() and "search" in job.diagnostics:
            *_, (_, last_round) = rows.split("round")
            blocks += _step(step, last_round, job.diagnostics["search"]["criterion"])
        else:
            for row in _automatic(step, rows):
                automatic[_differences(row[1])].append(row)
    head = ["Step", "Model", "Options", "Outcome", "AICC", "BIC"]
    for differences, listed in automatic.items():  # likelihoods of other differences can't be compared
        title = f"The {len(listed)} models of the automatic choices{f' with {differences}' * (len(automatic) > 1)}"
        blocks.append(table(title, head, listed, 4, folded=True))
    return blocks


def _differences(model: str) -> str:
    regular, *seasonal = (factor.differences for factor in parse_model(model).factors)
    return f"d = {regular} and D = {sum(seasonal)}"


def _step(step: str, rows: StoredTable, criterion: str) -> list[Block]:
    dropped = np.array(rows.text("fault")) != "" if rows.has("fault") else False
    scores = np.where(dropped | (np.array(rows.text("converged")) != "yes"), np.nan, rows[criterion])
    beside = {"Roughness": rows["roughness"]} if rows.has("roughness") else {}
    winner = rows.text("chosen").index("yes")
    excess, name = scores - scores[winner], criterion.upper()
    decimals = 3 if criterion == "mapr" else 1
    options = _options(rows)
    ranked = sorted(np.isfinite(scores).nonzero()[0].tolist(), key=lambda row: (row != winner, scores[row]))
    best = [
        [
            *(values[row] for values in options.values()),
            fixed(scores[row], decimals + 1),
            fixed(excess[row], decimals + 1, signed=True) if row != winner else "chosen",
            *(fixed(values[row], decimals) for values in beside.values()),
        ]
        for row in ranked[:_BEST]
    ]
    title = f"Step {step}: {name} above the winner's"
    heat_map = _heat_map(title, _sides(options), excess, ranked, decimals)
    head = [*(option.removeprefix("calendar.moving.") for option in options), name, "Above", *beside]
    half = heat_map.get("half", False) and len(options) < 3
    return [heat_map, table(f"Step {step}: the best of {len(rows)}", head, best, len(options), half=half)]


def _options(rows: StoredTable) -> dict[str, list[str]]:
    return {name: rows.text(name) for name in rows.names if name not in _NOT_OPTIONS and rows.has(name)}


def _sides(options: dict[str, list[str]]) -> dict[str, list[str]]:
    """Return the options that varied, which may be the sides of a heat map."""
    varied = {name: values for name, values in options.items() if len(set(values)) > 1}
    for name, (pattern, *parts) in _PAIRS.items():
        if set(varied) == {name}:
            matches = [pattern.fullmatch(value) for value in varied[name]]
            if all(matches):
                return {part: [match[k] for match in matches if match] for k, part in enumerate(parts, 1)}
    return varied


def _heat_map(title: str, sides: dict[str, list[str]], excess: Floats, ranked: list[int], decimals: int) -> Block:
    """Describe a heat map over the two options with the most values.

    A cell is the best candidate that has those two.
    """
    if not sides:
        return {}
    down, across, *others = *sorted(sides, key=lambda name: -len(set(sides[name]))), ""
    pairs = list(zip(sides[down], sides.get(across, [""] * len(excess)), strict=True))
    row_names, column_names = (list(dict.fromkeys(side)) for side in zip(*pairs, strict=True))
    best = {pairs[row]: max(0.0, float(excess[row])) for row in reversed(ranked)}
    # A few hopeless candidates would leave all the others one shade.
    scale = float(np.median(list(best.values()))) or 1.0
    cells = {
        pair: {"text": fixed(value, decimals), "shade": round(scale / (scale + 2 * value), 2)}
        for pair, value in best.items()
    }
    cells[pairs[ranked[0]]]["chosen"] = True
    note = "Darker is better, and the winner is framed. An empty cell was not tried, or was dropped."
    if any(others):
        note += f" Each cell is the best over {', '.join(filter(None, others))}."
    return {
        "kind": "heatmap",
        "title": title,
        "down": (down, row_names),
        "across": (across, column_names),
        "cells": [[cells.get((row, column)) for column in column_names] for row in row_names],
        "half": len(column_names) <= _WIDEST_HALF,
        "note": note,
    }


def _automatic(step: str, rows: StoredTable) -> list[list[str]]:
    options = _options(rows)
    columns = (rows.text("model"), rows.text("chosen"), rows.text("converged"), rows["aicc"], rows["bic"])
    return [
        [
            step,
            model,
            ", ".join(f"{name}: {values[row]}" for name, values in options.items() if values[row]),
            "chosen" if chosen == "yes" else "not converged" if converged == "no" else "",
            fixed(aicc),
            fixed(bic),
        ]
        for row, (model, chosen, converged, aicc, bic) in enumerate(zip(*columns, strict=True))
    ]
