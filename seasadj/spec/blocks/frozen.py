"""This module declares the `frozen` block."""

from pathlib import Path

from seasadj.errors import SpecError
from seasadj.spec import limits
from seasadj.spec.engine import ALL_FREQUENCIES, EngineSpec, Needs
from seasadj.spec.kinds import FILE, Integer, Keyword
from seasadj.spec.schema import Block, option


class FrozenSpec(EngineSpec):
    """An earlier run's components and projected factors, as `seasadj freeze --keep factors` writes them."""

    label = "frozen"
    faster_seasonal = ""
    in_census = False
    frequencies = (*ALL_FREQUENCIES, "yearly")
    is_method = False

    file: Path | None = option(FILE, None, "The file that holds them.")
    mode: str = option(Keyword("mult add"), "mult", "Whether the factors are ratios or differences.")
    differences: int = option(Integer(0, limits.DIFFERENCES), 0, "Those of that run's model, for the QS test.")

    def needs(self, *companions: Block | None) -> Needs:
        return Needs(engine=True, values=False)

    def validate(self) -> None:
        if self.file is None:
            raise SpecError("The factors' file is not named", "Set frozen.file", option="frozen")
