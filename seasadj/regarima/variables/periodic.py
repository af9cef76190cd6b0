"""The trend constant and fixed seasonal effects."""

from functools import lru_cache

import numpy as np

from seasadj.calendars.days import shared
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.spec.values import ArimaOrder
from seasadj.timeseries import MONTHS, Span

_ORDINALS = ("1st", "2nd", "3rd", "4th", "5th")


@lru_cache(maxsize=1024)
def differencing(order: ArimaOrder | None, frequency: int) -> tuple[int, ...]:
    """The lag of each difference that the model takes."""
    if order is None:
        return ()
    factors = zip(order.factors, order.periods(frequency), strict=True)
    return tuple(sorted(lag for factor, lag in factors for _ in range(factor.differences)))


@lru_cache(maxsize=64)
def constant(frame: Span, lags: tuple[int, ...]) -> Regressor:
    """The column that differencing at these lags turns into ones."""
    values = np.ones(len(frame))
    for lag in lags:
        for phase in range(lag):
            values[phase::lag] = values[phase::lag].cumsum()
    return Regressor("Constant", "Constant", "const", Effect.CONSTANT, shared(values))


def seasonal_contrasts(frame: Span) -> list[Regressor]:
    """Each period of the year against the last."""
    last = frame.frequency - 1
    place = frame.ordinals() % frame.frequency
    names = MONTHS if frame.frequency == 12 else _ORDINALS
    return [
        Regressor(names[k], "Seasonal", "seasonal", Effect.SEASONAL, shared(1.0 * (place == k) - (place == last)))
        for k in range(last)
    ]


def harmonics(orders: tuple[int, ...], frame: Span) -> list[Regressor]:
    frequency = frame.frequency
    angle = 2 * np.pi / frequency * (frame.ordinals() % frequency)
    return [
        Regressor(
            f"{wave.__name__}(2pi*{order}t/{frequency})",
            "Trigonometric Seasonal",
            "sincos",
            Effect.SEASONAL,
            shared(wave(order * angle)),
        )
        for order in orders
        # The sine of two periods a cycle is zero at every date.
        for wave in ((np.cos,) if 2 * order == frequency else (np.cos, np.sin))
    ]
