"""This module defines what a job reads from files and from the `holidays` package."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from seasadj.calendars.country import CountryDays
from seasadj.errors import Notice
from seasadj.spec import Spec
from seasadj.spec.values import ArimaOrder
from seasadj.timeseries import Series


class Part(NamedTuple):
    """A Part is one component of a composite."""

    name: str
    spec: Spec
    inputs: "Inputs"


@dataclass(frozen=True, eq=False)
class Inputs:
    """Inputs hold all that a job has read. With them and its spec, it needs nothing else."""

    series: Series  # as far as the file goes, whatever the span
    full_name: str = ""  # all that the file calls the series; empty where it has no heading
    first_day: datetime.date | None = None  # the file's date of the first value, if it gives quarters as days or months
    user_regressors: tuple[Series, ...] = ()  # regression.user, in order
    irregular_regressors: tuple[Series, ...] = ()  # x11regression.user, in order
    priors: tuple[Series, ...] = ()  # transform's factors as written, in the order of transform.type
    totals: Series | None = None  # missing.totals
    published: Series | None = None
    frozen: tuple[Series, ...] = ()  # the columns of frozen.file
    days_off: Mapping[datetime.date, bool] = field(default_factory=dict)  # calendar.file
    moving_dates: Mapping[str, tuple[datetime.date, ...]] = field(default_factory=dict)  # by holiday
    calendars: Mapping[str, CountryDays] = field(default_factory=dict)  # by country
    candidate_models: tuple[ArimaOrder, ...] = ()  # pickmdl.file
    default_model: ArimaOrder | None = None  # the one that pickmdl.file marks with *
    parts: tuple[Part, ...] = ()  # of a composite, whose `series` is their aggregate
    digests: Mapping[str, str] = field(default_factory=dict)  # the SHA-256 of each file, by option
    notices: tuple[Notice, ...] = ()  # what the readers had to guess
