"""This module holds the result of an estimation."""

from typing import NamedTuple

from seasadj.timeseries import Floats


class ModelEstimates(NamedTuple):
    """ModelEstimates are where an `Estimation` ended. Times the variance, each inverse is a covariance matrix."""

    arma: tuple[float, ...]  # the AR and then the MA coefficients, with those that are fixed
    coefficients: Floats  # of the regression's columns
    inverse: Floats  # of X'X, for the whitened columns X
    arma_inverse: Floats  # of J'J, for the free ARMA coefficients; NaN if that is singular
    residuals: Floats  # those of the presample, and then those of the data
    squares: float  # of the residuals
    log_determinant: float  # of the differenced series' covariance, for a variance of 1
    iterations: int
    converged: bool
    # J's longest column, over the shortest part of a column that the others leave unexplained; infinite if singular.
    arma_condition: float
    # If the last descent found no step to take, the determinant's share in each residual of the objective; else 1.
    stall_scale: float
