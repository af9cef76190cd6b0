"""This module words errors and warnings as Census does, since its clients search for those words."""

import html
import re
import textwrap
from typing import NamedTuple

from seasadj.errors import Notice

ERROR, WARNING, NOTE = "ERROR", "WARNING", "NOTE"
_WIDTH = 79
# R's seasonal looks for these words.
_OPENINGS = {"seats_model_changed": "Model used for SEATS decomposition is different. "}


class Message(NamedTuple):
    """A Message is one paragraph of the error file."""

    kind: str
    text: str

    @staticmethod
    def of(notice: Notice) -> "Message":
        """Return a notice as a warning. Census says nothing of a table that a run has no use for, so that is a note."""
        kind = NOTE if notice.code == "table_not_saved" else WARNING
        return Message(kind, f"{_OPENINGS.get(notice.code, '')}{notice.message} [{notice.code}]")

    def as_text(self) -> list[str]:
        """Return the message's lines, and the blank one that ends it."""
        # R's seasonal drops all that stands before the last colon and space.
        words = self._words().replace(": ", " - ")
        label = f" {self.kind}: "
        wrapper = textwrap.TextWrapper(_WIDTH, label, " " * len(label), break_long_words=False, break_on_hyphens=False)
        return [*wrapper.wrap(words), ""]

    def as_html(self) -> list[str]:
        # R's seasonal shows entities as they stand, so quotes are left alone.
        return [f"<p><strong>{self.kind}:</strong> {html.escape(self._words(), quote=False)}</p>"]

    def _words(self) -> str:
        """Return the text on one line, with the options that it quotes in the syntax of a .spc file."""
        text = " ".join(self.text.split())
        return re.sub("`[^`]*`", lambda quoted: quoted[0].replace(": {", "{").replace(": ", "="), text)
