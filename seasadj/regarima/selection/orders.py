"""This module holds the six orders of a seasonal ARIMA model, and the series on which they are identified."""

from functools import lru_cache
from typing import NamedTuple

from seasadj.regarima.fit import Fit, estimate
from seasadj.regarima.model import Arima, Sample
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.roots import Factor
from seasadj.spec.blocks.estimate import EstimateSpec
from seasadj.spec.values import ArimaOrder
from seasadj.timeseries import Floats

_ROUGH_TOLERANCE = 1e-3  # to which Census's `iddiff` and `amdid` fit their many candidates
_REAL_IF_UNIT, _REAL_OTHERWISE = 0.05, 0.02  # the imaginary parts up to which a root counts as real
NO_ROOT = -1.0


class Orders(NamedTuple):
    """Orders are the six numbers of a model (p d q)(P D Q)."""

    p: int = 0
    d: int = 0
    q: int = 0
    seasonal_p: int = 0
    seasonal_d: int = 0
    seasonal_q: int = 0

    @staticmethod
    def of(order: ArimaOrder) -> "Orders":
        """Return the orders of a model with a regular factor and at most one seasonal factor."""
        return Orders(*(n for f in order.factors for n in (len(f.ar_lags), f.differences, len(f.ma_lags))))

    @property
    def arima(self) -> Arima:
        """Return the model with these orders and the default starting values."""
        return _arima(self)

    @property
    def regular(self) -> int:
        """Return the number of regular ARMA coefficients."""
        return self.p + self.q

    @property
    def seasonal(self) -> int:
        """Return the number of seasonal ARMA coefficients."""
        return self.seasonal_p + self.seasonal_q


@lru_cache(maxsize=1024)
def _arima(orders: Orders) -> Arima:
    return Arima(ArimaOrder.of(orders[:3], orders[3:]) if any(orders[3:]) else ArimaOrder.of(orders[:3]))


class Linearized:
    """A Linearized is a fit's series over its model span, less every regression effect but the constant."""

    def __init__(self, fit: Fit, options: EstimateSpec) -> None:
        sample, span = fit.sample, fit.sample.model_span
        effects = fit.effect(*(kind for kind in Effect if kind is not Effect.CONSTANT))
        rows = sample.span.rows(span)
        self.values: Floats = sample.values[rows] - effects[sample.frame.rows(span)]
        self.seasonal_period = span.seasonal_period
        self.sample = Sample(self.values, sample.log_slopes[rows], span, span, span, sample.transform)
        self.options = options
        self.rough = options if options.tol >= _ROUGH_TOLERANCE else changed(options, tol=_ROUGH_TOLERANCE, nltol=None)

    def fit(self, arima: Arima, options: EstimateSpec, regressors: tuple[Regressor, ...] = ()) -> Fit:
        """Fit a model to the series. Pass `self.options` for a full estimation, or `self.rough` for a quick one."""
        return estimate(self.sample, regressors, arima, options)


@lru_cache(maxsize=64)
def changed(options: EstimateSpec, **changes: object) -> EstimateSpec:
    """Return the options with these changes."""
    return EstimateSpec(**vars(options) | changes)  # type: ignore[arg-type]


def differenced(values: Floats, d: int, seasonal_d: int, seasonal_period: int) -> Floats:
    """Return the values after `d` regular and `seasonal_d` seasonal differences."""
    for lag in (1,) * d + (seasonal_period,) * seasonal_d:
        values = values[lag:] - values[:-lag]
    return values


def unit_roots(factor: Factor, limit: float) -> tuple[int, float]:
    """Return how many roots lie near 1, within the modulus `limit`, and the largest inverse of another positive root.

    As in Census's `chkrt1`, the imaginary part keeps its sign, so one root of a complex pair counts however far it is
    from the real line.
    """
    count, largest = 0, NO_ROOT
    for root in (1 / inverse for inverse in factor.inverse_roots() if inverse.real > 0):
        if abs(root) <= limit and root.imag <= _REAL_IF_UNIT:
            count += 1
        elif root.imag <= _REAL_OTHERWISE:
            largest = max(largest, 1 / abs(root))
    return count, largest
