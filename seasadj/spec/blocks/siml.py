"""This module declares the `siml` block."""

from seasadj.errors import SpecError
from seasadj.spec import limits
from seasadj.spec.blocks.own_regression import OwnRegressionSpec
from seasadj.spec.kinds import MODEL, POSITIVE, SPAN, VARIABLES, Integer, Keyword, ListOf
from seasadj.spec.schema import option
from seasadj.spec.values import ArimaOrder, DateRange, Variable

_OUTLIERS = ("ao", "ls", "tc")


class SimlSpec(OwnRegressionSpec):
    """Seasonal adjustment by SIML, Kunitomo and Sato's selection of frequencies."""

    label = "SIML"
    faster_seasonal = "a higher siml.sorder"
    aic_ranks = "regressors"

    trend: int | None = option(
        Integer(0, limits.PERIODS),
        None,
        "The low-frequency coordinates in the trend; by default about one a year. Under 3, a tenth of the length.",
    )
    sorder: int | None = option(
        Integer(0, limits.PERIODS),
        None,
        "The half-width of each seasonal band; by default it grows with the series. 0 leaves the seasonal out.",
    )
    topband: str = option(
        Keyword("narrow wide"), "narrow", "With wide, the highest seasonal band reaches halfway to the one below."
    )
    direction: str = option(Keyword("forward backward"), "forward", "Filter from the start or from the end.")
    trendmodel: ArimaOrder | None = option(MODEL, None, "An ARIMA model that forecasts the trend for a year.")
    outliers: tuple[str, ...] = option(
        ListOf(Keyword(" ".join(("none", *_OUTLIERS)))), ("none",), "The kinds of outlier that SIML looks for itself."
    )
    outlierspan: DateRange = option(SPAN, DateRange(), "The dates to search.")
    threshold: float | None = option(
        POSITIVE, None, "The fall in AIC that makes an outlier; by default 4, up to 8 from 40 dates searched."
    )
    rounds: int = option(Integer(1, 50), 1, "The most rounds of the search. Each accepts one outlier of each kind.")
    variables: tuple[Variable, ...] = option(
        VARIABLES, (), "Outliers for SIML alone, as a frozen spec lists those that it found."
    )

    @property
    def outlier_search(self) -> dict[str, object]:
        return {} if "none" in self.outliers else {"outliers": self.outliers, "variables": self.variables or None}

    def validate(self) -> None:
        if self.topband == "wide" and self.sorder == 0:
            raise SpecError("With sorder 0 there is no band to widen", "Leave it out", option="siml.topband")
        if "none" in self.outliers and len(self.outliers) > 1:
            raise SpecError("none stands beside a kind of outlier", "Keep one or the other", option="siml.outliers")
        for name in () if self.has("outliers") else ("outlierspan", "threshold", "rounds"):
            if self.has(name):
                raise SpecError("It is for SIML's outlier search", "Set siml.outliers", option=f"siml.{name}")
        for variable in self.variables:
            if variable.kind not in _OUTLIERS:
                cause = f"{variable} is not an ao, ls or tc"
                raise SpecError(cause, "Put it in regression.variables", option="siml.variables")
