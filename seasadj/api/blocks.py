"""These are the types of the blocks of `seasadj.adjust`, as `seasadj schema --python` writes them."""

import datetime
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, Literal, TypeAlias, TypedDict

import pandas as pd

Date: TypeAlias = str | datetime.date | pd.Period
Dated: TypeAlias = "pd.Series[Any] | pd.DataFrame"
YesNo: TypeAlias = bool | Literal["yes", "no"]


class Series(TypedDict, total=False):
    """The data, and the part of them to adjust."""

    file: str | PathLike[str] | None
    """The data file, relative to the spec that names it."""
    column: str | float | None
    """The series to read from a file that holds several."""
    columns: Sequence[str | float] | str | float | None
    """Several series, or `all`: one job each."""
    fullname: str | float | None
    """All that the file calls the series, as `freeze` writes it. No other series is read."""
    data: Sequence[float] | float | str | None
    """The values themselves, instead of a file."""
    format: str | float | None
    """A Census data format, such as `datevalue` or `1r`, or a Fortran format."""
    start: Date | None
    """The date of the first value, for data without dates."""
    period: int | None
    """Periods a year: 52 for weeks, 365 for days, 261 for business days. By default the dates tell, or else 12."""
    span: Sequence[Date | None] | str | None
    """The part of the data to adjust."""
    modelspan: Sequence[Date | None] | str | None
    """The part to fit the model to. An end of `0.dec` is the last December."""
    holdout: int | None
    """Fit the model without the last so many periods."""
    window: int | None
    """Use only the last so many years."""
    rebase: int | None
    """Add an `index` column: the adjusted series, with this year's mean at 100."""
    title: str | float | None
    """A description of the series."""
    titles: str | PathLike[str] | None
    """A CSV of `name,title` rows. The row of the job's column, or `name`, sets `title`."""
    name: str | float | None
    """A short name; in the X-11 card formats, the label of the series to read."""
    type: Literal["flow", "stock"] | None
    """Whether the series is a flow or a stock; it steers the calendar tests."""
    precision: int | None
    """Decimals implied in the X-11 card formats."""
    decimals: int | None
    """Decimals of the published figures; `force.round` rounds to them."""
    missingcode: float | None
    """The number that stands for a missing value."""
    missingval: float | None
    """The value put in a gap before the model estimates it."""
    comptype: Literal["none", "add", "sub", "mult", "div"] | None
    """How the series enters a composite."""
    compwt: float | None
    """Its weight in a composite."""
    yr2000: YesNo | None
    """Read two-digit years up to 45 as 20xx in the X-11 card formats."""
    trimzero: Literal["yes", "span", "no"] | bool | None
    """Drop zeros at the ends of data in a fixed format."""
    divpower: int | None
    """Divide the data by this power of ten."""
    appendfcst: YesNo | None
    """Add the forecasts to saved tables."""
    appendbcst: YesNo | None
    """Add the backcasts to saved tables."""
    sheet: str | float | None
    """The sheet of a workbook, the file in a zip, or a dataset of a JSON-stat bundle."""
    encoding: str | float | None
    """The file's text encoding, such as `shift_jis`, `gbk` or `windows-1252`."""
    delimiter: Literal["comma", "semicolon", "tab", "bar", "space"] | None
    """What parts the cells of a text file."""
    decimal: Literal["point", "comma"] | None
    """The decimal mark; the other of the two groups thousands."""
    dateformat: str | float | None
    """How the dates are written: a pattern such as `%d/%m/%Y`, or `excel`."""
    datecolumn: str | float | None
    """The heading of the dates, or their column's number from 1."""
    layout: Literal["columns", "rows", "grid"] | None
    """Whether series run down columns (long form too), along rows, or fill a year × month grid."""
    missingmarks: Sequence[str | float] | str | float | None
    """More cell texts that stand for a missing value."""
    zeromarks: Sequence[str | float] | str | float | None
    """Cell texts that stand for zero, such as `-`."""
    keycolumns: Sequence[str | float] | str | float | None
    """The headings or numbers of the columns that name a long table's series."""
    yearstart: int | None
    """The month in which the file's years begin: with 4, 2020 begins in April 2020; with -10, in October 2019."""
    save: Sequence[str | float] | str | float | None
    """Tables to write in Census's format."""


class Transform(TypedDict, total=False):
    """The transformation, and prior adjustments made before the model is fitted."""

    function: Literal["none", "log", "sqrt", "inverse", "logistic", "auto"] | None
    """The transformation; `auto` chooses logs or none by AICC."""
    power: float | None
    """The Box–Cox power, instead of `function`; 0 is the log."""
    aicdiff: float | None
    """Under `auto`, levels win if AICC(levels) − AICC(logs) is at most this; −2 for months and quarters."""
    afteroutliers: YesNo | None
    """Under `auto`, take each transform's outliers out before the two are compared."""
    adjust: Literal["none", "lom", "loq", "lpyear"] | None
    """Adjust first for the length of month or quarter, or for leap years."""
    constant: float | None
    """A number added to the series before adjustment, and taken off after."""
    file: Sequence[str | PathLike[str]] | str | PathLike[str] | None
    """Files of prior factors."""
    data: 'Sequence[float] | float | str | Dated | None'
    """The prior factors themselves, instead of a file."""
    format: Sequence[str | float] | str | float | None
    """The format of each file."""
    start: Sequence[Date] | Date | str | None
    """The date of the first factor; by default, that of the series."""
    name: Sequence[str | float] | str | float | None
    """The label of each set of factors in an X-11 card format."""
    precision: Sequence[int] | int | str | None
    """Decimals implied in an X-11 card format."""
    type: Sequence[Literal["permanent", "temporary"]] | Literal["permanent", "temporary"] | str | None
    """Whether each set stays out of the adjusted series (`permanent`, the default) or returns to it."""
    mode: Sequence[Literal["percent", "ratio", "diff"]] | Literal["percent", "ratio", "diff"] | str | None
    """The unit of each set; by default `percent`, or `diff` if additive."""
    trimzero: Literal["yes", "span", "no"] | bool | None
    """Drop zeros at the ends of factors in a fixed format."""
    temppriortrend: YesNo | None
    """Put temporary prior factors in the trend."""
    adjustreg: Literal["none", "td", "all"] | None
    """Which regressors are adjusted for length of period too."""
    save: Sequence[str | float] | str | float | None
    """Tables to write in Census's format."""


