"""This package reads the formats in which statistics are exchanged. Each states its structure, so none is guessed."""

import re
from collections.abc import Callable

from seasadj.errors import DataError
from seasadj.readers.decoding import decode_guessing
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column

_HEAD = 20_000
_SDMX = re.compile(
    r"<(?:[\w.-]{1,40}:)?(?:(?:Generic|Compact|StructureSpecific)(?:TimeSeries)?Data|MessageGroup|DataSet)[\s>]"
    r"|(?i:sdmx\.org)|<!ENTITY"
)
_JSON = re.compile(r'\{\s*"|\[\s*[\[{]')
_PC_AXIS = re.compile(r'[A-Z][-A-Z0-9]{3,30}(?:\[[-\w]{1,9}\])?(?:\("[^\n]{0,300}"\))? ?= ?(?:"|\w+;|TLIST)')
_PC_AXIS_VARIABLES = re.compile(r'\b(?:STUB|HEADING) ?=\s*"')
_SIGNATURES = {
    # Stata's files before version 13 begin with their version, byte order and two constants.
    "Stata": rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01[\x00\x01]",
    "SAS": rb"\x00{12}\xc2\xea\x81\x60",
    "SAS transport": rb"HEADER RECORD\*{7}LIB",
}


def is_exchanged(document: bytes) -> bool:
    """Tell whether an XML or JSON file has observations, and doesn't only describe them."""
    return bool(re.search(rb"[<:]Obs\b", document)) or (b'"dimension"' in document and b'"value"' in document)


def read_exchanged(
    content: bytes, reading: Reading, width: int, file: str, read_other: Callable[[str], list[Column]]
) -> list[Column]:
    """Read a file whose content shows an exchange format. Any other is decoded and handed to `read_other`."""
    if kind := _binary_format(content):
        from seasadj.readers.exchange.frames import read_frame

        return read_frame(kind, content, reading, width, file)
    text, guess = decode_guessing(content, reading.encoding, file)
    columns = _read_structured(text, reading, file) or read_other(text)
    message = f"The encoding {guess} is a guess. Check the series' name, and set series.encoding."
    return [c.warned("encoding_guessed", message) if guess and not c.name.isascii() else c for c in columns]


def _binary_format(content: bytes) -> str | None:
    """Return the name of a binary exchange format that the content has, or None."""
    if content.startswith(b"PAR1") and (content.endswith(b"PAR1") or b"\0" in content[:_HEAD]):
        return "Parquet"
    return next((kind for kind, signature in _SIGNATURES.items() if re.match(signature, content)), None)


def _read_structured(text: str, reading: Reading, file: str) -> list[Column] | None:
    """Return the series of an SDMX-ML, JSON-stat or PC-Axis text, or None for any other."""
    head = text[:_HEAD].lstrip()
    if head.startswith("<") and _SDMX.search(head):
        from seasadj.readers.exchange.sdmx import read_sdmx

        _refuse_options("SDMX-ML", reading, "dateformat")
        return read_sdmx(text.lstrip(), reading, file)
    if _JSON.match(head):
        from seasadj.readers.exchange.jsonstat import read_jsonstat

        _refuse_options("JSON-stat", reading)
        return read_jsonstat(text, reading, file)
    if _PC_AXIS.match(head) and _PC_AXIS_VARIABLES.search(text):
        from seasadj.readers.exchange.pcaxis import read_pcaxis

        _refuse_options("PC-Axis", reading)
        return read_pcaxis(text, reading, file)
    return None


def _refuse_options(kind: str, reading: Reading, *more: str) -> None:
    for option in ("delimiter", "layout", "keycolumns", *more):
        if getattr(reading, option):
            raise DataError(f"It has no effect on {kind}", "Leave the option out", option=f"series.{option}")
