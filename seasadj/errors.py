"""This module holds what seasadj tells a user: an error that stops a job, or a notice that goes with its result."""

from dataclasses import dataclass


class SeasadjError(Exception):
    """The input can't be adjusted. The error has the cause, the cure and, where known, the place.

    Code that knows no file names the `option` at fault ("regression.variables"); whoever holds the
    spec turns that into a `place` ("trade.yaml:12").
    """

    def __init__(self, cause: str, cure: str = "", *, place: str = "", option: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.cure = cure
        self.place = place
        self.option = option

    def __str__(self) -> str:
        sentences = " ".join(_sentence(text) for text in (self.cause, self.cure) if text)
        return ": ".join(part for part in (self.place, self.option, sentences) if part)


class SpecError(SeasadjError):
    """A spec is malformed, or asks for something impossible."""


class DataError(SeasadjError):
    """A data file can't be read, or the spec can't be applied to its values."""


class EstimationError(SeasadjError):
    """A model can't be fitted to these data."""


@dataclass(frozen=True, slots=True)
class Notice:
    """A Notice is a warning. Scripts match on `code`, so it never changes; `message` says what to try."""

    code: str
    message: str


def _sentence(text: str) -> str:
    return text if text.endswith((".", "?", "!")) else f"{text}."
