"""What every engine returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from seasadj.errors import Notice
from seasadj.series import Floats, Series, Span


@dataclass(frozen=True, eq=False)
class Components:
    """A decomposition over `span`, on the scale of the data.

    `seasonal`, `calendar`, `irregular` and `cycle` lie around 1 when multiplicative, and around 0 when not.
    """

    span: Span
    multiplicative: bool
    adjusted: Floats
    trend: Floats
    seasonal: Floats
    calendar: Floats
    irregular: Floats
    projected_seasonal: Floats  # the year after the span
    projected_calendar: Floats
    cycle: Floats | None = None
    # What `final` takes out of the adjusted series as well, in the year after the span.
    projected_final: Floats | None = None
    # More columns for components.csv, over the span: standard errors, filtered estimates.
    columns: Mapping[str, Floats] = field(default_factory=dict)
    # Tables under Census's names (b1, d8, s12), in the units that Census saves them in.
    tables: Mapping[str, Series] = field(default_factory=dict)
    # More CSV files, by name without the suffix, each as its columns.
    files: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    # Under the engine's name in diagnostics.json.
    diagnostics: Mapping[str, Any] = field(default_factory=dict)
    # Options, as text by "block.option", that fix this run's automatic choices and its estimates.
    chosen_options: Mapping[str, str | list[str]] = field(default_factory=dict)
    estimated_options: Mapping[str, object] = field(default_factory=dict)
    notices: tuple[Notice, ...] = ()
