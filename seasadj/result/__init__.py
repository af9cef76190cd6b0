"""This package declares the result of one job."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from seasadj.engines.components import Components
from seasadj.errors import Notice
from seasadj.regarima.prepared import Prepared
from seasadj.result.diagnosis import Diagnosis
from seasadj.result.document import diagnostics_document
from seasadj.result.studies import CompositeComparison, History, SearchOutcome, SlidingSpans
from seasadj.spec import Spec
from seasadj.support.lazy import merged
from seasadj.timeseries import Floats, Series

if TYPE_CHECKING:
    import pandas as pd

# Columns by name. A value that doesn't exist is NaN in an array and None in a list.
Table: TypeAlias = Mapping[str, Floats | Sequence[str | float | bool | None]]


@dataclass(frozen=True, eq=False)
class Result:
    """A Result holds an adjustment, its tests, and the studies that its spec asks for.

    `trend_measures`, `tables`, `saved` and `diagnostics` are for output. The program computes from the other fields.
    """

    spec: Spec  # as it was run: after a search, with the winner's options
    prepared: Prepared
    engines: Mapping[str, Components]  # the primary one first
    diagnosis: Diagnosis = field(default_factory=Diagnosis)
    search: SearchOutcome | None = None
    composite: CompositeComparison | None = None
    history: History | None = None
    sliding_spans: SlidingSpans | None = None
    trend_measures: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # by trend filter
    tables: Mapping[str, Table] = field(default_factory=dict)  # the CSV files, by name without the suffix
    saved: Mapping[str, Series] = field(default_factory=dict)  # what `save` may ask for, by Census's names
    warnings: tuple[Notice, ...] = ()

    @property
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
    ) -> "Result":
        """Return a copy with more tables and warnings. A new table replaces an old one of the same name."""
        saved = merged(saved, self.saved) if saved else self.saved
        return replace(self, tables={**self.tables, **tables}, saved=saved, warnings=(*self.warnings, *warnings))

    def table(self, name: str) -> "pd.DataFrame":
        """Return one of `tables` as a DataFrame, indexed by date where it has dates."""
        import pandas as pd

        frame = pd.DataFrame(dict(self.tables[name]))
        if "date" not in frame:
            return frame
        frame = frame.set_index("date")
        if alias := {12: "M", 4: "Q"}.get(self.prepared.span.frequency):
            frame.index = pd.PeriodIndex(frame.index, freq=alias, name="date")
        return frame

    @property
    def components(self) -> "pd.DataFrame":
        """Return the primary engine's components over the span."""
        return self.table("components")

    @property
    def projected(self) -> "pd.DataFrame":
        """Return the factors of the year after the span."""
        return self.table("projected")

    @property
    def forecast(self) -> "pd.DataFrame":
        """Return the forecasts with their limits."""
        return self.table("forecast")
