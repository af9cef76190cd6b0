"""The `history` block."""

from seasadj.series import Date
from seasadj.spec.kinds import DATE, TABLES, YES_NO, Integer, Keyword, ListOf
from seasadj.spec.schema import Block, option, printout


class HistorySpec(Block):
    """Revisions: the series is adjusted again as each observation arrives."""

    estimates: tuple[str, ...] = option(
        ListOf(Keyword("sadj sadjchng trend trendchng seasonal aic fcst arma td")),
        ("sadj",),
        "What to follow.",
    )
    start: Date | None = option(DATE, None, "The first date followed.")
    endtable: Date | None = option(DATE, None, "The last date followed.")
    target: str = option(Keyword("final concurrent"), "final", "The estimate that lagged ones are compared with.")
    sadjlags: tuple[int, ...] = option(ListOf(Integer(1)), (), "Also follow the adjusted series so many periods later.")
    trendlags: tuple[int, ...] = option(ListOf(Integer(1)), (), "The same for the trend.")
    fstep: tuple[int, ...] = option(
        ListOf(Integer(1)), (), "The leads of the forecasts followed; by default one period and one year."
    )
    fixmdl: bool = option(YES_NO, False, "Hold the model's coefficients at those of the whole series.")
    fixreg: tuple[str, ...] = option(
        ListOf(Keyword("td holiday user outlier")), (), "Regression coefficients to hold likewise."
    )
    fixx11reg: bool = option(YES_NO, False, "Hold those of `x11regression`.")
    refresh: bool = option(YES_NO, False, "Start each fit from the last one's estimates.")
    outlier: str = option(
        Keyword("keep remove auto"), "keep", "What becomes of the outliers detected in the whole series."
    )
    outlierwin: int | None = option(
        Integer(0), None, "Under `outlier: auto`, the last periods searched again; by default a year."
    )
    x11outlier: bool = option(YES_NO, True, "Detect the outliers of `x11regression` again each time.")
    additivesa: str = option(
        Keyword("difference percent"), "difference", "How revisions of an additive adjustment are measured."
    )
    transformfcst: bool = option(YES_NO, False, "Measure forecast errors on the transformed scale.")
    policy: str = option(
        Keyword("concurrent annual"),
        "concurrent",
        "Adjust again each period, or once a year and project in between.",
        census=False,
    )
    projection: str = option(
        Keyword("model x11 last filter"),
        "model",
        "Under `annual`, where the projected factors come from.",
        census=False,
    )
    compare: tuple[str, ...] = option(
        ListOf(Keyword("x11 x11arima miti")),
        (),
        "Older variants of the spec to follow as well.",
        census=False,
    )
    save: tuple[str, ...] = option(TABLES, (), "Tables to write in Census's format.")
    print = printout()
    savelog = printout()
    transparent = printout()
