"""This module declares the `decomp` block."""

from seasadj.errors import SpecError
from seasadj.spec.blocks.own_regression import OwnRegressionSpec
from seasadj.spec.engine import Needs
from seasadj.spec.kinds import YES_NO, Integer, Keyword, ListOf, Number
from seasadj.spec.schema import Block, option


class DecompModelSpec(Block):
    """Kitagawa's state-space model."""

    trendorder: int = option(Integer(1, 3), 2, "The differences that make the trend white noise.")
    arorder: int = option(Integer(0, 4), 2, "The order of the stationary AR component; 0 leaves it out.")
    seasonal: str = option(Keyword("dummy trigonometric none"), "dummy", "The form of the seasonal.")
    likelihood: str = option(
        Keyword("twopass diffuse"),
        "twopass",
        "twopass is Kitagawa's, with variances between 0.0001 and 1. diffuse is exact, and lets a variance be 0.",
    )
    quick: bool | None = option(
        YES_NO,
        None,
        "Compute twopass by a faster formula, whose rounding may lead to another maximum. By default only a history"
        " does.",
    )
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
        if self.quick and self.likelihood == "diffuse":
            raise SpecError("The diffuse likelihood has no quick form", "Leave it out", option="decomp.quick")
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
    faster_seasonal = "decomp.seasonal trigonometric with decomp.likelihood diffuse"
    holds_estimates = ("variances", "parcor", "b")
    aic_ranks = "models"
    has_filter = True

    @property
    def aic_basis(self) -> str:
        return f"the {self.likelihood} likelihood"

    def needs(self, *companions: Block | None) -> Needs:
        return Needs(engine=True, values=False, model_span=True)

    @property
    def history_options(self) -> dict[str, object]:
        return {"decomp.quick": True} if self.quick is None and self.likelihood == "twopass" else {}
