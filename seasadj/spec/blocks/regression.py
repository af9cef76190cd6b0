"""This module declares the `regression` block."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from seasadj.errors import SpecError
from seasadj.spec import limits
from seasadj.spec.documents.text import quote
from seasadj.spec.grammar import DAY_GROUPS, parse_date
from seasadj.spec.kinds import (
    COEFFICIENTS,
    DATE,
    FILE,
    FRACTION,
    POSITIVE,
    TEXT,
    VARIABLES,
    YES_NO,
    FrozenMap,
    Keyword,
    ListOf,
    Named,
    Number,
    OrBlank,
    Scalar,
)
from seasadj.spec.schema import Block, Nested, option, printout, tables_to_save
from seasadj.spec.values import Coefficient, Variable
from seasadj.timeseries import Date


class DateRun(NamedTuple):
    """A DateRun is the periods from one date to another, or one date alone."""

    first: Date
    last: Date

    def __str__(self) -> str:
        return "..".join(dict.fromkeys(map(str, self)))


def _parse_run(text: str) -> DateRun:
    first, _, last = text.partition("..")
    run = DateRun(parse_date(first), parse_date(last or first))
    if run.last.is_before(run.first):
        raise SpecError(f"{quote(text)} ends before it starts", "Put the earlier date first")
    return run


class InterventionSpec(Block):
    """An intervention variable: ones at its dates, divided by (1 − δB)(1 − δₛBˢ)."""

    dates: tuple[DateRun, ...] = option(
        ListOf(Scalar(_parse_run, "a date or a run of dates"), most=limits.REGRESSORS),
        (),
        "The dates of the ones: `2008-09`, or `2008-09..2009-03`.",
    )
    delta: float = option(Number(-1, 1), 0.0, "δ, the share that carries over to the next period; 1 makes a step.")
    seasonaldelta: float = option(Number(-1, 1), 0.0, "δₛ, the share that carries over to the next year.")
    effect: str = option(
        Keyword("ao ls so user"),
        "ao",
        "Where it goes: with the irregular, the trend, the seasonal, or user regressors.",
    )

    def validate(self) -> None:
        if not self.dates:
            raise SpecError("The intervention has no dates", "Write `dates: [2008-09..2009-03]`", option="dates")


class RegressionSpec(Block):
    """The regressors of the RegARIMA model."""

    holds_estimates = ("b",)

    variables: tuple[Variable, ...] = option(VARIABLES, (), "Built-in regressors, and those of the `calendar` block.")
    interventions: Mapping[str, InterventionSpec | None] = option(
        Named(Nested(InterventionSpec)),
        FrozenMap(),
        "Intervention variables, by name. In `b` they follow `variables`.",
        census=False,
    )
    user: tuple[str, ...] = option(ListOf(TEXT, most=limits.REGRESSORS), (), "The names of user regressors.")
    usertype: tuple[str, ...] = option(
        ListOf(
            Keyword(
                "constant seasonal td lom loq lpyear "
                "holiday holiday2 holiday3 holiday4 holiday5 ao ls so transitory user"
            )
        ),
        (),
        "The type of each user regressor, or one for all; by default `user`.",
    )
    file: Path | None = option(FILE, None, "The file of user regressors.")
    data: tuple[float, ...] = option(ListOf(Number()), (), "The user regressors themselves, row by row.")
    format: str | None = option(TEXT, None, "The format of the file.")
    start: Date | None = option(DATE, None, "The date of the first row; by default, that of the series.")
    b: tuple[Coefficient | None, ...] = option(
        COEFFICIENTS, (), "A starting or fixed coefficient for every column, user regressors last."
    )
    centeruser: str | None = option(
        Keyword("mean seasonal"), None, "Remove the mean, or each period's mean, from user regressors."
    )
    aictest: tuple[str, ...] = option(
        ListOf(
            Keyword(
                "td tdnolpyear tdstock td1coef td1nolpyear tdstock1coef easter easterstock"
                f" orthodoxeaster orthodoxeasterstock user lom loq lpyear tdgroups {' '.join(DAY_GROUPS)}"
            )
        ),
        (),
        "Regressors to keep only if they lower the AICC.",
    )
    aicdiff: tuple[float | None, ...] = option(
        ListOf(OrBlank(Number()), most=4),
        (),
        "By how much: one number for all, or one each for trading day, length of period, Easter and user regressors.",
    )
    pvaictest: float | None = option(FRACTION, None, "A probability from which `aicdiff` is derived.")
    testalleaster: bool = option(YES_NO, False, "Also test all the given Easter regressors together.")
    chi2test: bool = option(YES_NO, False, "Drop groups of user holiday regressors that fail a χ² test.")
    chi2testcv: float = option(FRACTION, 0.01, "The significance level of that test.")
    tlimit: float | None = option(
        POSITIVE, None, "The t value below which a term of an AOS or LSS sequence is dropped."
    )
    eastermeans: bool = option(YES_NO, True, "Centre Easter regressors on their long-run means.")
    noapply: tuple[str, ...] = option(
        ListOf(Keyword("td ao ls holiday userseasonal user tc so")),
        (),
        "Effects that are estimated but not removed before adjustment.",
    )
    tcrate: float | None = option(FRACTION, None, "The decay of a temporary change; by default 0.7 a month.")
    trendtc: bool = option(YES_NO, False, "Put temporary changes in the trend rather than the irregular.")
    keepholiday: bool = option(
        YES_NO,
        False,
        "Put holiday effects in the irregular, so that every engine's adjusted series keeps them.",
        census=False,
    )
    aofrom: Date | None = option(
        DATE, None, "Give every value from this date on an AO, as far as the data go.", census=False
    )
    lateoutliers: bool = option(
        YES_NO,
        False,
        "Estimate and detect outliers after the end of series.modelspan too, with the model's coefficients held.",
        census=False,
    )
    order: tuple[str, ...] = option(
        ListOf(TEXT, split=False),
        (),
        "The columns by name, in the order of estimation; `freeze` writes it where rounding depends on it.",
        census=False,
    )
    save: tuple[str, ...] = tables_to_save()
    print = savelog = printout()

    def validate(self) -> None:
        if not self.user and (self.file or self.data or self.usertype or "user" in self.aictest):
            raise SpecError("No user regressor is named", "List them in regression.user", option="regression")
        if self.file is not None and self.data:
            raise SpecError("file and data both give the regressors", "Keep one", option="regression.data")
        if len(self.usertype) not in (0, 1, len(self.user)):
            cause = f"There are {len(self.usertype)} types for {len(self.user)} user regressors"
            raise SpecError(cause, "Give one for each, or one for all", option="regression.usertype")
        if len(self.interventions) > limits.REGRESSORS:
            cause = f"There are more than the limit of {limits.REGRESSORS} interventions"
            raise SpecError(cause, "Give one several dates", option="regression.interventions")
        for name in self.interventions:
            if not re.fullmatch(r"[^\W\d]\w*", name):
                cause = f"{quote(name)} can't be an intervention's name"
                raise SpecError(cause, "Use letters and digits", option="regression.interventions")
        if self.aicdiff and self.pvaictest:
            raise SpecError("aicdiff and pvaictest both set the margins", "Keep one", option="regression.aicdiff")
        if sum(name.startswith("td") for name in self.aictest) > 1:
            raise SpecError("Only one trading-day variable can be tested", "Keep one", option="regression.aictest")
