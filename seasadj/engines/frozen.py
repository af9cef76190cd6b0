"""An earlier run as an engine: its history stays as it was, and new periods take its projected factors."""

import numpy as np

from seasadj.engines.components import Components
from seasadj.errors import DataError, Notice
from seasadj.regarima.prepared import Prepared
from seasadj.series import Series, Span
from seasadj.spec import Spec

OTHER = "other"  # the column of what else comes out of new periods: permanent priors, and `final` effects
TESTED = "tested_"  # starts the name of each series that the frozen run tested for seasonality
_NEEDED = ("original", "adjusted", "trend", "seasonal", "calendar", "irregular", OTHER)


def decompose(prepared: Prepared, spec: Spec, *, diagnose: bool = True) -> Components:
    assert spec.frozen is not None
    stored, span = {series.name: series for series in prepared.inputs.frozen}, prepared.span
    _check(stored, span)
    multiplicative, history = spec.frozen.mode == "mult", stored["adjusted"].span
    columns = {name: series.over(span) for name, series in stored.items() if not name.startswith(TESTED)}
    values = prepared.original.values + prepared.constant
    for name in ("seasonal", "calendar", OTHER):
        values = values / columns[name] if multiplicative else values - columns[name]
    year = Span(span.end + 1, span.end + span.frequency)
    new, values = span.ordinals() > history.end.ordinal, values - prepared.constant
    # A new period has no yearly total to be forced to.
    carried_on = {"adjusted": values, "forced": values, "rounded": values.round(spec.series.decimals)}
    for name, later in (carried_on | {"filled": prepared.original.values}).items():
        if name in columns:
            columns[name] = np.where(new, later, columns[name])
    revised = _revised(prepared.original, stored["original"], history)
    return Components(
        span=span,
        multiplicative=multiplicative,
        adjusted=columns["adjusted"],
        trend=columns["trend"],
        seasonal=columns["seasonal"],
        calendar=columns["calendar"],
        irregular=columns["irregular"],
        projected_seasonal=stored["seasonal"].over(year),
        projected_calendar=stored["calendar"].over(year),
        projected_final=stored[OTHER].over(year),
        columns={name: column for name, column in columns.items() if name not in _NEEDED},
        diagnostics={"history_end": str(history.end), "factors_end": str(stored["seasonal"].end)},
        notices=(*_shortened(prepared.inputs.series, history, spec), *revised),
    )


def _check(stored: dict[str, Series], span: Span) -> None:
    if lacking := [name for name in _NEEDED if name not in stored]:
        raise DataError(f"The file has no column {lacking[0]}", "Freeze the run again", option="frozen.file")
    factors = stored["seasonal"].span
    if span.frequency != factors.frequency or not factors.covers(span):
        raise DataError(
            f"The frozen factors run from {factors}, and the data from {span}",
            "Adjust the series anew and freeze that run, or limit series.span",
            option="frozen.file",
        )


def _shortened(data: Series, history: Span, spec: Spec) -> tuple[Notice, ...]:
    """A spec without a `frozenfrom` block has only its factors to show where the run's data ended."""
    if spec.frozenfrom is not None or data.end >= history.end:
        return ()
    message = f"The data end in {data.end}, and those of the frozen run went on to {history.end}. Check the delivery."
    return (Notice("frozen_data_shortened", message),)


def _revised(original: Series, frozen: Series, history: Span) -> tuple[Notice, ...]:
    same = np.isclose(original.values, frozen.over(original.span), rtol=1e-12, atol=0, equal_nan=True)
    rows = np.flatnonzero(~same & (original.span.ordinals() <= history.end.ordinal))
    if not len(rows):
        return ()
    message = (
        f"The data have been revised since the freeze at {len(rows)} of their dates, the first being"
        f" {original.start + int(rows[0])}. The adjusted values stay as they were frozen."
    )
    return (Notice("frozen_data_revised", message),)
