"""`pickmdl`: X-11-ARIMA's choice from a list, by forecast errors and residuals (Dagum 1988)."""

from seasadj.errors import EstimationError, Notice
from seasadj.regarima.automatic.adequacy import backcast_error, check_residuals, forecast_error
from seasadj.regarima.automatic.aictest import RegressorTests
from seasadj.regarima.automatic.bench import Bench, Model, Terms
from seasadj.regarima.model import Arima
from seasadj.regarima.outliers import detection_of
from seasadj.spec.blocks.pickmdl import PickmdlSpec
from seasadj.spec.values import ArimaOrder

_REGULAR_PARTS = ((0, 1, 1), (0, 1, 2), (2, 1, 0), (0, 2, 2), (2, 1, 2))


def pick_model(bench: Bench, tests: RegressorTests, terms: Terms, options: PickmdlSpec) -> tuple[Model, bool]:
    """The model, and whether it passed. One that didn't only estimates the regression effects."""
    inputs = bench.setup.inputs
    seasonal = () if bench.has_fixed_seasonal(terms) else ((0, 1, 1),)
    orders = inputs.candidate_models or tuple(ArimaOrder.of(part, *seasonal) for part in _REGULAR_PARTS)
    models: list[Model] = []
    scores: list[dict[str, float]] = []
    chosen, limit = None, options.fcstlim
    for order in orders:
        first = models[0].terms if models and options.identify == "first" else None
        try:
            model = bench.fit(first, Arima(order)) if first else _identified(bench, tests, terms, order)
            if not model.fit.converged:
                raise EstimationError("Its estimation did not converge")
            score = _score(bench, model, options)
        except EstimationError as error:
            bench.drop(str(order), error.cause)
            continue
        models.append(model)
        scores.append(score)
        if score["forecast_error"] <= limit and score["p_value"] > options.qlim and score["ma_sum"] < options.overdiff:
            chosen, limit = model, score["forecast_error"]
            if options.method == "first":
                break
    if not models:
        raise EstimationError("None of the candidate models could be fitted", "List simpler ones", option="pickmdl")
    for model, score in zip(models, scores, strict=True):
        bench.record("pickmdl", model.fit, model is chosen, **score)
    if chosen is None:
        default = next((model for model in models if model.fit.order == inputs.default_model), models[0])
        message = (
            f"No candidate passed, so the series is not extended, and {default.fit.order} only estimates the"
            " regression effects. See models.csv; try automdl, or other limits in pickmdl."
        )
        bench.notices.append(Notice("no_model_picked", message))
        return default, False
    if options.identify == "first" and chosen is not models[0] and (tests or bench.spec.outlier):
        chosen = _identified(bench, tests, terms, chosen.fit.order)
    if bench.setup.backcasts and (error_rate := backcast_error(chosen.fit)) > options.bcstlim:
        message = f"The model's backcasts are off by {error_rate:.1f}%. Consider forecast.maxback 0."
        bench.notices.append(Notice("poor_backcasts", message))
    return chosen, True


def _identified(bench: Bench, tests: RegressorTests, terms: Terms, order: ArimaOrder) -> Model:
    model = tests.run(terms, order) if tests else bench.fit(terms, Arima(order))
    return bench.detect(model, detection_of(bench.spec, model.fit.sample))


def _score(bench: Bench, model: Model, options: PickmdlSpec) -> dict[str, float]:
    fit, estimate = model.fit, bench.spec.estimate
    differenced = any(factor.differences for factor in fit.order.factors[:1])
    return {
        "forecast_error": forecast_error(fit, estimate if options.outofsample or estimate.outofsample else None),
        "p_value": 100 * (1 - check_residuals(fit, 12 if bench.frequency == 4 else 24).confidence),
        "ma_sum": sum(sum(factor.coefficients) for factor in fit.ma_factors if factor.period == 1 and differenced),
    }
