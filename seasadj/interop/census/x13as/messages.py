"""This module words errors and warnings as Census does, since its clients search for those words."""

import html
import textwrap
from typing import NamedTuple

from seasadj.errors import Notice

ERROR, WARNING, NOTE = "ERROR", "WARNING", "NOTE"
_NOTES = ("table_not_saved",)  # Census says nothing of a table that a run has no use for
_WIDTH = 79


class Message(NamedTuple):
    """A Message is one paragraph of the error file."""

    kind: str
    text: str

    @staticmethod
    def of(notice: Notice) -> "Message":
        return Message(NOTE if notice.code in _NOTES else WARNING, f"{notice.message} [{notice.code}]")

    def as_text(self) -> list[str]:
        """Return the message's lines, and the blank one that ends it."""
        # R's seasonal drops all that stands before the last colon and space.
        words = " ".join(self.text.split()).replace(": ", " - ")
        label = f" {self.kind}: "
        indents = {"initial_indent": label, "subsequent_indent": " " * len(label)}
        return [*textwrap.wrap(words, _WIDTH, break_long_words=False, break_on_hyphens=False, **indents), ""]  # type: ignore[arg-type]

    def as_html(self) -> list[str]:
        # R's seasonal shows entities as they stand, so quotes are left alone.
        return [f"<p><strong>{self.kind}:</strong> {html.escape(' '.join(self.text.split()), quote=False)}</p>"]
