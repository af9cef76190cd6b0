"""This module declares the `spectrum` block."""

from seasadj.spec.kinds import DATE, POSITIVE, YES_NO, Integer, Keyword, Number
from seasadj.spec.schema import Block, option, printout, tables_to_save
from seasadj.timeseries import Date


class SpectrumSpec(Block):
    """Spectra, and the tests for seasonal and trading-day peaks."""

    start: Date | None = option(DATE, None, "The first date used; by default, the last 96 observations are.")
    type: str = option(
        Keyword("arspec periodogram triangular"), "arspec", "The estimator. Census has no triangular one."
    )
    maxar: int | None = option(
        Integer(1, 30), None, "The order of the AR spectrum; by default 30 for months and 10 for quarters."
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
        Keyword("yes first no"), "yes", "Difference the series d + D − 1 times (at least once), once, or not at all."
    )
    startdiff: bool = option(YES_NO, False, "Start so that differencing loses no date of the span.")
    siglevel: float = option(POSITIVE, 6.0, "The height of a significant peak, in 52nds of the spectrum's range.")
    peakwidth: int = option(Integer(1, 4), 1, "The steps of 1/120 from a peak to the neighbours that it must top.")
    localpeak: float = option(Number(0), 0.002, "The tolerance within which a peak is local.")
    altfreq: bool = option(YES_NO, False, "Test a third trading-day frequency.")
    decibel: bool = option(YES_NO, True, "Give spectra in decibels.")
    logqs: bool = option(YES_NO, False, "Take logs before the QS test.")
    qcheck: bool = option(YES_NO, False, "Also test a monthly series summed to quarters.")
    robustsa: bool = option(YES_NO, True, "Use the adjusted series and the irregular without their extreme values.")
    saveallfreq: bool = option(YES_NO, False, "Write every frequency that the test of peaks uses.")
    showseasonalfreq: bool = option(YES_NO, False, "Keep the steps even, without trading-day frequencies.")
    tukey120: bool = option(YES_NO, True, "Give the saved Tukey spectra of 120 months or more 120 lags, not 112.")
    save: tuple[str, ...] = tables_to_save()
    print = savelog = axis = printout()
