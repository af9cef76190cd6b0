"""This module finds jumps in the data so large that a typing error or a change of unit is the likely cause."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seasadj.diagnostics.volatility import RelativeScale, seasonal_deviations, seasons_of, unseasonal_changes
from seasadj.engines.components import Components
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import OUTLIERS, Effect
from seasadj.timeseries import Floats, Period, Series

# A jump is suspect if it passes both limits of one pair: a ratio, and a number of the series' standard deviations.
# Those of the last year are lower, since nobody may have seen these values yet.
_LAST_YEAR_LIMITS = ((3.0, 4.5), (1.25, 12.0))
_EARLIER_LIMITS = ((3.0, 6.0), (1.5, 20.0))
_LIMITS_FOR_DAYS = ((3.0, 8.0),)  # and for weeks: they are many, and a holiday or a storm moves one far
_SMALLEST_JUMP = np.log(min(ratio for ratio, _ in _LAST_YEAR_LIMITS))
_FEWEST_DEVIATIONS = min(count for _, count in _LAST_YEAR_LIMITS)


class Jump(NamedTuple):
    """A Jump is a value that lies suspiciously far from the one before it."""

    date: Period
    value: float
    expected: float  # from the value before it and the usual change of its season
    in_last_year: bool


def find_jumps(prepared: Prepared, primary: Components | None = None) -> list[Jump]:
    """Return the suspect jumps by date, but for those that the spec's regressors or prior factors account for.

    Weeks and days are taken without the calendar factors of `primary`. A jump that comes each year is no fault in them.
    """
    span, mode, factors = prepared.span, prepared.priors.mode, None
    if primary is not None and not span.unit.is_part_of_year:
        mode, factors = primary.mode, primary.calendar
    values = mode.remove(prepared.priors.remove(prepared.filled.values, span), factors) - prepared.constant
    if factors is None and _is_calm(values, span.seasonal_period):
        return []
    scale = RelativeScale.of(values)
    scaled = scale.apply(values)
    changes = unseasonal_changes(Series(span.start, scaled))
    sizes, deviations = np.abs(changes), seasonal_deviations(changes, seasons_of(span.unit))
    if not (sizes > _FEWEST_DEVIATIONS * deviations).any():
        return []
    in_last_year = np.arange(len(span)) >= len(span) - span.year_length
    recent, earlier = (
        np.any([(sizes > np.log(ratio)) & (sizes > count * deviations) for ratio, count in limits], axis=0)
        for limits in ((_LAST_YEAR_LIMITS, _EARLIER_LIMITS) if factors is None else (_LIMITS_FOR_DAYS,) * 2)
    )
    suspect = np.where(in_last_year, recent, earlier)
    # The return from a single wrong value is no jump of its own.
    suspect[1:] &= ~(changes[1:] * changes[:-1] < -(changes[1:] ** 2) / 2) | ~(suspect | earlier)[:-1]
    if factors is not None:
        suspect[suspect] = [not _recurs(changes, row, span.unit.per_year) for row in np.flatnonzero(suspect).tolist()]
    if not suspect.any():
        return []
    observed = prepared.filled.values - prepared.constant
    usual = mode.restore(scale.invert(scaled - changes) + prepared.constant, factors)
    expected = prepared.priors.restore(usual, span) - prepared.constant
    return [
        Jump(span.start + row, float(observed[row]), float(expected[row]), bool(in_last_year[row]))
        for row in np.flatnonzero(suspect & ~_explained(prepared)).tolist()
    ]


def _recurs(changes: Floats, row: int, year: int) -> bool:
    """Tell whether a change half as large lies a year before or after, as near as one Easter is to the next."""
    distances = np.abs(np.abs(np.arange(len(changes)) - row) - year)
    return bool((changes[distances <= year / 10] / changes[row] > 0.5).any())


def _is_calm(values: Floats, seasonal_period: int) -> bool:
    """Tell whether every change is close to that of a year before. Most series are, which spares the full test."""
    if len(values) <= seasonal_period + 1:
        return True
    if not values.min() > 0:
        return False
    yearly = np.log(values[seasonal_period:] / values[:-seasonal_period])
    return bool(np.abs(yearly[1:] - yearly[:-1]).max() < _SMALLEST_JUMP / 2)


def _explained(prepared: Prepared) -> NDArray[np.bool_]:
    """Return for each date whether an outlier or intervention that the spec names takes a step there."""
    explained = np.zeros(len(prepared.span), dtype=bool)
    for regressor in prepared.regressors:
        if regressor.effect in (*OUTLIERS, Effect.USER, Effect.TRANSITORY) and not regressor.automatic:
            values = regressor.values[prepared.frame.rows(prepared.span)]
            sizes = np.abs(np.diff(values, prepend=values[0]))
            steps = sizes > 0.1 * sizes.max()
            if 4 * np.count_nonzero(steps) < len(steps):  # one that always moves explains no date in particular
                explained |= steps
    return explained
