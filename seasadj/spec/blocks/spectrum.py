"""The `spectrum` block."""

from seasadj.series import Date
from seasadj.spec.kinds import DATE, TABLES, YES_NO, Integer, Keyword, Number
from seasadj.spec.schema import Block, option, printout


class SpectrumSpec(Block):
    """Spectra, and the tests for seasonal and trading-day peaks."""

    start: Date | None = option(DATE, None, "The first date used; by default, eight years before the end.")
    type: str = option(Keyword("arspec periodogram"), "arspec", "The estimator.")
    maxar: int | None = option(
        Integer(1, 30), None, "The order of the AR spectrum; by default 30 for months."
    )
    series: str = option(
        Keyword(
            "original outlieradjoriginal adjoriginal modoriginal",
            {"a1": "original", "a19": "outlieradjoriginal", "b1": "adjoriginal", "e1": "modoriginal"},
        ),
        "adjoriginal",
        "Which form of the original series is used.",
    )
    difference: str = option(
        Keyword("yes first no"), "yes", "Difference the series as the model does, once, or not at all."
    )
    startdiff: bool = option(YES_NO, False, "Start so that differencing loses no date of the span.")
    siglevel: int = option(
        Integer(1), 6, "The height of a significant peak, in 52nds of the spectrum's range."
    )
    peakwidth: int = option(Integer(1, 4), 1, "The frequencies on each side that a peak must top.")
    localpeak: float = option(Number(above=0), 0.002, "The tolerance within which a peak is local.")
    altfreq: bool = option(YES_NO, False, "Test a third trading-day frequency.")
    decibel: bool = option(YES_NO, True, "Give spectra in decibels.")
    tukey120: bool = option(YES_NO, True, "Use a Tukey window of 120 where the series is long enough.")
    logqs: bool = option(YES_NO, False, "Take logs before the QS test.")
    qcheck: bool = option(YES_NO, False, "Also test a monthly series summed to quarters.")
    robustsa: bool = option(
        YES_NO, True, "Use the adjusted series and the irregular without their extreme values."
    )
    save: tuple[str, ...] = option(TABLES, (), "Tables to write in Census's format.")
    print = printout()
    savelog = printout()
    axis = printout()
    saveallfreq = printout()
    showseasonalfreq = printout()