class MovingHoliday(TypedDict, total=False):
    """A holiday whose date moves. Its name becomes a regression variable."""

    dates: str | PathLike[str] | None
    """A file of its dates, for a holiday that the country's calendar lacks."""
    before: int | None
    """The days of the window before it."""
    after: int | None
    """The days of the window after it."""


class Calendar(TypedDict, total=False):
    """A country's days off, for the calendar regressors."""

    country: str | float | None
    """A country or subdivision of the `holidays` package, such as `JP` or `DE-BY`."""
    extra: Sequence[str | float] | str | float | None
    """More days off: every year (`12-29..01-03`) or once (`2019-05-01`)."""
    file: str | PathLike[str] | None
    """A CSV of `date,off` rows that overrule both."""
    moving: Mapping[str, MovingHoliday | YesNo] | None
    """Moving holidays, by name."""
    sundays: Sequence[str | float] | str | float | None
    """What `td2` to `td7` count as Sundays: `holidays` for those above, or rules such as `07-14` and `easter+1`."""
    centresundays: YesNo | None
    """Take out their long-run mean in each period of the year."""
    announced: int | None
    """The last year whose days off are complete, where the package has none announced."""
    firstmonth: str | float | None
    """For quarterly data, the month in which the first quarter starts: `apr`, or `oct-1` in the year before."""
    week: Literal["ending", "starting"] | None
    """For weekly data, whether a date is the last day of its week or the first."""
    record: str | PathLike[str] | None
    """The days that a frozen run used, as `seasadj freeze` writes them."""


class Missing(TypedDict, total=False):
    """How gaps in the data are filled."""

    method: Literal["model", "neighbours", "split", "weighted"] | None
    """The expectation under the model, or a rule."""
    totals: 'str | float | Dated | None'
    """A column that holds, in a gap's last period, the gap's sum."""
    weight: float | None
    """Under `weighted`, how much of the neighbours' difference the filled values keep."""
    overrides: Mapping[str, Any] | None
    """Under `model`, the options that differ in the model that fills; `freeze` writes them."""


class Intervention(TypedDict, total=False):
    """An intervention variable: ones at its dates, divided by (1 − δB)(1 − δₛBˢ)."""

    dates: Sequence[str | float] | str | float | None
    """The dates of the ones: `2008-09`, or `2008-09..2009-03`."""
    delta: float | None
    """δ, the share that carries over to the next period; 1 makes a step."""
    seasonaldelta: float | None
    """δₛ, the share that carries over to the next year."""
    effect: Literal["ao", "ls", "so", "user"] | None
    """Where it goes: with the irregular, the trend, the seasonal, or user regressors."""


class Regression(TypedDict, total=False):
    """The regressors of the RegARIMA model."""

    variables: Sequence[str | float] | str | float | None
    """Built-in regressors, and those of the `calendar` block."""
    interventions: Mapping[str, Intervention | YesNo] | None
    """Intervention variables, by name. In `b` they follow `variables`."""
    user: Sequence[str | float] | str | float | None
    """The names of user regressors."""
    usertype: Sequence[Literal["constant", "seasonal", "td", "lom", "loq", "lpyear", "holiday", "holiday2", "holiday3", "holiday4", "holiday5", "ao", "ls", "so", "transitory", "user"]] | Literal["constant", "seasonal", "td", "lom", "loq", "lpyear", "holiday", "holiday2", "holiday3", "holiday4", "holiday5", "ao", "ls", "so", "transitory", "user"] | str | None
    """The type of each user regressor, or one for all; by default `user`."""
    file: str | PathLike[str] | None
    """The file of user regressors."""
    data: 'Sequence[float] | float | str | Dated | None'
    """The user regressors themselves, row by row."""
    format: str | float | None
    """The format of the file."""
    start: Date | None
    """The date of the first row; by default, that of the series."""
    b: Sequence[str | float | None] | str | float | None
    """A starting or fixed coefficient for every column, user regressors last."""
    centeruser: Literal["mean", "seasonal"] | None
    """Remove the mean, or each period's mean, from user regressors."""
    aictest: Sequence[Literal["td", "tdnolpyear", "tdstock", "td1coef", "td1nolpyear", "tdstock1coef", "easter", "easterstock", "orthodoxeaster", "orthodoxeasterstock", "user", "lom", "loq", "lpyear", "tdgroups", "td2", "td2c", "td2d", "td3", "td3c", "td4", "td4c", "td6", "td7"]] | Literal["td", "tdnolpyear", "tdstock", "td1coef", "td1nolpyear", "tdstock1coef", "easter", "easterstock", "orthodoxeaster", "orthodoxeasterstock", "user", "lom", "loq", "lpyear", "tdgroups", "td2", "td2c", "td2d", "td3", "td3c", "td4", "td4c", "td6", "td7"] | str | None
    """Regressors to keep only if they lower the AICC."""
    aicdiff: Sequence[float | None] | float | str | None
    """By how much: one number for all, or one each for trading day, length of period, Easter and user regressors."""
    pvaictest: float | None
    """A probability from which `aicdiff` is derived."""
    testalleaster: YesNo | None
    """Also test all the given Easter regressors together."""
    chi2test: YesNo | None
    """Drop groups of user holiday regressors that fail a χ² test."""
    chi2testcv: float | None
    """The significance level of that test."""
    tlimit: float | None
    """The t value below which a term of an AOS or LSS sequence is dropped."""
    eastermeans: YesNo | None
    """Centre Easter regressors on their long-run means."""
    noapply: Sequence[Literal["td", "ao", "ls", "holiday", "userseasonal", "user", "tc", "so"]] | Literal["td", "ao", "ls", "holiday", "userseasonal", "user", "tc", "so"] | str | None
    """Effects that are estimated but not removed before adjustment."""
    tcrate: float | None
    """The decay of a temporary change; by default 0.7 a month."""
    trendtc: YesNo | None
    """Put temporary changes in the trend rather than the irregular."""
    keepholiday: YesNo | None
    """Put holiday effects in the irregular, so that every engine's adjusted series keeps them."""
    aofrom: Date | None
    """Give every value from this date on an AO, as far as the data go."""
    lateoutliers: YesNo | None
    """Estimate and detect outliers after the end of series.modelspan too, with the model's coefficients held."""
    order: Sequence[str | float] | str | float | None
    """The columns by name, in the order of estimation; `freeze` writes it where rounding depends on it."""
    save: Sequence[str | float] | str | float | None
    """Tables to write in Census's format."""


