"""This module chooses between logs and levels by AICC, as Census's `trnaic` does."""

import numpy as np

from seasadj.regarima.model import Arima
from seasadj.regarima.selection.candidates import Fitter, Terms
from seasadj.regarima.selection.results import LogsNotTried
from seasadj.regarima.transform import LEVELS, LOG

_DEFAULT_AICDIFF = {12: -2.0, 4: -2.0}  # by frequency, and 0 for the others (Census's `editor`)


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
    margin = spec.transform.aicdiff
    if margin is None:
        margin = _DEFAULT_AICDIFF.get(setup.span.frequency, 0.0)
    chosen = logs if logs.fit.aicc + margin < levels.fit.aicc else levels
    fitter.record_test("transform", "transform", {"none": levels, "log": logs}, str(chosen.terms.transform))
    return chosen.terms, logs.fit.restart if spec.arima is not None else setup.arima
