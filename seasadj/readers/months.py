"""The names of the months in other languages than English, from Babel."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain

from seasadj.readers.dates import bare, month_number, read_stamp, with_prefixes
from seasadj.series import MONTHS

# A cell's words run from its first letter to its last. Vietnamese names end in a number: tháng 3.
_WORDING = re.compile(r"th(?:an)?g [0-9]{1,2}|[^\d\s!-@_](?:\D*[^\d\s!-@_])?")
# Spreadsheets write these, and Babel does not know them.
_MORE = {"de": {"mrz": 3, "maerz": 3}}
_COMMONEST = ("fr", "de", "es", "pt")


def translator(lines: Iterable[Iterable[str]]) -> Callable[[str], str] | None:
    """A function that writes a cell's month in English, for the language that names most months in one line of cells.

    The whole line decides, since `listopad` is October in Croatian and November in Czech.
    """
    wordings = [{_wording(cell)[1] for cell in line if len(cell) <= 40} for line in lines]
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
    return bool(month_number(word)) or any(bare(word) in names for names in _languages())


def _wording(cell: str) -> tuple[str, str]:
    """The cell in plain letters, and its words without the `de` of `enero de 2020`."""
    text = bare(cell)
    match = _WORDING.search(text)
    return text, re.sub(r"^(?:de |d')|\.? del?$", "", match[0]) if match else ""


def _languages() -> Iterator[dict[str, int]]:
    """The months by name, in each language that is official somewhere. Each is loaded when its turn comes."""
    from babel.core import get_global

    official = (
        code
        for territory, languages in get_global("territory_languages").items()
        for language, facts in languages.items()
        if facts.get("official_status") in ("official", "de_facto_official")
        for code in (language, f"{language}_{territory}")
    )
    return filter(None, map(_month_names, dict.fromkeys(chain(_COMMONEST, official))))


@cache
def _month_names(code: str) -> dict[str, int]:
    from babel import localedata

    # A country's own data hold only the names that differ, such as Austria's Jänner.
    own = localedata.load(code, merge_inherited=False).get("months", {}) if localedata.exists(code) else {}
    names = {
        _wording(name)[1]: number
        for context in own.values()
        for width in ("wide", "abbreviated")
        if isinstance(context.get(width), dict)
        for number, name in context[width].items()
    }
    inherited = _month_names(code.rpartition("_")[0]) if names and "_" in code else {}
    return inherited | with_prefixes(names) | _MORE.get(code, {}) if len(names) > 1 or inherited else {}
