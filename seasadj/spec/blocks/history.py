"""This module declares the `history` block."""

from typing import TYPE_CHECKING

from seasadj.errors import SpecError
from seasadj.spec import limits
from seasadj.spec.kinds import DATE, PERIOD_COUNT, SEASON, YES_NO, Integer, Keyword, ListOf
from seasadj.spec.schema import Block, option, printout, tables_to_save
from seasadj.timeseries import Date

if TYPE_CHECKING:
    from seasadj.spec.spec import Spec

# These options say what each vintage takes from the model of the whole series.
WHOLE_SERIES_OPTIONS = ("fixmdl", "fixreg", "fixx11reg", "refresh", "outlier", "outlierwin")
_OFFSETS = ListOf(PERIOD_COUNT, most=limits.CHOICES)  # lags or leads


class HistorySpec(Block):
    """Revisions: the series is adjusted again as each observation arrives."""

    estimates: tuple[str, ...] = option(
        ListOf(Keyword("sadj sadjchng trend trendchng seasonal aic fcst arma td")), ("sadj",), "What to follow."
    )
    start: Date | None = option(DATE, None, "The first date followed.")
    endtable: Date | None = option(DATE, None, "The last date followed.")
    target: str = option(Keyword("final concurrent"), "final", "The estimate that lagged ones are compared with.")
    sadjlags: tuple[int, ...] = option(_OFFSETS, (), "Also follow the adjusted series so many periods later.")
    trendlags: tuple[int, ...] = option(_OFFSETS, (), "The same for the trend.")
    fstep: tuple[int, ...] = option(
        _OFFSETS, (), "The leads of the forecasts followed; by default one period and one year."
    )
    fixmdl: bool = option(YES_NO, False, "Hold the model's coefficients at those of the whole series.")
    fixreg: tuple[str, ...] = option(
        ListOf(Keyword("td holiday user outlier")), (), "Regression coefficients to hold likewise."
    )
    fixx11reg: bool = option(YES_NO, False, "Hold those of `x11regression`.")
    refresh: bool = option(YES_NO, False, "Start each fit from the whole series' estimates, not from the last fit's.")
    outlier: str = option(
        Keyword("keep remove auto"), "keep", "What becomes of the outliers detected in the whole series."
    )
    outlierwin: int | None = option(
        Integer(0, limits.PERIODS), None, "Under `outlier: auto`, the last periods searched again; by default a year."
    )
    x11outlier: bool = option(
        YES_NO, True, "Detect the outliers of `x11regression` again each time.", refuse="Name them in its variables"
    )
    additivesa: str = option(
        Keyword("difference percent"), "percent", "How revisions of an additive adjustment are measured."
    )
    transformfcst: bool = option(YES_NO, False, "Measure forecast errors on the transformed scale.")
    policy: str = option(
        Keyword("concurrent annual"),
        "concurrent",
        "Adjust again each period, or once a year and project in between.",
        census=False,
    )
    rerun: bool = option(
        YES_NO, False, "Make every automatic choice again each time, as `annual` always does.", census=False
    )
    month: str | None = option(
        SEASON, None, "Under `annual`, the last period of each re-estimation; by default the year's.", census=False
    )
    projection: str = option(
        Keyword("model x11 last filter"),
        "model",
        "Under `annual`, where the projected factors come from.",
        census=False,
    )
    compare: tuple[str, ...] = option(
        ListOf(Keyword("x11 x11arima miti")), (), "Older variants of the spec to follow as well.", census=False
    )
    factormodels: bool = option(
        YES_NO, False, "Fit ARIMA models to the seasonal factors, to judge the rules that project them.", census=False
    )
    save: tuple[str, ...] = tables_to_save()
    print = savelog = transparent = printout()

    def validate(self) -> None:
        annual = self.policy == "annual"
        for name, given in (("projection", self.projection != "model"), ("month", self.month is not None)):
            if given and not annual:
                raise SpecError("It is for the annual policy", "Set history.policy to annual", option=f"history.{name}")
        for name in WHOLE_SERIES_OPTIONS if annual or self.rerun else ():
            if self.has(name):
                cause = "The whole spec is run again each time, so nothing is taken from the whole series"
                raise SpecError(cause, "Leave it out", option=f"history.{name}")
        if annual and (self.sadjlags or self.trendlags):
            raise SpecError("Lags are for the concurrent policy", "Leave them out", option="history.policy")
        if self.outlierwin is not None and self.outlier != "auto":
            raise SpecError("It is for `outlier: auto`", "Set that too", option="history.outlierwin")

    def validate_in(self, spec: "Spec") -> None:
        if self.projection == "filter" and not any(engine.has_filter for engine in spec.engine_options.values()):
            from seasadj.spec.blocks import engine_blocks  # that module imports this one

            labels = {name: engine.label for name, engine in engine_blocks().items() if engine.has_filter}
            cause = f"Only {' or '.join(labels.values())} has a filter"
            raise SpecError(cause, f"Add a {' or '.join(labels)} block", option="history.projection")
