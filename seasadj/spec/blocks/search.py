"""The `search` block."""

from collections.abc import Mapping

from seasadj.spec.kinds import ANYTHING, YES_NO, Keyword, ListOf, Named, Plain
from seasadj.spec.schema import Block, option


class SearchSpec(Block):
    """A search over options. Each step is a full grid, and its winner goes on to the next."""

    criterion: str = option(
        Keyword("aic aicc bic hq mapr"), "aic", "What the winner minimises; `mapr` needs `history`."
    )
    repeat: bool = option(YES_NO, False, "Go round, detecting outliers in between, until nothing changes.")
    steps: tuple[Mapping[str, Plain], ...] = option(
        ListOf(Named(ANYTHING), split=False), (), "Each step maps options, or `ramp`, to the values to try."
    )
