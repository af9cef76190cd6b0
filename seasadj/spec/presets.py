"""This module has the presets. Each stands for ordinary options, which a spec's own overrule."""

from collections.abc import Collection
from typing import TYPE_CHECKING

from seasadj.spec.documents.text import Document, Raw
from seasadj.spec.kinds import Keyword

if TYPE_CHECKING:
    from seasadj.spec.spec import Spec

PRESET = Keyword("robust none")
# The kinds of variable with which a spec has settled the trading days or the lengths of the months itself.
_DAYS_AND_LENGTHS = ("td", "workdays", "lom", "loq", "lpyear")


def robust_options(spec: "Spec", dropped: Collection[str]) -> Document:
    """Return what `preset: robust` adds to a spec. `dropped` names the blocks that were set to `no`.

    A released preset keeps its meaning, so a better choice here is a new preset.
    """
    blocks: dict[str, dict[str, Raw]] = {"transform": _transform(spec), "regression": _calendar_tests(spec)}
    if not (spec.has("automdl") or spec.has("pickmdl")):
        blocks["arima"] = {"model": "(0 1 1)(0 1 1)"}
    blocks |= {"outlier": {"criticalalpha": "0.01"}, "passthrough": {}}
    if not spec.engines or spec.primary == "structural":
        blocks["structural"] = {}
    if not spec.engines and "arima" in blocks and spec.arima is None:
        blocks["verdict"] = {"autocorrelation": "0"}  # the airline model serves the regression, and not the engine
    return {
        name: {option: value for option, value in options.items() if not spec.has(f"{name}.{option}")}
        for name, options in blocks.items()
        if name not in dropped and (options or name not in ("transform", "regression"))
    }


def _transform(spec: "Spec") -> dict[str, Raw]:
    if spec.transform.power is not None or spec.transform.function not in (None, "auto"):
        return {}
    if (multiplicative := spec.regarima.needs.multiplicative) is not None:  # the engine's mode settles it
        return {"function": "log" if multiplicative else "none"}
    if spec.transform.adjust != "none":  # which needs logs
        return {"function": "log"}
    return {"function": "auto", "afteroutliers": "yes", "aicdiff": "-35"}


def _calendar_tests(spec: "Spec") -> dict[str, Raw]:
    """Return the tests of the calendar effects that the spec leaves open. A variable that it names stays."""
    options = spec.regression
    if options.has("aictest") or options.b or spec.regarima.needs.calendar_variables is not None:
        return {}
    kinds = (*(variable.kind for variable in options.variables), *options.usertype, spec.transform.adjust)
    tests: list[Raw] = [] if any(kind.startswith(_DAYS_AND_LENGTHS) for kind in kinds) else ["td"]
    tests += [] if any("easter" in kind for kind in kinds) else ["easter"]
    return {"aictest": tests, **({} if options.aicdiff else {"pvaictest": "0.001"})} if tests else {}
