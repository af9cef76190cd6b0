"""This module reads the names of the months in other languages than English, with Babel."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from seasadj.readers.cells.dates import bare, month_number, read_stamp, with_prefixes
from seasadj.timeseries import MONTHS

# A cell's words run from its first letter to its last. Vietnamese names end in a number: tháng 3.
_WORDING = re.compile(r"th(?:an)?g [0-9]{1,2}|[^\d\s!-@_](?:\D*[^\d\s!-@_])?")
# Loading every language takes 0.4 s and 90 MB, so long texts are passed over, as are Chinese and Japanese ones,
# whose months `read_stamp` knows.
_MAY_NAME_A_MONTH = re.compile(r"[^\u3040-\u9fff]{1,24}")
# Spreadsheets write these, and Babel does not know them.
_MORE = {"de": {"mrz": 3, "maerz": 3}}
_COMMONEST = ("fr", "de", "es", "pt")
_REGIONAL = ("de_AT", "es_PE", "fr_CA", "ar_SY", "ar_MA", "ar_DZ")  # whose names differ from their language's


def translator(lines: Iterable[Iterable[str]]) -> Callable[[str], str] | None:
    """Return a function that writes a cell's month in English, or None if no other language names more months.

    The language is the one that names most months in one line of cells. The whole line decides, since `listopad` is
    October in Croatian and November in Czech.
    """
    wordings = [{word for cell in line if len(cell) <= 40 for word in _words(cell)} for line in lines]
    wordings = [words for words in wordings if len(words) > 2]
    most = max([2, *(len(set(map(month_number, words)) - {None}) for words in wordings)])
    best: list[dict[str, int]] = []
    for names in _languages() if wordings and most < 12 else ():
        count = max(len({names[word] for word in words & names.keys()}) for words in wordings)
        if count > most:
            most, best = count, [names]
        elif count == most and best:
            best.append(names)
        if most == 12:
            break

    def english(words: str) -> str:
        meanings = {names[words] for names in best if words in names}
        return MONTHS[meanings.pop() - 1] if len(meanings) == 1 else words

    @cache
    def translate(cell: str) -> str:
        text, words = _wording(cell[:41])
        if english(words) != words and len(cell) <= 40:
            return text.replace(words, english(words), 1)
        by_word = re.sub(r"[^\W\d]+", lambda word: english(word[0]), text)  # as in a range of months
        return by_word if by_word != text and read_stamp(by_word) else cell

    return translate if best else None


def is_month_name(word: str) -> bool:
    """Tell whether a word names a month in any language."""
    return bool(month_number(word)) or any(bare(word) in names for names in _languages())


def _words(cell: str) -> list[str]:
    """Return what may name a month: all the cell's words together, and each end of a range."""
    words = _wording(cell)[1]
    return list(filter(_MAY_NAME_A_MONTH.fullmatch, (words, *re.split(r"\.? ?[-–/] ?", words))))


def _wording(cell: str) -> tuple[str, str]:
    """Return the cell in plain letters, and its words without the `de` of `enero de 2020`."""
    text = bare(cell)
    match = _WORDING.search(text)
    return text, re.sub(r"^(?:de |d')|\.? del?$", "", match[0]) if match else ""


def _languages() -> Iterator[dict[str, int]]:
    """Yield the months by name, in each language that is official somewhere. Each is loaded when its turn comes."""
    from babel.core import get_global

    yield from map(_month_names, _COMMONEST)
    spoken = (item for languages in get_global("territory_languages").values() for item in languages.items())
    official = {code for code, facts in spoken if facts.get("official_status") in ("official", "de_facto_official")}
    yield from map(_month_names, [*sorted(official), *_REGIONAL])


@cache
def _month_names(code: str) -> dict[str, int]:
    from babel import Locale, localedata

    if not localedata.exists(code):
        return {}
    months = Locale.parse(code).months
    lists = [months[context][width] for context in ("format", "stand-alone") for width in ("wide", "abbreviated")]
    names = {_wording(name)[1]: number for names in lists for number, name in names.items() if not name[0].isdigit()}
    return with_prefixes(names) | _MORE.get(code, {})