class Arima(TypedDict, total=False):
    """The ARIMA part of the model."""

    model: str | float | None
    """The orders, as in `(0 1 1)(0 1 1)` or `(0 1 [1 3])(0 1 1)12`."""
    ar: Sequence[str | float | None] | str | float | None
    """A starting or fixed value for every AR coefficient, non-seasonal first."""
    ma: Sequence[str | float | None] | str | float | None
    """The same for the MA coefficients."""


class Automdl(TypedDict, total=False):
    """Automatic choice of the ARIMA model, after TRAMO."""

    maxorder: Sequence[int | None] | int | str | None
    """The highest regular and seasonal ARMA orders."""
    maxdiff: Sequence[int | None] | int | str | None
    """The most regular and seasonal differences."""
    diff: Sequence[int] | int | str | None
    """Fixed regular and seasonal differences."""
    acceptdefault: YesNo | None
    """Keep the airline model if its residuals pass the Ljung–Box test."""
    checkmu: YesNo | None
    """Test for a constant."""
    mixed: YesNo | None
    """Allow AR and MA terms in the same factor."""
    balanced: YesNo | None
    """Prefer models whose AR and difference orders add up to the MA order."""
    ljungboxlimit: float | None
    """The confidence level of the Ljung–Box test."""
    reducecv: float | None
    """The share by which the outlier critical value falls when that test fails."""
    armalimit: float | None
    """The t value below which a last ARMA coefficient is dropped."""
    urfinal: float | None
    """The modulus below which an AR root of the final model is a unit root."""
    ub1: float | None
    """The same limit in the first step of the test for differences."""
    ub2: float | None
    """The limit on an inverse root in its later steps."""
    cancel: float | None
    """The distance within which AR and MA roots cancel."""
    firstar: int | None
    """The AR order of the first step of the test for differences."""
    exactdiff: Literal["yes", "no", "first"] | bool | None
    """Use the exact likelihood in the test for differences."""
    hrinitial: YesNo | None
    """Start each fit from Hannan–Rissanen estimates."""
    percentrse: float | None
    """The airline model stays unless its residual deviation is this many times the other's; by default 1.0127."""
    noautooutlier: Literal["same", "tramo"] | None
    """Without an `outlier` block, `tramo` follows that program's steps."""
    rejectfcst: YesNo | None
    """Reject a model whose forecast error is above `fcstlim`."""
    fcstlim: float | None
    """That limit, in per cent."""
    seasonaloverdiff: YesNo | None
    """Test for seasonal overdifferencing."""


class Pickmdl(TypedDict, total=False):
    """Choice of the ARIMA model from a list, after X-11-ARIMA."""

    file: str | PathLike[str] | None
    """The candidate models; by default, the five of X-11-ARIMA."""
    mode: Literal["fcst", "both"] | None
    """Judge forecasts, or backcasts too."""
    method: Literal["first", "best"] | None
    """Take the first model that passes, or the best."""
    identify: Literal["first", "all"] | None
    """Choose outliers and regressors under the first model, or under each."""
    fcstlim: float | None
    """The largest mean forecast error, in per cent."""
    bcstlim: float | None
    """The largest mean backcast error, in per cent."""
    qlim: float | None
    """The smallest Ljung–Box p value, in per cent."""
    overdiff: float | None
    """The largest sum of non-seasonal MA coefficients."""
    outofsample: YesNo | None
    """Measure forecast errors out of sample."""


class Identify(TypedDict, total=False):
    """Autocorrelations of the differenced series, for choosing a model by eye."""

    diff: Sequence[int] | int | str | None
    """The regular differences to try."""
    sdiff: Sequence[int] | int | str | None
    """The seasonal differences to try."""
    maxlag: int | None
    """The last lag; by default three years."""
    save: Sequence[str | float] | str | float | None
    """Tables to write in Census's format."""


class Estimate(TypedDict, total=False):
    """How the model is fitted."""

    tol: float | None
    """The change in the log likelihood at which iteration stops."""
    maxiter: int | None
    """The most iterations in all."""
    nltol: float | None
    """The tolerance of the ARMA iterations between two regression steps."""
    maxnliter: int | None
    """The most ARMA iterations between two regression steps."""
    exact: Literal["arma", "ma", "none"] | None
    """Which parts of the likelihood are exact rather than conditional."""
    parms: Literal["estimated", "fixed"] | None
    """`fixed` evaluates the model at the given coefficients."""
    outofsample: YesNo | None
    """Measure forecast errors out of sample."""
    removeconstant: YesNo | None
    """Drop a constant that is not significant."""
    save: Sequence[str | float] | str | float | None
    """Tables to write in Census's format."""


class Outlier(TypedDict, total=False):
    """Automatic detection of outliers."""

    types: Sequence[Literal["none", "ao", "ls", "tc", "all"]] | Literal["none", "ao", "ls", "tc", "all"] | str | None
    """The kinds to look for."""
    method: Literal["addone", "addall"] | None
    """Add the largest outlier at each pass, or all that are significant."""
    critical: Sequence[float | None] | float | str | None
    """The critical t value, or one each for AO, LS and TC; by default it grows with the span."""
    criticalalpha: float | None
    """The significance level of the default critical value; 0.01 for weeks and days."""
    defaultcritical: Literal["ljung", "corrected"] | None
    """The formula for the default critical value."""
    span: Sequence[Date | None] | str | None
    """The dates to search."""
    last: int | None
    """Search only the last so many periods, or from the start of `span` if that is written and earlier."""
    holdout: int | None
    """Leave the last so many periods unsearched."""
    found: Sequence[str | float] | str | float | None
    """Outliers of an earlier search. Those at the dates to search must be found again; the others stay."""
    lsrun: int | None
    """Test whether runs of up to so many level shifts cancel."""
    tcrate: float | None
    """The decay of a temporary change; by default 0.7 a month."""
    almost: float | None
    """List candidates that come this close to the critical value."""
    save: Sequence[str | float] | str | float | None
    """Tables to write in Census's format."""


class Search(TypedDict, total=False):
    """A search over options. Each step is a full grid, and its winner goes on to the next."""

    criterion: Literal["aic", "aicc", "bic", "hq", "mapr"] | None
    """What the winner minimises; `mapr` needs `history`."""
    repeat: YesNo | None
    """Go round, detecting outliers in between, until nothing changes."""
    steps: Sequence[Mapping[str, Any]] | Mapping[str, Any] | str | None
    """Each step maps options, or `ramp`, to the values to try."""


