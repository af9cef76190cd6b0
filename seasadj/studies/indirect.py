"""The indirect adjustment of a composite: the aggregate of its adjusted components."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from seasadj.diagnostics.seasonality import qs_test
from seasadj.diagnostics.subjects import subjects_over_span
from seasadj.engines.x11.weights import TREND_TERMS, default_ic_ratio, henderson_average
from seasadj.errors import DataError
from seasadj.postprocess.extension import Extension
from seasadj.postprocess.force import forced_columns, forced_tables, target_of
from seasadj.readers.inputs import Part
from seasadj.regarima.regressor import Effect
from seasadj.result import Result, Table
from seasadj.timeseries import Floats, Series, Span

_OPERATIONS = {"none": np.add, "add": np.add, "sub": np.subtract, "mult": np.multiply, "div": np.divide}
_FORCED_NAMES = {"saa": "iaa", "rnd": "irn", "ffc": "iff", "cr": "cri", "rr": "rri"}
_RECENT_YEARS = 3


def combined(parts: Sequence[Part], values: Sequence[Floats]) -> Floats:
    """From left to right: a component multiplies or divides all that came before it."""
    total = np.zeros(len(values[0]))
    for part, own in zip(parts, values, strict=True):
        total = _OPERATIONS[part.spec.series.comptype](total, part.spec.series.compwt * own)
    return total


class _Component(Extension):
    def __init__(self, result: Result) -> None:
        assert result.primary is not None
        super().__init__(result.prepared, result.primary)
        self.final = result.primary.final

    def factor(self, *kinds: Effect) -> Floats | None:
        if not any(kind in self.prepared.effects for kind in kinds):
            return None
        return self.components.mode.from_effect(self.prepared.effect(*kinds, over=self.span))

    def without_kept(self, *kinds: Effect) -> Floats:
        """The original less those of these effects that the adjusted series keeps."""
        return self.without(self.factor(*(kind for kind in kinds if kind not in self.final)))

    def modified(self) -> Floats:
        """The original less spikes and the engine's extreme values."""
        modified = self.components.details.modified()
        return modified.original.over(self.span) if modified else self.without_kept(Effect.AO, Effect.TC)

    def forced(self) -> Floats:
        forced, frozen = self.components.forced, self.components.details.frozen_run()
        return forced.over(self.span) if forced and not frozen else self.adjusted


