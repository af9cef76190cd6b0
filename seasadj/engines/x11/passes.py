"""The order of X-11's passes."""

from typing import TYPE_CHECKING

import numpy as np

from seasadj.engines.effects import Effects
from seasadj.engines.x11.passes_kernel import Passes
from seasadj.engines.x11.settings import Settings
from seasadj.errors import DataError
from seasadj.timeseries import Floats, Series, Span

if TYPE_CHECKING:
    from seasadj.engines.x11.irregular_regression import IrregularRegression


def run_passes(settings: Settings, effects: Effects, regression: "IrregularRegression | None") -> Passes:
    prepared = effects.prepared
    b1 = prepared.extended.with_values(prepared.transform.invert(effects.linearized()))
    passes = find_extremes(settings, b1, prepared.span, regression)
    passes.finish()
    return passes


def find_extremes(settings: Settings, b1: Series, span: Span, regression: "IrregularRegression | None") -> Passes:
    """Passes B and C."""
    _check_values(settings, b1, span)
    values = np.log(b1.values) if settings.mode == "logadd" else np.ascontiguousarray(b1.values)
    start = span.start - b1.start
    passes = Passes(settings, values, b1.start.number - 1, start, start + len(span))
    for stage in range(2):
        series, irregular = values, passes.estimate(stage)
        if regression is not None and (calendar := regression.fit(stage, irregular)) is not None:
            series, irregular = (_without(part, calendar, settings.mode) for part in (series, irregular))
        passes.downweigh(stage, series, irregular)
    return passes


def _without(values: Floats, calendar: Floats, mode: str) -> Floats:
    if mode == "logadd":
        return values - np.log(calendar)
    return values - calendar if mode == "add" else values / calendar


def _check_values(settings: Settings, b1: Series, span: Span) -> None:
    if settings.mode == "add":
        return
    row = int(b1.values.argmin())
    lowest, date = b1.values[row], b1.start + row
    if lowest > 0 or (lowest == 0 and settings.mode == "pseudoadd"):
        return
    raise DataError(
        f"The {'value' if date in span else 'forecast'} for {date} is {lowest:g}, and the {settings.mode} mode"
        f" needs values {'of zero or more' if settings.mode == 'pseudoadd' else 'above zero'}",
        "Use the additive or pseudo-additive mode (x11.mode add or pseudoadd), or lift the series with"
        " transform.constant",
        option="x11.mode",
    )
