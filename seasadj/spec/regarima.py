"""This module holds the part of a spec that RegARIMA reads."""

from dataclasses import dataclass

from seasadj.spec.blocks.arima import ArimaSpec
from seasadj.spec.blocks.automdl import AutomdlSpec
from seasadj.spec.blocks.calendar import CalendarSpec
from seasadj.spec.blocks.estimate import EstimateSpec
from seasadj.spec.blocks.forecast import ForecastSpec
from seasadj.spec.blocks.missing import MissingSpec
from seasadj.spec.blocks.outlier import OutlierSpec
from seasadj.spec.blocks.pickmdl import PickmdlSpec
from seasadj.spec.blocks.regression import RegressionSpec
from seasadj.spec.blocks.series import SeriesSpec
from seasadj.spec.blocks.transform import TransformSpec
from seasadj.spec.engine import Needs

_FEWEST_NEEDED_LEADS = 12  # Census's floor for an engine that needs forecasts, whatever the frequency
_ASK_FOR_A_MODEL = frozenset(("arima", "outlier", "estimate", "forecast", "check"))


@dataclass(frozen=True, slots=True, eq=False)
class RegarimaSpec:
    """A RegarimaSpec holds the blocks of the model, and in place of the engines' blocks what those engines need."""

    series: SeriesSpec
    transform: TransformSpec
    calendar: CalendarSpec | None
    missing: MissingSpec | None
    regression: RegressionSpec
    arima: ArimaSpec | None
    automdl: AutomdlSpec | None
    pickmdl: PickmdlSpec | None
    estimate: EstimateSpec
    outlier: OutlierSpec | None
    forecast: ForecastSpec
    needs: Needs
    written: frozenset[str]  # the names of the blocks that the spec has

    @property
    def chooses_terms(self) -> bool:
        """Tell whether regressors or the ARIMA orders are chosen automatically."""
        tests = self.regression.aictest or self.regression.chi2test
        return bool(tests) or self.automdl is not None or self.pickmdl is not None

    @property
    def is_automatic(self) -> bool:
        """Tell whether the transform or any term of the model is chosen automatically."""
        return self.transform.function == "auto" or self.chooses_terms

    @property
    def estimates_regression(self) -> bool:
        """Tell whether the regression is RegARIMA's to estimate, and not only the engines'."""
        return self.needs.regression or not self.needs.engine

    @property
    def has_model(self) -> bool:
        """Tell whether an ARIMA model is fitted."""
        if self.chooses_terms or self.needs.model or not _ASK_FOR_A_MODEL.isdisjoint(self.written):
            return True
        return "regression" in self.written and self.estimates_regression

    @property
    def has_forecasts(self) -> bool:
        """Tell whether a model forecasts when `forecast.maxlead` does not say how far."""
        return self.needs.engine or "forecast" in self.written

    def leads(self, year_length: int) -> int:
        """Return the number of forecasts, for data with `year_length` periods a year."""
        if self.needs.forecast_years:
            return max(_FEWEST_NEEDED_LEADS, self.needs.forecast_years * year_length, self.forecast.maxlead or 0)
        if self.forecast.maxlead is not None:
            return self.forecast.maxlead
        return year_length if self.has_forecasts else 0
