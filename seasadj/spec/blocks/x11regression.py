"""This module declares the `x11regression` block."""

from pathlib import Path
from typing import TYPE_CHECKING

from seasadj.errors import SpecError
from seasadj.spec import limits
from seasadj.spec.grammar import is_national
from seasadj.spec.kinds import (
    COEFFICIENTS,
    DATE,
    FILE,
    POSITIVE,
    SPAN,
    TEXT,
    VARIABLES,
    YES_NO,
    Keyword,
    ListOf,
    Number,
)
from seasadj.spec.schema import Block, option, printout, refused, tables_to_save
from seasadj.spec.values import Coefficient, DateRange, Variable
from seasadj.timeseries import Date

if TYPE_CHECKING:
    from seasadj.spec.spec import Spec

_KINDS = ("td", "td1coef", "tdstock", "tdstock1coef", "easter", "orthodoxeaster", "sceaster", "labor", "thank", "ao")


class X11RegressionSpec(Block):
    """Calendar effects estimated from X-11's irregular."""

    holds_estimates = ("b", "firstb")

    variables: tuple[Variable, ...] = option(VARIABLES, (), "Trading-day, holiday and AO regressors.")
    user: tuple[str, ...] = option(ListOf(TEXT, most=limits.REGRESSORS), (), "The names of user regressors.")
    usertype: tuple[str, ...] = option(
        ListOf(Keyword("td ao holiday user")), (), "The type of each user regressor, or one for all."
    )
    file: Path | None = option(FILE, None, "The file of user regressors.")
    data: tuple[float, ...] = option(ListOf(Number()), (), "The user regressors themselves, row by row.")
    format: str | None = option(TEXT, None, "The format of the file.")
    start: Date | None = option(DATE, None, "The date of the first row; by default, that of the series.")
    b: tuple[Coefficient | None, ...] = option(COEFFICIENTS, (), "A starting or fixed coefficient for every column.")
    firstb: tuple[Coefficient | None, ...] = option(
        COEFFICIENTS, (), "Those of pass B, as a frozen spec fixes them; by default `b`.", census=False
    )
    centeruser: str | None = option(
        Keyword("mean seasonal"), None, "Remove the mean, or each period's mean, from user regressors."
    )
    span: DateRange = option(SPAN, DateRange(), "The dates that the regression uses.")
    sigma: float | None = option(
        POSITIVE, None, "Leave out irregulars beyond so many standard deviations; 2.5 with trading day alone."
    )
    critical: float | None = option(POSITIVE, None, "The critical t value for AO outliers.")
    criticalalpha: float = option(
        Number(above=0, high=0.1), 0.05, "The significance level behind the default critical value."
    )
    defaultcritical: str = option(
        Keyword("ljung corrected"), "corrected", "The formula for the default critical value."
    )
    outliermethod: str = option(
        Keyword("addone addall"), "addone", "Add the largest outlier at each pass, or all that are significant."
    )
    outlierspan: DateRange = option(SPAN, DateRange(), "The dates to search for outliers.")
    aictest: tuple[str, ...] = option(
        ListOf(Keyword("td tdstock td1coef tdstock1coef easter orthodoxeaster user")),
        (),
        "Regressors to keep only if they lower the AICC.",
    )
    aicdiff: float = option(Number(), 0.0, "By how much they must lower it.")
    tdprior: tuple[float, ...] | None = option(ListOf(Number(), 7, 7), None, "Prior weights for Monday to Sunday.")
    prior: bool = option(YES_NO, False, "Estimate the effects first, and remove them before the model is fitted.")
    noapply: tuple[str, ...] = option(ListOf(Keyword("td holiday")), (), "Effects that are estimated but not removed.")
    eastermeans: bool = option(YES_NO, True, "Centre Easter regressors on their long-run means.")
    forcecal: bool = option(
        YES_NO, False, "Make the calendar factor the product of the trading-day and holiday factors."
    )
    holidaynonlin: bool = option(
        YES_NO, False, "Estimate holidays in a nonlinear model.", refuse="Use the regression block"
    )
    reweight: bool = option(
        YES_NO, False, "Rescale the daily weights so that none is negative.", refuse="Fix them with b"
    )
    umdata = umstart = umfile = umformat = umname = umprecision = umtrimzero = refused(
        "Centre the user regressors instead of giving their means"
    )
    save: tuple[str, ...] = tables_to_save()
    print = savelog = almost = printout()

    @property
    def has_regressors(self) -> bool:
        """Tell whether there is a regression, and not only prior weights."""
        return bool(self.variables or self.user or self.aictest)

    def validate(self) -> None:
        if unsupported := [v for v in self.variables if v.kind not in _KINDS or is_national(v)]:
            cause = f"{unsupported[0]} can't be estimated from the irregular"
            raise SpecError(cause, f"Use {', '.join(_KINDS)}", option="x11regression.variables")
        if self.tdprior is None and not self.has_regressors:
            raise SpecError("The block names no effect", "Give variables, such as td", option="x11regression")
        if self.tdprior is not None and (min(self.tdprior) < 0 or not sum(self.tdprior)):
            cause = "Prior weights must be zero or more, and not all zero"
            raise SpecError(cause, "Give each day's share of a week's activity", option="x11regression.tdprior")
        if self.sigma is not None and self.critical is not None:
            cause = "sigma and critical are two ways to deal with extreme values"
            raise SpecError(cause, "Keep one", option="x11regression.critical")

    def validate_in(self, spec: "Spec") -> None:
        if spec.x11 is None:
            raise SpecError("It works on X-11's irregular", "Add an x11 block", option="x11regression")
        if spec.x11.mode == "pseudoadd":
            cause = "Calendar factors can't be taken out of a pseudo-additive adjustment"
            raise SpecError(cause, "Use x11.mode mult or add", option="x11regression")
        estimated = _has_leap_year(self.variables, self.aictest)
        in_model = _has_leap_year(spec.regression.variables, spec.regression.aictest)
        if (in_model and (estimated or self.tdprior)) or (estimated and spec.transform.adjust != "none"):
            cause = "Its trading-day factors allow for the leap year, which would be taken out twice"
            cure = "Remove transform.adjust, and td from the regression block"
            raise SpecError(cause, cure, option="x11regression")
        if self.tdprior is not None and self.has_regressors and spec.x11.mode == "logadd":
            cause = "Estimated daily weights can't be added to prior ones under logadd"
            raise SpecError(cause, "Use x11.mode mult, or give the weights alone", option="x11regression.tdprior")


def _has_leap_year(variables: tuple[Variable, ...], tested: tuple[str, ...]) -> bool:
    """Tell whether a given or a tested trading-day variable includes the leap-year effect."""
    return not {"td", "td1coef"}.isdisjoint([*(variable.kind for variable in variables), *tested])
