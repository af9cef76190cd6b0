"""This module fits one RegARIMA model by exact maximum likelihood."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from seasadj.errors import EstimationError, SpecError
from seasadj.regarima.likelihood.estimates import ModelEstimates
from seasadj.regarima.likelihood.estimation_kernel import Estimation
from seasadj.regarima.likelihood.regression_kernel import Regression, weighted_sum
from seasadj.regarima.likelihood.scan_kernel import scan
from seasadj.regarima.likelihood.shape import Shape, shape_of
from seasadj.regarima.limits import check_regressors
from seasadj.regarima.model import Arima, Sample
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.roots import Factor, factors_of
from seasadj.spec.blocks.estimate import EstimateSpec
from seasadj.spec.values import Coefficient
from seasadj.support.lazy import cached_property
from seasadj.timeseries import Floats, Series, Span

CRITERIA = ("aic", "aicc", "bic", "hq")
MANY_GAPS = 300  # up to here a dense regression on their dummies is the quicker
_DEFAULT_START = 0.1
_ROUNDING = 1e-13  # residuals below this share of the data are no noise to model
# Before a refit, Census pulls back an MA factor that has a root within this modulus, by this much a lag.
_NEAR_UNIT_ROOT = 1.06
_PULL_BACK = 0.9
_COLLINEAR_CURE = "Remove it, or fix its coefficient"


class CollinearError(EstimationError):
    """A CollinearError says that `regressor` is zero, or a sum of the regressors before it."""

    regressor: Regressor

    @classmethod
    def of(cls, regressor: Regressor, cause: str, cure: str = _COLLINEAR_CURE, option: str = "regression") -> Self:
        """Return the error for this regressor."""
        error = cls(cause, cure, option=option)
        error.regressor = regressor
        return error


class Start(NamedTuple):
    """A Start holds a model with the ARMA coefficients from which its estimation sets out."""

    arima: Arima
    shape: Shape
    values: tuple[float, ...]  # of the ARMA coefficients
    free: tuple[bool, ...]  # which of them are estimated


class Fit:
    """A Fit holds an estimated RegARIMA model.

    Arrays by regressor follow `regressors`. A fixed coefficient has no variance, and a t value of NaN. In the criteria,
    L is the log likelihood with the Jacobian, k is `parameters` and n is `observations`.
    """

    def __init__(
        self, sample: Sample, regressors: tuple[Regressor, ...], start: Start, estimates: ModelEstimates
    ) -> None:
        self.sample, self.regressors, self._estimates = sample, regressors, estimates
        self.start, self.shape, _, self.free = start
        self.order = start.arima.order
        self.arma, self.converged, self.iterations = estimates.arma, estimates.converged, estimates.iterations
        self.arma_parameters = sum(self.free)
        self._free_coefficients = estimates.coefficients
        self.estimated_columns = len(estimates.coefficients)
        self.observations = len(sample.model_span) - self.shape.conditioned
        self.variance = estimates.squares / self.observations
        if not self.variance > (_ROUNDING * sample.values[-1]) ** 2:
            raise EstimationError(
                f"The model {self.order} fits the data exactly, so it has no likelihood",
                "Check the data: a series that is constant, but for a few spikes or a fixed pattern, needs no model",
                option="series",
            )
        per_observation = math.log(2 * math.pi * self.variance) + 1
        self.loglik = -(estimates.log_determinant + self.observations * per_observation) / 2

    @property
    def ar(self) -> tuple[float, ...]:
        """Return the AR coefficients, factor by factor."""
        return self.arma[: self.shape.ar_count]

    @property
    def ma(self) -> tuple[float, ...]:
        """Return the MA coefficients, factor by factor."""
        return self.arma[self.shape.ar_count :]

    @property
    def ar_factors(self) -> list[Factor]:
        return list(factors_of(self.shape.ar, self.ar))

    @property
    def ma_factors(self) -> list[Factor]:
        return list(factors_of(self.shape.ma, self.ma))

    @property
    def parameters(self) -> int:
        """Return the number of parameters that were estimated, the variance included."""
        return self.arma_parameters + self.estimated_columns + 1

    @cached_property
    def jacobian(self) -> float:
        """Return what has to be added to `loglik` to make it the likelihood of the untransformed data."""
        return self.sample.jacobian(self.shape.conditioned)

    @property
    def aic(self) -> float:
        """Return Akaike's criterion, 2k − 2L."""
        return self._criterion(2.0)

    @cached_property
    def aicc(self) -> float:
        """Return the corrected AIC, 2kn / (n − k − 1) − 2L."""
        freedom = self.observations - self.parameters - 1
        return self._criterion(2 * self.observations / freedom) if freedom > 0 else math.inf

    @cached_property
    def bic(self) -> float:
        """Return Schwarz's criterion, k log n − 2L."""
        return self._criterion(math.log(self.observations))

    @property
    def hq(self) -> float:
        """Return Hannan and Quinn's criterion, 2k log log n − 2L."""
        return self._criterion(2 * math.log(math.log(self.observations)))

    @property
    def criteria(self) -> dict[str, float]:
        """Return the four criteria by name."""
        return {"aic": self.aic, "aicc": self.aicc, "bic": self.bic, "hq": self.hq}

    def _criterion(self, penalty: float) -> float:
        return penalty * self.parameters - 2 * (self.loglik + self.jacobian)

    @cached_property
    def _variances(self) -> Floats:
        """Return the variances of the estimated coefficients, for an innovation variance of 1."""
        return self._estimates.inverse.diagonal()

    @cached_property
    def coefficients(self) -> Floats:
        """Return the coefficient of each regressor, whether estimated or fixed."""
        estimates = self._free_coefficients
        if len(estimates) == len(self.regressors):
            return estimates
        values = np.array([regressor.fixed for regressor in self.regressors], dtype=np.float64)
        values[np.isnan(values)] = estimates
        return values

    def covariance_times(self, matrix: Floats) -> Floats:
        """Return the covariance of the coefficients that are not fixed, times a matrix with a row for each."""
        return self.variance * self._estimates.inverse @ matrix

    def covariance_of(self, columns: Sequence[int]) -> Floats:
        """Return the covariance of the coefficients of the regressors at these places."""
        if len(self._estimates.coefficients) == len(self.regressors):
            return self.variance * self._estimates.inverse.take(columns, axis=0).take(columns, axis=1)
        estimated = [place for place, regressor in enumerate(self.regressors) if regressor.fixed is None]
        chosen = np.equal.outer(estimated, columns).astype(np.float64)
        return chosen.T @ self.covariance_times(chosen)

    def outlier_ratios(self, rate: float, kinds: int) -> Floats:
        """Return a row for each of the first `kinds` of AO, LS and TC: its t values times the residuals' deviation."""
        regression = regression_on(self.sample, self.regressors, self.shape, self.sample.model_span)
        return scan(regression, self.arma, rate, kinds)

    @cached_property
    def std_errors(self) -> list[float]:
        """Return the standard error of each regressor's coefficient."""
        variances = iter(self._variances.tolist())
        return [
            math.sqrt(self.variance * next(variances)) if regressor.fixed is None else math.nan
            for regressor in self.regressors
        ]

    @cached_property
    def t_values(self) -> list[float]:
        """Return each regressor's coefficient over its standard error."""
        return [b / error for b, error in zip(self.coefficients.tolist(), self.std_errors, strict=True)]

    @property
    def arma_std_errors(self) -> list[float]:
        """Return the standard errors of the ARMA coefficients, from the Gauss–Newton matrix as Census's are.

        They are NaN where a coefficient is fixed, or if that matrix is singular.
        """
        variances = iter(self._estimates.arma_inverse.diagonal().tolist())
        return [math.sqrt(self.variance * next(variances)) if free else math.nan for free in self.free]

    @property
    def arma_covariance(self) -> Floats:
        """Return the covariance of the ARMA coefficients that are not fixed."""
        return self.variance * self._estimates.arma_inverse

    @property
    def arma_condition(self) -> float:
        """Return a measure of how ill the data determine the ARMA coefficients; see `ModelEstimates`."""
        return self._estimates.arma_condition

    @property
    def stall_scale(self) -> float:
        """Return the factor that Census's `rgarma` leaves in the residuals of a fit whose last descent took no step."""
        return self._estimates.stall_scale

    @cached_property
    def residuals(self) -> Series:
        """Return the residuals up to the end of the model span, with those of the presample at their start."""
        values = self._estimates.residuals
        return Series(self.sample.model_span.end - (len(values) - 1), values)

    @property
    def innovations(self) -> Floats:
        """Return the residuals of the observations, without those of the presample."""
        return self._estimates.residuals[-self.observations :]

    def effect(self, *kinds: Effect) -> Floats:
        """Return the sum of the effects of these kinds, over the frame."""
        columns = [regressor.values if regressor.effect in kinds else None for regressor in self.regressors]
        return weighted_sum(columns, self.coefficients.tolist(), len(self.sample.frame))

    @property
    def arima(self) -> Arima:
        """Return the model with the estimates as its starting values. What was fixed stays so."""
        return self._with(self.arma, self.free)

    @property
    def fixed_arima(self) -> Arima:
        """Return the model with every ARMA coefficient fixed at its estimate."""
        return self._with(self.arma, (False,) * len(self.arma))

    @cached_property
    def restart(self) -> Arima:
        """Return the model that a refit starts from: the estimates, with MA roots moved off the unit circle."""
        ma = pulled_back(self.ma_factors)
        moved = zip(self.arma, (*self.ar, *ma), self.free, strict=True)
        return self._with([new if free else old for old, new, free in moved], self.free)

    def _with(self, values: Sequence[float], free: Sequence[bool]) -> Arima:
        given = tuple(Coefficient(value, not moves) for value, moves in zip(values, free, strict=True))
        return Arima(self.order, given[: self.shape.ar_count], given[self.shape.ar_count :])


