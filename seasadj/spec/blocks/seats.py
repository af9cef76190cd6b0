"""This module declares the `seats` block."""

from seasadj.spec import limits
from seasadj.spec.engine import EngineSpec, Needs
from seasadj.spec.kinds import POSITIVE, YES_NO, Integer, Number
from seasadj.spec.schema import Block, option, printout, refused, tables_to_save


class SeatsSpec(EngineSpec):
    """Seasonal adjustment by SEATS."""

    label = "SEATS"

    noadmiss: bool = option(
        YES_NO, True, "Replace a model that has no admissible decomposition; `no`, Census's default, refuses it."
    )
    qmax: int = option(Integer(0, 10**9), 50, "The Ljung–Box statistic above which SEATS may estimate the model again.")
    rmod: float = option(Number(0, 1), 0.5, "The modulus from which an AR root goes to the trend or the seasonal.")
    epsphi: float = option(Number(0), 2.0, "The degrees within which an AR root counts as seasonal.")
    xl: float = option(Number(0.5, 1), 0.99, "The bound on inverse MA roots in SEATS's own estimation.")
    epsiv: float = option(POSITIVE, 0.001, "The tolerance of that estimation.")
    maxit: int = option(Integer(1, limits.ITERATIONS), 20, "The most iterations of that estimation.")
    imean: bool | None = option(YES_NO, None, "Correct for a mean; by default, if the model has a constant.")
    statseas: bool = option(YES_NO, False, "Replace a strong stationary AR factor with a difference.")
    bias: int = option(
        Integer(-1, 1),
        1,
        "Under logs, the seasonal and irregular factors average 1.",
        refuse="Census runs 0 as 1; in place of -1, use the force block",
    )
    appendfcst: bool = option(YES_NO, False, "Add the forecasts to saved tables.")
    save: tuple[str, ...] = tables_to_save()
    hplan = hptarget = hprmls = refused("SEATS does not split the trend here; use trend.hp")
    hpcycle = finite = print = savelog = out = tabtables = printphtrf = printout()

    def needs(self, *companions: Block | None) -> Needs:
        return Needs(engine=True, regression=True, model=True, forecast_years=3, largest_orders=(3, 1))
