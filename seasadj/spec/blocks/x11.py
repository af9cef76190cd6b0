"""This module declares the `x11` block."""

from typing import TYPE_CHECKING

from seasadj.errors import SpecError
from seasadj.spec.blocks.x11regression import X11RegressionSpec
from seasadj.spec.engine import EngineSpec, Needs
from seasadj.spec.kinds import POSITIVE, SEASON, YES_NO, Integer, Keyword, ListOf, OrBlank
from seasadj.spec.schema import Block, option, printout, refused, tables_to_save
from seasadj.spec.values import Variable

if TYPE_CHECKING:
    from seasadj.spec.spec import Spec


class X11Spec(EngineSpec):
    """Seasonal adjustment by X-11."""

    label = "X-11"
    faster_seasonal = "a shorter x11.seasonalma"
    companions = ("x11regression",)
    is_quick = True

    mode: str | None = option(
        Keyword("mult add logadd pseudoadd"),
        None,
        "How the components combine; `mult`, unless the transformation implies `add`.",
    )
    seasonalma: tuple[str, ...] = option(
        ListOf(Keyword("msr x11default s3x1 s3x3 s3x5 s3x9 s3x15 stable"), 1, 12),
        ("msr",),
        "The seasonal filter, or one for each period of the year.",
    )
    trendma: int | None = option(
        Integer(3, 101), None, "The terms of the Henderson filter, an odd number; by default the I/C ratio decides."
    )
    finalseasonalma: str | None = option(
        Keyword("s3x3 s3x5 s3x9"), None, "Under `msr`, the final filter, as a frozen spec fixes it.", census=False
    )
    trendmas: tuple[int, ...] = option(
        ListOf(Integer(3, 23), 4, 4),
        (),
        "The Henderson terms of tables B7, C7, D7 and D12, as a frozen spec fixes them.",
        census=False,
    )
    sigmalim: tuple[float | None, ...] = option(
        ListOf(OrBlank(POSITIVE), 1, 2), (1.5, 2.5), "The limits between which extreme values lose their weight."
    )
    calendarsigma: str = option(
        Keyword("none signif all select"), "none", "Measure the irregular's spread by period of the year."
    )
    sigmavec: tuple[str, ...] = option(
        ListOf(SEASON), (), "Under `calendarsigma: select`, the periods that form one group."
    )
    type: str = option(Keyword("sa summary trend"), "sa", "Adjust the series, or take it as adjusted already.")
    final: tuple[str, ...] = option(
        ListOf(Keyword("ao ls tc user")), (), "Effects to leave out of the adjusted series."
    )
    keepholiday: bool = option(YES_NO, False, "Keep holiday effects in the adjusted series.")
    trendic: float | None = option(POSITIVE, None, "The I/C ratio behind the Henderson end weights.")
    true7term: bool = option(YES_NO, False, "Use the 7-term Henderson filter's own end weights.")
    sfshort: bool = option(YES_NO, False, "Use the given seasonal filter even on five years or fewer.")
    centerseasonal: bool = option(YES_NO, False, "Centre the seasonal factors after user seasonal effects are added.")
    excludefcst: bool = option(YES_NO, False, "Leave forecasts and backcasts out of the spread of the irregular.")
    extremeadj: str = option(
        Keyword("std wmad wmadlog tau taulog"),
        "std",
        "How the spread of the irregular is measured.",
        refuse="Use sigmalim or calendarsigma",
    )
    shrink: str = option(
        Keyword("none global local"), "none", "Shrink the seasonal factors.", refuse="Use a longer seasonalma"
    )
    x11easter: bool = option(
        YES_NO, False, "X-11's own Easter adjustment.", refuse="Use easter[8] in regression.variables"
    )
    appendfcst: bool = option(YES_NO, False, "Add the forecasts to saved tables.")
    appendbcst: bool = option(YES_NO, False, "Add the backcasts to saved tables.")
    taper = refused("Leave it out")
    save: tuple[str, ...] = tables_to_save()
    title = print = savelog = print1stpass = printout()

    @property
    def limits(self) -> tuple[float, float]:
        """Return the lower and the upper sigma limit, with the default for a blank."""
        lower, upper = (*self.sigmalim, None)[:2]
        return lower or 1.5, upper or 2.5

    def needs(self, *companions: Block | None) -> Needs:
        (irregular,), variables = companions, None
        if isinstance(irregular, X11RegressionSpec):
            variables = (*irregular.variables, *map(Variable, irregular.aictest))
        return Needs(
            engine=True,
            regression=True,
            exact_horizon=True,
            multiplicative=None if self.mode is None else self.mode != "add",
            multiplicative_by_default=True,
            mode_for_zeros=" with x11.mode add",
            seasonal=self.type != "trend",
            calendar_variables=variables,
        )

    def validate(self) -> None:
        lower, upper = self.limits
        if lower >= upper:
            raise SpecError("The lower limit is not below the upper one", "Swap them", option="x11.sigmalim")
        if any(terms % 2 == 0 for terms in (self.trendma or 1, *self.trendmas)):
            raise SpecError("A Henderson filter has an odd number of terms", option="x11.trendma")
        if self.trendma and self.trendmas:
            raise SpecError("trendma sets the same filters", "Keep one of them", option="x11.trendmas")
        if self.trendic is not None and self.trendma is None:
            raise SpecError("The ratio is for a given filter", "Set x11.trendma too", option="x11.trendic")
        if self.finalseasonalma and "msr" not in self.seasonalma:
            raise SpecError("It stands for the choice of msr", "Leave it out", option="x11.finalseasonalma")
        if (self.calendarsigma == "select") != bool(self.sigmavec):
            cause = "`calendarsigma: select` and sigmavec go together"
            raise SpecError(cause, "Give both, or neither", option="x11.calendarsigma")
        if self.type == "trend" and self.has("seasonalma"):
            raise SpecError("`type: trend` has no seasonal", "Leave it out", option="x11.seasonalma")

    def validate_in(self, spec: "Spec") -> None:
        if self.mode is not None and spec.transform.function == "auto":
            cause = "The mode follows the transform, which is chosen automatically"
            raise SpecError(cause, "Leave it out, or set transform.function", option="x11.mode")
