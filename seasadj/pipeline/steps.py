"""The story of one series: model it, decompose it with each engine, filter its trend, and diagnose."""

from typing import Any

import numpy as np

from seasadj.diagnostics import diagnose
from seasadj.engines import Engine, engine_class
from seasadj.engines.components import Components
from seasadj.errors import Notice, SpecError
from seasadj.pipeline.model_tables import model_tables
from seasadj.pipeline.standard_tables import standard_tables
from seasadj.readers.inputs import Inputs
from seasadj.regarima.inference import describe
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.outliers import describe_detection
from seasadj.regarima.prepare import prepare
from seasadj.regarima.prepared import Prepared
from seasadj.result import Result
from seasadj.spec import Spec
from seasadj.spec.blocks import engine_blocks
from seasadj.spec.blocks.identify import IdentifySpec
from seasadj.support.lazy import merged
from seasadj.timeseries import Span

DIAGNOSTICS_FORMAT = 1
_NO_INDEX = Notice("option_unused", "series.rebase makes an index of the adjusted series. Add an engine.")


def adjust(spec: Spec, inputs: Inputs) -> Result:
    prepared = prepare(set_up_model(spec, inputs))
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
        result = _identify(result, spec.identify)
    if spec.trend is not None:
        from seasadj.postprocess.trends import add_trends

        result = add_trends(result, spec.trend)
    return diagnose(result)


def set_up_model(spec: Spec, inputs: Inputs, span: Span | None = None) -> ModelSetup:
    """The series over the spec's span, or over `span`, with all that is settled before the model."""
    _check_frequency(spec, inputs.series.unit.adjective)
    setup = ModelSetup(spec.regarima, inputs, span)
    if spec.missing is not None:
        from seasadj.regarima.gaps import fill_gaps

        setup = fill_gaps(setup, spec.gap_model.regarima)
    for name in spec.engine_options:
        setup = _engine(name, spec).before_model(setup)
    return setup


def decompose(engine: str, prepared: Prepared, spec: Spec, *, diagnose: bool = True) -> Components:
    """One engine's components, with the yearly totals forced if the spec says so."""
    components = _engine(engine, spec).decompose(prepared, diagnose=diagnose)
    if spec.force is not None:
        from seasadj.postprocess.force import force

        components = force(prepared, components, spec.force)
    return components


def _check_frequency(spec: Spec, frequency: str) -> None:
    for name, options in spec.engine_options.items():
        if frequency not in options.frequencies:
            others = [other for other, block in engine_blocks().items() if frequency in block.frequencies]
            cure = f"Use one of {', '.join(others)}" if others else "Add up or average the values by month"
            raise SpecError(f"{options.label} can't adjust {frequency} data", cure, option=name)


def _engine(name: str, spec: Spec) -> Engine[Any]:
    return engine_class(name)(spec.engine_options[name], *spec.companions_of(name))


def _identify(result: Result, options: IdentifySpec) -> Result:
    from seasadj.regarima.automatic.identify import identify

    setup = ModelSetup(result.spec.regarima, result.prepared.inputs)
    return result.adding(tables={"identify": identify(setup, result.prepared.transform, options)})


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
        found["outlier"] = describe_detection(prepared.fit, spec.regarima)
    if choices := {**(prepared.prior_calendar.diagnostics if prepared.prior_calendar else {}), **prepared.choices}:
        found["automatic"] = choices
    if (gaps := np.isnan(original.values).nonzero()[0]).size:
        filled = prepared.filled.values - prepared.constant
        if (primary := next(iter(engines.values()), None)) and primary.filled is not None:
            filled = primary.filled
        found["filled"] = [{"date": str(span.start + int(row)), "value": float(filled[row])} for row in gaps]
    return found | {name: components.diagnostics for name, components in engines.items()}


def _notices(spec: Spec, prepared: Prepared, engines: dict[str, Components]) -> tuple[Notice, ...]:
    from_engines = (notice for components in engines.values() for notice in components.notices)
    unused = [_NO_INDEX] if spec.series.rebase is not None and not engines else []
    return tuple(dict.fromkeys((*prepared.inputs.notices, *prepared.notices, *from_engines, *unused)))
