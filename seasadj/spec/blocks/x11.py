"""The `x11` block."""

from seasadj.spec.kinds import SEASON, TABLES, YES_NO, Integer, Keyword, ListOf, Number, OrBlank
from seasadj.spec.schema import Block, option, printout, refused


class X11Spec(Block):
    """Seasonal adjustment by X-11."""

    mode: str | None = option(
        Keyword("mult add logadd pseudoadd"),
        None,
        "How the components combine; `mult`, unless the transformation implies `add`.",
    )
    seasonalma: tuple[str, ...] = option(
        ListOf(Keyword("msr x11default s3x1 s3x3 s3x5 s3x9 s3x15 stable"), 1, 12),
        ("msr",),
        "The seasonal filter, or one for each period of the year.",
    )
    trendma: int | None = option(
        Integer(3, 101),
        None,
        "The terms of the Henderson filter, an odd number; by default the I/C ratio decides.",
    )
    sigmalim: tuple[float | None, ...] = option(
        ListOf(OrBlank(Number(above=0)), 1, 2),
        (1.5, 2.5),
        "The limits between which extreme values lose their weight.",
    )
    calendarsigma: str = option(
        Keyword("none signif all select"), "none", "Measure the irregular's spread by period of the year."
    )
    sigmavec: tuple[str, ...] = option(
        ListOf(SEASON), (), "Under `calendarsigma: select`, the periods that form one group."
    )
    type: str = option(
        Keyword("sa summary trend"), "sa", "Adjust the series, or take it as adjusted already."
    )
    final: tuple[str, ...] = option(
        ListOf(Keyword("ao ls tc user")), (), "Effects to leave out of the adjusted series."
    )
    keepholiday: bool = option(YES_NO, False, "Keep holiday effects in the adjusted series.")
    trendic: float | None = option(Number(above=0), None, "The I/C ratio behind the Henderson end weights.")
    true7term: bool = option(YES_NO, False, "Use the 7-term Henderson filter's own end weights.")
    sfshort: bool = option(YES_NO, False, "Use the given seasonal filter even on five years or fewer.")
    centerseasonal: bool = option(
        YES_NO, False, "Centre the seasonal factors after user seasonal effects are added."
    )
    excludefcst: bool = option(
        YES_NO, False, "Leave forecasts and backcasts out of the spread of the irregular."
    )
    extremeadj: str = option(
        Keyword("std wmad wmadlog tau taulog"), "std", "How the spread of the irregular is measured."
    )
    shrink: str = option(Keyword("none global local"), "none", "Shrink the seasonal factors.")
    x11easter: bool = option(
        YES_NO, False, "X-11's own Easter adjustment.", refuse="Use easter[8] in regression.variables"
    )
    appendfcst: bool = option(YES_NO, False, "Add the forecasts to saved tables.")
    appendbcst: bool = option(YES_NO, False, "Add the backcasts to saved tables.")
    taper = refused("Leave it out")
    save: tuple[str, ...] = option(TABLES, (), "Tables to write in Census's format.")
    title = printout()
    print = printout()
    savelog = printout()
    print1stpass = printout()