class Check(TypedDict, total=False):
    """Tests of the model's residuals."""

    maxlag: int | None
    """The last lag of the autocorrelations; by default two years."""
    qtype: Literal["ljungbox", "boxpierce"] | None
    """The portmanteau statistic."""
    qlimit: float | None
    """The p value below which it is significant."""
    acflimit: float | None
    """The standard errors beyond which an autocorrelation is significant."""
    save: Sequence[str | float] | str | float | None
    """Tables to write in Census's format."""


class Forecast(TypedDict, total=False):
    """Forecasts and backcasts from the model."""

    maxlead: int | None
    """Periods to forecast; by default a year; three or more under `seats`."""
    maxback: int | None
    """Periods to backcast."""
    probability: float | None
    """The coverage of the limits."""
    exclude: int | None
    """Start the forecasts so many periods before the end; not under X-11."""
    lognormal: YesNo | None
    """Under logs, forecast the mean rather than the median."""
    save: Sequence[str | float] | str | float | None
    """Tables to write in Census's format."""


class X11(TypedDict, total=False):
    """Seasonal adjustment by X-11."""

    mode: Literal["mult", "add", "logadd", "pseudoadd"] | None
    """How the components combine; `mult`, unless the transformation implies `add`."""
    seasonalma: Sequence[Literal["msr", "x11default", "s3x1", "s3x3", "s3x5", "s3x9", "s3x15", "stable"]] | Literal["msr", "x11default", "s3x1", "s3x3", "s3x5", "s3x9", "s3x15", "stable"] | str | None
    """The seasonal filter, or one for each period of the year."""
    trendma: int | None
    """The terms of the Henderson filter, an odd number; by default the I/C ratio decides."""
    finalseasonalma: Literal["s3x3", "s3x5", "s3x9"] | None
    """Under `msr`, the final filter, as a frozen spec fixes it."""
    trendmas: Sequence[int] | int | str | None
    """The Henderson terms of tables B7, C7, D7 and D12, as a frozen spec fixes them."""
    sigmalim: Sequence[float | None] | float | str | None
    """The limits between which extreme values lose their weight."""
    calendarsigma: Literal["none", "signif", "all", "select"] | None
    """Measure the irregular's spread by period of the year."""
    sigmavec: Sequence[Literal["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec", "q1", "q2", "q3", "q4"]] | Literal["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec", "q1", "q2", "q3", "q4"] | str | None
    """Under `calendarsigma: select`, the periods that form one group."""
    type: Literal["sa", "summary", "trend"] | None
    """Adjust the series, or take it as adjusted already."""
    final: Sequence[Literal["ao", "ls", "tc", "user"]] | Literal["ao", "ls", "tc", "user"] | str | None
    """Effects to leave out of the adjusted series."""
    keepholiday: YesNo | None
    """Keep holiday effects in the adjusted series."""
    trendic: float | None
    """The I/C ratio behind the Henderson end weights."""
    true7term: YesNo | None
    """Use the 7-term Henderson filter's own end weights."""
    sfshort: YesNo | None
    """Use the given seasonal filter even on five years or fewer."""
    centerseasonal: YesNo | None
    """Centre the seasonal factors after user seasonal effects are added."""
    excludefcst: YesNo | None
    """Leave forecasts and backcasts out of the spread of the irregular."""
    extremeadj: Literal["std", "wmad", "wmadlog", "tau", "taulog"] | None
    """How the spread of the irregular is measured."""
    shrink: Literal["none", "global", "local"] | None
    """Shrink the seasonal factors."""
    x11easter: YesNo | None
    """X-11's own Easter adjustment."""
    appendfcst: YesNo | None
    """Add the forecasts to saved tables."""
    appendbcst: YesNo | None
    """Add the backcasts to saved tables."""
    save: Sequence[str | float] | str | float | None
    """Tables to write in Census's format."""


class X11Regression(TypedDict, total=False):
    """Calendar effects estimated from X-11's irregular."""

    variables: Sequence[str | float] | str | float | None
    """Trading-day, holiday and AO regressors."""
    user: Sequence[str | float] | str | float | None
    """The names of user regressors."""
    usertype: Sequence[Literal["td", "ao", "holiday", "user"]] | Literal["td", "ao", "holiday", "user"] | str | None
    """The type of each user regressor, or one for all."""
    file: str | PathLike[str] | None
    """The file of user regressors."""
    data: 'Sequence[float] | float | str | Dated | None'
    """The user regressors themselves, row by row."""
    format: str | float | None
    """The format of the file."""
    start: Date | None
    """The date of the first row; by default, that of the series."""
    b: Sequence[str | float | None] | str | float | None
    """A starting or fixed coefficient for every column."""
    firstb: Sequence[str | float | None] | str | float | None
    """Those of pass B, as a frozen spec fixes them; by default `b`."""
    centeruser: Literal["mean", "seasonal"] | None
    """Remove the mean, or each period's mean, from user regressors."""
    span: Sequence[Date | None] | str | None
    """The dates that the regression uses."""
    sigma: float | None
    """Leave out irregulars beyond so many standard deviations; 2.5 with trading day alone."""
    critical: float | None
    """The critical t value for AO outliers."""
    criticalalpha: float | None
    """The significance level behind the default critical value."""
    defaultcritical: Literal["ljung", "corrected"] | None
    """The formula for the default critical value."""
    outliermethod: Literal["addone", "addall"] | None
    """Add the largest outlier at each pass, or all that are significant."""
    outlierspan: Sequence[Date | None] | str | None
    """The dates to search for outliers."""
    aictest: Sequence[Literal["td", "tdstock", "td1coef", "tdstock1coef", "easter", "orthodoxeaster", "user"]] | Literal["td", "tdstock", "td1coef", "tdstock1coef", "easter", "orthodoxeaster", "user"] | str | None
    """Regressors to keep only if they lower the AICC."""
    aicdiff: float | None
    """By how much they must lower it."""
    tdprior: Sequence[float] | float | str | None
    """Prior weights for Monday to Sunday."""
    prior: YesNo | None
    """Estimate the effects first, and remove them before the model is fitted."""
    noapply: Sequence[Literal["td", "holiday"]] | Literal["td", "holiday"] | str | None
    """Effects that are estimated but not removed."""
    eastermeans: YesNo | None
    """Centre Easter regressors on their long-run means."""
    forcecal: YesNo | None
    """Make the calendar factor the product of the trading-day and holiday factors."""
    holidaynonlin: YesNo | None
    """Estimate holidays in a nonlinear model."""
    reweight: YesNo | None
    """Rescale the daily weights so that none is negative."""
    save: Sequence[str | float] | str | float | None
    """Tables to write in Census's format."""


