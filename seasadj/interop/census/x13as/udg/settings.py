"""This module gives the keys that describe the series and repeat the spec's general options."""

from seasadj.adjustment import Adjustment
from seasadj.interop.census.x13as.udg.values import Entries, dates, exact, listed, rounded, yes_no
from seasadj.regarima.transform import Transform
from seasadj.timeseries.dates import season_number

_TRANSFORMS = {"none": "No transformation", "log": "Log(y)", "logistic": "Logistic"}


def transform_name(transform: Transform) -> str:
    power = f"{transform.power:.2f}"
    return _TRANSFORMS.get(transform.function) or f"{power}^2+((y^ {power})-1)/ {power}"


def entries(result: Adjustment, name: str) -> Entries:
    spec, prepared, span = result.spec, result.prepared, result.prepared.span
    yield "srstit", spec.series.title or f"seasadj run of {name}"
    yield "srsnam", spec.series.name or name
    yield "freq", span.frequency
    yield "span", dates(span)
    yield "nobs", len(span)
    yield "datatype", spec.series.type
    yield "constant", exact(prepared.constant)
    if spec.series.comptype != "none":
        yield "comptype", spec.series.comptype
        yield "compwt", rounded(6, spec.series.compwt)
    if prepared.fit is not None:
        automatic = spec.transform.function == "auto"
        yield "transform", "Automatic selection" if automatic else transform_name(prepared.transform)
        yield "nfcst", len(prepared.forecast.span) if prepared.forecast else 0
        yield "ciprob", rounded(6, spec.forecast.probability) if prepared.forecast else None
        yield "lognormal", yes_no(spec.forecast.lognormal)
        yield "iqtype", spec.check.qtype
    length = (prepared.fit and prepared.fit.sample.length_adjustment) or spec.transform.adjust
    priors = {length: prepared.priors.length, "temp": prepared.priors.temporary, "perm": prepared.priors.permanent}
    yield "prioradj", listed(kind for kind, factors in priors.items() if factors is not None)
    yield from _forcing(result)
    if spec.metadata is not None:
        for key, value in zip(spec.metadata.keys, spec.metadata.values, strict=False):
            yield f"metadata.{key}", value


def _forcing(result: Adjustment) -> Entries:
    options = result.spec.force
    yield "adjtot", yes_no(options and options.method != "none")
    if options is None or options.method == "none":
        return
    frequency = result.prepared.span.frequency
    yield "adjtotstart", season_number(options.start, frequency, "force.start") if options.start else 1
    yield "adjtottarget", options.target
    yield "adjtottype", "regression" if options.method == "regress" else options.method
    if options.method == "regress":
        yield "adjtotlambda", rounded(6, options.lambda_)
        yield "adjtotrho", rounded(6, options.rho)
        yield "adjtotfct", yes_no(options.usefcst)
