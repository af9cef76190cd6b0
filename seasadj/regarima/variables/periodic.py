"""This module builds the trend constant and the fixed seasonal effects."""

from functools import lru_cache

import numpy as np

from seasadj.calendars.days import shared
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.spec.values import ArimaOrder
from seasadj.timeseries import MONTHS, Span

_ORDINALS = ("1st", "2nd", "3rd", "4th", "5th")


@lru_cache(maxsize=1024)
def differencing(order: ArimaOrder | None, seasonal_period: int) -> tuple[int, ...]:
    """Return the lag of each difference that the model takes."""
    if order is None:
        return ()
    factors = zip(order.factors, order.periods(seasonal_period), strict=True)
    return tuple(sorted(lag for factor, lag in factors for _ in range(factor.differences)))


@lru_cache(maxsize=64)
def constant(frame: Span, lags: tuple[int, ...]) -> Regressor:
    """Return the column that differencing at these lags turns into ones."""
    values = np.ones(len(frame))
    for lag in lags:
        for phase in range(lag):
            values[phase::lag] = values[phase::lag].cumsum()
    return Regressor("Constant", "Constant", "const", Effect.CONSTANT, shared(values))


def seasonal_contrasts(frame: Span) -> list[Regressor]:
    """Return a column for each period of the year but the last: 1 in that period, and −1 in the last."""
    last = frame.seasonal_period - 1
    place = frame.ordinals() % frame.seasonal_period
    names = MONTHS if frame.frequency == 12 else _ORDINALS
    return [
        Regressor(names[k], "Seasonal", "seasonal", Effect.SEASONAL, shared(1.0 * (place == k) - (place == last)))
        for k in range(last)
    ]


def harmonics(orders: tuple[int, ...], frame: Span) -> list[Regressor]:
    """Return the cosine and the sine at each of these multiples of the seasonal frequency."""
    seasonal_period = frame.seasonal_period
    angle = 2 * np.pi / seasonal_period * (frame.ordinals() % seasonal_period)
    return [
        Regressor(
            f"{wave.__name__}(2pi*{order}t/{seasonal_period})",
            "Trigonometric Seasonal",
            "sincos",
            Effect.SEASONAL,
            shared(wave(order * angle)),
        )
        for order in orders
        # The sine of two periods a cycle is zero at every date.
        for wave in ((np.cos,) if 2 * order == seasonal_period else (np.cos, np.sin))
    ]
