"""This module declares the `structural` block."""

from typing import TYPE_CHECKING

from seasadj.errors import SpecError
from seasadj.spec.engine import EngineSpec, Needs
from seasadj.spec.kinds import ListOf, Number
from seasadj.spec.schema import Block, option

if TYPE_CHECKING:
    from seasadj.spec.spec import Spec


class StructuralSpec(EngineSpec):
    """Seasonal adjustment by a structural model whose seasonal may change in shape and in amplitude."""

    label = "Structural"
    faster_seasonal = "a higher seasonal variance in structural.variances, or seats"
    in_census = False
    holds_estimates = ("variances", "pattern")

    variances: tuple[float, ...] | None = option(
        ListOf(Number(0, 1e12), 5, 5),
        None,
        "Fixed variances of the irregular, level, slope, seasonal and amplitude noises. Only their ratios matter.",
    )
    pattern: tuple[float, ...] | None = option(
        ListOf(Number(-1e12, 1e12), 2, 12),
        None,
        "The fixed pattern whose amplitude moves, from the first month or quarter on; by default the mean one.",
    )

    def needs(self, *companions: Block | None) -> Needs:
        return Needs(engine=True, regression=True, model_span=True)

    def validate(self) -> None:
        if self.variances is not None and not any(self.variances[:3]):
            cause = "The irregular, the level and the slope all have no variance"
            raise SpecError(cause, "Give one of the first three a positive value", option="structural.variances")

    def validate_in(self, spec: "Spec") -> None:
        power, function = spec.transform.power, spec.transform.function
        if power not in (None, 0, 1) or function not in (None, "none", "log", "auto"):
            raise SpecError(
                "The structural model works in levels or in logs only",
                "Set transform.function to none, log or auto",
                option="transform.function" if power is None else "transform.power",
            )
