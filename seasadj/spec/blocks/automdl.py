"""This module declares the `automdl` block."""

from seasadj.errors import SpecError
from seasadj.spec.kinds import FRACTION, POSITIVE, YES_NO, Integer, Keyword, ListOf, Number, OrBlank
from seasadj.spec.schema import Block, option, printout


class AutomdlSpec(Block):
    """Automatic choice of the ARIMA model, after TRAMO."""

    maxorder: tuple[int | None, ...] = option(
        ListOf(OrBlank(Integer(0, 4)), 2, 2), (2, 1), "The highest regular and seasonal ARMA orders."
    )
    maxdiff: tuple[int | None, ...] = option(
        ListOf(OrBlank(Integer(0, 2)), 2, 2), (2, 1), "The most regular and seasonal differences."
    )
    diff: tuple[int, ...] | None = option(ListOf(Integer(0, 2), 2, 2), None, "Fixed regular and seasonal differences.")
    acceptdefault: bool = option(YES_NO, False, "Keep the airline model if its residuals pass the Ljung–Box test.")
    checkmu: bool = option(YES_NO, True, "Test for a constant.")
    mixed: bool = option(YES_NO, True, "Allow AR and MA terms in the same factor.")
    balanced: bool = option(YES_NO, False, "Prefer models whose AR and difference orders add up to the MA order.")
    ljungboxlimit: float = option(FRACTION, 0.95, "The confidence level of the Ljung–Box test.")
    reducecv: float = option(
        FRACTION, 0.14286, "The share by which the outlier critical value falls when that test fails."
    )
    armalimit: float = option(POSITIVE, 1.0, "The t value below which a last ARMA coefficient is dropped.")
    urfinal: float = option(
        Number(above=1), 1.05, "The modulus below which an AR root of the final model is a unit root."
    )
    ub1: float = option(Number(above=1), 1 / 0.96, "The same limit in the first step of the test for differences.")
    ub2: float = option(FRACTION, 0.88, "The limit on an inverse root in its later steps.")
    cancel: float = option(POSITIVE, 0.1, "The distance within which AR and MA roots cancel.")
    firstar: int = option(Integer(2, 4), 2, "The AR order of the first step of the test for differences.")
    exactdiff: str = option(Keyword("yes no first"), "first", "Use the exact likelihood in the test for differences.")
    hrinitial: bool = option(YES_NO, False, "Start each fit from Hannan–Rissanen estimates.")
    percentrse: float | None = option(
        POSITIVE,
        None,
        "The airline model stays unless its residual deviation is this many times the other's; by default 1.0127.",
    )
    noautooutlier: str = option(
        Keyword("same tramo"),
        "same",
        "Without an `outlier` block, `tramo` follows that program's steps.",
        refuse="Leave it out: the steps are then those with outlier detection",
    )
    rejectfcst: bool = option(YES_NO, False, "Reject a model whose forecast error is above `fcstlim`.")
    fcstlim: float = option(Number(0, 100), 15.0, "That limit, in per cent.")
    seasonaloverdiff: bool = option(YES_NO, False, "Test for seasonal overdifferencing.")
    print = savelog = printout()

    @property
    def order_limits(self) -> tuple[int, int]:
        """Return the highest regular and seasonal ARMA orders, with the default for a blank."""
        return _with_defaults(self.maxorder)

    @property
    def difference_limits(self) -> tuple[int, int]:
        """Return the most regular and seasonal differences, with the default for a blank."""
        return _with_defaults(self.maxdiff)

    def validate(self) -> None:
        if self.order_limits[1] > 2 or self.difference_limits[1] > 1:
            cure = "The seasonal order goes up to 2, and the seasonal differences up to 1"
            raise SpecError("A seasonal limit is too high", cure, option="automdl")
        if self.diff is not None and self.has("maxdiff"):
            raise SpecError("diff fixes the differences that maxdiff limits", "Keep one", option="automdl.diff")


def _with_defaults(limits: tuple[int | None, ...]) -> tuple[int, int]:
    regular, seasonal = limits
    return 2 if regular is None else regular, 1 if seasonal is None else seasonal
