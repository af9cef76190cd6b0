"""The outcome of one job."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, TypeAlias

from seasadj.engines.components import Components
from seasadj.errors import Notice
from seasadj.regarima.prepared import Prepared
from seasadj.spec import Spec
from seasadj.timeseries import Floats, Series

if TYPE_CHECKING:
    import pandas as pd

# Columns by name. A value that doesn't exist is NaN in an array and None in a list.
Table: TypeAlias = Mapping[str, Floats | Sequence[str | float | bool | None]]


@dataclass(frozen=True, eq=False)
class Result:
    spec: Spec  # as it was run: after a search, with the winner's options
    prepared: Prepared
    engines: Mapping[str, Components]  # the primary one first
    tables: Mapping[str, Table] = field(default_factory=dict)  # the CSV files, by name without the suffix
    diagnostics: Mapping[str, Any] = field(default_factory=dict)  # diagnostics.json, less the warnings
    saved: Mapping[str, Series] = field(default_factory=dict)  # what `save` may ask for, by Census's names
    warnings: tuple[Notice, ...] = ()

    @property
    def primary(self) -> Components | None:
        return next(iter(self.engines.values()), None)

    def adding(
        self,
        *,
        tables: Mapping[str, Table] | None = None,
        diagnostics: Mapping[str, Any] | None = None,
        warnings: Sequence[Notice] = (),
    ) -> "Result":
        return replace(
            self,
            tables={**self.tables, **(tables or {})},
            diagnostics={**self.diagnostics, **(diagnostics or {})},
            warnings=(*self.warnings, *warnings),
        )

    def table(self, name: str) -> "pd.DataFrame":
        """One of `tables` as a DataFrame, indexed by date where it has dates."""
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
        return self.table("components")

    @property
    def projected(self) -> "pd.DataFrame":
        return self.table("projected")

    @property
    def forecast(self) -> "pd.DataFrame":
        return self.table("forecast")
