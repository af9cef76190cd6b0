"""This module reads the date in one cell, where its spelling leaves no doubt."""

import datetime
import re
import unicodedata
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple


class Stamp(NamedTuple):
    """A Stamp is a date or a part of one, as a cell gives it: a year, a period of some year, or both."""

    year: int | None  # below 100 where the century is not written
    number: int
    frequency: int  # 1 for a year or another total, or one of the codes below
    day: int = 0
    months: int = 0  # how many it covers, if it is written as a range of months
    fiscal: int = 0  # one of the two codes for a fiscal year below

    @property
    def ordinal(self) -> int:
        """Return the number of periods from the start of year 0 to this one."""
        if self.frequency == DAILY:
            return datetime.date(self.year or 1, 1, 1).toordinal() + self.number - 2
        return (self.year or 0) * self.frequency + (0 if self.frequency == 1 else self.number - 1)

    @property
    def as_month(self) -> "Stamp":
        """Return the month of a day, and any other stamp as it is."""
        if self.frequency != DAILY:
            return self
        return Stamp(self.year, datetime.date.fromordinal(self.ordinal + 1).month, 12, self.day)


UNSTATED = 0  # 2020.3 is March or the third quarter
TRIMESTER = -1  # T3 is a quarter in French, and four months in seasadj's own files
DAILY = 366  # a day among days or weeks, numbered through its year; a day among months stands for its month
WEEKLY = 53  # a week of ISO 8601
STARTING = 1  # the fiscal year is named after the year in which it starts: 2015-16
UNCLEAR = 2  # FY2016 starts in 2016 in Japan, and ends in it in the United States
YEAR_TOTAL = Stamp(None, 0, 1)  # a fiscal year, or a year's average
MONTHS_TOTAL = Stamp(None, 1, 1)  # months that are no quarter, half or year
YEARS = range(1600, 2300)
EXCEL_EPOCH = datetime.date(1899, 12, 30)  # the day 0 of a spreadsheet's serial dates

_ENGLISH = "january february march april may june july august september october november december".split()
_UNITS = {
    word: frequency
    for frequency, words in (
        (12, "m mm month mes mois"),
        (6, "b"),
        (4, "q qr qtr quarter quartal k kv kw kwartaal kvartal trim trimestre"),
        (TRIMESTER, "t"),
        (WEEKLY, "w wk week woche semaine semana settimana uke vecka uge u"),
        (2, "h s half sem semester semestre halbjahr"),
    )
    for word in words.split()
}
_NUMERALS = {
    word: str(number)
    for words in (
        "i ii iii iv v vi vii viii ix x xi xii",
        "一 二 三 四 五 六 七 八 九 十 十一 十二",
        "first second third fourth",
    )
    for number, word in enumerate(words.split(), 1)
}
# Ordinal endings, joining words, and marks for provisional figures.
_IDLE = frozenset("st nd rd th er e eme o de of to cy p r prel preliminary provisional revised".split())
# The year before the first of each era. Japan's last three also go by their initials.
_ERAS = {"明治": 1867, "大正": 1911, "昭和": 1925, "平成": 1988, "令和": 2018, "民國": 1911}
_ERAS |= {"s": _ERAS["昭和"], "h": _ERAS["平成"], "r": _ERAS["令和"]}
_ERA = re.compile(r"(明治|大正|昭和|平成|令和|民國|^[shr](?=[0-9]+(?:年|\.[0-9])))\s*([0-9]{1,3}|元)")
_TAIWAN = re.compile(r"^(?:民国)?(?=(?:[7-9]|1[0-4])[0-9]年)")
_EASTERN = dict.fromkeys(("四半期", "季度", "季", "분기"), " q ") | dict.fromkeys("月월", " m ")
_EASTERN |= {"上半期": " h1 ", "下半期": " h2 "}
_EASTERN_WORD = re.compile("|".join(_EASTERN) + "|[年년日일期第份末]")
_YEARLY = re.compile(r"fy ?[0-9]{2,4}|[0-9]{4} ?(?:fy|年度|年?平均|年計)|(?:[0-9]{4}\W?)?(?:m13|q05|s03|a01|jj00)")
_FISCAL = re.compile(
    r"(?<!\S)(?:(?:fy ?)?([0-9]{4})[-/–]([0-9]{4}|[0-9]{2})(?!\S)|([0-9]{4})年度|fy ?([0-9]{4}|[0-9]{2})(?![0-9]))"
)
_NOTE = re.compile(r"[(\[](?:[^\W\d]{1,12}|[0-9])[)\]]$|[*†‡]+$|^'")
_TIME = re.compile(r"[t ]+[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)? ?(?:[ap]m|z|utc|[-+][0-9:]{2,5})?$")
# Midnight on the first of a month, east of Greenwich, is written in UTC as the month before.
_SHIFTED = re.compile(r"-(?:2[89]|3[01])[t ](?:1[3-9]|2[0-3]):[03]0:00(?:\.0+)? ?(?:z|utc|\+00:?00)$")
_WEEKDAY = re.compile(r"^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?,? +(?=.*\d\D+\d)")
_YEAR_FIRST = re.compile(r"([0-9]{4})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{1,2})\.? ?[pre]?")
_MONTH_AND_DAY = re.compile(r"^([0-9]{4})m([0-9]{2})d([0-9]{2})$")
_DAY_OR_WEEK = re.compile(r"([0-9]{4})-?(?:d([0-9]{3})|v([0-9]{2}))")
_TOKEN = re.compile(r"[0-9]+|[^\W\d_]+")
_FOREIGN_SIGN = re.compile(r"[^\w\s./:,'°~〜–—-]|^-|[0-9],[0-9]")
_RANGE = re.compile(r"[0-9m]\s*[-~〜–—]\s*[0-9]{1,2}(?![0-9])[^0-9]*(?:[0-9]{4})?$")


