"""This module holds the result that the library returns."""

from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from seasadj.adjustment import Adjustment, Table
from seasadj.api.dated import Rows, date_index
from seasadj.api.summary import Summary, brief
from seasadj.diagnostics.severity import weight_of
from seasadj.engines.components import Components
from seasadj.errors import Notice, SpecError
from seasadj.output.summary import summarise
from seasadj.readers.inputs import Inputs
from seasadj.regarima.prepared import Prepared
from seasadj.spec import Spec
from seasadj.spec.grammar import parse_model
from seasadj.studies import study
from seasadj.timeseries import Series

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The options that say where a spec's data are, and that a Series takes the place of.
DATA_OPTIONS = tuple(
    f"series.{name}" for name in "file data column columns fullname titles start divpower missingcode".split()
)
_SOURCES = {
    "components": "an engine, such as x11={}",
    "projected": "an engine, such as x11={}",
    "forecast": "a model that forecasts, such as automdl={}",
}


class Job(NamedTuple):
    """A Job is a spec with its data. If those came from pandas, it has their index and their name."""

    spec: Spec
    inputs: Inputs
    rows: Rows | None = None
    name: Hashable = None


class NoTableError(SpecError, KeyError):
    """The result has no such table, since its spec did not ask for one."""


class Result:
    """A Result is the adjustment of one series, with its model, its tests and its warnings.

    `adjusted`, `trend` and the other components are on the index of the series that was given. `components` and the
    other tables are those of an output folder, indexed by periods.
    """

    def __init__(self, job: Job) -> None:
        self._job = job
        adjustment = self._adjustment
        self.spec: Spec = adjustment.spec
        """The spec as it was run: after a search, with the winner's options."""
        self.tables: Mapping[str, Table] = adjustment.tables
        """The CSV files of an output folder, by name."""
        self.diagnostics: Mapping[str, Any] = adjustment.diagnostics
        """The contents of diagnostics.json."""
        self.warnings: tuple[Notice, ...] = adjustment.warnings
        """Each warning's `code` and `message`."""
        self._span, self._row = adjustment.prepared.span, summarise("", adjustment)
        self._multiplicative = adjustment.primary is not None and adjustment.primary.multiplicative

    @cached_property
    def _adjustment(self) -> Adjustment:
        return study(self._job.spec, self._job.inputs)

    def __getstate__(self) -> dict[str, Any]:
        """Keep every figure, and leave out the compiled working objects, which are made again if they are asked for."""
        return {name: value for name, value in vars(self).items() if name != "_adjustment"}

    @property
    def original(self) -> "pd.Series[float]":
        """Return the data over the span that was adjusted."""
        return self._aligned("original")

    @property
    def adjusted(self) -> "pd.Series[float]":
        """Return the seasonally and calendar adjusted series."""
        return self._aligned("adjusted")

    @property
    def trend(self) -> "pd.Series[float]":
        """Return the trend-cycle."""
        return self._aligned("trend")

    @property
    def seasonal(self) -> "pd.Series[float]":
        """Return the seasonal factors: around 1 if `multiplicative`, and else around 0."""
        return self._aligned("seasonal")

    @property
    def calendar(self) -> "pd.Series[float]":
        """Return the factors of trading days and holidays."""
        return self._aligned("calendar")

    @property
    def irregular(self) -> "pd.Series[float]":
        """Return the irregular, with any additive outliers."""
        return self._aligned("irregular")

    @property
    def multiplicative(self) -> bool:
        """Tell whether the components are factors that multiply, and not amounts that add up."""
        return self._multiplicative

    @property
    def coefficients(self) -> pd.DataFrame:
        """Return the `estimate`, `std_error` and `t` of each regressor and ARMA coefficient, with Census's signs.

        An engine that estimates the regression itself gives its own estimates.
        """
        model = self.diagnostics["model"]
        regressors = self.diagnostics.get(self._row.engine or "", {}).get("regressors", model.get("regressors", ()))
        # The estimate for a gap is measured from an arbitrary stand-in, and says nothing.
        rows = [(r["name"], r["estimate"], r["std_error"]) for r in regressors if r.get("component") != "filled"]
        for side in ("ar", "ma"):
            rows += zip(self._arma_names(side), model.get(side, ()), model.get(f"{side}_std_errors", ()), strict=True)
        frame = pd.DataFrame(rows, columns=["name", "estimate", "std_error"]).set_index("name").astype(float)
        return frame.assign(t=frame["estimate"] / frame["std_error"])

    @property
    def components(self) -> pd.DataFrame:
        """Return the primary engine's components over the span."""
        return self.table("components")

    @property
    def projected(self) -> pd.DataFrame:
        """Return the factors of the year after the span."""
        return self.table("projected")

    @property
    def forecast(self) -> pd.DataFrame:
        """Return the forecasts with their limits."""
        return self.table("forecast")

    def table(self, name: str) -> pd.DataFrame:
        """Return one of `tables` as a DataFrame, indexed by date where it has dates."""
        frame = pd.DataFrame(dict(self._table(name)))
        return frame.set_index(date_index(frame.pop("date"), self._span.unit)) if "date" in frame else frame

    def summary(self) -> Summary:
        """Return the model, its coefficients, the main tests and the warnings, as text that a notebook lays out."""
        return Summary.of(self._row, self.diagnostics, self.coefficients, self._worst_first())

    def plot(self, kind: Literal["components", "seasonal", "spectra", "revisions"] = "components") -> "Figure":
        """Draw the components, the seasonal factors by month, the spectra, or the revisions of a `history`.

        It needs matplotlib, which the extra `plot` installs.
        """
        from seasadj.api.plots import draw

        return draw(self, kind, self._span)

    def to_yaml(self, keep: str | None = None, *, file: str | None = None, column: str | None = None) -> str:
        """Return a spec that `seasadj run` takes: the one that was run, or with `keep` a frozen one.

        `keep` is "model", "coefficients" or a refresh policy, as for `seasadj freeze`. `file` and `column` name the
        data that the spec is to read. Without them, a Series is written into the spec.
        """
        from seasadj.api.spec_text import spec_text

        return spec_text(self._job, None if keep is None else self._adjustment, keep, file, column)

    @property
    def prepared(self) -> Prepared:
        """Return the series with its fitted model, as the engines got it."""
        return self._adjustment.prepared

    @property
    def engines(self) -> Mapping[str, Components]:
        """Return each engine's components as arrays, the primary one first."""
        return self._adjustment.engines

    @property
    def primary(self) -> Components | None:
        """Return the primary engine's components as arrays, or None if the spec has no engine."""
        return self._adjustment.primary

    @property
    def saved(self) -> Mapping[str, Series]:
        """Return the tables that a `save` option can ask for, by Census's names."""
        return self._adjustment.saved

    def __repr__(self) -> str:
        return brief(self._row, self._span, self._worst_first())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()

    def _table(self, name: str) -> Table:
        if name not in self.tables:
            sources = _SOURCES if self._span.unit.is_part_of_year else {"forecast": "forecast={}"}
            cure = f"Add {sources[name]}" if name in sources else f"It has {', '.join(self.tables) or 'none'}"
            raise NoTableError(f"The result has no table {name!r}", cure)
        return self.tables[name]

    def _aligned(self, column: str) -> "pd.Series[float]":
        values = np.asarray(self._table("components")[column], dtype=np.float64)
        name = self._job.name if self._job.rows else self._row.series
        return (self._job.rows or Rows.of(self._span)).align(Series(self._span.start, values), name)

    def _arma_names(self, side: Literal["ar", "ma"]) -> list[str]:
        if self._row.model is None:
            return []
        order = parse_model(self._row.model)
        factors = zip(order.factors, order.periods(self._span.seasonal_period), strict=True)
        return [
            f"{side.upper()}({lag * period})"
            for f, period in factors
            for lag in (f.ar_lags if side == "ar" else f.ma_lags)
        ]

    def _worst_first(self) -> list[Notice]:
        return sorted(self.warnings, key=lambda notice: -weight_of(notice.code))
