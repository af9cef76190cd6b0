"""This module holds what every engine returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from seasadj.engines.details import Details
from seasadj.errors import Notice
from seasadj.regarima.forecast import Prediction
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.spec.held import HeldOptions
from seasadj.timeseries import Floats, Mode, Series, Span


class Output(NamedTuple):
    """Output is what an engine adds to the job's files. Nothing is computed from it."""

    columns: Mapping[str, Floats] = {}  # for components.csv, over the span
    tables: Mapping[str, Series] = {}  # under Census's names (b1, d8, s12), in the units that Census saves them in
    files: Mapping[str, Mapping[str, Any]] = {}  # more CSV files, by name without the suffix, each as its columns
    diagnostics: Mapping[str, Any] = {}  # under the engine's name in diagnostics.json


class Passthrough(NamedTuple):
    """A Passthrough says whether the seasonal was left out. The p values are None where no test decided that."""

    passed: bool
    qs_p_value: float | None = None
    f_p_value: float | None = None


@dataclass(frozen=True, eq=False)
class Components:
    """Components are a decomposition over `span`, on the scale of the data.

    `seasonal`, `calendar`, `irregular` and `cycle` are factors of the `mode`.
    """

    span: Span
    mode: Mode
    adjusted: Floats
    trend: Floats
    seasonal: Floats
    calendar: Floats
    irregular: Floats
    projected_seasonal: Floats  # the year after the span
    projected_calendar: Floats
    cycle: Floats | None = None
    # With several seasonal periods, the factors of each over the span. `seasonal` is their joint effect.
    seasonal_parts: Mapping[float, Floats] = field(default_factory=dict)
    forecast: Prediction | None = None  # of an engine that forecasts where RegARIMA has no model
    final: tuple[Effect, ...] = ()  # the regression effects that the adjusted series is without as well
    projected_final: Floats | None = None  # their factors in the year after the span
    filled: Floats | None = None  # the original with the engine's own estimate in each gap
    forced: Series | None = None  # the adjusted series, forced to the yearly totals; it may go on past the span
    passthrough: Passthrough | None = None  # None without that block
    aic: float | None = None  # of an engine that has a likelihood of its own
    regressors: tuple[Regressor, ...] = ()  # of its own regression, with the outliers that it found
    coefficients: Mapping[str, float] = field(default_factory=dict)  # of its own regression, by regressor
    held: HeldOptions = HeldOptions()
    held_calendar: HeldOptions = HeldOptions()  # of a calendar regression inside the engine, which studies keep apart
    details: Details = field(default_factory=Details)
    output: Output = Output()
    notices: tuple[Notice, ...] = ()

    @property
    def final_adjusted(self) -> Floats:
        """Return the adjusted series with any forced totals, which is the one that the studies follow."""
        return self.forced.over(self.span) if self.forced else self.adjusted

    @property
    def multiplicative(self) -> bool:
        return self.mode.multiplicative

    @property
    def columns(self) -> Mapping[str, Floats]:
        return self.output.columns

    @property
    def tables(self) -> Mapping[str, Series]:
        return self.output.tables

    @property
    def diagnostics(self) -> Mapping[str, Any]:
        return self.output.diagnostics
