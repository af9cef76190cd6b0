"""This module declares the `slidingspans` block."""

from seasadj.spec.kinds import DATE, PERIOD_COUNT, POSITIVE, YES_NO, Integer, Keyword, ListOf
from seasadj.spec.schema import Block, option, printout, tables_to_save
from seasadj.timeseries import Date


class SlidingSpansSpec(Block):
    """Stability: overlapping spans are adjusted and compared."""

    start: Date | None = option(DATE, None, "The first date compared.")
    length: int | None = option(PERIOD_COUNT, None, "The periods in a span; by default the seasonal filter decides.")
    numspans: int | None = option(Integer(2, 4), None, "The number of spans; by default as many as fit, up to four.")
    cutseas: float = option(POSITIVE, 3.0, "The difference in seasonal factors, in per cent, that flags a date.")
    cutchng: float = option(POSITIVE, 3.0, "The same for changes in the adjusted series.")
    cuttd: float = option(POSITIVE, 2.0, "The same for trading-day factors.")
    fixmdl: str = option(Keyword("yes no clear"), "yes", "Hold the model's coefficients at those of the whole series.")
    fixreg: tuple[str, ...] = option(
        ListOf(Keyword("td holiday user outlier")), (), "Regression coefficients to hold likewise."
    )
    fixx11reg: bool = option(YES_NO, True, "Hold those of `x11regression`.")
    outlier: str = option(
        Keyword("keep remove yes"),
        "keep",
        "Keep the outliers detected in the whole series, remove them, or detect again.",
    )
    x11outlier: bool = option(
        YES_NO, True, "Detect the outliers of `x11regression` again in each span.", refuse="Name them in its variables"
    )
    additivesa: str = option(Keyword("difference percent"), "difference", "How an additive adjustment is compared.")
    save: tuple[str, ...] = tables_to_save()
    print = savelog = transparent = printout()
