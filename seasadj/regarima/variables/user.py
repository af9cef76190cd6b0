"""This module builds the user's own regressors."""

import numpy as np

from seasadj.errors import DataError
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.variables.context import RegressorContext
from seasadj.timeseries import Floats, Series

# Each usertype's group, as Census prints it, and effect.
_TYPES = {
    "user": ("User-defined", Effect.USER),
    "constant": ("User-defined Constant", Effect.CONSTANT),
    "seasonal": ("User-defined Seasonal", Effect.USER_SEASONAL),
    "td": ("User-defined Trading Day", Effect.TRADING_DAY),
    "lom": ("User-defined LOM", Effect.TRADING_DAY),
    "loq": ("User-defined LOQ", Effect.TRADING_DAY),
    "lpyear": ("User-defined Leap Year", Effect.TRADING_DAY),
    "holiday": ("User-defined Holiday", Effect.HOLIDAY),
    **{f"holiday{k}": (f"User-defined Holiday Group {k}", Effect.HOLIDAY) for k in range(2, 6)},
    "ao": ("User-defined AO", Effect.AO),
    "ls": ("User-defined LS", Effect.LS),
    "so": ("User-defined SO", Effect.SO),
    "transitory": ("User-defined Transitory", Effect.TRANSITORY),
}


def user_columns(context: RegressorContext) -> list[Regressor]:
    """Return them in the order written. Past the dates that are needed, a value that the user didn't give is NaN."""
    terms = context.terms
    types = terms.usertype or ("user",)
    if len(types) == 1:
        types *= len(terms.user)
    columns = []
    for name, usertype, series in zip(terms.user, types, terms.user_series, strict=True):
        _check_cover(name, series, context)
        values = series.with_values(_centred(series, terms.centeruser)).over(context.frame)
        group, effect = _TYPES[usertype or "user"]
        columns.append(Regressor(name, group, name, effect, values, user=True))
    return columns


def _centred(series: Series, centre: str | None) -> Floats:
    """Subtract the mean, or each season's mean. Census takes it over all that was given, whatever the span."""
    if centre is None:
        return series.values
    step = series.span.seasonal_period if centre == "seasonal" else 1
    values = series.values.copy()
    for phase in range(step):
        values[phase::step] -= np.nanmean(values[phase::step])
    return values


def _check_cover(name: str, series: Series, context: RegressorContext) -> None:
    """Refuse a regressor that lacks a value at a date that is needed."""
    needed, span = context.needed, context.span
    if series.unit is not span.unit:
        cause = f"is {series.unit}, and the series is {span.unit}"
        cure = "Give it at the frequency of the series"
    elif series.start > needed.start:
        why = "the backcasts start" if needed.start < span.start else "the span starts"
        cause = f"starts in {series.start}, but must go back to {needed.start}, where {why}"
        cure = "Add the earlier values, or start series.span later"
    elif series.end < needed.end and needed.end > span.end:
        cause = (
            f"ends in {series.end}, but must reach {needed.end}, because the series is extended by "
            f"{needed.end - span.end} forecasts"
        )
        cure = "Add its future values, or lower forecast.maxlead"
    elif series.end < needed.end:
        cause = f"ends in {series.end}, but must reach {needed.end}, where the span ends"
        cure = "Add the later values, or end series.span earlier"
    elif (gaps := np.isnan(series.cut(needed).values)).any():
        cause = f"has no value for {needed.start + int(gaps.argmax())}"
        cure = f"Give a value, 0 for no effect, at every date from {needed}"
    else:
        return
    raise DataError(f"The user regressor {name} {cause}", cure, option=context.option("user"))
