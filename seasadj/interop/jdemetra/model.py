"""This module converts an item's RegARIMA or TRAMO model, apart from its regressors."""

import math

import numpy as np

from seasadj.interop.jdemetra.draft import Draft
from seasadj.interop.jdemetra.spans import Selection, select
from seasadj.interop.jdemetra.specification import Specification
from seasadj.interop.jdemetra.terms import Terms
from seasadj.interop.jdemetra.tree import Parameter
from seasadj.spec.values import AIRLINE, ArimaOrder, Coefficient

_DECAY = 0.7  # of a temporary change: in a month under X-13, and in any period under TRAMO
_LOG_PREFERENCE = 0.95  # TRAMO multiplies the residual variance in logs by this before it compares
_START_DECIMALS = 4
_LONGEST_FACTOR = 12  # whose roots are found
_LARGEST_START = 0.995  # inverse root; an estimate at the edge is a poor place to start from


def set_transform(draft: Draft, given: Specification, fitted: Specification) -> None:
    function = fitted.function if given.function == "auto" else given.function
    draft.set("transform.function", function)
    settings = given.transform
    if function == "auto":
        if given.is_tramo and (factor := settings.number("fct", _LOG_PREFERENCE)) > 0:
            draft.set("transform.aicdiff", round(len(draft.model_span) * math.log(factor), 1))
        draft.carry(settings, "aicdiff", "transform.aicdiff", -2)
        draft.expect(settings, "outliers", "false")
    # JDemetra+ stores a constant, and never applies it.
    settings.ignore("aicdiff", "fct", "outliers", "const", "units")


def set_estimation(draft: Draft, given: Specification) -> None:
    settings = given.estimate
    settings.ignore("tol", "ubp")  # of another optimiser, and of TRAMO's search
    if not settings.flag("eml", True):
        draft.set("estimate.exact", "none")


def set_arima(draft: Draft, given: Specification, fitted: Specification, saved: Specification | None) -> None:
    """Write the `arima` block, with the estimates of any `saved` model to start from, or else `automdl`."""
    source = fitted if given.chooses_orders else given
    if source.chooses_orders:
        _set_automdl(draft, given)
    elif not source.arima.present:
        draft.set("arima.model", AIRLINE)
    else:
        _set_orders(draft, source, saved or source)
    given.arima.ignore("period", "phi", "d", "theta", "bphi", "bd", "btheta")
    if not source.chooses_orders:
        given.automdl.ignore()


def _set_orders(draft: Draft, source: Specification, saved: Specification) -> None:
    draft.set("arima.model", _order(source))
    starts = saved if _order(saved) == _order(source) else source
    for option, names in (("arima.ar", ("phi", "bphi")), ("arima.ma", ("theta", "btheta"))):
        coefficients = []
        for name in names:
            pairs = zip(source.arima.parameters(name), starts.arima.parameters(name), strict=True)
            coefficients += _coefficients([own if own.fixed else Parameter(start.value) for own, start in pairs])
        if any(coefficients):
            draft.set(option, coefficients)


def _order(source: Specification) -> ArimaOrder:
    arima, usual = source.arima, 1 if source.version == 2 else 0
    ar, ma, seasonal_ar, seasonal_ma = (len(arima.parameters(name)) for name in ("phi", "theta", "bphi", "btheta"))
    return ArimaOrder.of((ar, arima.integer("d", usual), ma), (seasonal_ar, arima.integer("bd", usual), seasonal_ma))


def _coefficients(factor: list[Parameter]) -> list[Coefficient | None]:
    """Return a factor's fixed and starting values. JDemetra+ writes 1 + θB where Census writes 1 − θB."""
    polynomial = [1.0, *(parameter.value or 0.0 for parameter in factor)]
    largest = np.abs(np.roots(polynomial)).max(initial=0.0) if len(factor) <= _LONGEST_FACTOR else math.inf
    # A start at the edge is drawn in, and not dropped: from another the estimation may reach another maximum.
    shrink = _LARGEST_START / max(float(largest), _LARGEST_START)
    usable = shrink == 1 or (shrink > 0 and not any(parameter.fixed for parameter in factor))
    return [
        Coefficient(0.0 - (value if fixed else round(value * shrink**lag, _START_DECIMALS)), fixed)
        if value is not None and (fixed or usable)
        else None
        for lag, (value, fixed) in enumerate(factor, 1)
    ]


