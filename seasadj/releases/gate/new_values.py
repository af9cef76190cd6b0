"""This module checks a delivery's new values: whether they are implausible, or repeat earlier ones."""

import math
from collections.abc import Iterator
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from seasadj.diagnostics.volatility import RelativeScale
from seasadj.errors import SeasadjError
from seasadj.output.stored_tables import mode_of
from seasadj.pipeline.standard_tables import forecast_table
from seasadj.pipeline.steps import set_up_model
from seasadj.readers.inputs import Inputs
from seasadj.regarima.prepare import prepare
from seasadj.releases.gate.delivery import Delivery, Fault, volatility_over
from seasadj.releases.gate.earlier_years import expected_from_earlier_years
from seasadj.spec import build_spec
from seasadj.timeseries import Floats, Mode, Series, Span

# The model that forecasts where the last release did not, as in JDemetra+'s Check Last.
_FALLBACK_MODEL = {
    "transform": {"function": "auto"},
    "regression": {"aictest": "td easter"},
    "arima": {"model": "(0 1 1)(0 1 1)"},
    "outlier": {},
}
_FALLBACK_YEARS = 15
_CHANCE_OF_REPEATS = 1e-3  # below which a run of repeated values is no accident


class _Forecasts(NamedTuple):
    """_Forecasts hold forecasts of the new dates, their upper limits, and the words for where they come from."""

    values: Floats
    upper: Floats
    probability: float  # of the interval that `upper` ends
    source: str


def check_plausible(new: Delivery, old: Delivery | None) -> Iterator[Fault]:
    """Compare each new value with its forecast. Without `old`, the last value is the new one.

    The standard error is the geometric mean of the model's and of the data's own volatility in that season. The
    model's alone leaves out the outliers that it has found, and so takes too many sound values for wrong ones.
    """
    data = new.data
    span = _new_dates(new, old)
    if not len(span) or span.start <= data.start:
        return
    history = data.cut(Span(data.start, span.start - 1))
    scale, values = RelativeScale.of(history.values), data.over(span)
    limit = new.spec.gate.surprise
    if not span.unit.is_part_of_year:
        limit = math.sqrt(limit**2 + 2 * math.log(len(span)))  # many values pass it about as seldom as one would
        calendar, mode = _calendar_factors(new, data.span)
        expected, errors = expected_from_earlier_years(
            data.with_values(mode.remove(data.values, calendar)), span, scale
        )
        predicted, source = mode.restore(expected, calendar[-len(span) :]), "its forecast from the earlier values"
    elif forecasts := (old and _released_forecasts(old, span, history)) or _fallback_forecasts(new, history, span):
        predicted, source = forecasts.values, forecasts.source
        half_widths = scale.apply(forecasts.upper) - scale.apply(predicted)
        of_model = half_widths / NormalDist().inv_cdf((1 + forecasts.probability) / 2)
        of_data = volatility_over(history, scale, span) * np.sqrt(np.arange(1, len(span) + 1))
        errors = np.sqrt(np.maximum(of_model * of_data, 1e-18))
    else:
        return
    surprises = (scale.apply(values) - scale.apply(predicted)) / errors
    if not len(rows := np.flatnonzero(np.abs(surprises) > limit)):
        return
    row = int(rows[np.abs(surprises[rows]).argmax()])
    others = f", and {len(rows) - 1} more of the new values are far off" if len(rows) > 1 else ""
    yield Fault(
        "implausible",
        f"The value for {span.start + row} is {values[row]:.10g}, which is {abs(surprises[row]):.1f} standard errors"
        f" {'above' if surprises[row] > 0 else 'below'} {source}, {predicted[row]:.6g}{others}."
        " Check the value.",
    )


