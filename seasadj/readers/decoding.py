"""This module turns a file's bytes into text."""

import codecs
import re

from seasadj.errors import DataError
from seasadj.spec.documents.encodings import legacy_encoding, marked_encoding

# Files said to be in these use the vendors' extra characters (①, ㈱, €).
_SUPERSETS = {"shift_jis": "cp932", "gbk": "gb18030", "gb2312": "gb18030", "euc_kr": "cp949", "big5": "cp950"}
_DECLARED = re.compile(rb"""(?:\A\s*<\?xml[^>]{1,40}?encoding|\bCODEPAGE) ?= ?["']([-\w]{1,30})["']""")


def decode(content: bytes, encoding: str | None, place: str) -> str:
    """Return the text, without saying whether its encoding is a guess."""
    return decode_guessing(content, encoding, place)[0]


def decode_guessing(content: bytes, encoding: str | None, place: str) -> tuple[str, str | None]:
    """Return the text, with one kind of line end; and the encoding if it is only a guess."""
    encoding = _known(encoding) if encoding else marked_encoding(content)
    try:
        # Valid UTF-8 overrules what XML or PC-Axis declares, since editors save a file anew and leave that line.
        text, guess = content.decode(encoding or "utf-8"), None
    except UnicodeError as error:
        if encoding:
            line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
            cure = "Name the file's encoding in series.encoding, or save it as UTF-8"
            raise DataError(f"The text is not {encoding}", cure, place=f"{place}:{line}") from None
        text, guess = _declared(content) or _guessed(content, place)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")  # DOS ends a file with Ctrl-Z
    if "\0" in text:
        raise _not_text(place)
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text, guess


def _declared(content: bytes) -> tuple[str, None] | None:
    """Decode an XML or PC-Axis file by the encoding that it declares, if that one fits."""
    declaration = _DECLARED.search(content, 0, 20_000)
    if not declaration:
        return None
    try:
        encoding = _known(declaration[1].decode())
        return (content.decode(encoding), None) if declaration[0].decode(encoding).isascii() else None
    except (DataError, UnicodeError):
        return None


def _guessed(content: bytes, place: str) -> tuple[str, str | None]:
    """Decode by the likeliest legacy encoding, and name that encoding unless it is sure."""
    if b"\0" in content.rstrip(b"\x1a\0"):
        raise _not_text(place)
    encoding, is_sure = legacy_encoding(content)
    text = content.decode(encoding, "replace")
    return text, None if is_sure and "\ufffd" not in text else encoding


def _not_text(place: str) -> DataError:
    cure = "Save it as CSV or xlsx, or name its encoding in series.encoding"
    return DataError("The file is neither text nor a workbook", cure, place=place)


def _known(encoding: str) -> str:
    """Return the codec for an encoding that a user or a file names."""
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        cure = "Use a name such as utf-8, utf-16, shift_jis, gbk or windows-1252"
        raise DataError(f"{encoding!r} is not an encoding", cure, option="series.encoding") from None
    return _SUPERSETS.get(codecs.lookup(encoding).name, encoding)
