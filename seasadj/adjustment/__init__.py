"""This package declares the result of one job."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from seasadj.adjustment.diagnosis import Diagnosis
from seasadj.adjustment.document import diagnostics_document
from seasadj.adjustment.studies import CompositeComparison, History, SearchOutcome, SlidingSpans
from seasadj.engines.components import Components
from seasadj.errors import Notice
from seasadj.regarima.prepared import Prepared
from seasadj.spec import Spec
from seasadj.support.lazy import cached_property, merged
from seasadj.timeseries import Floats, Series

# Columns by name. A value that doesn't exist is NaN in an array and None in a list.
Table: TypeAlias = Mapping[str, Floats | Sequence[str | float | bool | None]]


@dataclass(frozen=True, eq=False)
class Adjustment:
    """An Adjustment holds a series' components, their tests, and the studies that its spec asks for.

    `trend_measures`, `tables`, `saved` and `diagnostics` are for output. The program computes from the other fields.
    """

    spec: Spec  # as it was run: after a search, with the winner's options
    prepared: Prepared
    engines: Mapping[str, Components]  # the primary one first
    diagnosis: Diagnosis = field(default_factory=Diagnosis)
    search: SearchOutcome | None = None
    composite: CompositeComparison | None = None
    parts: tuple["Adjustment", ...] = ()  # of a composite: the adjustment of each component
    history: History | None = None
    sliding_spans: SlidingSpans | None = None
    trend_measures: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # by trend filter
    tables: Mapping[str, Table] = field(default_factory=dict)  # the CSV files, by name without the suffix
    saved: Mapping[str, Series] = field(default_factory=dict)  # what `save` may ask for, by Census's names
    warnings: tuple[Notice, ...] = ()

    @cached_property
    def primary(self) -> Components | None:
        """Return the components of the primary engine, or None if the spec has no engine."""
        return next(iter(self.engines.values()), None)

    @property
    def series_name(self) -> str | None:
        """Return the name that the spec gives the series, or else its name in the data."""
        return self.spec.series.name or self.prepared.original.name or None

    @cached_property
    def diagnostics(self) -> Mapping[str, Any]:
        """Return the contents of diagnostics.json, less the warnings."""
        return diagnostics_document(self)

    def adding(
        self, *, tables: Mapping[str, Table] = {}, saved: Mapping[str, Series] = {}, warnings: Sequence[Notice] = ()
    ) -> "Adjustment":
        """Return a copy with more tables and warnings. A new table replaces an old one of the same name."""
        saved = merged(saved, self.saved) if saved else self.saved
        return replace(self, tables={**self.tables, **tables}, saved=saved, warnings=(*self.warnings, *warnings))
