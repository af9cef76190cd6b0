"""This module declares the options that are common to the engines that estimate the regression themselves."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar

from seasadj.errors import SpecError
from seasadj.spec import limits
from seasadj.spec.engine import EngineSpec, Needs
from seasadj.spec.kinds import YES_NO, FrozenMap, Keyword, ListOf, Named, Number
from seasadj.spec.schema import Block, option
from seasadj.spec.values import Coefficient

if TYPE_CHECKING:
    from seasadj.spec.spec import Spec


class OwnRegressionSpec(EngineSpec):
    """This is the base of the block of an engine that estimates the regression itself."""

    in_census = False
    holds_estimates: ClassVar[tuple[str, ...]] = ("b",)

    final: tuple[str, ...] = option(
        ListOf(Keyword("ao ls tc user")), (), "Effects to leave out of the adjusted series."
    )
    keeplevel: bool = option(
        YES_NO, False, "Under logs or Box–Cox, scale the seasonal factors to leave a year's total as it is."
    )
    b: Mapping[str, float] = option(
        Named(Number()),
        FrozenMap(),
        "Fixed coefficients for this engine alone, by the regressors' names. They overrule regression.b.",
    )

    def needs(self, *companions: Block | None) -> Needs:
        return Needs(engine=True)

    def validate_in(self, spec: "Spec") -> None:
        if spec.transform.function == "logistic":
            raise SpecError(
                f"{self.label} works in levels, in logs or under a Box–Cox power",
                "Set transform.function to none or log, or give transform.power",
                option="transform.function",
            )


def check_theta(given: Sequence[Coefficient | None], name: str) -> None:
    """Refuse MA coefficients that the extended airline model can't have. `name` is that of their option."""
    if any(theta and abs(theta.value) > limits.LARGEST_THETA for theta in given):
        cause = f"A coefficient lies outside −{limits.LARGEST_THETA} to {limits.LARGEST_THETA}"
        raise SpecError(cause, "Give one within that range", option=name)