class Seats(TypedDict, total=False):
    """Seasonal adjustment by SEATS."""

    rules: Literal["census", "jdemetra"] | None
    """Whose rules bound the MA roots and share out the AR roots."""
    noadmiss: YesNo | None
    """Replace a model that has no admissible decomposition; `no`, Census's default, refuses it."""
    qmax: int | None
    """The Ljung–Box statistic above which SEATS may estimate the model again."""
    rmod: float | None
    """The modulus from which an AR root goes to the trend or the seasonal."""
    smod: float | None
    """Under `rules: jdemetra`, the modulus from which a negative root is seasonal."""
    epsphi: float | None
    """The degrees within which an AR root counts as seasonal."""
    xl: float | None
    """The bound on inverse MA roots in SEATS's own estimation. Under `rules: jdemetra` it binds all, at 0.95."""
    epsiv: float | None
    """The tolerance of that estimation."""
    maxit: int | None
    """The most iterations of that estimation."""
    imean: YesNo | None
    """Correct for a mean; by default, if the model has a constant."""
    statseas: YesNo | None
    """Replace a strong stationary AR factor with a difference."""
    bias: int | None
    """Under logs, the seasonal and irregular factors average 1."""
    appendfcst: YesNo | None
    """Add the forecasts to saved tables."""
    save: Sequence[str | float] | str | float | None
    """Tables to write in Census's format."""


class Decomp(TypedDict, total=False):
    """Seasonal adjustment by DECOMP, Kitagawa's state-space model."""

    trendorder: int | None
    """The differences that make the trend white noise."""
    arorder: int | None
    """The order of the stationary AR component; 0 leaves it out."""
    seasonal: Literal["dummy", "trigonometric", "none"] | None
    """The form of the seasonal."""
    likelihood: Literal["twopass", "diffuse"] | None
    """twopass is Kitagawa's, with variances between 0.0001 and 1. diffuse is exact, and lets a variance be 0."""
    quick: YesNo | None
    """Compute twopass by a faster formula, whose rounding may lead to another maximum. By default only a history
    does."""
    variances: Sequence[float] | float | str | None
    """Fixed variances of the trend, AR and seasonal noises, as ratios to the irregular's. Write 0 for a component that
    is left out. A trigonometric seasonal takes one for all harmonics, or one for each."""
    parcor: Sequence[float] | float | str | None
    """Fixed partial autocorrelations of the AR component."""
    final: Sequence[Literal["ao", "ls", "tc", "user"]] | Literal["ao", "ls", "tc", "user"] | str | None
    """Effects to leave out of the adjusted series."""
    keeplevel: YesNo | None
    """Under logs or Box–Cox, scale the seasonal factors to leave a year's total as it is."""
    b: Mapping[str, float] | None
    """Fixed coefficients for this engine alone, by the regressors' names. They overrule regression.b."""


class Siml(TypedDict, total=False):
    """Seasonal adjustment by SIML, Kunitomo and Sato's selection of frequencies."""

    final: Sequence[Literal["ao", "ls", "tc", "user"]] | Literal["ao", "ls", "tc", "user"] | str | None
    """Effects to leave out of the adjusted series."""
    keeplevel: YesNo | None
    """Under logs or Box–Cox, scale the seasonal factors to leave a year's total as it is."""
    b: Mapping[str, float] | None
    """Fixed coefficients for this engine alone, by the regressors' names. They overrule regression.b."""
    trend: int | None
    """The low-frequency coordinates in the trend; by default about one a year. Under 3, a tenth of the length."""
    sorder: int | None
    """The half-width of each seasonal band; by default it grows with the series. 0 leaves the seasonal out."""
    topband: Literal["narrow", "wide"] | None
    """With wide, the highest seasonal band reaches halfway to the one below."""
    direction: Literal["forward", "backward"] | None
    """Filter from the start or from the end."""
    trendmodel: str | float | None
    """An ARIMA model that forecasts the trend for a year."""
    outliers: Sequence[Literal["none", "ao", "ls", "tc"]] | Literal["none", "ao", "ls", "tc"] | str | None
    """The kinds of outlier that SIML looks for itself."""
    outlierspan: Sequence[Date | None] | str | None
    """The dates to search."""
    threshold: float | None
    """The fall in AIC that makes an outlier; by default 4, up to 8 from 40 dates searched."""
    rounds: int | None
    """The most rounds of the search. Each accepts one outlier of each kind."""
    variables: Sequence[str | float] | str | float | None
    """Outliers for SIML alone, as a frozen spec lists those that it found."""


class Structural(TypedDict, total=False):
    """Seasonal adjustment by a structural model whose seasonal may change in shape and in amplitude."""

    variances: Sequence[float] | float | str | None
    """Fixed variances of the irregular, level, slope, seasonal and amplitude noises. Only their ratios matter."""
    pattern: Sequence[float] | float | str | None
    """The fixed pattern whose amplitude moves, from the first month or quarter on; by default the mean one."""


class Airline(TypedDict, total=False):
    """Seasonal adjustment of weeks and days by the extended airline model and its canonical decomposition."""

    periods: Sequence[float] | float | str | None
    """The seasonal periods, shortest first; by default 7 and 365.25 for days, and 365.25/7 for weeks."""
    differences: int | None
    """The power of 1 − B; by default one more than the periods."""
    theta: Sequence[str | float | None] | str | float | None
    """Starting or fixed MA coefficients: the regular one, and one for each period."""
    steptheta: Sequence[str | float | None] | str | float | None
    """The same for the model that each period is decomposed by: two for each period."""
    final: Sequence[Literal["ao", "ls", "tc", "user"]] | Literal["ao", "ls", "tc", "user"] | str | None
    """Effects to leave out of the adjusted series."""
    keeplevel: YesNo | None
    """Under logs or Box–Cox, scale the seasonal factors to leave a year's total as it is."""
    b: Mapping[str, float] | None
    """Fixed coefficients for this engine alone, by the regressors' names. They overrule regression.b."""


