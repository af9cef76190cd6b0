"""This module declares the `search` block."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from seasadj.errors import SpecError
from seasadj.spec import limits
from seasadj.spec.kinds import ANYTHING, YES_NO, Keyword, ListOf, Named, Plain
from seasadj.spec.schema import Block, option

if TYPE_CHECKING:
    from seasadj.spec.spec import Spec


class SearchSpec(Block):
    """A search over options. Each step is a full grid, and its winner goes on to the next."""

    in_census = False

    criterion: str = option(
        Keyword("aic aicc bic hq mapr"), "aic", "What the winner minimises; `mapr` needs `history`."
    )
    repeat: bool = option(YES_NO, False, "Go round, detecting outliers in between, until nothing changes.")
    steps: tuple[Mapping[str, Plain], ...] = option(
        ListOf(Named(ANYTHING), most=limits.CHOICES, split=False),
        (),
        "Each step maps options, or `ramp`, to the values to try.",
    )

    def validate_in(self, spec: "Spec") -> None:
        if not self.steps or not all(self.steps):
            cure = "Write `steps:` and below it, for example, `- arima.model: (0..2 1 0..2)(0 1 1)`"
            raise SpecError("The search has no steps, or an empty one", cure, option="search.steps")
        if self.criterion == "mapr" and (spec.history is None or not spec.engines):
            raise SpecError("MAPR comes from a history of an engine", "Add both blocks", option="search.criterion")
