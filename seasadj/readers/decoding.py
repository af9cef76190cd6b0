"""Bytes to text."""

import codecs

from seasadj.errors import DataError
from seasadj.spec.encodings import legacy_text, marked_encoding

# Files said to be in these use the vendors' extra characters (①, ㈱, €).
_SUPERSETS = {"shift_jis": "cp932", "gbk": "gb18030", "gb2312": "gb18030", "euc_kr": "cp949"}


def decode(content: bytes, encoding: str | None, place: str) -> str:
    """The text, with "\\n" for every kind of line end."""
    encoding = _known(encoding) if encoding else marked_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeError as error:
        if encoding:
            line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
            cure = "Name the file's encoding in series.encoding, or save it as UTF-8"
            raise DataError(f"The text is not {encoding}", cure, place=f"{place}:{line}") from None
        text = legacy_text(content)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")  # DOS ends a file with Ctrl-Z
    if "\0" in text:
        cure = "Save it as CSV or xlsx, or name its encoding in series.encoding"
        raise DataError("The file is neither text nor a workbook", cure, place=place)
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _known(encoding: str) -> str:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        cure = "Use a name such as utf-8, utf-16, shift_jis, gbk or windows-1252"
        raise DataError(f"{encoding!r} is not an encoding", cure, option="series.encoding") from None
    return _SUPERSETS.get(codecs.lookup(encoding).name, encoding)
