"""This module writes SEATS's component models and filters, and the cycle in its trend."""

import math
from collections.abc import Callable
from functools import partial

from seasadj.adjustment import Adjustment
from seasadj.engines.derived_series import in_per_cent
from seasadj.engines.seats import SeatsDetails
from seasadj.engines.seats.decomposition import FinalComponents
from seasadj.engines.seats.signals import Signal
from seasadj.interop.census.tables.layout import Writer, by_column, number
from seasadj.postprocess.trends.filters import hodrick_prescott
from seasadj.spec.blocks.trend import HodrickPrescottSpec
from seasadj.timeseries import Series

_FILTER_WEIGHTS = 60
_CYCLE_YEARS = 10  # the filter passes half of a cycle of this length
_FEWEST_FOR_A_CYCLE = {12: 120, 6: 60, 4: 48, 3: 45, 2: 30, 1: 15}


def _signals(final: FinalComponents) -> dict[str, Signal]:
    """Return the signals that the model has, by Census's abbreviations."""
    parts = {
        "tc": ["trend"],
        "s": ["seasonal"],
        "sa": ["trend", "transitory", "irregular"],
        "tr": ["transitory"],
        "irr": ["irregular"],
    }
    present = {*final.choice.canonical.components, "irregular"}
    return {label: final.signal(names) for label, names in parts.items() if present.intersection(names)}


def _models(final: FinalComponents) -> str:
    lines = []
    for label, signal in _signals(final).items():
        model = signal.model.describe()
        for side, polynomial in (("num", model["ma_polynomial"]), ("den", model["ar_polynomial"])) * (label != "irr"):
            lines.append(f"n{label}{side}: {len(polynomial):3d}")
            lines += [f"{label}{side}.{lag:03d}: {number(value)}" for lag, value in enumerate(polynomial)]
        lines.append(f"{label}var: {number(model['variance'])}")
    return "".join(f"{line}\n" for line in lines)


def _filters(final: FinalComponents) -> str:
    """Return the weights of the symmetric filters. Census numbers the central one 1."""
    signals = _signals(final)
    columns = [
        (f"{label.upper()}_WK_Filter", signals[label].filter_weights(_FILTER_WEIGHTS))
        for label in ("tc", "sa", "s", "tr", "irr")
        if label in signals
    ]
    return by_column(("lag", range(1, _FILTER_WEIGHTS + 1)), *columns)


def _long_term_trend(final: FinalComponents) -> Series | None:
    """Return Hodrick and Prescott's trend of the trend-cycle with its forecasts."""
    frequency, transform = final.span.frequency, final.effects.prepared.transform
    if len(final.linearized) < _FEWEST_FOR_A_CYCLE[frequency]:
        return None
    smoothing = 0.25 / (1 - math.cos(2 * math.pi / (_CYCLE_YEARS * frequency))) ** 2
    series = Series(final.span.start, transform.apply(final.trend))
    trend = hodrick_prescott(series, HodrickPrescottSpec(lambda_=smoothing)).values
    return series.with_values(transform.invert(trend))


def _cycle(final: FinalComponents) -> Series | None:
    if (trend := _long_term_trend(final)) is None:
        return None
    return trend.with_values(in_per_cent(final.remove(final.trend, trend.values), final.effects.mode))


def _of_seats(write: Callable[[FinalComponents], str | Series | None], result: Adjustment) -> str | Series | None:
    details = (components.details for components in result.engines.values())
    return next((write(d.final) for d in details if isinstance(d, SeatsDetails)), None)


WRITERS: dict[str, Writer] = {
    "mdc": partial(_of_seats, _models),
    "wkf": partial(_of_seats, _filters),
    "ltt": partial(_of_seats, _long_term_trend),
    "cyc": partial(_of_seats, _cycle),
    "tac": lambda _: None,  # a time shift here, though X-11 has a series of that name
}
