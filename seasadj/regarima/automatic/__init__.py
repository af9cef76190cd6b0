"""Census's automatic procedures: the transform, tests of regressors, and the ARIMA model."""

from dataclasses import replace

import numpy as np

from seasadj.errors import Notice
from seasadj.regarima.automatic.aictest import RegressorTests
from seasadj.regarima.automatic.bench import Bench, Model, Terms
from seasadj.regarima.model import Arima
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.outliers import detection_of
from seasadj.regarima.selection import Selection
from seasadj.regarima.transform import LEVELS, LOG


def choose_model(setup: ModelSetup) -> Selection:
    spec, bench = setup.spec, Bench(setup)
    terms, start = Terms(setup.transform, spec.regression.variables), setup.arima
    if spec.transform.function == "auto":
        terms, start = _choose_transform(bench, terms)
    selection = Selection(terms.transform, terms.variables)
    if spec.has_model:
        model, extend = _choose_terms(bench, terms, start)
        extend = extend or spec.needs.forecast_years > 0
        selection = Selection(terms.transform, model.terms.variables, model.fit, extend)
    notices = tuple(dict.fromkeys(bench.notices))
    return replace(selection, choices=bench.choices, tried=tuple(bench.tried), notices=notices)


def _choose_terms(bench: Bench, terms: Terms, start: Arima) -> tuple[Model, bool]:
    """The model, and whether it forecasts well enough to extend the series."""
    spec, tests = bench.spec, RegressorTests(bench)
    if spec.automdl is not None:
        from seasadj.regarima.automatic.automdl import Automdl

        return Automdl(bench, tests, spec.automdl).run(terms)
    if spec.pickmdl is not None:
        from seasadj.regarima.automatic.pickmdl import pick_model

        return pick_model(bench, tests, terms, spec.pickmdl)
    model = tests.run(terms, start.order) if tests else bench.fit(terms, start)
    return bench.detect(model, detection_of(spec, model.fit.sample)), True


def _choose_transform(bench: Bench, terms: Terms) -> tuple[Terms, Arima]:
    """Logs or levels by AICC, and where the spec's own model is to start from."""
    setup, spec = bench.setup, bench.spec
    levels, logs = terms._replace(transform=LEVELS), terms._replace(transform=LOG)
    if (lowest := np.nanmin(setup.values)) <= 0:
        reason = f"The value for {setup.span.start + int(np.nanargmin(setup.values))} is {lowest:g}"
        bench.choices["transform"] = {"chosen": "none", "reason": f"{reason}, which has no log"}
        bench.notices.append(Notice("no_logs", f"{reason}, so logs were not tried and the model is in levels."))
        return levels, setup.arima
    first = setup.arima if spec.arima is not None else Arima(bench.default_order(terms))
    plain, logged = bench.fit(levels, first).fit, bench.fit(logs, bench.fresh(first.order)).fit
    margin = spec.transform.aicdiff
    if margin is None:
        margin = -2.0 if bench.frequency in (12, 4) else 0.0
    chosen = logs if logged.aicc + margin < plain.aicc else levels
    for fit in (plain, logged):
        bench.record("transform", fit, fit.sample.transform == chosen.transform, transform=str(fit.sample.transform))
    bench.choices["transform"] = {
        "chosen": str(chosen.transform),
        "aicc": {"none": plain.aicc, "log": logged.aicc},
    }
    return chosen, logged.restart if spec.arima is not None else setup.arima
