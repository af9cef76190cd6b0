"""The structured values that options take."""

from typing import NamedTuple

from seasadj.timeseries import Date


class DateRange(NamedTuple):
    """A span as a spec writes it; an open end is None."""

    start: Date | None = None
    end: Date | None = None


class Coefficient(NamedTuple):
    """A starting value or, written with a trailing f, a fixed one."""

    value: float
    fixed: bool = False

    def __str__(self) -> str:
        return f"{self.value!r}{'f' if self.fixed else ''}"


class ArimaFactor(NamedTuple):
    """One (p d q) factor. Lags count in its own period: the seasonal MA of order 1 is (1,)."""

    ar_lags: tuple[int, ...]
    differences: int
    ma_lags: tuple[int, ...]
    period: int | None = None  # None: 1 for the first factor, the series' frequency for the second

    def __str__(self) -> str:
        return f"({_lags(self.ar_lags)} {self.differences} {_lags(self.ma_lags)}){self.period or ''}"


class ArimaOrder(NamedTuple):
    factors: tuple[ArimaFactor, ...]

    @staticmethod
    def of(*orders: tuple[int, int, int]) -> "ArimaOrder":
        """From (p, d, q) and, optionally, (P, D, Q)."""
        return ArimaOrder(tuple(ArimaFactor(tuple(range(1, p + 1)), d, tuple(range(1, q + 1))) for p, d, q in orders))

    def periods(self, frequency: int) -> tuple[int, ...]:
        """Each factor's period."""
        return tuple(factor.period or (frequency if i else 1) for i, factor in enumerate(self.factors))

    def __str__(self) -> str:
        return "".join(map(str, self.factors))


AIRLINE = ArimaOrder.of((0, 1, 1), (0, 1, 1))


class Variable(NamedTuple):
    """One entry of `regression.variables`, in lower case."""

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


def _lags(lags: tuple[int, ...]) -> str:
    if lags == tuple(range(1, len(lags) + 1)):
        return str(len(lags))
    return f"[{' '.join(map(str, lags))}]"
