"""The `decomp` block."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, ClassVar

from seasadj.errors import SpecError
from seasadj.spec.engine import EngineSpec, Needs
from seasadj.spec.kinds import FrozenMap, Integer, Keyword, ListOf, Named, Number
from seasadj.spec.schema import Block, option

if TYPE_CHECKING:
    from seasadj.spec.model import Spec


class OwnRegressionSpec(EngineSpec):
    """The options of an engine that estimates the regression itself."""

    in_census = False
    holds_estimates: ClassVar[tuple[str, ...]] = ("b",)

    final: tuple[str, ...] = option(
        ListOf(Keyword("ao ls tc user")), (), "Effects to leave out of the adjusted series."
    )
    b: Mapping[str, float] = option(
        Named(Number()),
        FrozenMap(),
        "Fixed coefficients for this engine alone, by the regressors' names. They overrule regression.b.",
    )

    def needs(self, *companions: Block | None) -> Needs:
        return Needs(engine=True)

    def validate_in(self, spec: "Spec") -> None:
        power, function = spec.transform.power, spec.transform.function
        if power not in (None, 0, 1) or function not in (None, "none", "log", "auto"):
            raise SpecError(
                "DECOMP and SIML work in levels or in logs only",
                "Set transform.function to none or log",
                option="transform.function" if power is None else "transform.power",
            )


class DecompModelSpec(Block):
    """Kitagawa's state-space model."""

    trendorder: int = option(Integer(1, 3), 2, "The differences that make the trend white noise.")
    arorder: int = option(Integer(0, 4), 2, "The order of the stationary AR component; 0 leaves it out.")
    seasonal: str = option(Keyword("dummy trigonometric none"), "dummy", "The form of the seasonal.")
    variances: tuple[float, ...] | None = option(
        ListOf(Number(0, 1e6), 3, 8),
        None,
        "Fixed variances of the trend, AR and seasonal noises, as ratios to the irregular's. Write 0 for a component"
        " that is left out. A trigonometric seasonal takes one for all harmonics, or one for each.",
    )
    parcor: tuple[float, ...] | None = option(
        ListOf(Number(above=-1, below=1)), None, "Fixed partial autocorrelations of the AR component."
    )

    def validate(self) -> None:
        if self.parcor is not None and len(self.parcor) != self.arorder:
            cause = f"There are {len(self.parcor)} partial autocorrelations, and arorder is {self.arorder}"
            raise SpecError(cause, "Give one for each lag", option="decomp.parcor")
        if self.variances is not None and len(self.variances) > 3 and self.seasonal != "trigonometric":
            cause = "Only a trigonometric seasonal has more than one variance"
            raise SpecError(cause, "Give three: trend, AR and seasonal", option="decomp.variances")


class DecompSpec(OwnRegressionSpec, DecompModelSpec):
    """Seasonal adjustment by DECOMP, Kitagawa's state-space model."""

    declared = DecompModelSpec.declared | OwnRegressionSpec.declared
    label = "DECOMP"
    holds_estimates = ("variances", "parcor", "b")
    aic_ranks = "models"
    has_filter = True

    def needs(self, *companions: Block | None) -> Needs:
        return Needs(engine=True, values=False, model_span=True)
