"""The `siml` block."""

from seasadj.spec.kinds import Integer, Keyword
from seasadj.spec.schema import Block, option


class SimlSpec(Block):
    """Seasonal adjustment by SIML, Kunitomo and Sato's selection of frequencies."""

    trend: int | None = option(
        Integer(0), None, "The low-frequency coordinates in the trend; by default about one a year."
    )
    sorder: int | None = option(
        Integer(0), None, "The half-width of each seasonal band; by default it grows with the series."
    )
    direction: str = option(Keyword("forward backward"), "forward", "Filter from the start or from the end.")
