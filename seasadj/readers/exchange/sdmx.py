"""This module reads SDMX-ML data messages: versions 2.0, 2.1 and 3.0, generic and structure-specific."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from seasadj.errors import DataError
from seasadj.readers import limits
from seasadj.readers.cells.dates import YEARS, Stamp, period_stamp, read_stamp
from seasadj.readers.exchange import observations
from seasadj.readers.markup import XmlReader
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column, listing

_TIME = "TIME_PERIOD"
_PERIOD = re.compile(r"([0-9]{4})-?([ASHBTQM])([0-9]{1,3})(?:Z|[-+][0-9:]{5})?")
_RANGE = re.compile(r"([0-9]{4})-([0-9]{2})-[0-9]{2}[^/]*/P([12346])M")
_DAY = re.compile(r"([0-9]{4}-[0-9]{2}(?:-[0-9]{2})?)(?:Z|[-+][0-9]{2}:[0-9]{2})")
_CODE = re.compile(r"[-\w@$]+")
_FREQUENCIES = {"A": 1, "S": 2, "H": 2, "B": 2, "T": 3, "Q": 4, "M": 12}
_MISSING_STATUS = frozenset("HLMOQ")
_MULTIPLIERS = ("UNIT_MULT", "POWERCODE")
# A structure-specific message doesn't say which of its names are dimensions. These are attributes by convention.
_ATTRIBUTE = re.compile(
    r"OBS_.*|.*(?:UPDATE|COMMENT|NOTE).*|TITLE.*|NAT_TITLE|TIME_(?:FORMAT|PER_COLLECT)|REPORTING_YEAR_.*|DECIMALS"
    r"|UNIT_MULT|POWERCODE|CONF_STATUS.*|COLLECTION|COMPILATION|COMPILING_ORG|SOURCE_(?:AGENCY|PUB)|PUBL_.*"
    r"|COVERAGE|BREAKS|DISS_ORG|DOM_SER_IDS|EMBARGO_.*|AVAILABILITY|DATE_JO|PRE_BREAK_VALUE"
)


class _Observation(NamedTuple):
    """An Observation holds the texts of one Obs element, and its line."""

    period: str
    value: str
    status: str
    multiplier: str
    line: int


@dataclass(slots=True)
class _Level:
    """A Level holds what one DataSet, Group, Series or Obs element says."""

    key: dict[str, str] = field(default_factory=dict)
    attributes: dict[str, str] = field(default_factory=dict)


@dataclass(slots=True)
class _KeyedSeries:
    """A KeyedSeries holds the observations that have one key."""

    codes: tuple[str, ...]
    attributes: dict[str, str]
    observations: list[_Observation] = field(default_factory=list)


def read_sdmx(text: str, reading: Reading, file: str) -> list[Column]:
    """Return the series of a message. Yearly, weekly and daily ones are left out if it has others."""
    message = _Message(file, reading.datecolumn)
    message.parse(text)
    if not message.series:
        said = f" It says: {listing(message.remarks)}" if message.remarks else ""
        raise DataError(f"The SDMX message holds no observations.{said}", "Download a data message", place=file)
    columns: list[Column] = []
    refusal = None
    for series in message.series.values():
        titles = tuple(filter(None, map(series.attributes.get, ("TITLE", "TITLE_EN", "TITLE_FR"))))[:1]
        key = ".".join(filter(_CODE.fullmatch, series.codes))
        labels = tuple(filter(None, dict.fromkeys((key, *series.codes, *titles))))
        try:
            columns += (replace(column, titles=titles) for column in _columns(labels, series, reading, file))
        except observations.OtherFrequency as error:
            refusal = error
        except DataError as error:
            columns.append(Column(labels, error, titles=titles))
    if not columns:
        raise refusal or DataError("Every observation is missing", "Check the download", place=file)
    return columns


def _columns(labels: tuple[str, ...], series: _KeyedSeries, reading: Reading, file: str) -> Iterator[Column]:
    def place(row: int) -> str:
        return f"{file}:{series.observations[row].line}"

    dates = observations.dated_rows(_stamps(series, file), reading, file)
    values = np.empty(len(series.observations))
    for row, observation in enumerate(series.observations):
        if (value := observations.number(observation.value, reading)) is None:
            raise observations.not_a_number(observation.value, place(row))
        values[row] = np.nan if observation.status in _MISSING_STATUS else value
    valued = list(compress(series.observations, ~np.isnan(values)))
    if other := next((o for o in valued if o.multiplier and o.multiplier != valued[0].multiplier != ""), None):
        cause = f"The multiplier changes from {valued[0].multiplier} to {other.multiplier} in {other.period}"
        raise DataError(cause, "Bring the values to one unit", place=f"{file}:{other.line}")
    forecasts = [observation.period for observation in valued if observation.status in ("F", "f")]
    message = f"The values for {listing(forecasts)} are flagged as forecasts, and were read like the others."
    for column in observations.columns(labels, dates, values, reading.period, place):
        yield column.warned("marked_values", message) if forecasts else column


def _stamps(series: _KeyedSeries, file: str) -> list[Stamp]:
    periods = [observation.period for observation in series.observations]
    # B is a half-year in SDMX 2.0 and two months at INSEE; T is four months, or a quarter in French and Spanish.
    endings = {period[-2:] for period in periods}
    longer = ("B" if endings & {"B3", "B4", "B5", "B6"} else "") + ("T" if "T4" in endings else "")
    year_start = series.attributes.get("REPORTING_YEAR_START_DAY", "--01-01")[:7]
    year_end = series.attributes.get("REPORTING_YEAR_END_DAY", "--12-31")[:7]
    if not re.fullmatch(r"--(?:0[1-9]|1[0-2])-[0-9]{2}", year_start) or year_end != "--12-31":
        cure = "Give REPORTING_YEAR_START_DAY, as in --04-01, or download calendar periods"
        raise DataError("The start of the reporting year is not known", cure, place=file)
    stamps, is_fiscal = [], year_start != "--01-01"
    for observation in series.observations:
        stamp = _stamp(observation.period, longer, int(year_start[2:4]) - 1)
        if stamp is None or stamp.year not in YEARS or stamp.frequency < 1 or (stamp.frequency > 12 and is_fiscal):
            cause = f"{observation.period[:40]!r} is not an SDMX time period"
            raise DataError(cause, "Write it as 2020-01, 2020-Q1 or 2020-W01", place=f"{file}:{observation.line}")
        stamps.append(stamp)
    return stamps


@lru_cache(maxsize=16_384)
def _stamp(period: str, longer: str, months_late: int) -> Stamp | None:
    """Read an SDMX time period. `months_late` is how long after January the reporting year begins.

    `longer` has the letter B if that means two months, and T if that means a quarter.
    """
    if match := _PERIOD.fullmatch(period):
        year, letter, count = int(match[1]), match[2], int(match[3])
        frequency = {"B": 6, "T": 4}[letter] if letter in longer else _FREQUENCIES[letter]
        if not 1 <= count <= frequency:
            return None
        later_years, position = divmod(count - 1 + months_late * frequency // 12, frequency)
        return Stamp(year + later_years, position + 1, frequency)
    if match := _RANGE.fullmatch(period):
        return period_stamp(int(match[1]), (int(match[2]) - 1) // int(match[3]) + 1, 12 // int(match[3]))
    if match := re.fullmatch(r"([0-9]{4})-?([0-9]{2})", period):
        return period_stamp(int(match[1]), int(match[2]), 12)
    return read_stamp(match[1] if (match := _DAY.fullmatch(period)) else period.removesuffix("/P1Y"))


class _Message(XmlReader):
    """A Message gathers the observations by their series' key, whichever dimension is at the lowest level."""

    def __init__(self, file: str, time_name: str | None) -> None:
        super().__init__(file)
        self._time_names = (time_name.upper(),) if time_name else (_TIME, "TIME")
        self.series: dict[frozenset[tuple[str, str]], _KeyedSeries] = {}
        self.remarks: list[str] = []  # of a footer or an error message
        self._levels: list[_Level] = []
        self._lowest = _TIME
        self._deleting = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name in ("DataSet", "Group", "Series", "Obs"):
            self._open(name, attributes)
        elif not self._levels:
            self._lowest = attributes.get("dimensionAtObservation", self._lowest)
        elif name == "ObsValue":
            self._levels[-1].attributes["OBS_VALUE"] = attributes.get("value", "")
        elif name == "ObsDimension":
            self._levels[-1].key[attributes.get("id", self._lowest).upper()] = attributes.get("value", "")
        elif name == "Value" and (concept := attributes.get("id") or attributes.get("concept")):
            level = self._levels[-1]
            target = level.attributes if self.path[-1] == "Attributes" else level.key
            target[concept.upper()] = attributes.get("value", "")

    def _open(self, name: str, attributes: dict[str, str]) -> None:
        level = _Level()
        if name == "DataSet":
            self._deleting = any(k.endswith("action") and v == "Delete" for k, v in attributes.items())
        # Within a Series, only one dimension is left for the observations.
        has_key = name == "Series" or (name == "Obs" and "Series" not in self.path)
        for written, value in attributes.items():
            if ":" not in written and written != "xmlns":
                concept = written.upper()
                is_key = concept == self._lowest.upper() or (has_key and not _is_attribute(concept))
                (level.key if is_key else level.attributes)[concept] = value
        self._levels.append(level)

    def end(self, name: str, text: str) -> None:
        if name == "Time" and self._levels:
            self._levels[-1].key[_TIME] = text
        elif name == "Text" and ("Footer" in self.path or "ErrorMessage" in self.path):
            self.remarks.append(text.strip()[:200])
        elif name in ("DataSet", "Group", "Series", "Obs"):
            if name == "Obs":
                self._add_observation()
            self._levels.pop()

    def _add_observation(self) -> None:
        place = f"{self.file}:{self.line}"
        if self._deleting:
            raise DataError("The message deletes observations", "Download the whole series", place=place)
        key: dict[str, str] = {}
        said: dict[str, str] = {}
        for level in self._levels:
            key |= level.key
            said |= level.attributes
        said |= key
        limits.check_concepts(len(said), place)
        time = next((name for name in self._time_names if name in said), None)
        if time is None:
            cause = f"An observation has no {self._time_names[0]}; it has {listing(said)}"
            raise DataError(cause, "Name the dimension of time in series.datecolumn", place=place)
        key.pop(time, None)
        series = self.series.get(identity := frozenset(key.items()))
        if series is None:
            series = self.series[identity] = _KeyedSeries(tuple(key.values()), said)
            limits.check_series(len(self.series), self.file)
        multiplier = next((said[name] for name in _MULTIPLIERS if name in said), "")
        value, status = said.get("OBS_VALUE", "").strip(), said.get("OBS_STATUS", "")
        series.observations.append(_Observation(said[time].strip(), value, status, multiplier, self.line))


@lru_cache(maxsize=256)
def _is_attribute(concept: str) -> bool:
    return bool(_ATTRIBUTE.fullmatch(concept))