def pulled_back(ma_factors: Sequence[Factor]) -> list[float]:
    """Return the MA coefficients, with each factor that has a root near the unit circle moved away from it.

    On the circle the likelihood is flat, and a fit that started there would stay.
    """
    return [
        value * _PULL_BACK**lag if factor.largest_inverse_root() * _NEAR_UNIT_ROOT >= 1 else value
        for factor in ma_factors
        for lag, value in zip(factor.lags, factor.coefficients, strict=True)
    ]


def estimate(sample: Sample, regressors: Sequence[Regressor], arima: Arima, options: EstimateSpec) -> Fit:
    """Fit a model with these regressors and ARIMA errors to the sample, over its model span."""
    shape = shape_of(arima.order, sample.span.seasonal_period, options.exact)
    _check_size(sample, regressors, arima, shape)
    start = _starting_point(arima, shape, options)
    if len(sample.gaps) > MANY_GAPS:
        from seasadj.regarima.many_gaps import estimate_with_many_gaps

        if fit := estimate_with_many_gaps(sample, regressors, start, options):
            return fit
    check_regressors(regressors, len(sample.model_span))
    regression = regression_on(sample, regressors, shape, sample.model_span)
    estimation, independent = run_estimation(regression, start, options)
    if independent < regression.columns:
        raise _collinear([r for r in regressors if r.fixed is None], independent, sample, shape)
    return Fit(sample, tuple(regressors), start, estimation.results())


