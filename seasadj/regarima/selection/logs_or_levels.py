"""This module chooses between logs and levels by AICC: as Census's `trnaic` does, or once outliers are out."""

import numpy as np

from seasadj.errors import SeasadjError
from seasadj.regarima.fit import Fit
from seasadj.regarima.model import Arima
from seasadj.regarima.outliers import Detection, default_critical, robust_deviation
from seasadj.regarima.selection.candidates import CandidateModel, Fitter, Terms
from seasadj.regarima.selection.results import AiccTest, LogsNotTried, Trial
from seasadj.regarima.transform import LEVELS, LOG
from seasadj.regarima.variables import tc_rate

_DEFAULT_AICDIFF = {12: -2.0, 4: -2.0}  # by frequency, and 0 for the others (Census's `editor`)
_LARGE_RESIDUAL = 8.0  # in robust deviations; a transform without one did not lose through its outliers
_CLEAR_TURN = 20.0  # the AICC by which the other transform must win, for Census's choice to be in doubt


def choose_transform(fitter: Fitter, terms: Terms) -> tuple[Terms, Arima]:
    """Return the terms with their transform, and where the fit of the spec's own model is to start.

    Logs are taken if AICC(logs) + `transform.aicdiff` < AICC(levels), under the spec's model or the default one.
    """
    setup, spec = fitter.setup, fitter.spec
    if (lowest := np.nanmin(setup.values)) <= 0:
        reason = f"The value for {setup.span.start + int(np.nanargmin(setup.values))} is {lowest:g}"
        fitter.decisions.append(LogsNotTried(f"{reason}, which has no log"))
        fitter.notify("no_logs", f"{reason}, so logs were not tried and the model is in levels.")
        return terms._replace(transform=LEVELS), setup.arima
    start = setup.arima if spec.arima is not None else Arima(fitter.default_order(terms))
    levels = fitter.fit(terms._replace(transform=LEVELS), start)
    logs = fitter.fit(terms._replace(transform=LOG), fitter.test_start(start.order))
    models, margin = {"none": levels, "log": logs}, spec.transform.aicdiff
    if margin is None:
        margin = _DEFAULT_AICDIFF.get(setup.span.frequency, 0.0)
    if spec.transform.afteroutliers:
        chosen = _test_after_outliers(fitter, models, margin)
    else:
        chosen = "log" if logs.fit.aicc + margin < levels.fit.aicc else "none"
        fitter.record_test("transform", "transform", models, chosen)
        _doubt(fitter, models, chosen)
    return models[chosen].terms, logs.fit.restart if spec.arima is not None else setup.arima


def _test_after_outliers(fitter: Fitter, models: dict[str, CandidateModel], margin: float) -> str:
    fits, criteria = _after_outliers(fitter, models)
    chosen = "log" if criteria["log"] + margin < criteria["none"] else "none"
    fitter.trials += (Trial("transform", fit, name == chosen, {"transform": name}) for name, fit in fits.items())
    fitter.decisions.append(AiccTest("transform", chosen, criteria))
    return chosen


def _doubt(fitter: Fitter, models: dict[str, CandidateModel], chosen: str) -> None:
    """Warn if outliers decided Census's test. Most series have no large residual, and are spared the search."""
    other, words = "none" if chosen == "log" else "log", {"none": "levels", "log": "logs"}
    if np.abs(models[other].fit.innovations).max() <= _LARGE_RESIDUAL * robust_deviation(models[other].fit):
        return
    try:
        criteria = _after_outliers(fitter, models)[1]
    except SeasadjError:  # a search that the spec did not ask for must not stop the job
        return
    if (lead := criteria[chosen] - criteria[other]) > _CLEAR_TURN:
        fitter.notify(
            "transform_doubtful",
            f"Outliers made the test choose {words[chosen]}: without them, the AICC of {words[other]} is lower by"
            f" {lead:.0f}. Set transform.function to {other}, or transform.afteroutliers to yes.",
        )


def _after_outliers(fitter: Fitter, models: dict[str, CandidateModel]) -> tuple[dict[str, Fit], dict[str, float]]:
    """Return each model's fit with the outliers that are found under it, and the AICC to compare.

    An outlier is the best of many dates, so it costs the square of the critical value and not 2.
    """
    span = fitter.setup.model_span
    critical = default_critical(len(span))
    detection = Detection((critical,) * 3, span, tc_rate(fitter.spec, span.frequency), add_all=False)
    fits = {name: fitter.with_outliers(model, detection).fit for name, model in models.items()}
    return fits, {
        name: _aicc_in_any_unit(fit) + (critical**2 - 2) * sum(regressor.automatic for regressor in fit.regressors)
        for name, fit in fits.items()
    }


def _aicc_in_any_unit(fit: Fit) -> float:
    """Return the AICC with a near value in each gap. Census's Jacobian has `series.missingval`, whatever the unit."""
    sample = fit.sample
    counted = sample.model_span.start + fit.shape.conditioned
    rows = [gap - sample.span.start for gap in sample.gaps if counted <= gap <= sample.model_span.end]
    near = sample.transform.log_slope(sample.transform.invert(sample.values[rows]))
    return fit.aicc + 2 * float((sample.log_slopes[rows] - near).sum())
