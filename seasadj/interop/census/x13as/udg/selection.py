"""This module gives the keys of the automatic choices: the transform, the regressors, the orders and the outliers."""

import math
import re
from collections.abc import Collection

from seasadj.adjustment import Adjustment
from seasadj.interop.census.x13as.udg.settings import transform_name
from seasadj.interop.census.x13as.udg.values import Entries, dates, exact, listed, rounded, yes_no
from seasadj.regarima.fit import Fit
from seasadj.regarima.outliers import KINDS, describe_detection, detection_of
from seasadj.regarima.selection.aictest import DAY_KINDS, EASTER_KINDS
from seasadj.regarima.selection.results import AiccTest, BestModels, DifferencesChosen, FinalCriticalValue
from seasadj.regarima.variables.trading_days import LENGTH_KINDS
from seasadj.spec.blocks.automdl import AutomdlSpec
from seasadj.spec.blocks.pickmdl import PickmdlSpec

_NO_WINDOW = -99999


def entries(result: Adjustment) -> Entries:
    spec, prepared, fit = result.spec, result.prepared, result.prepared.fit
    # Of a test that was made again, the last counts.
    tests = {test.step: test for test in prepared.selection.decisions if isinstance(test, AiccTest)}
    if test := tests.get("transform"):
        yield "aictest.trans.aicc.nolog", exact(test.aicc["none"])
        yield "aictest.trans.aicc.log", exact(test.aicc["log"])
    if spec.transform.function == "auto":
        yield "aictrans", transform_name(prepared.transform)
    if fit is None:
        return
    yield "aictest", listed(spec.regression.aictest)
    yield from _regressor_tests(result, fit, tests)
    yield "automodeltype", "automdl" if spec.automdl else "pickmdl" if spec.pickmdl else "none"
    if spec.automdl is not None:
        yield from _automdl(result, fit, spec.automdl)
    if spec.pickmdl is not None:
        yield from _pickmdl(spec.pickmdl)
    if spec.automdl or spec.pickmdl:
        yield "automdl", str(fit.order)
    yield from _outlier_search(result, fit)


def _regressor_tests(result: Adjustment, fit: Fit, tests: dict[str, AiccTest]) -> Entries:
    """Yield each test's AICCs, and what is left of its regressors in the final model."""

    def kept(kinds: Collection[str]) -> list[str]:
        return [str(v) for v in result.prepared.variables if v.kind in kinds]

    if test := tests.get("aictest td"):
        candidates = [name for name in test.aicc if name != "none"]
        yield "aictest.td.num", len(candidates)
        yield from zip(("aictest.td.reg", "aictest.td.reg2"), candidates, strict=False)
        yield from _comparison("td", "notd", test)
        yield "aictest.td", listed(kept(DAY_KINDS), "no")
    if test := tests.get("aictest length"):
        name = next(name for name in result.spec.regression.aictest if name in LENGTH_KINDS)
        yield from _comparison(name, f"no{name}", test)
        yield f"aictest.{name}", yes_no(kept(LENGTH_KINDS))
    if test := tests.get("aictest easter"):
        windows = [v.arguments[0] for v in result.prepared.variables if v.kind in EASTER_KINDS]
        named = {re.sub(r"\w+\[(\d+)]", lambda m: f"easter{int(m[1]):02d}", n): aicc for n, aicc in test.aicc.items()}
        yield "testalleaster", yes_no(result.spec.regression.testalleaster)
        yield "aictest.easter.num", len(named) - 1
        yield "aictest.easter.reg", next((name.partition("[")[0] for name in test.aicc if name != "none"), None)
        yield from _comparison("e", "noeaster", test._replace(aicc=named))
        yield "aictest.e", yes_no(windows)
        yield "aictest.e.window", windows[0] if windows else _NO_WINDOW
    if test := tests.get("aictest user"):
        yield from _comparison("u", "nouser", test)
        yield "aictest.u", yes_no(any(regressor.user for regressor in fit.regressors))


