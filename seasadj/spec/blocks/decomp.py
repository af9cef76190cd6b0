"""The `decomp` block."""

from seasadj.spec.kinds import Integer, Keyword, ListOf, Number
from seasadj.spec.schema import Block, option


class DecompSpec(Block):
    """Seasonal adjustment by DECOMP, Kitagawa's state-space model."""

    trendorder: int = option(Integer(1, 2), 2, "The differences that make the trend white noise.")
    arorder: int = option(Integer(0), 2, "The order of the stationary AR component; 0 leaves it out.")
    seasonal: str = option(Keyword("dummy trigonometric"), "dummy", "The form of the seasonal.")
    variances: tuple[float, ...] | None = option(
        ListOf(Number(0), 3),
        None,
        "Fixed variances of the trend, AR and seasonal noises, as ratios to the irregular's.",
    )
    parcor: tuple[float, ...] | None = option(
        ListOf(Number(above=-1, below=1)), None, "Fixed partial autocorrelations of the AR component."
    )
