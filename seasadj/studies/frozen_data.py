"""This module makes the record that a frozen spec keeps of its data, and checks later data against it."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from seasadj.errors import DataError, Notice, SeasadjError
from seasadj.regarima.spans import overlap, windowed
from seasadj.spec import Spec
from seasadj.spec.blocks.frozenfrom import FrozenFromSpec
from seasadj.timeseries import Floats, Series, Span

_RECORDED = 36  # enough values for their median to withstand the revision of a year
_FEWEST = 6  # fewer say nothing about a series
# Revisions move the level by less than this factor.
_LEVEL_FACTOR = 1.1
# Revisions leave a quarter, or half, of the values within these shares of the level,
_QUANTILES, _VALUE_SHARES = (0.25, 0.5), (0.007, 0.02)
# or else they leave the changes from period to period within this share of the typical change.
_CHANGE_SHARE = 0.5
# A new value that lies this many times beyond all the recorded ones is in another unit.
_NEW_VALUE_FACTOR = 30
_CURE = "Check the delivery. If it is right, adjust the series anew and freeze that run."


def data_record(original: Series) -> dict[str, object]:
    """Return the options of `frozenfrom` for a run on these data."""
    return {
        "span": [str(original.start), str(original.end)],
        "level": f"{_level(original.values):.6g}",
        "values": [None if np.isnan(value) else f"{value:.6g}" for value in original.values[-_RECORDED:]],
    }


@contextmanager
def checking_frozen_data(spec: Spec, data: Series) -> Iterator[tuple[Notice, ...]]:
    """Yield the warnings about the data. An error in the body mentions the first, which is its likely cause."""
    notices = frozen_data_notices(spec, data)
    try:
        yield notices
    except SeasadjError as error:
        if notices:
            error.cause, error.cure = f"{notices[0].message.removesuffix(_CURE)}{error.cause}", _CURE
        raise


def frozen_data_notices(spec: Spec, data: Series) -> tuple[Notice, ...]:
    """Return warnings if the data are not those of the run that the spec was frozen from."""
    if (record := spec.frozenfrom) is None:
        return ()
    if (then := record.periods(data.unit)).unit is not data.unit:
        cause = f"The data are {data.unit}, and those of the frozen run were {then.unit}"
        raise DataError(cause, _CURE, option="frozenfrom.span")
    return (*_span_notices(spec, data, then), *_value_notices(record, data))


def _span_notices(spec: Spec, data: Series, then: Span) -> Iterator[Notice]:
    end = data.start + int(np.flatnonzero(~np.isnan(data.values)).max(initial=0))
    if end < then.end:
        message = f"The data end in {end}, and those of the frozen run went on to {then.end}. {_CURE}"
        yield Notice("frozen_data_shortened", message)
    # Dates that series.span or series.window leave out make no difference.
    used = windowed(spec.series, overlap(spec.series.span, Span(min(then.start, data.start), data.end), "series.span"))
    if data.start > used.start:
        message = f"The data start in {data.start}, and those of the frozen run in {then.start}. {_CURE}"
        yield Notice("frozen_data_shortened", message)
    elif used.start < then.start and end >= then.end:
        message = f"The data start in {used.start}, and those of the frozen run only in {then.start}. {_CURE}"
        yield Notice("frozen_data_extended", message)


def _value_notices(record: FrozenFromSpec, data: Series) -> Iterator[Notice]:
    span = record.periods(data.unit)
    recorded = Series(span.end - (len(record.values) - 1), np.array(record.values, dtype=np.float64))
    now, then = data.over(recorded.span), recorded.values
    known = ~np.isnan(now + then)
    now, then = now[known], then[known]
    factor = _factor(now, then) if len(then) >= _FEWEST else 1.0
    if len(then) >= _FEWEST and _is_another_series(now, then, factor):
        date = recorded.start + int(np.flatnonzero(known)[-1])
        message = (
            f"The data are not the series of the frozen run: most values of {recorded.span} differ by more than"
            f" a revision would. That of {date} is {now[-1]:g}, and was {then[-1]:g}. {_CURE}"
        )
        yield Notice("frozen_data_replaced", message)
    elif cause := _rescaling(factor, recorded.span) or _whole_level(record, data) or _new_unit(recorded, data):
        yield Notice("frozen_data_rescaled", f"{cause}, as if in another unit. {_CURE}")


def _level(values: Floats) -> float:
    return float(np.nanmean(np.abs(values)))


def _typical(values: Floats) -> float:
    """Return the median size, or the mean one where most values are zero."""
    return float(np.median(np.abs(values))) or _level(values)


def _factor(now: Floats, then: Floats) -> float:
    """Return the median ratio of the values to the recorded ones."""
    return float(np.median(now[then != 0] / then[then != 0])) if then.any() else 1.0


def _is_another_series(now: Floats, then: Floats, factor: float) -> bool:
    """Tell whether both the values and their changes differ by more than a revision would."""
    if factor <= 0:
        return True
    moved = (np.quantile(np.abs(now - then), _QUANTILES) > np.multiply(_VALUE_SHARES, _typical(then))).all()
    return bool(moved and np.median(np.abs(np.diff(now / factor - then))) > _CHANGE_SHARE * _typical(np.diff(then)))


def _rescaling(factor: float, span: Span) -> str | None:
    if 1 / _LEVEL_FACTOR <= factor <= _LEVEL_FACTOR:
        return None
    return f"The data of {span} are about {factor:.3g} times those of the frozen run"


def _whole_level(record: FrozenFromSpec, data: Series) -> str | None:
    """Describe a change in the mean level, which also covers the years before the recorded values."""
    values = data.over(then := record.periods(data.unit))
    if not record.level or not data.span.covers(then) or np.isnan(values).all():
        return None
    return _rescaling(_level(values) / record.level, then)


def _new_unit(recorded: Series, data: Series) -> str | None:
    """Describe the first new value that is of another order of magnitude than the recorded ones."""
    sizes = np.abs(recorded.values[~np.isnan(recorded.values)])
    # A series that reaches zero or crosses it has no usual order of magnitude.
    if len(sizes) < _FEWEST or not np.nanmin(recorded.values) * np.nanmax(recorded.values) > 0:
        return None
    new = data.over(Span(recorded.end + 1, data.end))
    beyond = (np.abs(new) > _NEW_VALUE_FACTOR * sizes.max()) | (_NEW_VALUE_FACTOR * np.abs(new) < sizes.min())
    if not (rows := np.flatnonzero(beyond & (new != 0))).size:
        return None
    date = recorded.end + 1 + int(rows[0])
    return f"The value of {date} is {new[rows[0]]:g}, where the frozen run's last ones were near {_typical(sizes):g}"
