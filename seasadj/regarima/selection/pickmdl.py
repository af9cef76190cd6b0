"""`pickmdl` chooses the ARIMA orders from a list, by X-11-ARIMA's criteria (Dagum 1988; Census's `automx`)."""

from typing import NamedTuple

from seasadj.errors import EstimationError
from seasadj.regarima.fit import Fit
from seasadj.regarima.model import Arima
from seasadj.regarima.selection.adequacy import backcast_error, check_residuals, forecast_error
from seasadj.regarima.selection.aictest import RegressorTests
from seasadj.regarima.selection.candidates import CandidateModel, ChosenModel, Fitter, Terms, converged
from seasadj.regarima.selection.given import choose_model as choose_terms
from seasadj.regarima.selection.results import Trial
from seasadj.spec.blocks.estimate import EstimateSpec
from seasadj.spec.blocks.pickmdl import PickmdlSpec
from seasadj.spec.values import ArimaOrder

_REGULAR_PARTS = ((0, 1, 1), (0, 1, 2), (2, 1, 0), (0, 2, 2), (2, 1, 2))  # of the default list
_QUARTERLY_LAGS, _OTHER_LAGS = 12, 24  # of the Ljung–Box test


class _Criteria(NamedTuple):
    """These are the three figures that a candidate is judged by, under their names in models.csv."""

    forecast_error: float  # in per cent
    p_value: float  # of Ljung–Box, in per cent
    ma_sum: float  # of the regular MA coefficients, if there is a regular difference for them to cancel

    def are_met(self, largest_error: float, options: PickmdlSpec) -> bool:
        """Tell whether the model forecasts well enough, leaves white noise, and is not overdifferenced."""
        return self.forecast_error <= largest_error and self.p_value > options.qlim and self.ma_sum < options.overdiff


def choose_model(fitter: Fitter, terms: Terms, start: Arima, options: PickmdlSpec) -> ChosenModel:
    """Return the first model of the list that meets the criteria, or the one of those that forecasts best.

    If none meets them, the default model estimates the regression effects and does not extend the series.
    """
    inputs, tests = fitter.setup.inputs, RegressorTests(fitter)
    seasonal = () if fitter.has_fixed_seasonal(terms) else ((0, 1, 1),)
    orders = inputs.candidate_models or tuple(ArimaOrder.of(part, *seasonal) for part in _REGULAR_PARTS)
    models: list[CandidateModel] = []
    criteria: list[_Criteria] = []
    chosen, largest_error = None, options.fcstlim
    for order in orders:
        try:
            if models and options.identify == "first":
                model = converged(fitter.fit(models[0].terms, Arima(order)))
            else:
                model = converged(choose_terms(fitter, terms, Arima(order)).model)
            criteria.append(_criteria(model.fit, options, fitter.spec.estimate))
        except EstimationError as error:
            fitter.drop(str(order), error.cause)
            continue
        models.append(model)
        if criteria[-1].are_met(largest_error, options):
            chosen, largest_error = model, criteria[-1].forecast_error
            if options.method == "first":
                break
    if not models:
        raise EstimationError("None of the candidate models could be fitted", "List simpler ones", option="pickmdl")
    for model, figures in zip(models, criteria, strict=True):
        fitter.trials.append(Trial("pickmdl", model.fit, model is chosen, figures._asdict()))
    if chosen is None:
        default = next((model for model in models if model.fit.order == inputs.default_model), models[0])
        message = (
            f"No candidate passed, so the series is not extended, and {default.fit.order} only estimates the"
            " regression effects. See models.csv; try automdl, or other limits in pickmdl."
        )
        fitter.notify("no_model_picked", message)
        return ChosenModel(default, extend=False)
    if options.identify == "first" and chosen is not models[0] and (tests or fitter.spec.outlier):
        chosen = choose_terms(fitter, terms, Arima(chosen.fit.order)).model
    if fitter.setup.backcasts and (error_rate := backcast_error(chosen.fit)) > options.bcstlim:
        message = f"The model's backcasts are off by {error_rate:.1f}%. Consider forecast.maxback 0."
        fitter.notify("poor_backcasts", message)
    return ChosenModel(chosen)


def _criteria(fit: Fit, options: PickmdlSpec, estimate: EstimateSpec) -> _Criteria:
    periods = fit.order.periods(fit.sample.span.seasonal_period)
    differenced = any(f.differences for f, period in zip(fit.order.factors, periods, strict=True) if period == 1)
    lags = _QUARTERLY_LAGS if fit.sample.span.frequency == 4 else _OTHER_LAGS
    return _Criteria(
        forecast_error(fit, estimate if options.outofsample or estimate.outofsample else None),
        100 * (1 - check_residuals(fit, lags).confidence),
        sum(sum(factor.coefficients) for factor in fit.ma_factors if factor.period == 1 and differenced),
    )
