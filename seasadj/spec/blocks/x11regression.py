"""The `x11regression` block."""

from pathlib import Path

from seasadj.series import Date
from seasadj.spec.kinds import (
    COEFFICIENT,
    DATE,
    FILE,
    SPAN,
    TABLES,
    TEXT,
    VARIABLE,
    YES_NO,
    Keyword,
    ListOf,
    Number,
    OrBlank,
)
from seasadj.spec.schema import Block, option, printout, refused
from seasadj.spec.values import Coefficient, DateRange, Variable


class X11RegressionSpec(Block):
    """Calendar effects estimated from X-11's irregular."""

    variables: tuple[Variable, ...] = option(ListOf(VARIABLE), (), "Trading-day, holiday and AO regressors.")
    user: tuple[str, ...] = option(ListOf(TEXT), (), "The names of user regressors.")
    usertype: tuple[str, ...] = option(
        ListOf(Keyword("td ao holiday user")), (), "The type of each user regressor, or one for all."
    )
    file: Path | None = option(FILE, None, "The file of user regressors.")
    data: tuple[float, ...] = option(ListOf(Number()), (), "The user regressors themselves, row by row.")
    format: str | None = option(TEXT, None, "The format of the file.")
    start: Date | None = option(DATE, None, "The date of the first row; by default, that of the series.")
    b: tuple[Coefficient | None, ...] = option(
        ListOf(OrBlank(COEFFICIENT)), (), "A starting or fixed coefficient for every column."
    )
    centeruser: str | None = option(
        Keyword("mean seasonal"), None, "Remove the mean, or each period's mean, from user regressors."
    )
    span: DateRange = option(SPAN, DateRange(), "The dates that the regression uses.")
    sigma: float | None = option(
        Number(above=0),
        None,
        "Leave out irregulars beyond so many standard deviations; 2.5 with trading day alone.",
    )
    critical: float | None = option(Number(above=0), None, "The critical t value for AO outliers.")
    criticalalpha: float = option(
        Number(above=0, high=0.1), 0.05, "The significance level behind the default critical value."
    )
    defaultcritical: str = option(
        Keyword("ljung corrected"), "corrected", "The formula for the default critical value."
    )
    outliermethod: str = option(
        Keyword("addone addall"),
        "addone",
        "Add the largest outlier at each pass, or all that are significant.",
    )
    outlierspan: DateRange = option(SPAN, DateRange(), "The dates to search for outliers.")
    aictest: tuple[str, ...] = option(
        ListOf(Keyword("td tdstock td1coef tdstock1coef easter user")),
        (),
        "Regressors to keep only if they lower the AICC.",
    )
    aicdiff: float = option(Number(), 0.0, "By how much they must lower it.")
    tdprior: tuple[float, ...] | None = option(
        ListOf(Number(), 7, 7), None, "Prior weights for Monday to Sunday."
    )
    prior: bool = option(
        YES_NO, False, "Estimate the effects first, and remove them before the model is fitted."
    )
    noapply: tuple[str, ...] = option(
        ListOf(Keyword("td holiday")), (), "Effects that are estimated but not removed."
    )
    eastermeans: bool = option(YES_NO, True, "Centre Easter regressors on their long-run means.")
    forcecal: bool = option(
        YES_NO, False, "Make the calendar factor the product of the trading-day and holiday factors."
    )
    holidaynonlin: bool = option(YES_NO, False, "Estimate holidays with trading day in a nonlinear model.")
    reweight: bool = option(YES_NO, False, "Rescale the daily weights so that none is negative.")
    umdata = umstart = umfile = umformat = umname = umprecision = umtrimzero = refused(
        "Centre the user regressors instead of giving their means"
    )
    save: tuple[str, ...] = option(TABLES, (), "Tables to write in Census's format.")
    print = printout()
    savelog = printout()
    almost = printout()