def bare(cell: str) -> str:
    """Return a cell in lower case and plain letters, without a footnote, a weekday or a time of day."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", re.sub("[¹²³⁰-⁾]", "", cell))
        cell = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", cell)))
    text = _WEEKDAY.sub("", _NOTE.sub("", cell.lower()).strip())
    return _TIME.sub("", text) if ":" in text and not is_shifted(text) else text


def is_shifted(cell: str) -> bool:
    """Tell whether a cell is a time in UTC late on a month's last days, which may be midnight of the next day."""
    return bool(_SHIFTED.search(cell.lower()))


@lru_cache(maxsize=65_536)
def read_stamp(cell: str) -> Stamp | None:
    """Return what a cell says of a date, or None if it is no date."""
    if not cell or len(cell) > 40:
        return None
    text = _ERA.sub(_western_year, _TAIWAN.sub("民國", bare(cell)))
    if match := _YEAR_FIRST.fullmatch(_MONTH_AND_DAY.sub(r"\1-\2-\3", text)):
        return day_stamp(int(match[1]), int(match[3]), int(match[4]))
    if match := _DAY_OR_WEEK.fullmatch(text):
        return period_stamp(int(match[1]), int(match[2] or match[3]), DAILY if match[2] else WEEKLY)
    if _YEARLY.fullmatch(text):
        return YEAR_TOTAL
    if fiscal := fiscal_year(text):
        period = read_stamp(_FISCAL.sub("", text, 1).strip())
        if period and period.year is None and period.frequency not in (1, UNSTATED):
            return period._replace(year=fiscal.year, fiscal=fiscal.fiscal)
    if not text.isascii():
        text = _EASTERN_WORD.sub(lambda word: _EASTERN.get(word[0], " "), text)
    if _FOREIGN_SIGN.search(text):
        return None
    year, shape = None, ""
    values: list[int] = []
    for token in _TOKEN.findall(text):
        token = _NUMERALS.get(token, token)
        if token.isascii() and token.isdigit():
            # A range of months may name the year of each end: Nov 2014-Jan 2015.
            may_be_year = year is None or (shape == "MM" and 0 <= int(token) - year <= 1)
            if len(token) == 4 and may_be_year and int(token) in YEARS:
                year = int(token)
            elif len(token) <= 2:
                shape, values = shape + "nN"[len(token) - 1], [*values, int(token)]
            else:
                return None
        elif month := month_number(token):
            shape, values = shape + "M", [*values, month]
        elif token in _UNITS:
            shape, values = shape + "u", [*values, _UNITS[token]]
        elif token not in _IDLE:
            return None
    return _assemble(year, shape, values, text)


