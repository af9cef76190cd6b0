"""This module finds which dimensions of a table are time, and the date of each of their categories."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from seasadj.errors import DataError
from seasadj.readers import limits
from seasadj.readers.cells.dates import (
    MONTHS_TOTAL,
    TRIMESTER,
    UNSTATED,
    WEEKLY,
    YEARS,
    Stamp,
    period_stamp,
    read_stamp,
)
from seasadj.readers.cells.spellings import stated_spelling
from seasadj.readers.reading import Reading
from seasadj.readers.table import listing
from seasadj.readers.timeline import FISCAL_CURE, frequency_of_numbers, full_year
from seasadj.timeseries import PARTS_OF_YEAR

_COMPACT = re.compile(r"([0-9]{4})([0-9]{1,2})")
_JOINED_NUMERAL = re.compile(r"(?<=[0-9]{4}[TQK])(?=[IV]+$)")  # 2005TIV

Stamps = list[Stamp | None]


class Dimension(NamedTuple):
    """A Dimension is one way in which a table is divided, with the label and the code of each category."""

    names: tuple[str, ...]  # its label, and any code
    labels: Sequence[str]
    codes: Sequence[str] = ()
    is_time: bool = False  # whether the file says so
    periods: Sequence[str] = ()  # the categories in a standard spelling, if the file gives one


def find_time(dimensions: Sequence[Dimension], reading: Reading, file: str) -> tuple[list[int], Stamps]:
    """Return the dimension of dates, or those of years and of their periods; and the date of each combination."""
    dated = {k: stamps for k in _candidates(dimensions, reading, file) if (stamps := _dates(dimensions[k], reading))}
    if len(dated) > 1:
        dated = {k: stamps for k, stamps in dated.items() if len(stamps) > 1} or dated
        dated = {k: stamps for k, stamps in dated.items() if not _are_years(stamps)} or dated
    if len(dated) > 1:
        cause = f"Several dimensions hold dates: {listing(dimensions[k].names[0] for k in dated)}"
        raise DataError(cause, "Name one in series.datecolumn", place=file)
    if not dated:
        raise _no_time(dimensions, reading, file)
    ((time, stamps),) = dated.items()
    if _are_years(stamps):
        for k, dimension in enumerate(dimensions):
            if k != time and (seasons := _seasons(dimension)):
                _refuse_fiscal_order(dimension, seasons, reading, file)
                limits.check_observations(len(stamps) * len(seasons), PARTS_OF_YEAR[12], file)
                return [time, k], [y and s and s._replace(year=y.year) for y in stamps for s in seasons]
    return [time], stamps


def _candidates(dimensions: Sequence[Dimension], reading: Reading, file: str) -> list[int]:
    """Return the dimensions that may hold the dates: those that the spec names, or else the file, or else all."""
    if wanted := reading.datecolumn:
        named = [k for k, d in enumerate(dimensions) if wanted.casefold() in (str(k + 1), *map(str.casefold, d.names))]
        if not named:
            cure = f"It has {listing(dimension.names[0] for dimension in dimensions)}"
            raise DataError(f"{file} has no dimension {wanted!r}", cure, option="series.datecolumn")
        return named
    declared = [k for k, dimension in enumerate(dimensions) if dimension.is_time and not _seasons(dimension)]
    return declared or list(range(len(dimensions)))


def _are_years(stamps: Stamps) -> bool:
    return all(stamp.frequency == 1 for stamp in stamps if stamp)


def _dates(dimension: Dimension, reading: Reading) -> Stamps | None:
    """Read the categories by the first spelling in which each is a date, or is a word such as Total."""
    for texts in _spellings(dimension, dimension.is_time, r"[0-9]{4}.*[^\W\d]{3}|[^\W\d]{3}.*[0-9]{4}"):
        stamps = [_stamp(text, reading) for text in texts]
        if any(stamps) and _unread(texts, stamps) is None:
            return _with_frequency(stamps, reading.period)
    return None


def _spellings(dimension: Dimension, with_codes: bool, like_a_month: str) -> Iterator[Sequence[str]]:
    """Yield the ways in which the file writes the categories. Months in English come last, as that is slow."""
    yield from (dimension.labels, dimension.periods, dimension.codes if with_codes else ())
    if 2 * sum(bool(re.search(like_a_month, text[:40])) for text in dimension.labels) > len(dimension.labels):
        from seasadj.readers.cells.months import translator

        if translate := translator([dimension.labels]):
            yield list(map(translate, dimension.labels))


def _unread(texts: Sequence[str], stamps: Stamps) -> str | None:
    """Return the first text that has a digit and was not read as a date."""
    return next((t for t, stamp in zip(texts, stamps, strict=True) if not stamp and re.search(r"\d", t)), None)


def _stamp(text: str, reading: Reading) -> Stamp | None:
    text = text.strip()
    if reading.dateformat and (stamp := stated_spelling(reading.dateformat, 0)(text)):
        return stamp._replace(year=full_year(stamp.year, reading.yr2000)) if stamp.year is not None else None
    if match := _COMPACT.fullmatch(text):
        stamp = period_stamp(int(match[1]), int(match[2]), UNSTATED)
    else:
        stamp = read_stamp(_JOINED_NUMERAL.sub(" ", text))
    if stamp and stamp.frequency == 1 and stamp != MONTHS_TOTAL:
        return stamp
    return stamp if stamp and stamp.year in YEARS else None


def _with_frequency(stamps: Stamps, period: int | None) -> Stamps:
    """Settle from the whole dimension what the 3 of 2020-3 or 2020T3 counts."""
    unstated = [stamp for stamp in stamps if stamp and stamp.frequency == UNSTATED]
    has_fourth = any(stamp and stamp.frequency == TRIMESTER and stamp.number == 4 for stamp in stamps)
    settled = {TRIMESTER: 3 if period == 3 and not has_fourth else 4}
    if unstated:
        years, numbers = [stamp.year or 0 for stamp in unstated], [stamp.number for stamp in unstated]
        settled[UNSTATED] = frequency_of_numbers(years, numbers, period)
    return [s and period_stamp(s.year, s.number, settled[s.frequency]) if s and s.frequency < 1 else s for s in stamps]


def _seasons(dimension: Dimension) -> Stamps | None:
    """Read the categories as months or quarters without a year. Bare numbers need a dimension that is named so."""
    units = (read_stamp(f"{name} 1") for name in dimension.names)
    unit = next((stamp.frequency for stamp in units if stamp and stamp.frequency not in (UNSTATED, WEEKLY)), None)
    for texts in _spellings(dimension, bool(unit), r"^\D{3}") if 2 <= len(dimension.labels) <= 24 else ():
        stamps = [_season(text, unit) for text in texts]
        # Beside the periods there may be totals. A name that is not understood must not pass for one.
        periods = {(stamp.frequency, stamp.number) for stamp in stamps if stamp}
        if 2 * len(periods) > len(stamps) and (stamps.count(None) <= 1 or len(periods) in (4, 12, 16)):
            return _with_frequency(stamps, None)
    return None


def _season(text: str, unit: int | None) -> Stamp | None:
    stamp = read_stamp(text.strip())
    if not stamp or stamp.year is not None or stamp.frequency == 1:
        return None
    if stamp.frequency == UNSTATED:
        return period_stamp(None, stamp.number, unit) if unit else None
    return stamp


def _refuse_fiscal_order(dimension: Dimension, seasons: Stamps, reading: Reading, file: str) -> None:
    """Refuse April to March under one year, which would put the last three months a year too early."""
    neighbours = pairwise(filter(None, seasons))
    steps = [(b.number - a.number, a.frequency) for a, b in neighbours if a.frequency == b.frequency]
    turns = [step for step, frequency in steps if step == 1 - frequency != -1]
    if turns and all(step % frequency == 1 for step, frequency in steps) and reading.yearstart is None:
        cause = f"The periods of {dimension.names[0]!r} run in the order of a fiscal year"
        raise DataError(cause, FISCAL_CURE, place=file)


def _no_time(dimensions: Sequence[Dimension], reading: Reading, file: str) -> DataError:
    """Return the error for a table in which no dimension holds dates."""

    candidates = [dimensions[k] for k in _candidates(dimensions, reading, file)]
    for dimension in candidates:
        stamps = [_stamp(text, reading) for text in dimension.labels]
        if len(candidates) == 1 or 2 * sum(map(bool, stamps)) > len(stamps):
            text = _unread(dimension.labels, stamps) or dimension.labels[0]
            cure = "Correct it, or say how the dates are written in series.dateformat, as in %YM%m"
            return DataError(f"{text!r} of the dimension {dimension.names[0]!r} is not a date", cure, place=file)
    cause = f"None of the dimensions holds dates: {listing(dimension.names[0] for dimension in dimensions)}"
    return DataError(cause, "If one does, name it in series.datecolumn", place=file)
