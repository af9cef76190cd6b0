"""This module defines the structured values that options take."""

from functools import lru_cache
from typing import NamedTuple

from seasadj.timeseries import Date


class DateRange(NamedTuple):
    """A DateRange is a first and a last date as a spec writes them. An open end is None."""

    start: Date | None = None
    end: Date | None = None


class Coefficient(NamedTuple):
    """A Coefficient is a starting value or, if it is written with a trailing f, a fixed one."""

    value: float
    fixed: bool = False

    def __str__(self) -> str:
        return f"{self.value!r}{'f' if self.fixed else ''}"


class ArimaFactor(NamedTuple):
    """An ArimaFactor is one (p d q) of a model. Its lags count in its period, so a seasonal MA(1) has the lags (1,)."""

    ar_lags: tuple[int, ...]
    differences: int
    ma_lags: tuple[int, ...]
    period: int | None = None  # None: see ArimaOrder.periods

    def __str__(self) -> str:
        return _format_factor(self)


class ArimaOrder(NamedTuple):
    """An ArimaOrder is the product of a model's factors, usually (p d q)(P D Q)."""

    factors: tuple[ArimaFactor, ...]

    @staticmethod
    def of(*orders: tuple[int, int, int]) -> "ArimaOrder":
        """Return the order that has the factors (p, d, q) and, optionally, (P, D, Q)."""
        return ArimaOrder(tuple(ArimaFactor(tuple(range(1, p + 1)), d, tuple(range(1, q + 1))) for p, d, q in orders))

    def periods(self, seasonal_period: int) -> tuple[int, ...]:
        """Return each factor's period. Of those that state none, the first has 1 and the next the seasonal period."""
        unstated = iter((1,))
        return tuple(factor.period or next(unstated, seasonal_period) for factor in self.factors)

    def __str__(self) -> str:
        return "".join(map(_format_factor, self.factors))


AIRLINE = ArimaOrder.of((0, 1, 1), (0, 1, 1))


class Variable(NamedTuple):
    """A Variable is one entry of `regression.variables`, in lower case."""

    kind: str  # td, easter, ao, rp, sincos, holidays, or the name of a moving holiday
    arguments: tuple[int, ...] = ()  # easter[8], sincos[1,2]
    dates: tuple[Date, ...] = ()  # ao2008.9, rp2008.9-2009.1
    regime: Date | None = None  # a change of regime at this date
    regime_part: str = "full"  # full: td/date/; before (zero from the date on): td/date//; after: td//date/

    def __str__(self) -> str:
        text = self.kind + "-".join(map(str, self.dates))
        if self.arguments:
            text += f"[{','.join(map(str, self.arguments))}]"
        if self.regime is not None:
            text += {"full": "/{}/", "before": "/{}//", "after": "//{}/"}[self.regime_part].format(self.regime)
        return text


@lru_cache(maxsize=256)
def _format_factor(factor: ArimaFactor) -> str:
    return f"({_format_lags(factor.ar_lags)} {factor.differences} {_format_lags(factor.ma_lags)}){factor.period or ''}"


def _format_lags(lags: tuple[int, ...]) -> str:
    """Write the lags 1 to n as the order n, and any others as a list in brackets."""
    if lags == tuple(range(1, len(lags) + 1)):
        return str(len(lags))
    return f"[{' '.join(map(str, lags))}]"
