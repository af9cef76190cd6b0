"""This module parses the small languages inside a spec: numbers, dates, ARIMA models and regression variables."""

import datetime
import math
import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from seasadj.errors import SpecError
from seasadj.spec.documents.text import quote
from seasadj.spec.limits import checked_order
from seasadj.spec.values import ArimaFactor, ArimaOrder, Coefficient, Variable
from seasadj.timeseries import Date

MAX_LAG = 1000  # far beyond any model that can be fitted; it keeps a slip of the hand from filling memory

_MONTH_NAMES = "january february march april may june july august september october november december"
MONTH_NUMBERS = {name: number for number, full in enumerate(_MONTH_NAMES.split(), 1) for name in (full[:3], full)}
_FREQUENCY_LETTERS = {"m": 12, "b": 6, "q": 4, "t": 3, "s": 2}

_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?")
_DATE = re.compile(r"([0-9]{1,4})(?:([.-])([0-9]{1,2})(?:-([0-9]{2}))?|[.-]?([mbqts])([0-9]{1,2})|[.-]([a-z]+))")
_ISO_WEEK = re.compile(r"([0-9]{4})-?w([0-9]{1,2})")
_ANY_DATE = r"[0-9]+(?:-[0-9]{2}-[0-9]{2}(?![0-9])|[.-]?[a-z]+[0-9]*|[.-][0-9]+)"
_YEAR = re.compile("[0-9]{4}")
_OUTLIER_OF_YEARS = re.compile(r"([a-z]{2,3})([0-9]{4})(?:-([0-9]{4}))?")
_OUTLIER = re.compile(rf"([a-z]{{2,3}})({_ANY_DATE})(?:-({_ANY_DATE}))?")
_NAMED = re.compile(r"([^\W\d][\w.]*)(?:\[([^\]]*)\])?(?:(//?)([^/]+)(//?))?")
_LAGS = r"([0-9]{1,9}(?![0-9])|\[[0-9\s,]*\])"
_FACTOR = re.compile(rf"\s*\(\s*{_LAGS}[\s,]*([0-9]{{1,9}})(?![0-9])[\s,]*{_LAGS}\s*\)\s*([0-9]{{1,9}})?")
_REGIME_PARTS = {("/", "/"): "full", ("/", "//"): "before", ("//", "/"): "after"}


class BracketArgument(NamedTuple):
    """A BracketArgument describes the numbers that a variable takes in brackets, such as the 8 of easter[8]."""

    meaning: str
    low: int
    high: int
    example: str


_STOCK_DAY = BracketArgument("the day of the month on which stock is taken", 1, 31, "31")
ARGUMENTS = {
    "sincos": BracketArgument("the seasonal harmonics", 1, 6, "1,2"),
    "tdstock": _STOCK_DAY,
    "tdstock1coef": _STOCK_DAY,
    "easter": BracketArgument("the days before Easter", 0, 25, "8"),
    "easterstock": BracketArgument("the days before Easter", 0, 25, "8"),
    "sceaster": BracketArgument("the days up to Easter", 1, 24, "8"),
    "labor": BracketArgument("the days before Labor Day", 1, 25, "8"),
    "thank": BracketArgument("the days before Thanksgiving", -8, 17, "1"),
}
# The number of dates that each kind of outlier takes.
OUTLIER_DATES = {"ao": 1, "ls": 1, "tc": 1, "so": 1, "rp": 2, "tl": 2, "qi": 2, "qd": 2, "aos": 2, "lss": 2}
CENSUS_VARIABLES = (
    *("const", "seasonal", "td", "tdnolpyear", "td1coef", "td1nolpyear", "lom", "loq", "lpyear", "lomstock"),
    *ARGUMENTS,
    *OUTLIER_DATES,
)
NAMED_HOLIDAYS = "namedholidays"
DAY_VARIABLES = (NAMED_HOLIDAYS, "weekendholidays", "beforeholidays", "afterholidays", "bridgedays")  # also of weeks
CALENDAR_VARIABLES = ("holidays", "allholidays", "tdholiday", "tdworking", "workdays", "monthend", *DAY_VARIABLES)
# Without a number in brackets, these names are free for moving holidays.
ORTHODOX_VARIABLES = {"orthodoxeaster": ARGUMENTS["easter"], "orthodoxeasterstock": ARGUMENTS["easterstock"]}
# TRAMO's Easter variables, with the day after Easter Sunday on which each window ends. Their names are free likewise.
TRAMO_EASTERS = {"eastersat": -1, "eastersun": 0, "eastermon": 1}
OTHER_EASTERS = ORTHODOX_VARIABLES | dict.fromkeys(TRAMO_EASTERS, BracketArgument("the days of the window", 1, 20, "6"))
# The number of days in each group, from Monday on, under JDemetra+'s names.
DAY_GROUPS = {
    "td2": (5, 2),
    "td2c": (6, 1),
    "td2d": (4, 3),
    "td3": (5, 1, 1),
    "td3c": (4, 2, 1),
    "td4": (4, 1, 1, 1),
    "td4c": (1, 4, 1, 1),
    "td6": (1, 1, 1, 1, 1, 2),
    "td7": (1, 1, 1, 1, 1, 1, 1),
}


