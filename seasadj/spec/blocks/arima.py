"""This module declares the `arima` block."""

from seasadj.errors import SpecError
from seasadj.spec.kinds import COEFFICIENTS, MODEL
from seasadj.spec.schema import Block, option, printout, refused
from seasadj.spec.values import ArimaOrder, Coefficient


class ArimaSpec(Block):
    """The ARIMA part of the model."""

    holds_estimates = ("ar", "ma")

    model: ArimaOrder = option(
        MODEL, ArimaOrder.of((0, 0, 0)), "The orders, as in `(0 1 1)(0 1 1)` or `(0 1 [1 3])(0 1 1)12`."
    )
    ar: tuple[Coefficient | None, ...] = option(
        COEFFICIENTS, (), "A starting or fixed value for every AR coefficient, non-seasonal first."
    )
    ma: tuple[Coefficient | None, ...] = option(COEFFICIENTS, (), "The same for the MA coefficients.")
    diff = refused("Give the differences in the model's orders")
    title = printout()

    def validate(self) -> None:
        for name, given in (("ar", self.ar), ("ma", self.ma)):
            count = sum(len(getattr(factor, f"{name}_lags")) for factor in self.model.factors)
            if given and len(given) != count:
                cause = f"{self.model} has {count} {name.upper()} coefficients, and {len(given)} are given"
                cure = "Give one for each, or a blank for the default" if self.has("model") else "Give arima.model too"
                raise SpecError(cause, cure, option=f"arima.{name}")
