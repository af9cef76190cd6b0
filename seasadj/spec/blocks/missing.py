"""This module declares the `missing` block."""

from collections.abc import Mapping

from seasadj.errors import SpecError
from seasadj.spec.kinds import ANYTHING, TEXT, Keyword, Named, Number, Plain
from seasadj.spec.schema import Block, option


class MissingSpec(Block):
    """How gaps in the data are filled."""

    in_census = False

    method: str = option(
        Keyword("model neighbours split weighted"), "model", "The expectation under the model, or a rule."
    )
    totals: str | None = option(TEXT, None, "A column that holds, in a gap's last period, the gap's sum.")
    weight: float = option(
        Number(0, 1), 0.5, "Under `weighted`, how much of the neighbours' difference the filled values keep."
    )
    overrides: Mapping[str, Plain] | None = option(
        Named(ANYTHING), None, "Under `model`, the options that differ in the model that fills; `freeze` writes them."
    )

    def validate(self) -> None:
        if self.method in ("split", "weighted") and self.totals is None:
            raise SpecError(
                f"The {self.method} method shares out each gap's sum, and no column of sums is named",
                "Set missing.totals, or use the method model or neighbours",
                option="missing.method",
            )
        if self.has("weight") and self.method != "weighted":
            raise SpecError("Only the weighted method has a weight", "Leave it out", option="missing.weight")
        if self.overrides and self.method != "model":
            raise SpecError("Only the model method has a model", "Leave it out", option="missing.overrides")
