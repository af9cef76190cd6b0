"""Which encoding a spec or a data file is in."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 200_000
# The byte pairs of everyday characters: kana, signs and first-level kanji; first-level hanzi; hangul.
_EVERYDAY = {
    "cp932": rb"[\x81-\x83\x87-\x98][\x40-\xfc]",
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp949": rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]",
}
_FIRST_HANZI_BEYOND_HANGUL = 0xC9


def marked_encoding(content: bytes) -> str | None:
    """What a byte-order mark, or UTF-16's zero bytes, say."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    if b"\0" in head:
        even, odd = head[::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) / 5 and min(even, odd) < max(even, odd) / 4:
            return "utf-16-le" if odd > even else "utf-16-be"
    return None


def legacy_text(content: bytes) -> str:
    """The text of a file that has no mark and is not valid UTF-8."""
    sample = content[:_SAMPLE_BYTES]
    letters = re.findall(r"[^\0-\x7f]", sample.decode(errors="replace"))
    nearly_utf8 = 4 * letters.count("\ufffd") < len(letters)  # but for a few stray bytes
    return content.decode("utf-8" if nearly_utf8 else _legacy_encoding(sample), "replace")


def _legacy_encoding(sample: bytes) -> str:
    """A data file has too few words for charset-normalizer alone, so the usual cases come first."""
    runs = re.findall(rb"[\x80-\xff]+", sample)
    accents = re.findall(rb"[A-Za-z][\x80-\xff]{1,2}[A-Za-z]|[\xc0-\xff][a-z]{2}", sample)
    if 2 * len(accents) > len(runs) and max(map(len, runs)) < 4:
        return "cp1252"
    everyday = {name: _everyday_pairs(sample, name) for name in _EVERYDAY}
    hangul = everyday["cp949"]
    # Hangul's bytes are hanzi too, but a Chinese text of any length strays beyond them.
    if len(hangul) >= 12 and all(pair[0] < _FIRST_HANZI_BEYOND_HANGUL for pair in everyday["gb18030"]):
        return "cp949"
    for name in ("cp932", "gb18030"):
        if everyday[name]:
            return name
    if max(map(len, runs), default=0) < 4:
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(b"\n".join(line for line in sample.splitlines() if not line.isascii())).best()
    return best.encoding if best else "cp1252"


def _everyday_pairs(sample: bytes, encoding: str) -> list[bytes]:
    """The sample's everyday characters, if nearly all that are not ASCII are such."""
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(sample)
        pairs = [letter.encode(encoding) for letter in re.findall(r"[^\0-\x7f]", text)[:2000]]
    except UnicodeError:
        return []
    everyday = [pair for pair in pairs if re.fullmatch(_EVERYDAY[encoding], pair)]
    return everyday if len(everyday) > 0.8 * len(pairs) else []
