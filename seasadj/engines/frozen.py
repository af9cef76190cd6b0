"""This module makes an engine of an earlier run, whose history stays and whose factors adjust new periods."""

from dataclasses import dataclass

import numpy as np

from seasadj.engines import Engine
from seasadj.engines.components import Components, Output
from seasadj.engines.details import Details, FrozenRun
from seasadj.errors import DataError, Notice
from seasadj.regarima.prepared import Prepared
from seasadj.spec.blocks.frozen import FrozenSpec
from seasadj.timeseries import Mode, Series, Span

OTHER = "other"  # the column of what else comes out of new periods: permanent priors, and `final` effects
TESTED = "tested_"  # starts the name of each series that the frozen run tested for seasonality
_NEEDED = ("original", "adjusted", "trend", "seasonal", "calendar", "irregular", OTHER)


class Frozen(Engine[FrozenSpec]):
    """Frozen returns the components of an earlier run, and estimates nothing again."""

    def decompose(self, prepared: Prepared, *, diagnose: bool) -> Components:
        stored, span = {series.name: series for series in prepared.inputs.frozen}, prepared.span
        _check(stored, span)
        mode, history = Mode(self.options.mode == "mult"), stored["adjusted"].span
        columns = {name: series.over(span) for name, series in stored.items() if not name.startswith(TESTED)}
        values = prepared.original.values + prepared.constant
        values = mode.remove(values, columns["seasonal"], columns["calendar"], columns[OTHER])
        year = span.next_year
        new, values = span.ordinals() > history.end.ordinal, values - prepared.constant
        # A new period has no yearly total to be forced to.
        new_values = {"adjusted": values, "forced": values, "rounded": values.round(prepared.spec.series.decimals)}
        for name, later in (new_values | {"filled": prepared.original.values}).items():
            if name in columns:
                columns[name] = np.where(new, later, columns[name])
        tested = {name.removeprefix(TESTED): series for name, series in stored.items() if name.startswith(TESTED)}
        revised = _revised(prepared.original, stored["original"], history)
        return Components(
            span=span,
            mode=mode,
            adjusted=columns["adjusted"],
            trend=columns["trend"],
            seasonal=columns["seasonal"],
            calendar=columns["calendar"],
            irregular=columns["irregular"],
            projected_seasonal=stored["seasonal"].over(year),
            projected_calendar=stored["calendar"].over(year),
            projected_final=stored[OTHER].over(year),
            filled=columns.get("filled"),
            forced=Series(span.start, columns["forced"]) if "forced" in columns else None,
            details=_FrozenDetails(FrozenRun(history.end, self.options.differences, tested)),
            output=Output(
                {name: column for name, column in columns.items() if name not in _NEEDED},
                diagnostics={"history_end": str(history.end), "factors_end": str(stored["seasonal"].end)},
            ),
            notices=(*_shortened(prepared, history), *revised),
        )


ENGINE = Frozen


@dataclass(frozen=True)
class _FrozenDetails(Details):
    run: FrozenRun

    def frozen_run(self) -> FrozenRun:
        return self.run


def _check(stored: dict[str, Series], span: Span) -> None:
    if lacking := [name for name in _NEEDED if name not in stored]:
        raise DataError(f"The file has no column {lacking[0]}", "Freeze the run again", option="frozen.file")
    factors = stored["seasonal"].span
    if span.unit is not factors.unit or not factors.covers(span):
        raise DataError(
            f"The frozen factors run from {factors}, and the data from {span}",
            "Adjust the series anew and freeze that run, or limit series.span",
            option="frozen.file",
        )


def _shortened(prepared: Prepared, history: Span) -> tuple[Notice, ...]:
    """Warn if the data end before the frozen run's, unless a `frozenfrom` block is there to check that."""
    data = prepared.inputs.series
    if "frozenfrom" in prepared.spec.written or data.end >= history.end:
        return ()
    message = f"The data end in {data.end}, and those of the frozen run went on to {history.end}. Check the delivery."
    return (Notice("frozen_data_shortened", message),)


def _revised(original: Series, frozen: Series, history: Span) -> tuple[Notice, ...]:
    """Warn if the data differ from those that the frozen run adjusted."""
    same = np.isclose(original.values, frozen.over(original.span), rtol=1e-12, atol=0, equal_nan=True)
    rows = np.flatnonzero(~same & (original.span.ordinals() <= history.end.ordinal))
    if not len(rows):
        return ()
    message = (
        f"The data have been revised since the freeze at {len(rows)} of their dates, the first being"
        f" {original.start + int(rows[0])}. The adjusted values stay as they were frozen."
    )
    return (Notice("frozen_data_revised", message),)
