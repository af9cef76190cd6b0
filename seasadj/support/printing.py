"""This module gives users' text a form that is safe to store and to print."""

import re

# Python holds each byte of a file's name that is not UTF-8 as a lone surrogate, which no UTF-8 file can hold.
_SURROGATE = re.compile("[\ud800-\udfff]")
_SPELT_BYTE = re.compile("\ufffd%([89A-F][0-9A-F])")
_FIRST_BYTE = 0xDC00
# These move the cursor, start an escape code, or turn the direction of the text after them.
CONTROLS = r"\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069"
_CONTROL = re.compile(f"[{CONTROLS}]")


def spell_bytes(text: str, mark: str = "\ufffd") -> str:
    """Spell each byte that is not UTF-8 as in a URL, after a mark that tells it from a name's own %97."""
    return text if text.isascii() else _SURROGATE.sub(lambda match: f"{mark}%{ord(match[0]) & 0xFF:02X}", text)


def restore_bytes(path: str) -> str:
    """Return the name of a file as the system knows it, from the spelling of `spell_bytes`."""
    return path if path.isascii() else _SPELT_BYTE.sub(lambda match: chr(_FIRST_BYTE + int(match[1], 16)), path)


def one_line(text: object) -> str:
    """Write out the line feeds that a file's or a series' name may have brought into a message."""
    return str(text).replace("\n", "\\u000a")


def printable(text: str) -> str:
    """Write out every control character but tabs and line feeds, in the way of JSON and YAML."""
    return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04x}", spell_bytes(text))