class Stl(TypedDict, total=False):
    """Seasonal adjustment by STL, the seasonal-trend decomposition by loess; with several periods, by MSTL."""

    final: Sequence[Literal["ao", "ls", "tc", "user"]] | Literal["ao", "ls", "tc", "user"] | str | None
    """Effects to leave out of the adjusted series."""
    keeplevel: YesNo | None
    """Under logs or Box–Cox, scale the seasonal factors to leave a year's total as it is."""
    b: Mapping[str, float] | None
    """Fixed coefficients for this engine alone, by the regressors' names. They overrule regression.b."""
    periods: Sequence[int] | int | str | None
    """The seasonal periods, shortest first. By default a year: 12, 4 or 52; for days 7 and 365."""
    seasonal: Sequence[int] | int | str | None
    """The cycles in the seasonal's window: odd, for all periods or for each. By default 7; with several, 11, 15."""
    trend: int | None
    """The trend's window, odd; by default it follows the seasonal's."""
    lowpass: int | None
    """The low-pass window, odd; by default the next above the period."""
    seasonaldegree: int | None
    """The degree of the seasonal's local polynomials."""
    trenddegree: int | None
    """That of the trend's."""
    lowpassdegree: int | None
    """That of the low-pass filter's."""
    robust: YesNo | None
    """Weigh down the values that have large irregulars."""
    inner: int | None
    """The passes under each set of weights; by default 5, if robust 2."""
    outer: int | None
    """Under `robust`, how often the weights are found again."""
    iterate: int | None
    """With several periods, how often each is estimated."""
    theta: Sequence[str | float | None] | str | float | None
    """Starting or fixed MA coefficients of the airline model that estimates the regression, if RegARIMA does not."""


class Frozen(TypedDict, total=False):
    """An earlier run's components and projected factors, as `seasadj freeze --keep factors` writes them."""

    file: str | PathLike[str] | None
    """The file that holds them."""
    mode: Literal["mult", "add"] | None
    """Whether the factors are ratios or differences."""
    differences: int | None
    """Those of that run's model, for the QS test."""


class Passthrough(TypedDict, total=False):
    """Leave a series without seasonality as it is, less its calendar effects."""

    when: Literal["nonseasonal", "always", "never"] | None
    """`nonseasonal` leaves it to a QS test and an F test."""
    level: float | None
    """The p value below which either test finds seasonality."""


Force = TypedDict(
    "Force",
    {
        "type": Literal["none", "denton", "regress"] | None,
        "target": Literal["original", "calendaradj", "permprioradj", "both"] | None,
        "start": Literal["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec", "q1", "q2", "q3", "q4"] | None,
        "lambda": "float | None",
        "rho": "float | None",
        "rescale": "YesNo | None",
        "mode": Literal["ratio", "diff"] | None,
        "round": "YesNo | None",
        "usefcst": "YesNo | None",
        "indforce": "YesNo | None",
        "save": "Sequence[str | float] | str | float | None",
    },
    total=False,
)


class Henderson(TypedDict, total=False):
    """The Henderson moving average."""

    terms: int | None
    """Its length, an odd number; by default 13 for months and 5 for quarters."""
    also: Sequence[int] | int | str | None
    """More lengths, each with a column of its own, such as henderson_23."""


HodrickPrescott = TypedDict(
    "HodrickPrescott",
    {
        "lambda": "float | None",
    },
    total=False,
)


class Bandpass(TypedDict, total=False):
    """A Fourier filter that keeps the long cycles."""

    shortest: float | None
    """The shortest cycle kept, in periods; by default a year and a half."""
    model: str | float | None
    """The ARIMA model that extends the series."""
    extend: Literal["end", "both", "none"] | None
    """end adds a year of forecasts. both adds three years at each end, which a series with a seasonal needs."""


class BeveridgeNelson(TypedDict, total=False):
    """The permanent part of an ARIMA(p,1,q) model with drift."""

    arorder: int | None
    """p; by default the best of 0 to 2 by AIC."""
    maorder: int | None
    """q; by default the best of 0 to 2 by AIC."""


class DecompModel(TypedDict, total=False):
    """Kitagawa's state-space model."""

    trendorder: int | None
    """The differences that make the trend white noise."""
    arorder: int | None
    """The order of the stationary AR component; 0 leaves it out."""
    seasonal: Literal["dummy", "trigonometric", "none"] | None
    """The form of the seasonal."""
    likelihood: Literal["twopass", "diffuse"] | None
    """twopass is Kitagawa's, with variances between 0.0001 and 1. diffuse is exact, and lets a variance be 0."""
    quick: YesNo | None
    """Compute twopass by a faster formula, whose rounding may lead to another maximum. By default only a history
    does."""
    variances: Sequence[float] | float | str | None
    """Fixed variances of the trend, AR and seasonal noises, as ratios to the irregular's. Write 0 for a component that
    is left out. A trigonometric seasonal takes one for all harmonics, or one for each."""
    parcor: Sequence[float] | float | str | None
    """Fixed partial autocorrelations of the AR component."""


class Trend(TypedDict, total=False):
    """Filters for the underlying movement. Each option is one method."""

    henderson: Henderson | YesNo | None
    """The Henderson moving average."""
    hp: HodrickPrescott | YesNo | None
    """The Hodrick–Prescott filter."""
    bandpass: Bandpass | YesNo | None
    """A Fourier filter that keeps the long cycles."""
    bn: BeveridgeNelson | YesNo | None
    """The Beveridge–Nelson trend."""
    decomp: DecompModel | YesNo | None
    """DECOMP's trend, and its trend with the AR."""