def _western_year(era: re.Match[str]) -> str:
    return str(_ERAS[era[1]] + (1 if era[2] == "元" else int(era[2])))


def fiscal_year(text: str) -> Stamp | None:
    """Return the fiscal year that a text in lower case names: 2015-16, 2015/2016, 2015年度, fy2016."""
    match = _FISCAL.search(text)
    if not match or (match[1] and (int(match[1]) + 1) % 100 != int(match[2]) % 100):
        return None
    year = int(match[1] or match[3] or match[4])
    return Stamp(year, 0, 1, fiscal=UNCLEAR if match[4] else STARTING) if year in YEARS or year < 100 else None


def _assemble(year: int | None, shape: str, values: list[int], text: str) -> Stamp | None:
    """Make a date of a cell's year and its other values.

    `shape` has a letter for each value: n or N for one or two digits, M for a month's name, u for a unit.
    """
    if year is None:  # it may be there with two digits
        if shape in ("NM", "Nun", "NuN"):
            year, shape = values.pop(0), shape[1:]
        elif shape in ("MN", "unN", "nuN", "nMN", "NMN", "MnN", "MNN", "MMN", "MMMN"):
            year, shape = values.pop(), shape[:-1]
    match shape.replace("N", "n").replace("M", "m"), values:
        case "", _:
            return None if year is None else Stamp(year, 0, 1)
        case "n", [number]:
            return period_stamp(year, number, UNSTATED)
        case "m", [month]:
            return Stamp(year, month, 12)
        case ("un", [frequency, number]) | ("nu", [number, frequency]):
            return period_stamp(year, number, frequency)
        case ("mn", [month, day]) | ("nm", [day, month]) | ("nun", [month, 12, day]) if year is not None:
            return day_stamp(year, month, day)
        case ("mm", [first, last]) | ("mmm", [first, _, last]):
            return _months(year, first, last)
        case ("nn", [first, last]) | ("nnu", [first, last, 12]) | ("nunu", [first, 12, last, 12]):
            return _months(year, first, last) if _RANGE.search(text) else None
    return None


def period_stamp(year: int | None, number: int, frequency: int) -> Stamp | None:
    """Return the stamp of a month, quarter or other period, or None if a year has none of that number."""
    most = {UNSTATED: 12, TRIMESTER: 4}.get(frequency, frequency)
    return Stamp(year, number, frequency) if 1 <= number <= most else None


def day_stamp(year: int, month: int, day: int) -> Stamp | None:
    """Return the stamp of a day's month, or None if the numbers are out of range."""
    valid = (year < 100 or year in YEARS) and 1 <= month <= 12 and 1 <= day <= 31
    return Stamp(year, month, 12, day) if valid else None


def _months(year: int | None, first: int, last: int) -> Stamp | None:
    """Read a range of months as a quarter, a half, any three months (dated by the last), or some other total."""
    if not (1 <= first <= 12 and 1 <= last <= 12):
        return None
    length = (last - first) % 12 + 1
    if length in (3, 6) and last % length == 0:
        return Stamp(year, last // length, 12 // length, months=length)
    if length == 3:
        return Stamp(year, last, 12, months=3)
    return YEAR_TOTAL if length == 12 else MONTHS_TOTAL


def with_prefixes(months: Mapping[str, int]) -> dict[str, int]:
    """Add to the months' names each beginning of three letters or more that fits one month only."""
    pairs = {(name[:length], number) for name, number in months.items() for length in range(3, len(name))}
    uses = Counter(prefix for prefix, _ in pairs)
    return {prefix: number for prefix, number in pairs if uses[prefix] == 1} | dict(months)


month_number = with_prefixes({name: number for number, name in enumerate(_ENGLISH, 1)}).get
