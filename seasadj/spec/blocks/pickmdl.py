"""This module declares the `pickmdl` block."""

from pathlib import Path

from seasadj.spec.kinds import FILE, YES_NO, Keyword, Number
from seasadj.spec.schema import Block, option, printout


class PickmdlSpec(Block):
    """Choice of the ARIMA model from a list, after X-11-ARIMA."""

    file: Path | None = option(FILE, None, "The candidate models; by default, the five of X-11-ARIMA.")
    mode: str = option(Keyword("fcst both"), "fcst", "Judge forecasts, or backcasts too.")
    method: str = option(Keyword("first best"), "first", "Take the first model that passes, or the best.")
    identify: str = option(
        Keyword("first all"), "first", "Choose outliers and regressors under the first model, or under each."
    )
    fcstlim: float = option(Number(0, 100), 15.0, "The largest mean forecast error, in per cent.")
    bcstlim: float = option(Number(0, 100), 18.0, "The largest mean backcast error, in per cent.")
    qlim: float = option(Number(0, 100), 5.0, "The smallest Ljung–Box p value, in per cent.")
    overdiff: float = option(Number(0, 1), 0.9, "The largest sum of non-seasonal MA coefficients.")
    outofsample: bool = option(YES_NO, False, "Measure forecast errors out of sample.")
    print = savelog = printout()
