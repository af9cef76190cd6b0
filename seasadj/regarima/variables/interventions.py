"""This module builds the variables that are tied to dates: outliers, ramps and sequences of outliers."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from seasadj.calendars.days import shared
from seasadj.errors import Notice
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.variables.context import RegressorContext
from seasadj.spec.grammar import OUTLIER_DATES
from seasadj.spec.regarima import RegarimaSpec
from seasadj.spec.values import Variable
from seasadj.timeseries import Floats, Period, Span

# In the order that Census lists those of one date.
_EFFECTS = {
    "ao": Effect.AO,
    "ls": Effect.LS,
    "tc": Effect.TC,
    "rp": Effect.LS,
    "tl": Effect.LS,
    "so": Effect.SO,
    "qi": Effect.LS,
    "qd": Effect.LS,
}
_SEQUENCES = {"aos": "ao", "lss": "ls"}
_RANKS = {kind: rank for rank, kind in enumerate(_EFFECTS)}
_MONTHLY_DECAY = 0.7

INTERVENTION_KINDS = frozenset(_EFFECTS) | frozenset(_SEQUENCES)
AUTOMATIC_GROUP = "Automatically Identified Outliers"


class Intervention(NamedTuple):
    """An Intervention is one outlier or ramp, with its dates."""

    kind: str
    start: Period
    end: Period  # the same as the start, for an outlier
    in_sequence: bool = False

    @property
    def name(self) -> str:
        """Return the name as Census prints it, such as AO2014.Mar."""
        prefix = "Rp" if self.kind == "rp" else self.kind.upper()
        return prefix + self.start.census + ("" if self.end == self.start else f"-{self.end.census}")

    @property
    def rank(self) -> tuple[int, int]:
        """Return the key that sorts interventions as Census lists them: by date, and then by kind."""
        return self.start.ordinal, _RANKS[self.kind]

    def shows_in(self, span: Span) -> bool:
        """Tell whether Census keeps it in a model of this span. A shift needs data before it, and a ramp both ends."""
        match self.kind:
            case "ls":
                return span.start < self.start <= span.end
            case "tl":
                return span.start < self.start < span.end
            case _:
                return self.start in span and self.end in span


def tc_rate(spec: RegarimaSpec, frequency: int) -> float:
    """Return the share of a temporary change that is left after one period: by default, 0.7 a month."""
    given = spec.regression.tcrate or (spec.outlier.tcrate if spec.outlier else None)
    return given or float(_MONTHLY_DECAY ** (12 / frequency))


def interventions(variable: Variable, context: RegressorContext) -> Iterator[Intervention]:
    """Yield the variable's one intervention, or each of a sequence. Their dates must lie in the data span."""
    data, option = context.inputs.series.span, context.option()
    dates = variable.dates[: OUTLIER_DATES[variable.kind]]
    first, last = dates[0], dates[-1]
    start = first.resolve(data.unit, option)
    # A sequence that ends in 0.0 runs to the end of the model span.
    open_ended = variable.kind in _SEQUENCES and last[:2] == (0, 0)
    end = max(start, context.model_span.end) if open_ended else last.resolve(data.unit, option)
    if start not in data or end not in data:
        cause = f"{variable} is not within the series, which runs from {data}"
        raise context.error(cause, "Correct the date or remove the variable")
    if len(dates) > 1 and end <= start and not open_ended:
        raise context.error(f"{variable} does not end after it starts", "Write the earlier date first")
    if variable.kind in ("ls", "lss") and start == data.start:
        raise context.error(
            f"{variable} is a level shift at the first observation, so there is no earlier level to shift from",
            f"Use ao{start.census.lower()} for an odd first value, or a later date",
        )
    if variable.kind in _SEQUENCES:
        for period in Span(start, end):
            yield Intervention(_SEQUENCES[variable.kind], period, period, in_sequence=True)
    else:
        yield Intervention(variable.kind, start, end)


def unused_dates(variables: Iterable[Variable]) -> Iterator[Notice]:
    """Yield a notice for each outlier that has two dates and, as in Census, takes the first alone."""
    for variable in variables:
        if len(variable.dates) > OUTLIER_DATES.get(variable.kind, 0):
            taken = variable._replace(dates=variable.dates[:1])
            yield Notice("option_unused", f"{variable} was taken for {taken}. For a span, use tl, rp, aos or lss.")


def outlier_regressor(kind: str, period: Period, frame: Span, tcrate: float, automatic: bool = False) -> Regressor:
    """Return the regressor of an ao, ls, tc or so at this date."""
    return intervention_regressor(Intervention(kind, period, period), frame, tcrate, automatic)


@lru_cache(maxsize=1024)
def intervention_regressor(event: Intervention, frame: Span, tcrate: float, automatic: bool = False) -> Regressor:
    """Return the regressor of an intervention. `automatic` marks one that the outlier search found."""
    name = event.name
    group = AUTOMATIC_GROUP if automatic else name
    sliding = event.kind in ("ao", "ls") and event.start in frame
    values = unit_column(event.kind, event.start, frame) if sliding else shared(_shape(event, frame, tcrate))
    return Regressor(
        name,
        group,
        name.lower(),
        _EFFECTS[event.kind],
        values,
        automatic=automatic,
        in_sequence=event.in_sequence,
        date=event.start if event.kind in ("ao", "ls", "tc") else None,
    )


def unit_column(kind: str, date: Period, frame: Span) -> Floats:
    """Return the values of an ao or ls at a date of the frame.

    All are views of one array, so thousands of them take no memory.
    """
    size = 1 << len(frame).bit_length()
    first = size - (date - frame.start)
    return _centred(kind, size)[first : first + len(frame)]


@lru_cache(maxsize=32)
def _centred(kind: str, size: int) -> Floats:
    """Return an ao or ls with `size` values on each side of its date. The unit of time plays no part."""
    middle = Period.of(0, 1, 12) + size
    return shared(_shape(Intervention(kind, middle, middle), Span(middle - size, middle + size), 0.0))


def _shape(event: Intervention, frame: Span, tcrate: float) -> Floats:
    """Return the values over the frame.

    A lasting effect is zero once it is complete, so that the latest data keep their level.
    """
    since = np.arange(frame.start - event.start, frame.end - event.start + 1, dtype=np.float64)
    length = event.end - event.start
    match event.kind:
        case "ao" | "tl":
            return np.where((since >= 0) & (since <= length), 1.0, 0.0)
        case "ls":
            return np.where(since < 0, -1.0, 0.0)
        case "tc":
            return np.where(since < 0, 0.0, tcrate ** np.maximum(since, 0))
        case "so":
            before = np.where(since % frame.seasonal_period == 0, -1.0, 1 / (frame.seasonal_period - 1))
            return np.where(since < 0, before, 0.0)
    climbed = np.clip(since, 0, length)
    match event.kind:
        case "rp":
            return climbed - length
        case "qi":
            return climbed**2 - length**2
        case _:
            return 0.0 - (length - climbed) ** 2
