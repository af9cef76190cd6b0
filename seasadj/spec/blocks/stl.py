"""This module declares the `stl` block."""

from seasadj.errors import SpecError
from seasadj.spec import limits
from seasadj.spec.blocks.own_regression import OwnRegressionSpec, check_theta
from seasadj.spec.engine import ALL_FREQUENCIES, Needs
from seasadj.spec.kinds import COEFFICIENTS, YES_NO, Integer, ListOf
from seasadj.spec.schema import Block, option
from seasadj.spec.values import Coefficient

_MOST_PERIODS = 4
_WINDOW = Integer(3, limits.PERIODS)
_DEGREE = Integer(0, 1)


class StlSpec(OwnRegressionSpec):
    """Seasonal adjustment by STL, the seasonal-trend decomposition by loess; with several periods, by MSTL."""

    label = "STL"
    frequencies = ALL_FREQUENCIES
    model_blocks = ("outlier", "forecast")
    faster_seasonal = "a shorter stl.seasonal"
    holds_estimates = ("theta", "b")

    periods: tuple[int, ...] = option(
        ListOf(Integer(2, limits.PERIODS), most=_MOST_PERIODS),
        (),
        "The seasonal periods, shortest first. By default a year: 12, 4 or 52; for days 7 and 365.",
    )
    seasonal: tuple[int, ...] = option(
        ListOf(_WINDOW, most=_MOST_PERIODS),
        (),
        "The cycles in the seasonal's window: odd, for all periods or for each. By default 7; with several, 11, 15.",
    )
    trend: int | None = option(_WINDOW, None, "The trend's window, odd; by default it follows the seasonal's.")
    lowpass: int | None = option(_WINDOW, None, "The low-pass window, odd; by default the next above the period.")
    seasonaldegree: int = option(_DEGREE, 1, "The degree of the seasonal's local polynomials.")
    trenddegree: int = option(_DEGREE, 1, "That of the trend's.")
    lowpassdegree: int = option(_DEGREE, 1, "That of the low-pass filter's.")
    robust: bool = option(YES_NO, False, "Weigh down the values that have large irregulars.")
    inner: int | None = option(Integer(1, 20), None, "The passes under each set of weights; by default 5, if robust 2.")
    outer: int = option(Integer(1, 50), 15, "Under `robust`, how often the weights are found again.")
    iterate: int = option(Integer(1, 10), 2, "With several periods, how often each is estimated.")
    theta: tuple[Coefficient | None, ...] = option(
        ListOf(COEFFICIENTS.item, most=_MOST_PERIODS + 1),
        (),
        "Starting or fixed MA coefficients of the airline model that estimates the regression, if RegARIMA does not.",
    )

    @property
    def inner_passes(self) -> int:
        """Return the number of passes under each set of weights."""
        return self.inner or (2 if self.robust else 5)

    @property
    def outer_passes(self) -> int:
        """Return the number of sets of weights, of which the first are all 1."""
        return 1 + self.robust * self.outer

    def needs(self, *companions: Block | None) -> Needs:
        return Needs(engine=True, values=False)

    def validate(self) -> None:
        for name, windows in (("seasonal", self.seasonal), ("trend", [self.trend]), ("lowpass", [self.lowpass])):
            for window in filter(None, windows):
                if window % 2 == 0:
                    raise SpecError(f"A window of {window} has no middle", f"Write {window + 1}", option=f"stl.{name}")
        if list(self.periods) != sorted(set(self.periods)):
            raise SpecError("The periods are not in order", "Give each once, the shortest first", option="stl.periods")
        check_theta(self.theta, "stl.theta")
        if self.has("outer") and not self.robust:
            raise SpecError("It is for the robust fit", "Set stl.robust", option="stl.outer")