def _comparison(family: str, without: str, test: AiccTest) -> Entries:
    """Yield the AICC of each alternative, and by how much the best one with the regressors beats the one without."""
    for name, aicc in test.aicc.items():
        yield f"aictest.{family}.aicc.{without if name == 'none' else name}", exact(aicc)
    best = min((aicc for name, aicc in test.aicc.items() if name != "none"), default=math.nan)
    yield f"aictest.diff.{family}", exact(test.aicc["none"] - best)


def _automdl(result: Adjustment, fit: Fit, options: AutomdlSpec) -> Entries:
    yield "maxorder", listed(options.maxorder) if None not in options.maxorder else None
    yield "maxdiff", listed(options.maxdiff) if None not in options.maxdiff and not options.diff else None
    yield "diff", listed(options.diff) if options.diff else None
    for name in ("acceptdefault", "checkmu", "balanced", "mixed"):
        yield name, yes_no(getattr(options, name))
    yield "exactdiff", options.exactdiff
    yield "reducecv", rounded(6, options.reducecv) if result.spec.outlier else None
    decisions = result.prepared.selection.decisions
    if first := next((d for d in decisions if isinstance(d, DifferencesChosen)), None):
        yield from zip(("idnonseasonaldiff.first", "idseasonaldiff.first"), first.counts, strict=True)
    differences = [factor.differences for factor in fit.order.factors]
    yield from zip(("idnonseasonaldiff", "idseasonaldiff"), [*differences, 0], strict=False)
    for rank, (order, bic) in enumerate(best_models(result), 1):
        yield f"automdl.best5.mdl{rank}", order
        yield f"automdl.best5.bic{rank}", rounded(3, bic)
    given, chosen = result.spec.regression.variables, result.prepared.variables
    was_given, has_mean = (any(v.kind == "const" for v in variables) for variables in (given, chosen))
    yield "automean", "userspecified" if was_given else yes_no(has_mean)


def best_models(result: Adjustment) -> list[tuple[str, float]]:
    """Return the orders with the lowest BIC in the last round of `automdl`, each with that BIC."""
    rankings = [d.bic for d in result.prepared.selection.decisions if isinstance(d, BestModels)]
    return [(str(order), bic) for order, bic in rankings[-1].items()] if rankings else []


def _pickmdl(options: PickmdlSpec) -> Entries:
    yield "pickfirst", yes_no(options.method == "first")
    yield "idfirst", yes_no(options.identify == "first")
    yield "mdlfile", yes_no(options.file)
    yield "fcstlimit", rounded(6, options.fcstlim)
    yield "qlim", rounded(6, options.qlim)
    yield "overdiff", rounded(6, options.overdiff)


def _outlier_search(result: Adjustment, fit: Fit) -> Entries:
    options, detection = result.spec.outlier, detection_of(result.prepared.spec, fit.sample)
    if options is None or detection is None:
        return
    yield "outlierspan", dates(detection.span)
    yield "nobsoutlierspan", len(detection.span)
    yield "tcrate", rounded(6, detection.rate)
    lowered = [d.value for d in result.prepared.selection.decisions if isinstance(d, FinalCriticalValue)]
    scale = lowered[-1] / min(detection.critical) if lowered else 1.0
    # A star marks a default value, and a dash one that `automdl` lowered.
    mark = " -" if scale < 1 else "" if options.critical else " *"
    for kind, critical in zip(KINDS, detection.critical, strict=True):
        yield f"{kind}crit", f"{critical * scale:.3f}{mark}" if critical < math.inf else None
    found = describe_detection(fit, result.prepared.spec)
    yield "almost", rounded(7, options.almost)
    yield "nalmostout", len(found["almost"])
    if options.lsrun:
        yield "lsrun", options.lsrun
        yield "nlsrun", len(found["level_shift_runs"])
    yield "autoout", sum(regressor.automatic for regressor in fit.regressors)