def check_repeats(new: Delivery, old: Delivery | None) -> Iterator[Fault]:
    """Find new values that only repeat the one before, or those of the year before."""
    data = new.data
    if not len(_new_dates(new, old)):
        return
    for lag, what in ((1, "the one before"), (data.span.year_length, "the one a year earlier")):
        if count := _unusual_repeats(data.values, lag):
            dates = Span(data.end - (count - 1), data.end)
            subject = f"Each value from {dates}" if count > 1 else f"The value for {data.end}"
            cause = f"{subject} is the same as {what}, which is unusual in this series."
            yield Fault("stuck", f"{cause} Check that it was not carried forward.")
            return


def _new_dates(new: Delivery, old: Delivery | None) -> Span:
    return Span(new.data.end if old is None else old.data.end + 1, new.data.end)


def _released_forecasts(old: Delivery, span: Span, history: Series) -> _Forecasts | None:
    """Return the last release's forecasts, if they cover the new dates and start from the same last value."""
    values, upper = (old.job.column(name, "forecast") for name in ("forecast", "upper"))
    if values is None or upper is None or values.start != span.start or not values.span.covers(span):
        return None
    source = "the last release's forecast"
    forecasts = _Forecasts(values.over(span), upper.over(span), old.spec.forecast.probability, source)
    # A revision of the last value by more than half a standard error would show as a surprise in the next.
    still_holds = abs(history.values[-1] - old.data.values[-1]) <= (forecasts.upper[0] - forecasts.values[0]) / 4
    return forecasts if still_holds and np.isfinite(forecasts.upper).all() else None


def _fallback_forecasts(new: Delivery, history: Series, span: Span) -> _Forecasts | None:
    """Return forecasts from the airline model, fitted to the history less the job's own calendar effects."""
    extended = Span(max(history.start, span.start - _FALLBACK_YEARS * span.year_length), span.end)
    calendar, mode = _calendar_factors(new, extended)
    values = mode.remove(history.over(extended), calendar)
    try:
        spec = build_spec(_FALLBACK_MODEL | {"forecast": {"maxlead": len(span)}})
        prepared = prepare(set_up_model(spec, Inputs(Series(extended.start, values[: -len(span)]))))
    except SeasadjError:  # a constant or very short history, which the run's own warnings speak of
        return None
    assert prepared.forecast is not None
    table, ahead = forecast_table(prepared, prepared.forecast), calendar[-len(span) :]
    expected, upper = (mode.restore(np.asarray(table[name]), ahead) for name in ("forecast", "upper"))
    return _Forecasts(expected, upper, spec.forecast.probability, "its forecast from the earlier values")


def _calendar_factors(new: Delivery, span: Span) -> tuple[Floats, Mode]:
    """Return the job's calendar factors and their mode."""
    fitted, projected = new.job.column("calendar"), new.job.column("calendar", "projected")
    if fitted is None or projected is None or (seasonal := new.job.column("seasonal")) is None:
        return np.zeros(len(span)), Mode(multiplicative=False)
    mode = mode_of(seasonal.values)
    values = fitted.with_values(np.append(fitted.values, projected.values)).over(span)
    return np.nan_to_num(values, nan=mode.neutral), mode


def _unusual_repeats(values: Floats, lag: int) -> int:
    """Return how many last values equal those `lag` periods before, or 0 if chance could have made them do so."""
    changes = values[lag:] - values[:-lag]
    differing = np.flatnonzero(changes != 0)
    if len(differing) < 2 or not (count := len(changes) - 1 - int(differing[-1])):
        return 0
    earlier = changes[:-count]
    longest_run = int(np.diff(differing, prepend=-1).max()) - 1
    steps = np.diff(np.unique(values[~np.isnan(values)]))
    if count <= longest_run or not len(steps):
        return 0
    # Coarsely rounded data repeat by chance, even if they have not yet done so.
    chance = max(np.mean(earlier == 0), steps.min() / np.nanmean(np.abs(earlier)))
    return count if min(chance, 1.0) ** count < _CHANCE_OF_REPEATS else 0
