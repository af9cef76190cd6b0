"""This module declares the `airline` block."""

from itertools import pairwise
from typing import TYPE_CHECKING

from seasadj.errors import SpecError
from seasadj.spec import limits
from seasadj.spec.blocks.own_regression import OwnRegressionSpec, check_theta
from seasadj.spec.engine import DAY_FREQUENCIES, Needs
from seasadj.spec.kinds import COEFFICIENTS, Integer, ListOf, Number
from seasadj.spec.schema import Block, option
from seasadj.spec.values import Coefficient

if TYPE_CHECKING:
    from seasadj.spec.spec import Spec

_MOST_PERIODS = 3
_THETAS = ListOf(COEFFICIENTS.item, most=2 * _MOST_PERIODS)


class AirlineModelSpec(Block):
    """The extended airline model."""

    periods: tuple[float, ...] | None = option(
        ListOf(Number(2, limits.SEASONAL_PERIOD), 1, _MOST_PERIODS),
        None,
        "The seasonal periods, shortest first; by default 7 and 365.25 for days, and 365.25/7 for weeks.",
    )
    differences: int | None = option(Integer(1, 4), None, "The power of 1 − B; by default one more than the periods.")
    theta: tuple[Coefficient | None, ...] = option(
        _THETAS, (), "Starting or fixed MA coefficients: the regular one, and one for each period."
    )
    steptheta: tuple[Coefficient | None, ...] = option(
        _THETAS, (), "The same for the model that each period is decomposed by: two for each period."
    )

    def validate(self) -> None:
        if any(int(shorter) >= int(longer) for shorter, longer in pairwise(self.periods or ())):
            cause = "Each period must have a larger whole part than the one before"
            raise SpecError(cause, "Write them like [7, 365.25]", option="airline.periods")
        check_theta(self.theta, "airline.theta")
        check_theta(self.steptheta, "airline.steptheta")


class AirlineSpec(OwnRegressionSpec, AirlineModelSpec):
    """Seasonal adjustment of weeks and days by the extended airline model and its canonical decomposition."""

    declared = AirlineModelSpec.declared | OwnRegressionSpec.declared
    label = "The airline engine"
    frequencies = DAY_FREQUENCIES
    model_blocks = ("outlier", "forecast")
    holds_estimates = ("theta", "steptheta", "b")

    def needs(self, *companions: Block | None) -> Needs:
        return Needs(engine=True, values=False, model_span=True)

    def validate_in(self, spec: "Spec") -> None:
        super().validate_in(spec)
        for name in ("maxback", "exclude"):
            if getattr(spec.forecast, name):
                cause = "The airline engine forecasts only from the end of the span"
                raise SpecError(cause, "Leave it out", option=f"forecast.{name}")
