"""This module declares the `seats` block."""

from seasadj.errors import SpecError
from seasadj.spec import limits
from seasadj.spec.engine import EngineSpec, Needs
from seasadj.spec.kinds import POSITIVE, YES_NO, Integer, Keyword, Number
from seasadj.spec.schema import Block, option, printout, refused, tables_to_save


class SeatsSpec(EngineSpec):
    """Seasonal adjustment by SEATS."""

    label = "SEATS"
    frequencies = (*EngineSpec.frequencies, "yearly")

    rules: str = option(
        Keyword("census jdemetra"), "census", "Whose rules bound the MA roots and share out the AR roots.", census=False
    )
    noadmiss: bool = option(
        YES_NO, True, "Replace a model that has no admissible decomposition; `no`, Census's default, refuses it."
    )
    qmax: int = option(Integer(0, 10**9), 50, "The Ljung–Box statistic above which SEATS may estimate the model again.")
    rmod: float = option(Number(0, 1), 0.5, "The modulus from which an AR root goes to the trend or the seasonal.")
    smod: float = option(
        Number(0, 1), 0.8, "Under `rules: jdemetra`, the modulus from which a negative root is seasonal.", census=False
    )
    epsphi: float = option(Number(0), 2.0, "The degrees within which an AR root counts as seasonal.")
    xl: float = option(
        Number(0.5, 1),
        0.99,
        "The bound on inverse MA roots in SEATS's own estimation. Under `rules: jdemetra` it binds all, at 0.95.",
    )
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

    def validate(self) -> None:
        for name, rules in (("smod", "jdemetra"), ("qmax", "census"), ("statseas", "census")):
            if self.has(name) and self.rules != rules:
                cure = f"Leave it out, or set seats.rules to {rules}"
                raise SpecError(f"It has no effect under the rules of {self.rules}", cure, option=f"seats.{name}")

    def needs(self, *companions: Block | None) -> Needs:
        return Needs(engine=True, regression=True, model=True, forecast_years=3, largest_orders=(3, 1))