def run_estimation(regression: Regression, start: Start, options: EstimateSpec) -> tuple[Estimation, int]:
    """Run an estimation. Return it with its first collinear column, or else with the number of columns."""
    estimation = Estimation(regression, start.values, start.free)
    if (independent := estimation.run(options)) < 0:
        raise EstimationError(
            f"The given coefficients of {start.arima.order} are not stationary and invertible",
            "Give values whose polynomials have their roots outside the unit circle",
            option="arima",
        )
    return estimation, independent


def regression_on(sample: Sample, regressors: Sequence[Regressor], shape: Shape, span: Span) -> Regression:
    """Return the regression of the sample, less the fixed effects, on the other regressors over `span`."""
    first = span.start.ordinal - sample.frame.start.ordinal
    columns = [regressor.values for regressor in regressors if regressor.fixed is None]
    values = sample.values if span is sample.span else sample.values[sample.span.rows(span)]
    if len(columns) < len(regressors):
        values = values - fixed_effect(regressors)[first : first + len(values)]
    return Regression(shape, values, columns, first, len(values))


def fixed_effect(regressors: Sequence[Regressor]) -> Floats:
    """Return the sum of the effects whose coefficients are fixed, over the frame. There must be a regressor."""
    columns = [None if regressor.fixed is None else regressor.values for regressor in regressors]
    return weighted_sum(columns, [regressor.fixed for regressor in regressors], len(regressors[0].values))


