"""This module declares the `passthrough` block."""

from seasadj.spec.kinds import Keyword, Number
from seasadj.spec.schema import Block, option


class PassthroughSpec(Block):
    """Leave a series without seasonality as it is, less its calendar effects."""

    in_census = False

    when: str = option(
        Keyword("nonseasonal always never"), "nonseasonal", "`nonseasonal` leaves it to a QS test and an F test."
    )
    level: float = option(Number(above=0, below=1), 0.01, "The p value below which either test finds seasonality.")