class Spectrum(TypedDict, total=False):
    """Spectra, and the tests for seasonal and trading-day peaks."""

    start: Date | None
    """The first date used; by default, the last 96 observations are."""
    type: Literal["arspec", "periodogram", "triangular"] | None
    """The estimator. Census has no triangular one."""
    maxar: int | None
    """The order of the AR spectrum; by default 30 for months and 10 for quarters."""
    series: Literal["original", "outlieradjoriginal", "adjoriginal", "modoriginal"] | None
    """Which form of the original series is used."""
    difference: Literal["yes", "first", "no"] | bool | None
    """Difference the series d + D − 1 times (at least once), once, or not at all."""
    startdiff: YesNo | None
    """Start so that differencing loses no date of the span."""
    siglevel: float | None
    """The height of a significant peak, in 52nds of the spectrum's range."""
    peakwidth: int | None
    """The steps of 1/120 from a peak to the neighbours that it must top."""
    localpeak: float | None
    """The tolerance within which a peak is local."""
    altfreq: YesNo | None
    """Test a third trading-day frequency."""
    decibel: YesNo | None
    """Give spectra in decibels."""
    logqs: YesNo | None
    """Take logs before the QS test."""
    qcheck: YesNo | None
    """Also test a monthly series summed to quarters."""
    robustsa: YesNo | None
    """Use the adjusted series and the irregular without their extreme values."""
    saveallfreq: YesNo | None
    """Write every frequency that the test of peaks uses."""
    showseasonalfreq: YesNo | None
    """Keep the steps even, without trading-day frequencies."""
    tukey120: YesNo | None
    """Give the saved Tukey spectra of 120 months or more 120 lags, not 112."""
    save: Sequence[str | float] | str | float | None
    """Tables to write in Census's format."""


class History(TypedDict, total=False):
    """Revisions: the series is adjusted again as each observation arrives."""

    estimates: Sequence[Literal["sadj", "sadjchng", "trend", "trendchng", "seasonal", "aic", "fcst", "arma", "td"]] | Literal["sadj", "sadjchng", "trend", "trendchng", "seasonal", "aic", "fcst", "arma", "td"] | str | None
    """What to follow."""
    start: Date | None
    """The first date followed."""
    endtable: Date | None
    """The last date followed."""
    target: Literal["final", "concurrent"] | None
    """The estimate that lagged ones are compared with."""
    sadjlags: Sequence[int] | int | str | None
    """Also follow the adjusted series so many periods later."""
    trendlags: Sequence[int] | int | str | None
    """The same for the trend."""
    fstep: Sequence[int] | int | str | None
    """The leads of the forecasts followed; by default one period and one year."""
    fixmdl: YesNo | None
    """Hold the model's coefficients at those of the whole series."""
    fixreg: Sequence[Literal["td", "holiday", "user", "outlier"]] | Literal["td", "holiday", "user", "outlier"] | str | None
    """Regression coefficients to hold likewise."""
    fixx11reg: YesNo | None
    """Hold those of `x11regression`."""
    refresh: YesNo | None
    """Start each fit from the whole series' estimates, not from the last fit's."""
    outlier: Literal["keep", "remove", "auto"] | None
    """What becomes of the outliers detected in the whole series."""
    outlierwin: int | None
    """Under `outlier: auto`, the last periods searched again; by default a year."""
    x11outlier: YesNo | None
    """Detect the outliers of `x11regression` again each time."""
    additivesa: Literal["difference", "percent"] | None
    """How revisions of an additive adjustment are measured."""
    transformfcst: YesNo | None
    """Measure forecast errors on the transformed scale."""
    policy: Literal["concurrent", "annual"] | None
    """Adjust again each period, or once a year and project in between."""
    rerun: YesNo | None
    """Make every automatic choice again each time, as `annual` always does."""
    month: Literal["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec", "q1", "q2", "q3", "q4"] | None
    """Under `annual`, the last period of each re-estimation; by default the year's."""
    projection: Literal["model", "x11", "last", "filter"] | None
    """Under `annual`, where the projected factors come from."""
    compare: Sequence[Literal["x11", "x11arima", "miti"]] | Literal["x11", "x11arima", "miti"] | str | None
    """Older variants of the spec to follow as well."""
    factormodels: YesNo | None
    """Fit ARIMA models to the seasonal factors, to judge the rules that project them."""
    save: Sequence[str | float] | str | float | None
    """Tables to write in Census's format."""


class SlidingSpans(TypedDict, total=False):
    """Stability: overlapping spans are adjusted and compared."""

    start: Date | None
    """The first date compared."""
    length: int | None
    """The periods in a span; by default the seasonal filter decides."""
    numspans: int | None
    """The number of spans; by default as many as fit, up to four."""
    cutseas: float | None
    """The difference in seasonal factors, in per cent, that flags a date."""
    cutchng: float | None
    """The same for changes in the adjusted series."""
    cuttd: float | None
    """The same for trading-day factors."""
    fixmdl: Literal["yes", "no", "clear"] | bool | None
    """Hold the model's coefficients at those of the whole series."""
    fixreg: Sequence[Literal["td", "holiday", "user", "outlier"]] | Literal["td", "holiday", "user", "outlier"] | str | None
    """Regression coefficients to hold likewise."""
    fixx11reg: YesNo | None
    """Hold those of `x11regression`."""
    outlier: Literal["keep", "remove", "yes"] | bool | None
    """Keep the outliers detected in the whole series, remove them, or detect again."""
    x11outlier: YesNo | None
    """Detect the outliers of `x11regression` again in each span."""
    additivesa: Literal["difference", "percent"] | None
    """How an additive adjustment is compared."""
    save: Sequence[str | float] | str | float | None
    """Tables to write in Census's format."""


class Verdict(TypedDict, total=False):
    """The limits beyond which an adjustment gets a quality warning."""

    qs: float | None
    """The p value below which the QS test finds seasonality."""
    peaks: YesNo | None
    """Warn of a spectral peak in both the adjusted series and the irregular."""
    q: float | None
    """The highest Q of X-11."""
    m7: float | None
    """The highest M7 of X-11."""
    unstableshare: float | None
    """The most seasonal factors that sliding spans may flag, in per cent."""
    autocorrelation: float | None
    """The p value, at check.maxlag, below which the residuals are autocorrelated."""
    outliershare: float | None
    """The most outliers, in per cent of the observations."""
    recent: int | None
    """Warn of an outlier found in so many last observations; by default, a quarter's."""
    years: float | None
    """A series of fewer years is short."""
    constantshare: float | None
    """A series is nearly constant when so many per cent of its values repeat."""
    ignore: Sequence[Literal["nearly_constant", "short_series", "no_convergence", "no_seasonality", "residual_seasonality", "residual_trading_day", "high_q", "high_m7", "unstable_spans", "autocorrelated_residuals", "many_outliers", "recent_outlier", "negative_adjusted", "suspect_value", "suspect_history", "modes_differ", "method_flawed"]] | Literal["nearly_constant", "short_series", "no_convergence", "no_seasonality", "residual_seasonality", "residual_trading_day", "high_q", "high_m7", "unstable_spans", "autocorrelated_residuals", "many_outliers", "recent_outlier", "negative_adjusted", "suspect_value", "suspect_history", "modes_differ", "method_flawed"] | str | None
    """Warnings that are not to be given."""


