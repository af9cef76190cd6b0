"""This module puts an ARIMA order into the form that the kernels read."""

from functools import lru_cache
from typing import NamedTuple

from seasadj.spec.values import ArimaOrder


class Polynomial(NamedTuple):
    """A Polynomial holds the lags at which an AR or MA polynomial has coefficients."""

    factors: tuple[tuple[int, tuple[int, ...]], ...]  # each with its period, and its lags in observations
    lags: tuple[int, ...]  # those of the product, longest first

    @property
    def degree(self) -> int:
        """Return the longest lag."""
        return self.lags[0] if self.lags else 0


class Shape(NamedTuple):
    """A Shape holds the lags of an ARIMA model, and says for which of its parts the likelihood is exact."""

    ar: Polynomial
    ma: Polynomial
    differencing: tuple[float, ...]  # the coefficients, from B⁰
    exact_ar: bool
    exact_ma: bool
    ar_count: int  # of coefficients
    size: int  # of AR and MA coefficients
    conditioned: int  # the first so many observations have no term in the likelihood


@lru_cache(maxsize=1024)
def shape_of(order: ArimaOrder, seasonal_period: int, exact: str = "arma") -> Shape:
    """Return the shape of a model. `exact` is the option of the `estimate` block: arma, ma or none."""
    factors = list(zip(order.factors, order.periods(seasonal_period), strict=True))
    ar = _polynomial([(period, factor.ar_lags) for factor, period in factors])
    ma = _polynomial([(period, factor.ma_lags) for factor, period in factors])
    differencing = [1.0]
    for factor, period in factors:
        for _ in range(factor.differences):
            padding = [0.0] * period
            differencing = [a - b for a, b in zip(differencing + padding, padding + differencing, strict=True)]
    ar_count, ma_count = (sum(len(lags) for _, lags in side.factors) for side in (ar, ma))
    exact_ar, exact_ma = exact == "arma", exact != "none"
    conditioned = len(differencing) - 1 + (0 if exact_ar else ar.degree)
    return Shape(ar, ma, tuple(differencing), exact_ar, exact_ma, ar_count, ar_count + ma_count, conditioned)


def _polynomial(factors: list[tuple[int, tuple[int, ...]]]) -> Polynomial:
    used = tuple((period, tuple(period * lag for lag in lags)) for period, lags in factors if lags)
    product = {0}
    for _, lags in used:
        product |= {power + lag for power in product for lag in lags}
    return Polynomial(used, tuple(sorted(product - {0}, reverse=True)))
