"""This module declares the `estimate` block."""

from seasadj.spec import limits
from seasadj.spec.kinds import POSITIVE, YES_NO, Integer, Keyword
from seasadj.spec.schema import Block, option, printout, refused, tables_to_save


class EstimateSpec(Block):
    """How the model is fitted."""

    tol: float = option(POSITIVE, 1e-5, "The change in the log likelihood at which iteration stops.")
    maxiter: int = option(Integer(0, limits.ITERATIONS), 1500, "The most iterations in all.")
    nltol: float | None = option(POSITIVE, None, "The tolerance of the ARMA iterations between two regression steps.")
    maxnliter: int = option(Integer(0, limits.ITERATIONS), 40, "The most ARMA iterations between two regression steps.")
    exact: str = option(
        Keyword("arma ma none"), "arma", "Which parts of the likelihood are exact rather than conditional."
    )
    parms: str = option(
        Keyword("estimated fixed"), "estimated", "`fixed` evaluates the model at the given coefficients."
    )
    outofsample: bool = option(YES_NO, False, "Measure forecast errors out of sample.")
    removeconstant: bool = option(
        YES_NO,
        False,
        "Drop a constant that is not significant.",
        refuse="Leave const out of regression.variables instead",
    )
    file = refused("Write the model in the arima and regression blocks, or use `seasadj freeze`")
    fix = refused("Mark fixed coefficients with f in arima.ar, arima.ma and regression.b")
    step = refused("The step of the numerical derivatives is chosen automatically")
    k = refused("Leave it out")
    save: tuple[str, ...] = tables_to_save()
    print = savelog = printout()
