"""The six orders of a seasonal ARIMA model, and the plain series on which they are identified."""

from functools import lru_cache
from typing import NamedTuple

from seasadj.regarima.fit import Fit, estimate
from seasadj.regarima.model import Arima, Sample
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.roots import Factor
from seasadj.spec.blocks.estimate import EstimateSpec
from seasadj.spec.values import ArimaOrder
from seasadj.timeseries import Floats

# Candidates are many, so Census fits them only roughly.
_ROUGH_TOLERANCE = 1e-3


class Orders(NamedTuple):
    p: int = 0
    d: int = 0
    q: int = 0
    seasonal_p: int = 0
    seasonal_d: int = 0
    seasonal_q: int = 0

    @staticmethod
    def of(order: ArimaOrder) -> "Orders":
        return Orders(*(n for f in order.factors for n in (len(f.ar_lags), f.differences, len(f.ma_lags))))

    @property
    def arima(self) -> Arima:
        return _arima(self)

    @property
    def regular(self) -> int:
        return self.p + self.q

    @property
    def seasonal(self) -> int:
        return self.seasonal_p + self.seasonal_q


@lru_cache(maxsize=1024)
def _arima(orders: Orders) -> Arima:
    return Arima(ArimaOrder.of(orders[:3], orders[3:]) if any(orders[3:]) else ArimaOrder.of(orders[:3]))


class Linearized:
    """A fit's series over its model span, less every regression effect but the constant."""

    def __init__(self, fit: Fit, options: EstimateSpec) -> None:
        sample, span = fit.sample, fit.sample.model_span
        effects = fit.effect(*(kind for kind in Effect if kind is not Effect.CONSTANT))
        rows = sample.span.rows(span)
        self.values: Floats = sample.values[rows] - effects[sample.frame.rows(span)]
        self.frequency = span.frequency
        self.sample = Sample(self.values, sample.log_slopes[rows], span, span, span, sample.transform)
        self.options = options
        self.rough = _rough(options)

    def fit(self, arima: Arima, options: EstimateSpec, regressors: tuple[Regressor, ...] = ()) -> Fit:
        return estimate(self.sample, regressors, arima, options)


@lru_cache(maxsize=16)
def _rough(options: EstimateSpec) -> EstimateSpec:
    return options if options.tol >= _ROUGH_TOLERANCE else changed(options, tol=_ROUGH_TOLERANCE, nltol=None)


@lru_cache(maxsize=64)
def changed(options: EstimateSpec, **changes: object) -> EstimateSpec:
    return EstimateSpec(**vars(options) | changes)  # type: ignore[arg-type]


def unit_roots(factor: Factor, limit: float) -> tuple[int, float]:
    """How many roots lie near 1, within this modulus; and the largest inverse of the others to that side.

    As in Census, one root of a complex pair counts however far it is from the real line.
    """
    count, largest = 0, -1.0
    for root in (1 / inverse for inverse in factor.inverse_roots() if inverse.real > 0):
        if abs(root) <= limit and root.imag <= 0.05:
            count += 1
        elif root.imag <= 0.02:
            largest = max(largest, 1 / abs(root))
    return count, largest