def _set_automdl(draft: Draft, given: Specification) -> None:
    settings = given.automdl
    draft.blocks["automdl"] = {}
    if settings.flag("fal" if given.is_tramo else "acceptdefault"):
        draft.set("automdl.acceptdefault", True)
    if given.is_tramo:
        draft.carry(settings, "pcr", "automdl.ljungboxlimit", 0.95)
        draft.carry(settings, "tsig", "automdl.armalimit", 1)
        draft.carry(settings, "pc", "automdl.reducecv", 0.12)
        draft.carry(settings, "cancel", "automdl.cancel", 0.05)
        settings.ignore("compare")  # automdl always compares its model with the airline model
        return
    for name, default in (("mixed", True), ("balanced", False), ("hrinitial", False)):
        if settings.flag(name, default) != default:
            draft.set(f"automdl.{name}", not default)
    for name, usual in (
        ("ljungboxlimit", 0.95),
        ("reducecv", 0.14286),
        ("cancel", 0.1),
        ("armalimit", 1),
        ("ub1", 1 / 0.97),
    ):
        draft.carry(settings, name, f"automdl.{name}", usual)
    draft.carry(settings, "ubfinal", "automdl.urfinal", 1.05)
    if (limit := settings.number("ub2", 0.88)) not in (0.88, 1 / 0.88):
        draft.set("automdl.ub2", 1 / limit if limit > 1 else limit)


def add_mean(terms: Terms, given: Specification, fitted: Specification) -> None:
    source = fitted if given.tests_mean else given
    mean = (source.regression if source.version == 3 else source.arima).parameters("mu")
    if source.chooses_orders:
        pass  # automdl tests for it
    elif mean or source.arima.flag("mean"):
        terms.variables["const"] = [mean[0].value if mean and mean[0].fixed else None]
        if source.tests_mean:
            terms.draft.lacks("a test of the mean in a given model; const is kept")
    given.regression.ignore("mu", "checkmu")
    given.arima.ignore("mu", "mean")


def set_outlier_search(draft: Draft, given: Specification, fitted: Specification) -> None:
    """Write the decay of temporary changes and, unless the saved outliers take its place, the search."""
    settings, frequency = given.outlier, draft.series.frequency
    rate = settings.number("deltatc" if given.is_tramo else "tcrate", _DECAY)
    if rate != _DECAY or (given.is_tramo and frequency != 12):
        draft.set("regression.tcrate", rate if given.is_tramo else rate ** (12 / frequency) if rate > 0 else rate)
    types = given.outlier_types if fitted is given else []
    for kind in (kind for kind in types if kind not in ("ao", "ls", "tc")):
        draft.lacks(f"a search for outliers of the type {kind.upper()}")
    searched = select(settings.get("span"), draft.model_span, given.version)
    if (types := [kind for kind in ("ao", "ls", "tc") if kind in types]) and len(searched.span):
        draft.set("outlier.types", types)
        _set_critical_values(draft, given)
        _set_search_dates(draft, searched)
    else:
        settings.ignore()


def _set_search_dates(draft: Draft, searched: Selection) -> None:
    """JDemetra+ counts from the end of the model span, and a spec from that of the span."""
    if draft.holdout is not None and searched.last:
        draft.set("outlier.last", searched.last + draft.holdout)
        return
    if draft.holdout is not None and searched.dropped:
        draft.set("outlier.holdout", searched.dropped + draft.holdout)
        searched = searched._replace(end=None)
    if any(searched.dates):
        draft.set("outlier.span", searched.dates)


def _set_critical_values(draft: Draft, given: Specification) -> None:
    settings = given.outlier
    if given.is_tramo:
        # TRAMO's default grows from 3.3 at 50 observations to 4.3 at 450.
        usual = round(float(np.interp(len(draft.model_span), (50, 450), (3.3, 4.3))), 4)
        draft.set("outlier.critical", settings.number("va", 0) or usual)
        settings.ignore("eml")  # the search here always takes the exact likelihood
        return
    common = settings.number("defcv", 0)
    critical = [settings.number(kind, 0) or common or None for kind in ("ao", "ls", "tc")]
    if any(critical):
        draft.set("outlier.critical", critical[0] if len(set(critical)) == 1 else critical)
    if settings.choice("method", {"addone": False, "addall": True}, False):
        draft.set("outlier.method", "addall")
    draft.expect(settings, "maxiter", 30)
    settings.ignore("lsrun")