def _starting_point(arima: Arima, shape: Shape, options: EstimateSpec) -> Start:
    given = (arima.ar or (None,) * shape.ar_count) + (arima.ma or (None,) * (shape.size - shape.ar_count))
    values = tuple([_DEFAULT_START if entry is None else entry.value for entry in given])
    if options.parms == "fixed":
        if None in given:
            cure = "Give each in arima.ar and arima.ma"
            raise SpecError("Not every ARMA coefficient has a value to be fixed at", cure, option="estimate.parms")
        return Start(arima, shape, values, (False,) * shape.size)
    return Start(arima, shape, values, tuple([entry is None or not entry.fixed for entry in given]))


def _check_size(sample: Sample, regressors: Sequence[Regressor], arima: Arima, shape: Shape) -> None:
    left = len(sample.model_span) - len(shape.differencing) + 1
    lags = shape.ar.degree + shape.ma.degree
    parameters = shape.size + len(regressors) + 1
    if left < max(lags, shape.ar.degree + 1, parameters + 1, 3):
        raise EstimationError(
            f"{len(sample.model_span)} observations are too few for {arima.order} with {len(regressors)}"
            f" regressors: differencing leaves {max(left, 0)}, for {parameters} parameters and {lags} lags",
            "Use a longer span or a smaller model",
            option="series",
        )


def _collinear(free: list[Regressor], index: int, sample: Sample, shape: Shape) -> CollinearError:
    """Return the error for the regressor at `index`, which names the regressors that it is made of."""
    rows = sample.frame.rows(sample.model_span)
    *earlier, column = (np.convolve(r.values[rows], shape.differencing, "valid") for r in free[: index + 1])
    name, size = free[index].name, np.abs(free[index].values[rows]).max()
    if not earlier or np.abs(column).max() <= 1e-9 * size:
        why = "is removed by the model's differencing" if size else "is zero"
        cause = f"The regressor {name} {why} over {sample.model_span}, so it can't be estimated"
    else:
        matrix = np.array(earlier).T
        shares = np.abs(np.linalg.lstsq(matrix, column)[0]) * np.linalg.norm(matrix, axis=0)
        names = [r.name for r, share in zip(free, shares, strict=False) if share > 1e-5 * shares.max()]
        cause = f"The regressor {name} is collinear with {', '.join(names)} over {sample.model_span}"
    if free[index].effect is not Effect.MISSING:
        return CollinearError.of(free[index], cause)
    cause = f"The model can't estimate the gap in {free[index].date}, as when that period is never observed. {cause}"
    return CollinearError.of(free[index], cause, "Set missing.method to neighbours, split or weighted", "missing")
