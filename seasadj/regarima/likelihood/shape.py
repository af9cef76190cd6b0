"""An ARIMA order in the form that the kernels read."""

from functools import lru_cache
from typing import NamedTuple

from seasadj.spec.values import ArimaOrder


class Polynomial(NamedTuple):
    factors: tuple[tuple[int, tuple[int, ...]], ...]  # each with its period, and its lags in observations
    lags: tuple[int, ...]  # those of the product, longest first

    @property
    def degree(self) -> int:
        return self.lags[0] if self.lags else 0


class Shape(NamedTuple):
    ar: Polynomial
    ma: Polynomial
    differencing: tuple[float, ...]  # the coefficients, from B⁰
    exact_ar: bool
    exact_ma: bool
    ar_count: int  # of coefficients
    size: int  # of AR and MA coefficients
    conditioned: int  # the first so many observations have no term in the likelihood


@lru_cache(maxsize=1024)
def shape_of(order: ArimaOrder, frequency: int, exact: str = "arma") -> Shape:
    factors = list(zip(order.factors, order.periods(frequency), strict=True))
    ar = _polynomial([(period, factor.ar_lags) for factor, period in factors])
    ma = _polynomial([(period, factor.ma_lags) for factor, period in factors])
    differencing = [1.0]
    for factor, period in factors:
        for _ in range(factor.differences):
            padding = [0.0] * period
            differencing = [a - b for a, b in zip(differencing + padding, padding + differencing, strict=True)]
    ar_count, ma_count = (sum(len(lags) for _, lags in side.factors) for side in (ar, ma))
    conditioned = len(differencing) - 1 + (0 if exact == "arma" else ar.degree)
    return Shape(
        ar,
        ma,
        tuple(differencing),
        exact == "arma",
        exact != "none",
        ar_count,
        ar_count + ma_count,
        conditioned,
    )


def _polynomial(factors: list[tuple[int, tuple[int, ...]]]) -> Polynomial:
    used = tuple((period, tuple(period * lag for lag in lags)) for period, lags in factors if lags)
    product = {0}
    for _, lags in used:
        product |= {power + lag for power in product for lag in lags}
    return Polynomial(used, tuple(sorted(product - {0}, reverse=True)))
