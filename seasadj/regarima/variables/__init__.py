"""This package builds the regression variables, and names, groups and orders them as Census does."""

from seasadj.regarima.variables.build import build_regressors, build_variable, length_adjustment, regressor_notices
from seasadj.regarima.variables.context import RegressorContext
from seasadj.regarima.variables.interventions import outlier_regressor, tc_rate
from seasadj.regarima.variables.trading_days import leap_year_factors

__all__ = [
    "RegressorContext",
    "build_regressors",
    "build_variable",
    "leap_year_factors",
    "length_adjustment",
    "outlier_regressor",
    "regressor_notices",
    "tc_rate",
]
