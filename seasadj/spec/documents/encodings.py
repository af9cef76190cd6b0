"""This module tells which text encoding a spec or a data file is in."""

import codecs
import re
from typing import NamedTuple

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 200_000
_CANDIDATES = (
    *(f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874, 932, 949, 850, 866)),
    *("gb18030", "big5hkscs", "euc_jis_2004", "koi8-r", "iso8859-2", "mac-roman"),
)
# The byte pairs of everyday characters: kana, signs and first-level kanji; first-level hanzi; hangul.
_EVERYDAY = {
    "cp932": rb"[\x81-\x83\x87-\x98][\x40-\xfc]",
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp949": rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]",
}
# Each letter of Windows-1252 where a Western language puts it. Elsewhere it stands for another code page's letter.
_WESTERN_LETTERS = (
    r"(?i)[äåéöüßáíóúæ]|[âêîôû](?=[a-zç])|(?<=[aeiouí])[ëï]|ç(?=[aouãõàâóú])|(?<=[aeiouáéíóú])ñ(?=[aeiouáéíóú])"
    r"|ã(?=[oes])|õ(?=e)|(?<=[a-z])è|\bè\b|[àìòù](?![a-z])|ø|œ(?=[ui])"
)
_WESTERN_SIGNS = (
    r"[–—…€§·\xa0]|[°©®•](?![^\0-\x7f])|(?<![^\W\d])[£¥¿¡«µ‘“„±×]"
    r"|[»ºª‰”’±×](?![^\W\d])|²|(?<=m)³|(?<=[A-Za-z])’|\bà\b"
)
# Runs of letters that no Western language has.
_FOREIGN = r"[^\0-\x7f]{4}|(?<![A-Za-z])[^\0-\x7f]{2,}+(?![A-Za-z])|[a-z][À-Þ]|[iu]æ|æ\b|[øæ][íá]|ièk|[^aeiou\W]ø\b"
# What the code pages of the Latin script mostly spell alike.
_COMMON_LETTERS = frozenset("áäéíóöúüß")
_LATIN = ("cp1250", "cp1254", "cp1257")


class EncodingGuess(NamedTuple):
    """An EncodingGuess names the likeliest encoding, and says whether the evidence for it is clear."""

    encoding: str
    is_sure: bool


def marked_encoding(content: bytes) -> str | None:
    """Return the encoding that a byte-order mark or UTF-16's zero bytes show, or None if there is no such sign."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    if b"\0" in head:
        even, odd = head[::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) / 5 and min(even, odd) < max(even, odd) / 4:
            return "utf-16-le" if odd > even else "utf-16-be"
    return None


def legacy_encoding(content: bytes) -> EncodingGuess:
    """Guess the encoding of a file that has no byte-order mark and is not valid UTF-8.

    A data file has few words. So a guess is sure only where the letters are a language's everyday ones; where
    they could be another's too, chardet's statistics must agree.
    """
    sample = _non_ascii_phrases(content)
    letters = re.findall(r"[^\0-\x7f]", sample.decode(errors="replace"))
    if 4 * letters.count("\ufffd") < len(letters):  # but for a few stray bytes
        return EncodingGuess("utf-8", False)
    western = _western_letters(sample)
    if western is not None and western <= _COMMON_LETTERS:
        return EncodingGuess("cp1252", True)
    everyday = {name: count for name in _EVERYDAY if (count := _everyday_count(sample, name))}
    # Few other encodings begin a run of letters with Shift_JIS's first bytes.
    if western is None and "cp932" in everyday:
        return EncodingGuess("cp932", True)
    if western is None and len(everyday) == 1 and min(everyday.values()) >= 40:
        return EncodingGuess(min(everyday), True)
    scores = {"cp1252": 0.0} | dict.fromkeys(everyday, 0.01) | _chardet_scores(sample)
    if western is not None:
        alternatives = [name for name in _LATIN if sample.decode(name, "replace") != sample.decode("cp1252")]
        return EncodingGuess("cp1252", all(scores.get(name, 0) <= 1.25 * scores["cp1252"] for name in alternatives))
    # Of a word or two, chardet's scores lie close. The usual encodings win ties, and are sure only by a margin.
    weights = {"cp1252": 1.05} | dict.fromkeys(everyday, 3.0)
    best = max(scores, key=lambda name: weights.get(name, 1) * scores[name])
    margins = {name: 1.6 if name in everyday else 1.2 for name in scores if name != best}
    is_clear = all(scores[best] > margin * scores[name] for name, margin in margins.items())
    return EncodingGuess(best, best in everyday and is_clear)


def _chardet_scores(sample: bytes) -> dict[str, float]:
    """Return chardet's confidence in each candidate encoding."""
    import chardet

    ranking = chardet.detect_all(sample, ignore_threshold=True, compat_names=False, include_encodings=_CANDIDATES)
    return {codecs.lookup(guess["encoding"]).name: guess["confidence"] for guess in ranking if guess["encoding"]}


def _non_ascii_phrases(content: bytes) -> bytes:
    """Return the distinct runs of words that are not all ASCII, one on each line."""
    first = re.search(rb"[\x80-\xff]", content)
    start = max(first.start() - 30, 0) if first else 0
    phrases = re.findall(rb"[@-\xff ]+", content[start : start + _SAMPLE_BYTES])
    return b"\n".join(dict.fromkeys(phrase for phrase in phrases if not phrase.isascii()))


def _western_letters(sample: bytes) -> set[str] | None:
    """Return the letters beyond ASCII if, in Windows-1252, they read as Western words, and otherwise None."""
    text = re.sub(_WESTERN_SIGNS, " ", sample.decode("cp1252", "replace"))
    letters = re.findall(r"[^\0-\x7f]", text.lower())
    odd = len(letters) - len(re.findall(_WESTERN_LETTERS, text)) + len(re.findall(_FOREIGN, text))
    # A long text may hold a foreign name or two.
    return set(letters) if 20 * odd <= len(letters) and "\ufffd" not in text else None


def _everyday_count(sample: bytes, encoding: str) -> int:
    """Count the sample's everyday characters in an East Asian encoding, or return 0 if too many others are rare."""
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(sample)
        pairs = [letter.encode(encoding) for letter in re.findall(r"[^\0-\x7f]", text)[:2000]]
    except UnicodeError:
        return 0
    count = sum(bool(re.fullmatch(_EVERYDAY[encoding], pair)) for pair in pairs)
    # One alone in a Latin word is an accented letter and the letter after it.
    count -= len(re.findall(r"(?<![^\0-\x7f])[^\0-\x7f](?=[a-z])|(?<=[a-z])[^\0-\x7f](?![^\0-\x7f])", text))
    return count if count > 0.8 * len(pairs) else 0
