"""The story of one series: model it, decompose it with each engine, filter its trend, and diagnose."""

from typing import Any

import numpy as np

from seasadj.diagnostics import diagnose
from seasadj.engines import find_engine
from seasadj.engines.components import Components
from seasadj.errors import Notice
from seasadj.inputs import Inputs
from seasadj.lazy import merged
from seasadj.regarima.inference import describe
from seasadj.regarima.outliers import describe_detection
from seasadj.regarima.prepare import prepare
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.problem import Problem
from seasadj.result import Result
from seasadj.saved import model_tables
from seasadj.series import Span
from seasadj.spec import Spec
from seasadj.tables import standard_tables

DIAGNOSTICS_FORMAT = 1
_NO_INDEX = Notice("option_unused", "series.rebase makes an index of the adjusted series. Add an engine.")


def adjust(spec: Spec, inputs: Inputs) -> Result:
    prepared = prepare(pose(spec, inputs))
    engines = {name: decompose(name, prepared, spec) for name in spec.engines}
    result = Result(
        spec,
        prepared,
        engines,
        tables=standard_tables(spec, prepared, engines),
        diagnostics=_diagnostics(spec, prepared, engines),
        saved=merged(*(components.tables for components in engines.values()), model_tables(prepared)),
        warnings=_notices(spec, prepared, engines),
    )
    if spec.identify is not None:
        result = _identify(result)
    if spec.trend is not None:
        from seasadj.trends import add_trends

        result = add_trends(result, spec.trend)
    return diagnose(result)


def pose(spec: Spec, inputs: Inputs, span: Span | None = None) -> Problem:
    """The series over the spec's span, or over `span`, with all that is settled before the model."""
    problem = Problem(spec, inputs, span)
    if spec.missing is not None:
        from seasadj.regarima.gaps import fill_gaps

        problem = fill_gaps(problem)
    if spec.x11regression is not None:
        from seasadj.engines.x11.prior_calendar import with_prior_calendar

        problem = with_prior_calendar(problem)
    return problem


def decompose(engine: str, prepared: Prepared, spec: Spec, *, diagnose: bool = True) -> Components:
    """One engine's components, with the yearly totals forced if the spec says so."""
    components = find_engine(engine)(prepared, spec, diagnose=diagnose)
    if spec.force is not None:
        from seasadj.engines.force import force

        components = force(prepared, components, spec)
    return components


def _identify(result: Result) -> Result:
    from seasadj.regarima.automatic.identify import identify

    problem = Problem(result.spec, result.prepared.inputs)
    return result.adding(tables={"identify": identify(problem, result.prepared.transform)})


def _diagnostics(spec: Spec, prepared: Prepared, engines: dict[str, Components]) -> dict[str, Any]:
    span, original = prepared.span, prepared.original
    series = {
        "name": spec.series.name or original.name or None,
        "title": spec.series.title,
        "period": span.frequency,
        "start": str(span.start),
        "end": str(span.end),
    }
    found: dict[str, Any] = {
        "format": DIAGNOSTICS_FORMAT,
        "series": series,
        "engine": next(iter(engines), None),
    }
    if spec.metadata is not None:
        found["metadata"] = dict(zip(spec.metadata.keys, spec.metadata.values, strict=False))
    found["model"] = {"transform": str(prepared.transform)} if prepared.fit is None else describe(prepared.fit)
    if prepared.fit is not None and spec.outlier is not None:
        found["outlier"] = describe_detection(prepared.fit, spec)
    if prepared.choices:
        found["automatic"] = prepared.choices
    if (gaps := np.isnan(original.values).nonzero()[0]).size:
        filled = prepared.filled.values - prepared.constant
        if engines:
            filled = next(iter(engines.values())).columns.get("filled", filled)
        found["filled"] = [{"date": str(span.start + int(row)), "value": float(filled[row])} for row in gaps]
    return found | {name: components.diagnostics for name, components in engines.items()}


def _notices(spec: Spec, prepared: Prepared, engines: dict[str, Components]) -> tuple[Notice, ...]:
    from_engines = (notice for components in engines.values() for notice in components.notices)
    unused = [_NO_INDEX] if spec.series.rebase is not None and not engines else []
    return tuple(dict.fromkeys((*prepared.inputs.notices, *prepared.notices, *from_engines, *unused)))
