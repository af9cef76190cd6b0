"""This module splits a revision by its causes.

It runs the old job again, with one thing after another taken from the new job.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.errors import SeasadjError
from seasadj.pipeline.steps import adjust
from seasadj.readers.inputs import Inputs
from seasadj.releases.freeze.levels import hold_coefficients, hold_model
from seasadj.releases.stored import AlteredError, StoredJob, adjusted_of, largest_difference
from seasadj.spec import Spec
from seasadj.studies import adjust_searched
from seasadj.timeseries import Floats, Series, Span

# In the order in which they are brought in. The last is all that the others leave: spec, choices and program.
CAUSES = ("revised_observations", "new_observations", "coefficients", "model")
# These blocks leave the adjusted series alone, or move it only through the data and the coefficients.
_BESIDE_THE_MODEL = """
    series composite estimate check force trend spectrum history slidingspans verdict published metadata
    gate refresh frozenfrom
""".split()


def split_revision(old: StoredJob, new: StoredJob, was: Series, now: Series) -> tuple[dict[str, Floats], str]:
    """Split the revision from `was` to `now`, the jobs' adjusted series, into a part for each cause.

    The parts cover the dates that both series have. A note goes with them if the revision can't be split in full.
    """
    span = was.span.overlap(now.span)
    moves, note = dict.fromkeys(CAUSES, np.zeros(len(span))), ""
    try:
        for (_, before), (cause, after) in pairwise(_stages(old, new, was, now.span)):
            moves[cause] = moves[cause] + after.over(span) - before.over(span)
    except AlteredError:
        raise
    except SeasadjError as error:
        note = f"What the other causes leave counts under model. {error}"
    moves["model"] = now.over(span) - was.over(span) - np.sum(list(moves.values()), axis=0)
    noise = 1e-12 * np.nanmean(np.abs(was.values))
    return {cause: np.where(np.abs(move) < noise, 0.0, move) for cause, move in moves.items()}, note


def _stages(old: StoredJob, new: StoredJob, was: Series, new_span: Span) -> Iterator[tuple[str, Series]]:
    """Yield the adjusted series as it was, and then after each change, with the cause that the change counts under."""
    (spec, old_inputs), inputs = old.given, _completed(new.given[1], old.given[1])
    before = adjust_searched(spec, old_inputs)
    if largest_difference(adjusted_of(before), was) > old.same:
        raise SeasadjError(f"This program does not reproduce the old run, which seasadj {old.record.version} made")
    fixed = spec if spec.frozen is not None else hold_coefficients(before)
    kept = was.span.overlap(new.given[1].series.span)
    yield "", _adjusted(fixed, old_inputs, was.span)
    if kept != was.span:
        # Dates that were lost change the span, as new ones do. They revise no observation.
        yield "new_observations", _adjusted(fixed, old_inputs, kept)
    yield "revised_observations", _adjusted(fixed, inputs, kept)
    if spec.frozen is not None:
        return  # frozen factors have no coefficients, and a new observation moves no other date
    yield "new_observations", _adjusted(fixed, inputs, new_span)
    after = adjust_searched(*new.given)
    if _model(before) == _model(after):
        yield "coefficients", adjusted_of(after)
    else:
        # The coefficients that the new run estimates are estimated, and those that it fixes stay as they were.
        changes: dict[str, object] = dict.fromkeys(_fixed_options(before.spec))
        changes |= {option: _value(fixed, option) for option in _fixed_options(after.spec)}
        yield "coefficients", _adjusted(hold_model(before).with_options(changes), inputs, new_span)


def _model(result: Adjustment) -> Spec:
    """Return the options that decide the adjusted series, without the data and the values of the coefficients."""
    spec = hold_model(result)
    changes: dict[str, object] = dict.fromkeys((*_BESIDE_THE_MODEL, *_estimate_options(spec)))
    changes |= {f"{block}.save": None for block, _ in spec.saves if block not in _BESIDE_THE_MODEL}
    return spec.with_options(changes | {"regression.variables": sorted(map(str, spec.regression.variables))})


def _estimate_options(spec: Spec) -> list[str]:
    """Return the options of the spec that give values to estimates, as starts or as fixed ones."""
    return [
        f"{name}.{option}" for name, block in spec.blocks.items() for option in filter(block.has, block.holds_estimates)
    ]


def _fixed_options(spec: Spec) -> set[str]:
    """Return the options whose values are all fixed. A plain number is, and a coefficient is if it is so marked."""
    return {
        option
        for option in _estimate_options(spec)
        if all(entry is not None and getattr(entry, "fixed", True) for entry in _value(spec, option))
    }


def _value(spec: Spec, option: str) -> Any:
    block, name = option.split(".")
    return getattr(spec.blocks[block], name) if spec.has(option) else None


def _completed(inputs: Inputs, old: Inputs) -> Inputs:
    """Return the new inputs for the old model, with the old regressors and factors where the new spec has others."""
    kept = {
        name: getattr(old, name)
        for name in ("user_regressors", "irregular_regressors", "priors")
        if [series.name for series in getattr(inputs, name)] != [series.name for series in getattr(old, name)]
    }
    return replace(
        inputs,
        **kept,
        series=_padded(inputs.series, old.series),
        frozen=old.frozen,
        totals=inputs.totals or old.totals,
        days_off=inputs.days_off or old.days_off,
        moving_dates={**old.moving_dates, **inputs.moving_dates},
    )


def _padded(new: Series, old: Series) -> Series:
    """Put the old values back at the ends that the new series has lost: the old model may have an outlier there."""
    both = Span(min(new.start, old.start), max(new.end, old.end))
    values = old.over(both)
    values[both.rows(new.span)] = new.values
    return Series(both.start, values, new.name)


def _adjusted(spec: Spec, inputs: Inputs, span: Span) -> Series:
    unneeded = dict.fromkeys(("series.window", "series.rebase", "trend", "force"))
    return adjusted_of(adjust(spec.with_options({"series.span": [str(span.start), str(span.end)], **unneeded}), inputs))