class Gate(TypedDict, total=False):
    """A series' own limits for `seasadj gate`, and the findings that were looked at and accepted."""

    surprise: float | None
    """The most standard errors by which a new value may miss its forecast."""
    datarevision: float | None
    """The largest revision of the data, in per cent; by default it follows their volatility."""
    revision: float | None
    """The largest revision of the adjusted series, in per cent; by default it follows the data's volatility."""
    lag: int | None
    """The periods by which the series normally ends before `--expect`."""
    accept: Sequence[str | float] | str | float | None
    """The findings that were looked at, as in `[implausible 2020-04]`. Each holds for the delivery of that date."""
    ignore: Sequence[Literal["rescaled", "shifted", "shortened", "implausible", "revised_data", "stuck", "late", "early", "gap", "suspect_data", "large_revision"]] | Literal["rescaled", "shifted", "shortened", "implausible", "revised_data", "stuck", "late", "early", "gap", "suspect_data", "large_revision"] | str | None
    """The findings that are never to be given."""


class Published(TypedDict, total=False):
    """The published figures that `seasadj verify` compares with."""

    file: str | PathLike[str] | None
    """The file that holds them."""
    column: str | float | None
    """Their column in it."""
    decimals: int | None
    """The decimals to which they were rounded."""
    span: Sequence[Date | None] | str | None
    """The dates to compare."""


class Metadata(TypedDict, total=False):
    """Notes of your own, which are kept with the results."""

    keys: Sequence[str | float] | str | float | None
    """The name of each note."""
    values: Sequence[str | float] | str | float | None
    """Its text."""


class Refresh(TypedDict, total=False):
    """The policy by which `seasadj freeze` freezes this job. It has no effect on a run."""

    policy: Literal["factors", "current", "fixed", "fixedparameters", "fixedarparameters", "parameters", "lastoutliers", "outliers", "stochastic", "concurrent"] | None
    """What stays fixed as data arrive."""
    newoutliers: YesNo | None
    """Detect outliers in the periods after the frozen run."""
    last: int | None
    """The periods of `lastoutliers`; by default a year."""


class FrozenFrom(TypedDict, total=False):
    """The data of the run that a spec was frozen from. A run warns when its own data are not those."""

    span: Sequence[Date | None] | str | None
    """The first and last dates of that run."""
    level: float | None
    """The mean of its absolute values."""
    values: Sequence[float | None] | float | str | None
    """Its last values, by which the series is recognised. A gap is blank."""


class Blocks(TypedDict, total=False):
    """The blocks of a spec."""

    series: Series | YesNo | None
    """The data, and the part of them to adjust."""
    transform: Transform | YesNo | None
    """The transformation, and prior adjustments made before the model is fitted."""
    calendar: Calendar | YesNo | None
    """A country's days off, for the calendar regressors."""
    missing: Missing | YesNo | None
    """How gaps in the data are filled."""
    regression: Regression | YesNo | None
    """The regressors of the RegARIMA model."""
    arima: Arima | YesNo | None
    """The ARIMA part of the model."""
    automdl: Automdl | YesNo | None
    """Automatic choice of the ARIMA model, after TRAMO."""
    pickmdl: Pickmdl | YesNo | None
    """Choice of the ARIMA model from a list, after X-11-ARIMA."""
    identify: Identify | YesNo | None
    """Autocorrelations of the differenced series, for choosing a model by eye."""
    estimate: Estimate | YesNo | None
    """How the model is fitted."""
    outlier: Outlier | YesNo | None
    """Automatic detection of outliers."""
    search: Search | YesNo | None
    """A search over options. Each step is a full grid, and its winner goes on to the next."""
    check: Check | YesNo | None
    """Tests of the model's residuals."""
    forecast: Forecast | YesNo | None
    """Forecasts and backcasts from the model."""
    x11: X11 | YesNo | None
    """Seasonal adjustment by X-11."""
    x11regression: X11Regression | YesNo | None
    """Calendar effects estimated from X-11's irregular."""
    seats: Seats | YesNo | None
    """Seasonal adjustment by SEATS."""
    decomp: Decomp | YesNo | None
    """Seasonal adjustment by DECOMP, Kitagawa's state-space model."""
    siml: Siml | YesNo | None
    """Seasonal adjustment by SIML, Kunitomo and Sato's selection of frequencies."""
    structural: Structural | YesNo | None
    """Seasonal adjustment by a structural model whose seasonal may change in shape and in amplitude."""
    airline: Airline | YesNo | None
    """Seasonal adjustment of weeks and days by the extended airline model and its canonical decomposition."""
    stl: Stl | YesNo | None
    """Seasonal adjustment by STL, the seasonal-trend decomposition by loess; with several periods, by MSTL."""
    frozen: Frozen | YesNo | None
    """An earlier run's components and projected factors, as `seasadj freeze --keep factors` writes them."""
    passthrough: Passthrough | YesNo | None
    """Leave a series without seasonality as it is, less its calendar effects."""
    force: Force | YesNo | None
    """Make the adjusted series add up to yearly totals."""
    trend: Trend | YesNo | None
    """Filters for the underlying movement. Each option is one method."""
    spectrum: Spectrum | YesNo | None
    """Spectra, and the tests for seasonal and trading-day peaks."""
    history: History | YesNo | None
    """Revisions: the series is adjusted again as each observation arrives."""
    slidingspans: SlidingSpans | YesNo | None
    """Stability: overlapping spans are adjusted and compared."""
    verdict: Verdict | YesNo | None
    """The limits beyond which an adjustment gets a quality warning."""
    gate: Gate | YesNo | None
    """A series' own limits for `seasadj gate`, and the findings that were looked at and accepted."""
    published: Published | YesNo | None
    """The published figures that `seasadj verify` compares with."""
    metadata: Metadata | YesNo | None
    """Notes of your own, which are kept with the results."""
    refresh: Refresh | YesNo | None
    """The policy by which `seasadj freeze` freezes this job. It has no effect on a run."""
    frozenfrom: FrozenFrom | YesNo | None
    """The data of the run that a spec was frozen from. A run warns when its own data are not those."""
    preset: Literal["robust", "none"]
    """A named set of options, which the other blocks overrule."""
    primary: Literal["x11", "seats", "decomp", "siml", "structural", "airline", "stl", "frozen"]
    """The engine whose components the result gives."""