class Indirect:
    """Arrays run over `span`: the components' span, and the forecasts and backcasts that all of them have."""

    def __init__(self, direct: Result, adjusted_parts: Sequence[Result]) -> None:
        assert direct.primary is not None
        assert direct.spec.composite is not None
        self.direct, self.primary, self.options = direct, direct.primary, direct.spec.composite
        self._remove, self._restore = direct.primary.mode.remove, direct.primary.mode.restore
        self.components = [_Component(result) for result in adjusted_parts]
        self.span = Span(max(c.span.start for c in self.components), min(c.span.end for c in self.components))
        self.observed = self.span.rows(direct.prepared.span)
        self.original = self._total(lambda c: c.original)
        self.adjusted = self._total(lambda c: c.adjusted)
        if self.primary.multiplicative and (self.adjusted[self.observed] <= 0).any():
            date = direct.prepared.span.start + int((self.adjusted[self.observed] <= 0).argmax())
            cause = f"The indirect adjustment is not positive in {date}, so it has no multiplicative factors"
            raise DataError(cause, "Adjust the composite additively", option="composite")
        with_calendar = self._total(lambda c: c.without(c.factor(*c.final), c.permanent))
        without_calendar = self._total(lambda c: c.without(c.factor(*c.final), c.permanent, c.calendar))
        self.seasonal = self._remove(without_calendar, self.adjusted)
        self.calendar = self._remove(with_calendar, without_calendar)
        self.shifts = self._remove(self.original, self._total(lambda c: c.without_kept(Effect.LS)))
        self.smooth = self._smooth()
        self.trend = self._restore(self.smooth, self.shifts) if self.options.indoutlier else self.smooth
        self.irregular = self._remove(self.adjusted, self.trend)

    def _total(self, values_of: Callable[[_Component], Floats]) -> Floats:
        values = [values_of(component)[component.span.rows(self.span)] for component in self.components]
        return combined(self.direct.prepared.inputs.parts, values)

    def _smooth(self) -> Floats:
        modified, rows = self.adjusted.copy(), self.observed
        extremes = self._remove(self.original, self._total(_Component.modified))
        modified[rows] = self._remove(modified[rows], extremes[rows])
        return self._henderson(self._remove(modified, self.shifts) if self.options.indoutlier else modified)

    def _henderson(self, values: Floats) -> Floats:
        """Apply Henderson's filter of the usual length, with the end weights that the direct adjustment last used."""
        period, engines = self.span.frequency, self.direct.engines.values()
        ratios = (components.details.ic_ratio(as_chosen=components is self.primary) for components in engines)
        ratio = next(filter(None, ratios), default_ic_ratio(None, period))
        return henderson_average(TREND_TERMS[period][1], ratio)(values)

    @cached_property
    def _forced(self) -> dict[str, Series]:
        spec, start = self.direct.spec, self.span.start
        if (options := spec.force) is None:
            return {}
        target = Series(start, self._total(lambda c: target_of(c, options)))
        given = None if options.indforce else Series(start, self._total(_Component.forced))
        adjusted = Series(start, self.adjusted)
        return forced_tables(options, self.direct.prepared, adjusted, target, self.primary.mode, given)

    def table(self) -> Table:
        names, prepared = ("adjusted", "trend", "seasonal", "calendar", "irregular"), self.direct.prepared
        return {
            "date": prepared.span.labels(),
            "original": prepared.original.values,
            **{name: getattr(self, name)[self.observed] for name in names},
            **forced_columns(self._forced, prepared.span),
        }

    def saved(self) -> dict[str, Series]:
        """Under Census's names."""
        factors = self._restore(self.seasonal, self.calendar)
        scale = 100 if self.primary.multiplicative else 1
        tables = {
            "cms": self.original,
            "isa": self.adjusted,
            "isf": self.seasonal,
            "itn": self.trend,
            "iir": self.irregular,
            "ica": self.calendar,
            "iaf": factors,
            "ils": self.shifts,
            "iao": self._remove(self.original, self._total(lambda c: c.without_kept(Effect.AO, Effect.TC))),
            "id8": self._remove(self.original, self.trend),
            "ita": self._remove(self.original, self.adjusted),
            "ips": scale * self.seasonal,
            "ipi": scale * self.irregular,
            "ipf": scale * factors,
        }
        forced = {_FORCED_NAMES[name]: series for name, series in self._forced.items()}
        return {name: Series(self.span.start, values) for name, values in tables.items()} | forced

    def comparison(self) -> dict[str, Any]:
        span, direct, indirect = self.direct.prepared.span, self.primary.adjusted, self.adjusted[self.observed]
        gaps = np.abs(100 * (indirect / direct - 1) if self.primary.multiplicative else indirect - direct)
        return {
            "components": [
                {"name": name, "type": spec.series.comptype.replace("none", "add"), "weight": spec.series.compwt}
                for name, spec, _ in self.direct.prepared.inputs.parts
            ],
            "difference": {
                "unit": "percent" if self.primary.multiplicative else "data",
                "mean": float(gaps.mean()),
                "max": float(gaps.max()),
                "date_of_max": str(span.start + int(gaps.argmax())),
                "opposite_changes": int((np.diff(direct) * np.diff(indirect) < 0).sum()),
            },
            "direct": self._measures(direct, self._direct_smooth()),
            "indirect": self._measures(indirect, self.smooth[self.observed]),
        }

    def _direct_smooth(self) -> Floats:
        """As for the indirect adjustment: Henderson's filter of the series less outliers and extreme values."""
        prepared, modified = self.direct.prepared, self.primary.details.downweighted_adjusted()
        if modified is None:
            return self._henderson(subjects_over_span(self.direct).levels["robust_adjusted"] - prepared.constant)
        return self._henderson(modified.values)[modified.span.rows(prepared.span)] - prepared.constant

    def _measures(self, adjusted: Floats, smooth: Floats) -> dict[str, Any]:
        """Dagum's measures of roughness, as mean squares, and the test for seasonality that is left."""
        measures: dict[str, Any] = {}
        period, subjects = self.span.frequency, subjects_over_span(self.direct)
        for prefix, first in (("", 0), ("recent_", -_RECENT_YEARS * period)):
            measures[f"{prefix}r1"] = float((np.diff(adjusted[first:]) ** 2).mean())
            measures[f"{prefix}r2"] = float(self._remove(adjusted, smooth)[first:].var())
        differences = min(max(subjects.differences, 1), 2)
        return measures | {"qs": qs_test(adjusted, period, differences, subjects.noise, subjects.skipped)}
