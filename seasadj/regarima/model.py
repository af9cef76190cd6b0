"""This module holds what goes into a fit: the sample, and the ARIMA part of the model."""

from dataclasses import dataclass, field
from typing import NamedTuple

from seasadj.regarima.transform import Transform
from seasadj.spec.values import ArimaOrder, Coefficient
from seasadj.timeseries import Floats, Period, Span


@dataclass(frozen=True, slots=True, eq=False)
class Sample:
    """A Sample is a series ready to be fitted: prior-adjusted and transformed, with a stand-in value in each gap."""

    values: Floats  # over `span`
    log_slopes: Floats  # over `span`: each observation's share of the Jacobian
    span: Span
    model_span: Span  # the part of `span` that the parameters are estimated on
    frame: Span  # `span` with room for backcasts and forecasts; regressors cover it
    transform: Transform
    gaps: tuple[Period, ...] = ()  # each has a regressor of Effect.MISSING
    length_adjustment: str | None = None  # lom, loq or lpyear, if `values` were divided by it
    _jacobians: dict[int, float] = field(default_factory=dict, init=False, repr=False)

    def jacobian(self, conditioned: int) -> float:
        """Return the log Jacobian over the model span, less the first values that a likelihood is conditional on."""
        if conditioned not in self._jacobians:
            slopes = self.log_slopes[self.span.rows(self.model_span)]
            self._jacobians[conditioned] = float(slopes[conditioned:].sum())
        return self._jacobians[conditioned]


class Arima(NamedTuple):
    """An Arima is a model with its coefficients, in Census's signs: (1 − φB) z = (1 − θB) a.

    `ar` and `ma` run through the factors in order. They are empty, or have an entry for each lag;
    None takes the default starting value.
    """

    order: ArimaOrder
    ar: tuple[Coefficient | None, ...] = ()
    ma: tuple[Coefficient | None, ...] = ()
