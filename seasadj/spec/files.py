"""The text of a spec file, whatever editor saved it."""

import codecs
from pathlib import Path

from seasadj.errors import SpecError

MAX_BYTES = 16 * 2**20  # room for a million values in `data`

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: str) -> str:
    """The file's text, with line feeds for its line ends."""
    try:
        with Path(path).open("rb", buffering=0) as file:
            too_large = file.seek(0, 2) > MAX_BYTES
            file.seek(0)
            content = b"" if too_large else file.readall()
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else None
        raise SpecError(f"The file can't be read: {reason or error}", place=path) from None
    if too_large:
        raise SpecError(f"A spec may have {MAX_BYTES >> 20} MB", "Keep the data in a file of their own", place=path)
    text = decode(content)
    if "\0" in text:
        raise SpecError("This is not a text file", "Save the spec as plain text, in UTF-8", place=path)
    # DOS editors end a file with Ctrl-Z.
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def decode(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, errors="replace")
    try:
        return content.decode("utf-8").removeprefix("\ufeff")
    except UnicodeDecodeError:
        return content.decode("latin-1")
