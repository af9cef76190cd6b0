"""This module runs the older methods that Kimura (1996) sets beside X-12-ARIMA, from specs derived from the user's."""

from seasadj.adjustment import Adjustment
from seasadj.errors import SeasadjError
from seasadj.pipeline.steps import adjust
from seasadj.spec import Spec
from seasadj.spec.values import AIRLINE
from seasadj.studies.held_model import with_model

MITI = "miti"
_MITI_YEARS = 5
_LEFT_OUT = ("regression", "arima", "estimate", "check", "forecast", "trend", "passthrough")


def variants_of(result: Adjustment) -> dict[str, Adjustment]:
    """Return the result of each variant by its label. A label that an engine has already gets the suffix "only"."""
    history = result.spec.history
    variants = {}
    for name in history.compare if history else ():
        try:
            label = f"{name}only" if name in result.engines else name
            variants[label] = adjust(_spec(name, result), result.prepared.inputs)
        except SeasadjError as error:
            error.cause, error.option = f"The variant {name} can't be run. {error.cause}", "history.compare"
            raise
    return variants


def _spec(name: str, result: Adjustment) -> Spec:
    """Return a variant's spec: X-11 without regressors, extended by forecasts only in x11arima."""
    spec, prepared = result.spec, result.prepared
    changes: dict[str, object] = dict.fromkeys(_LEFT_OUT) | spec.without_engines(but="x11")
    changes |= {"x11": spec.x11.to_options() if spec.x11 else {} if prepared.transform.is_log else {"mode": "add"}}
    changes |= dict.fromkeys(("history.projection", "missing.overrides", "series.rebase"))
    if prepared.original.has_gaps and spec.missing is None:
        changes["missing"] = {}
    if name == "x11arima":
        changes["arima"] = {"model": prepared.fit.order if prepared.fit else AIRLINE}
    else:
        changes["series.modelspan"] = changes["series.holdout"] = None
    if name == MITI:
        changes["series.window"] = min(_MITI_YEARS, spec.series.window or _MITI_YEARS)
    return with_model(spec, prepared).with_options(changes)