def is_national(variable: Variable) -> bool:
    """Tell whether the variable comes from the `calendar` block."""
    kind = variable.kind
    return not (kind in CENSUS_VARIABLES or kind in DAY_GROUPS or (kind in OTHER_EASTERS and variable.arguments))


def parse_number(text: str) -> float:
    """Parse a finite number. Its exponent may be marked by d, as in Fortran."""
    if not _NUMBER.fullmatch(text := text.strip()):
        cure = "Write decimals with a point, and no thousands separator" if "," in text else ""
        raise SpecError(f"{quote(text)} is not a number", cure)
    number = float(text.lower().replace("d", "e"))
    if not math.isfinite(number):
        raise SpecError(f"{quote(text)} is too large a number")
    return number


def parse_integer(text: str) -> int:
    """Parse a whole number, which may be written as 12, 12.0 or 1.2e1."""
    number = parse_number(text)
    if not number.is_integer() or abs(number) > 1e15:
        raise SpecError(f"{quote(text)} is not a whole number of ordinary size")
    return int(number)


def parse_coefficient(text: str) -> Coefficient:
    """Parse a coefficient: 0.4 and Census's 0.4e are starting values, and 0.4f is fixed."""
    text = text.strip().lower()
    return Coefficient(parse_number(text[:-1] if text.endswith(("f", "e")) else text), text.endswith("f"))


def parse_date(text: str) -> Date:
    """Parse a date such as 1999.7, 1999.07, 1999.jul, 1999-07, 1999-Q3, 1999-07-04, or 1999-W27 for that week's Sunday.

    A year alone is a date of yearly data. The year 0 is accepted, as some options take it for the data's last.
    """
    if _YEAR.fullmatch(text.strip()):
        return Date(int(text), 1, 1)
    if match := _ISO_WEEK.fullmatch(text.strip().lower()):
        with suppress(ValueError):
            return Date.of_day(datetime.date.fromisocalendar(int(match[1]), int(match[2]), 7))
    elif match := _DATE.fullmatch(text.strip().lower()):
        year, separator, digits, day, letter, count, month = match.groups()
        if day and separator == "-":
            with suppress(ValueError):
                return Date.of_day(datetime.date(int(year), int(digits), int(day)))
        if month:
            date = Date(int(year), MONTH_NUMBERS.get(month, -1), 12)
        elif letter:
            date = Date(int(year), int(count), _FREQUENCY_LETTERS[letter])
        else:
            date = Date(int(year), int(digits), 12 if separator == "-" else None)
        in_year = 1 <= date.number <= (date.frequency or 12)
        if not day and (in_year or date == Date(0, 0)):
            return date
    raise SpecError(f"{quote(text)} is not a date", "Write it like 1999.07, 1999.jul, 1999-07, 1999-Q3 or 1999-07-04")


@lru_cache(maxsize=1024)
def parse_model(text: str) -> ArimaOrder:
    """Parse an ARIMA model such as (0 1 1)(0 1 1), with lists of lags as in (0 1 [1 3]) and periods as in (0 1 1)12."""
    factors, position = [], 0
    while match := _FACTOR.match(text, position):
        period = None if match[4] is None else int(match[4])
        if period == 0 or max(period or 0, int(match[2])) > MAX_LAG:
            raise SpecError(f"{quote(text)} has a period or a number of differences that no series can have")
        factors.append(ArimaFactor(_parse_lags(match[1]), int(match[2]), _parse_lags(match[3]), period))
        position = match.end()
    if not factors or text[position:].strip():
        raise SpecError(
            f"{quote(text)} is not an ARIMA model",
            "Write (p d q)(P D Q), as in (0 1 1)(0 1 1) or, with a list of lags, (0 1 [1 3])(0 1 1)",
        )
    if sum(factor.period is None for factor in factors) > 2:
        raise SpecError(f"{quote(text)} has more than two factors without a period", "Give one, as in (0 0 1)3")
    return checked_order(ArimaOrder(tuple(factors)))


