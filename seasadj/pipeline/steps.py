"""This module takes one series through the steps of its adjustment, in order."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from seasadj.adjustment import Adjustment
from seasadj.diagnostics import diagnose
from seasadj.engines import Engine, engine_class
from seasadj.engines.components import Components
from seasadj.errors import Notice
from seasadj.pipeline.frequencies import check_frequency
from seasadj.pipeline.model_tables import model_tables
from seasadj.pipeline.standard_tables import standard_tables
from seasadj.readers.inputs import Inputs
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.prepare import prepare
from seasadj.regarima.prepared import Prepared
from seasadj.spec import Spec
from seasadj.support.lazy import merged
from seasadj.support.lockstep import Steps, finish
from seasadj.timeseries import Span

_NO_INDEX = Notice("option_unused", "series.rebase makes an index of the adjusted series. Add an engine.")


def adjust(spec: Spec, inputs: Inputs) -> Adjustment:
    """Model the series, decompose it with each engine, filter its trend, and test the outcome."""
    return finish(adjust_in_steps(spec, inputs))


def adjust_in_steps(spec: Spec, inputs: Inputs) -> Steps[Adjustment]:
    """Do as `adjust` does, with a pause between the steps, so that a batch can take each for several series."""
    setup = set_up_model(spec, inputs)
    yield
    prepared = prepare(setup)
    yield
    engines = {name: decompose(name, prepared, spec) for name in spec.engines}
    prepared = with_found_outliers(prepared, engines)
    yield
    tables = standard_tables(prepared, engines, spec.series.rebase)
    trend_measures: dict[str, dict[str, Any]] = {}
    from_engines = (notice for components in engines.values() for notice in components.notices)
    unused = [_NO_INDEX] if spec.series.rebase is not None and not engines else []
    notices = tuple(dict.fromkeys((*prepared.inputs.notices, *prepared.notices, *from_engines, *unused)))
    if spec.identify is not None:
        from seasadj.regarima.selection.identify import identify

        tables["identify"] = identify(ModelSetup(spec.regarima, prepared.inputs), prepared.transform, spec.identify)
    if spec.trend is not None:
        from seasadj.postprocess.trends import measure_trends

        tables["trends"], trend_measures, trend_notices = measure_trends(prepared, engines, spec.trend)
        notices += trend_notices
    yield
    diagnosis = diagnose(prepared, engines, spec.check, spec.spectrum)
    tables |= {"spectra": diagnosis.spectra.table} if diagnosis.spectra else {}
    saved = merged(*(components.tables for components in engines.values()), model_tables(prepared))
    return Adjustment(
        spec, prepared, engines, diagnosis, trend_measures=trend_measures, tables=tables, saved=saved, warnings=notices
    )


def with_found_outliers(prepared: Prepared, engines: Mapping[str, Components]) -> Prepared:
    """Return the series with the outliers of the `outlier` block. In weeks and days, the primary engine finds them."""
    if prepared.span.unit.is_part_of_year:
        return prepared
    found = (regressor for regressor in next(iter(engines.values())).regressors if regressor.automatic)
    return replace(prepared, regressors=(*prepared.regressors, *found))


def set_up_model(spec: Spec, inputs: Inputs, span: Span | None = None) -> ModelSetup:
    """Return the series over the spec's span, or over `span`, with all that is settled before the model is fitted."""
    check_frequency(spec, inputs.series.unit)
    setup = ModelSetup(spec.regarima, inputs, span)
    if spec.missing is not None:
        from seasadj.regarima.gaps import fill_gaps

        setup = fill_gaps(setup, spec.gap_model.regarima)
    for name in spec.engine_options:
        setup = _engine(name, spec).before_model(setup)
    return setup


def decompose(engine: str, prepared: Prepared, spec: Spec, *, diagnose: bool = True) -> Components:
    """Return one engine's components, passed through or forced to the yearly totals if the spec says so."""
    components = _engine(engine, spec).decompose(prepared, diagnose=diagnose)
    if spec.passthrough is not None:
        from seasadj.postprocess.passthrough import pass_through

        components = pass_through(prepared, components, spec.passthrough)
    if spec.force is not None:
        from seasadj.postprocess.force import force

        components = force(prepared, components, spec.force)
    return components


def _engine(name: str, spec: Spec) -> Engine[Any]:
    return engine_class(name)(spec.engine_options[name], *spec.companions_of(name))
