"""The `seats` block."""

from seasadj.spec.kinds import TABLES, YES_NO, Integer, Keyword, Number
from seasadj.spec.schema import Block, option, printout


class SeatsSpec(Block):
    """Seasonal adjustment by SEATS."""

    noadmiss: bool = option(YES_NO, False, "Replace a model that has no admissible decomposition.")
    qmax: int = option(Integer(0), 50, "The Ljung–Box statistic above which SEATS doubts the model.")
    rmod: float = option(Number(0, 1), 0.5, "The modulus from which a real AR root goes to the trend.")
    epsphi: float = option(Number(0), 2.0, "The degrees within which an AR root counts as seasonal.")
    xl: float = option(Number(above=0, high=1), 0.99, "The largest modulus of an inverse MA root.")
    epsiv: float = option(Number(above=0), 0.001, "The tolerance of SEATS's own estimation.")
    maxit: int = option(Integer(1), 20, "The most iterations of that estimation.")
    imean: bool | None = option(YES_NO, None, "Correct for a mean; by default, if the model has a constant.")
    statseas: bool = option(YES_NO, False, "Allow a stationary seasonal model.")
    bias: int = option(Integer(-1, 1), 1, "The correction of the level under logs.")
    finite: bool = option(YES_NO, False, "Base the diagnostics on finite-sample filters.")
    hpcycle: bool = option(YES_NO, True, "Split the trend into a long-term trend and a cycle.")
    hplan: float | None = option(Number(above=0), None, "The Hodrick–Prescott parameter of that split.")
    hptarget: str | None = option(Keyword("trend sadj orig"), None, "The series that is split.")
    hprmls: bool = option(YES_NO, False, "Remove level shifts before the split.")
    appendfcst: bool = option(YES_NO, False, "Add the forecasts to saved tables.")
    save: tuple[str, ...] = option(TABLES, (), "Tables to write in Census's format.")
    print = printout()
    savelog = printout()
    out = printout()
    tabtables = printout()
    printphtrf = printout()
