"""This module declares the `outlier` block."""

from seasadj.errors import SpecError
from seasadj.spec.kinds import (
    FRACTION,
    PERIOD_COUNT,
    POSITIVE,
    SPAN,
    VARIABLES,
    Integer,
    Keyword,
    ListOf,
    Number,
    OrBlank,
)
from seasadj.spec.schema import Block, option, printout, tables_to_save
from seasadj.spec.values import DateRange, Variable


class OutlierSpec(Block):
    """Automatic detection of outliers."""

    types: tuple[str, ...] = option(ListOf(Keyword("none ao ls tc all")), ("ao", "ls"), "The kinds to look for.")
    method: str = option(
        Keyword("addone addall"), "addone", "Add the largest outlier at each pass, or all that are significant."
    )
    critical: tuple[float | None, ...] = option(
        ListOf(OrBlank(POSITIVE), most=3),
        (),
        "The critical t value, or one each for AO, LS and TC; by default it grows with the span.",
    )
    criticalalpha: float = option(
        Number(above=0, high=0.1),
        0.05,
        "The significance level of the default critical value; 0.01 for weeks and days.",
    )
    defaultcritical: str = option(
        Keyword("ljung corrected"), "corrected", "The formula for the default critical value."
    )
    span: DateRange = option(SPAN, DateRange(), "The dates to search.")
    last: int | None = option(
        PERIOD_COUNT,
        None,
        "Search only the last so many periods, or from the start of `span` if that is written and earlier.",
        census=False,
    )
    holdout: int | None = option(PERIOD_COUNT, None, "Leave the last so many periods unsearched.", census=False)
    found: tuple[Variable, ...] = option(
        VARIABLES,
        (),
        "Outliers of an earlier search. Those at the dates to search must be found again; the others stay.",
        census=False,
    )
    lsrun: int = option(Integer(0, 7), 0, "Test whether runs of up to so many level shifts cancel.")
    tcrate: float | None = option(FRACTION, None, "The decay of a temporary change; by default 0.7 a month.")
    almost: float = option(POSITIVE, 0.5, "List candidates that come this close to the critical value.")
    save: tuple[str, ...] = tables_to_save()
    print = savelog = printout()

    def validate(self) -> None:
        for variable in self.found:
            if variable.kind not in ("ao", "ls", "tc"):
                cause = f"{variable} is not an ao, ls or tc"
                raise SpecError(cause, "Put it in regression.variables", option="outlier.found")
        if "none" in self.types and (self.found or self.last):
            cure = "Name the kinds to look for, or remove outlier.last and outlier.found"
            raise SpecError("There is no search for outliers", cure, option="outlier.types")
