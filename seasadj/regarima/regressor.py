"""This module describes one column of the regression."""

from dataclasses import dataclass
from enum import StrEnum

from seasadj.timeseries import Floats, Period


class Effect(StrEnum):
    """An Effect says what a regressor measures, which decides the component that it goes to."""

    CONSTANT = "constant"
    SEASONAL = "seasonal"  # fixed seasonal and sincos: the engine finds these itself
    USER_SEASONAL = "user_seasonal"
    TRADING_DAY = "trading_day"  # with length of month and leap year
    HOLIDAY = "holiday"
    AO = "ao"
    LS = "ls"  # with ramps and temporary level shifts
    TC = "tc"
    SO = "so"
    USER = "user"
    TRANSITORY = "transitory"
    MISSING = "missing"  # an AO that stands in for a gap

    __hash__ = str.__hash__  # Enum's is written in Python, and effects are looked up in every fit


OUTLIERS = (Effect.AO, Effect.LS, Effect.TC, Effect.SO)


@dataclass(frozen=True, slots=True, eq=False)
class Regressor:
    """A Regressor is one column of the regression, with its names and its role in the model."""

    name: str  # as Census prints it: Mon, Easter[8], AO2014.Mar
    group: str  # as Census prints it: Trading Day. The columns of a group are tested together
    variable: str  # what a spec writes to get it: td, easter[8], ao2014.mar; or the user's name for it
    effect: Effect
    values: Floats  # over the frame: the span with its backcasts and forecasts
    fixed: float | None = None  # a coefficient that is not estimated
    automatic: bool = False  # found by outlier detection, so detection may drop it again
    user: bool = False  # read from the user's data
    in_sequence: bool = False  # one of an AOS or LSS, which regression.tlimit may drop
    late: bool = False  # after the model span: `fixed` is its estimate, made with the rest of the model held
    date: Period | None = None  # of an AO, LS, TC or gap
