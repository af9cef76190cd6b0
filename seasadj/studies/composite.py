"""This module adjusts a composite, which is an aggregate of other series, directly and through its components."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.errors import DataError, Notice, SpecError
from seasadj.readers.inputs import Inputs, Part
from seasadj.regarima.spans import analysis_span
from seasadj.spec import Spec
from seasadj.studies.indirect import IndirectAdjustment, combined, naming
from seasadj.studies.indirect_tables import indirect_tables
from seasadj.timeseries import Series

_AS_IN_SERIES = ("title", "name", "type", "decimals", "modelspan")


def aggregate(spec: Spec, parts: Sequence[Part]) -> Series:
    """Return the aggregate over the span that the components are adjusted over, which must be the same for all."""
    spans = [analysis_span(part.spec.series, part.inputs.series) for part in parts]
    for part, span in zip(parts, spans, strict=True):
        if span != spans[0]:
            raise DataError(
                f"The component {part.name} runs from {span}, and {parts[0].name} from {spans[0]}",
                "Give every component the same period and series.span",
                option="composite",
            )
        if part.spec.series.comptype == "div" and not (values := part.inputs.series.cut(span).values).all():
            cause = f"The component {part.name} divides, and is zero in {span.start + int(np.abs(values).argmin())}"
            raise DataError(cause, "Correct it, or shorten the span", option="composite")
    if parts[0].spec.series.comptype in ("mult", "div"):
        cause = f"The first component, {parts[0].name}, has nothing to multiply or divide"
        raise SpecError(cause, "List one with comptype add before it", option="composite")
    total = combined(parts, [part.inputs.series.cut(spans[0]).values for part in parts])
    return Series(spans[0].start, total, (spec.composite.name if spec.composite else None) or "")


def with_series_options(spec: Spec) -> Spec:
    """Return the spec with the options of its composite block, if it has one, copied to the series block."""
    written = spec.composite.to_options() if spec.composite else {}
    changes = {f"series.{name}": written[name] for name in _AS_IN_SERIES if name in written}
    return spec.with_options(changes) if changes else spec


def add_indirect(result: Adjustment, adjust_part: Callable[[Spec, Inputs], Adjustment]) -> Adjustment:
    """Adjust each component, and add their aggregate to `result`, which is the direct adjustment."""
    if result.primary is None:
        raise SpecError("The composite has no engine", "Add one, such as x11", option="composite")
    parts = result.prepared.inputs.parts
    adjusted = [_adjusted(part, adjust_part) for part in parts]
    indirect = IndirectAdjustment(result, result.primary, adjusted)
    warnings = [
        Notice(notice.code, f"Component {part.name}: {notice.message}")
        for part, part_result in zip(parts, adjusted, strict=True)
        for notice in part_result.warnings
    ]
    tables, saved = {"components.indirect": indirect.table()}, indirect_tables(indirect)
    result = result.adding(tables=tables, saved=saved, warnings=warnings)
    return replace(result, composite=indirect.comparison(), parts=tuple(adjusted))


def _adjusted(part: Part, adjust_part: Callable[[Spec, Inputs], Adjustment]) -> Adjustment:
    """Adjust one component, and name it in any error."""
    with naming(part):
        if not part.spec.engines:
            cure = "Add one; `x11: {type: summary}` takes a series as it is"
            raise SpecError("The spec has no engine", cure, option="series")
        return adjust_part(with_series_options(part.spec), part.inputs)
