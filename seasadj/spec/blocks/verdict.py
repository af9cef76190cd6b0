"""This module declares the `verdict` block."""

from seasadj.spec.kinds import YES_NO, Integer, Keyword, ListOf, Number
from seasadj.spec.schema import Block, option

CODES = (
    "nearly_constant short_series no_convergence no_seasonality residual_seasonality residual_trading_day"
    " high_q high_m7 unstable_spans autocorrelated_residuals many_outliers recent_outlier negative_adjusted"
    " suspect_value suspect_history modes_differ method_flawed"
)


class VerdictSpec(Block):
    """The limits beyond which an adjustment gets a quality warning."""

    in_census = False

    qs: float = option(Number(0, 1), 0.01, "The p value below which the QS test finds seasonality.")
    peaks: bool = option(YES_NO, True, "Warn of a spectral peak in both the adjusted series and the irregular.")
    q: float = option(Number(0), 1.0, "The highest Q of X-11.")
    m7: float = option(Number(0), 1.0, "The highest M7 of X-11.")
    unstableshare: float = option(
        Number(0, 100), 25.0, "The most seasonal factors that sliding spans may flag, in per cent."
    )
    autocorrelation: float = option(
        Number(0, 1), 0.01, "The p value, at check.maxlag, below which the residuals are autocorrelated."
    )
    outliershare: float = option(Number(0, 100), 5.0, "The most outliers, in per cent of the observations.")
    recent: int | None = option(
        Integer(0, 12_000), None, "Warn of an outlier found in so many last observations; by default, a quarter's."
    )
    years: float = option(Number(0), 5.0, "A series of fewer years is short.")
    constantshare: float = option(
        Number(above=50, high=100),
        90.0,
        "A series is nearly constant when so many per cent of its values repeat.",
    )
    ignore: tuple[str, ...] = option(ListOf(Keyword(CODES)), (), "Warnings that are not to be given.")
