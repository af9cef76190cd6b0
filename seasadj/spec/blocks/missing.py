"""The `missing` block."""

from seasadj.spec.kinds import TEXT, Keyword
from seasadj.spec.schema import Block, option


class MissingSpec(Block):
    """How gaps in the data are filled."""

    method: str = option(
        Keyword("model neighbours split weighted"), "model", "The expectation under the model, or a rule."
    )
    totals: str | None = option(TEXT, None, "A column that holds, in a gap's last period, the gap's sum.")