def _parse_lags(text: str) -> tuple[int, ...]:
    """Return the lags of an order such as 2, or of a list such as [1 3]."""
    listed = text.startswith("[")
    numbers = [parse_integer(digits) for digits in re.findall("[0-9]+", text)]
    if max(numbers, default=0) > MAX_LAG:
        raise SpecError(f"A lag of {max(numbers)} is more than the {MAX_LAG} that a model may have")
    if not listed:
        return tuple(range(1, numbers[0] + 1))
    if 0 in numbers or numbers != sorted(set(numbers)):
        raise SpecError(f"{quote(text)} is not a list of lags", "Give each lag once, in rising order from 1")
    return tuple(numbers)


@lru_cache(maxsize=4096)
def parse_variable(text: str) -> Variable:
    """Parse one regression variable. A plain name is not checked here, as the calendar block may define it."""
    text = text.strip().lower()
    if (match := _OUTLIER_OF_YEARS.fullmatch(text) or _OUTLIER.fullmatch(text)) and match[1] in OUTLIER_DATES:
        return _outlier_variable(text, match[1], tuple(parse_date(date) for date in match.groups()[1:] if date))
    if not (match := _NAMED.fullmatch(re.sub(r"\s+\[", "[", text))):
        raise SpecError(
            f"{quote(text)} is not a regression variable",
            "Write it like td, easter[8], ao2008.9, rp2008.9-2009.1 or td/1990.1/",
        )
    kind, inside, opening, regime, closing = match.groups()
    if (stem := kind.rstrip("0123456789")) in OUTLIER_DATES:
        return _outlier_variable(text, stem, ())
    arguments = _parse_arguments(text, kind, inside)
    if regime is None:
        return Variable(kind, arguments)
    if (opening, closing) not in _REGIME_PARTS:
        raise SpecError(f"{quote(text)} is not a change of regime", "Write /date/, /date// or //date/")
    return Variable(kind, arguments, (), parse_date(regime), _REGIME_PARTS[opening, closing])


def _outlier_variable(text: str, kind: str, dates: tuple[Date, ...]) -> Variable:
    """Return an outlier's variable, after checking the number and the order of its dates."""
    if len(dates) < OUTLIER_DATES[kind]:  # Census passes over a second date where one is needed
        needs, example = ("one date", "") if OUTLIER_DATES[kind] == 1 else ("two dates", "-2009.1")
        raise SpecError(f"{quote(text)} needs {needs}", f"Write it like {kind}2008.9{example}")
    if len(dates) == 2 and dates[1].year and dates[1].is_before(dates[0]):
        raise SpecError(f"{quote(text)} ends before it starts", "Put the earlier date first")
    return Variable(kind, (), dates)


def _parse_arguments(text: str, kind: str, inside: str | None) -> tuple[int, ...]:
    """Parse and check the numbers in a variable's brackets. `inside` is None if it has no brackets."""
    argument = (ARGUMENTS if inside is None else ARGUMENTS | OTHER_EASTERS).get(kind)
    if argument is None and inside is not None and kind in (*CENSUS_VARIABLES, *CALENDAR_VARIABLES, *DAY_GROUPS):
        raise SpecError(f"{kind} takes nothing in brackets", f"Write {kind}")
    numbers = tuple(map(parse_integer, (inside or "").replace(",", " ").split()))
    if argument is None:
        return numbers
    too_many = len(numbers) > (len(set(numbers)) if kind == "sincos" else 1)
    if not numbers or too_many or not all(argument.low <= number <= argument.high for number in numbers):
        raise SpecError(
            f"{quote(text)} needs in brackets {argument.meaning}, from {argument.low} to {argument.high}",
            f"Write it like {kind}[{argument.example}]",
        )
    return numbers
