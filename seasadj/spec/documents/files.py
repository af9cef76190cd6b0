"""This module reads the text of a spec file, whatever its encoding and its line ends."""

from pathlib import Path

from seasadj.errors import SpecError
from seasadj.spec.documents.encodings import legacy_encoding, marked_encoding

MAX_BYTES = 16 * 2**20  # room for a million values in `data`


def read_text(path: str) -> str:
    """Return the file's text, with a line feed at the end of each line."""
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
    text = _decode(content, path)
    if "\0" in text:
        raise SpecError("This is not a text file", "Save the spec as plain text, in UTF-8", place=path)
    # DOS editors end a file with Ctrl-Z.
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _decode(content: bytes, path: str) -> str:
    """Decode a spec. YAML must be Unicode, while Census's files may be in any encoding that an office used."""
    try:
        return content.decode(marked_encoding(content) or "utf-8").removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        if not path.lower().endswith((".yaml", ".yml")):
            return content.decode(legacy_encoding(content).encoding, "replace").removeprefix("\ufeff")
        line = content.count(b"\n", 0, error.start) + 1
        raise SpecError("The text is not UTF-8", "Save the spec in UTF-8", place=f"{path}:{line}") from None
