"""This module checks the dates that two releases share for rescaled, shifted or revised data and revised figures."""

from collections.abc import Iterator

import numpy as np

from seasadj.diagnostics.volatility import RelativeScale
from seasadj.releases.gate.delivery import Delivery, Fault, volatility_over
from seasadj.timeseries import Floats, Series

# The default limit of a revision is so many standard deviations of the data's changes, within these bounds in logs.
_DEVIATIONS = 3.0
_SMALLEST_LIMIT, _LARGEST_LIMIT = 0.001, np.log(3)
_MOST = 0.75  # the share of the values that must fit a change of scale or a shift
_FEWEST_VALUES = 4


def check_revisions(new: Delivery, old: Delivery) -> Iterator[Fault]:
    """Find what was done to the data or, if little was, to the figures. A change of scale is taken out first."""
    limits, factor = new.spec.gate, _common_factor(new.data, old.data)
    if factor is not None:
        cause = f"The data are {factor:.4g} times those of the last release."
        yield Fault("rescaled", f"{cause} Check their unit or base year.")
    elif shift := _common_shift(new.data, old.data):
        cause = f"Values of the last release now stand {abs(shift)} period(s) {'later' if shift > 0 else 'earlier'}."
        yield Fault("shifted", f"{cause} Check that the dates and the values are in step.")
        return
    data = _times(old.data, factor)
    if revision := _excess_revision(new.data, data, data, limits.datarevision):
        cure = "Check that this is the same series, and the values. gate.datarevision sets the limit."
        yield Fault("revised_data", f"The data were revised {revision}. {cure}")
        return
    now, before = new.job.adjusted, old.job.adjusted
    if now and before and (revision := _excess_revision(now, _times(before, factor), data, limits.revision)):
        cure = "`seasadj diff` shows the cause, and gate.revision sets the limit."
        yield Fault("large_revision", f"The adjusted series was revised {revision}. {cure}")


def _times(series: Series, factor: float | None) -> Series:
    return series if factor is None else series.with_values(factor * series.values)


def _common_factor(now: Series, before: Series) -> float | None:
    """Return the factor by which most of the values were multiplied, if there is one."""
    span = now.span.overlap(before.span)
    new, old = now.over(span), before.over(span)
    usable = ~np.isnan(new + old) & (old != 0)
    ratios = new[usable] / old[usable]
    if len(ratios) < _FEWEST_VALUES or abs((factor := float(np.median(ratios))) - 1) <= _SMALLEST_LIMIT:
        return None
    close = np.abs(ratios - factor) < min(0.2 * abs(factor - 1), 0.05 * abs(factor))  # room for rounding
    return factor if close.mean() >= _MOST else None


def _common_shift(now: Series, before: Series) -> int | None:
    """Return the number of periods by which the values that have changed were moved, if they were."""
    changed = np.abs(now.values - before.over(now.span)) > 0
    if len(np.unique(now.values[changed])) < _FEWEST_VALUES:
        return None
    for shift in sorted(range(-now.span.year_length, now.span.year_length + 1), key=abs)[1:]:
        moved = Series(before.start + shift, before.values).over(now.span)
        if np.mean(now.values[changed] == moved[changed]) >= _MOST:
            return shift
    return None


def _excess_revision(now: Series, before: Series, data: Series, per_cent: float | None) -> str | None:
    """Describe the revision that passes its limit by most, if one does. The default limit follows `data`."""
    span = now.span.overlap(before.span)
    if not len(span):
        return None
    new, old = now.over(span), before.over(span)
    if per_cent is None:
        scale = RelativeScale.of(data.values)
        if np.fmin.reduce(before.values) <= 0:  # an additive adjustment may pass through zero where the data don't
            scale = RelativeScale.of(before.values, linear=True)
        limits = (_DEVIATIONS * volatility_over(data, scale, span)).clip(_SMALLEST_LIMIT, _LARGEST_LIMIT)
        allowed = np.abs(scale.invert(scale.apply(old) + np.sign(new - old) * limits) - old)
    else:
        allowed = per_cent / 100 * _base_of_percentages(old)
    excess = np.abs(new - old) / np.maximum(allowed, 1e-9 * _base_of_percentages(old))
    if not (count := np.count_nonzero(excess > 1)):
        return None
    row = int(np.nanargmax(excess))
    size, limit = 100 * np.array([new[row] - old[row], allowed[row]]) / _base_of_percentages(old)[row]
    return (
        f"beyond the limit at {count} date(s): in {span.start + row} from {old[row]:.8g} to {new[row]:.8g},"
        f" or by {size:+.2f}% where {limit:.2f}% is allowed"
    )


def _base_of_percentages(values: Floats) -> Floats:
    """Return the values or, for a series that is not always positive, their mean size."""
    if np.fmin.reduce(values) > 0:
        return values
    return np.full(len(values), np.abs(np.nan_to_num(values)).mean() or 1.0)
