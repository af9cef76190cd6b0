"""The `check` block."""

from seasadj.spec import limits
from seasadj.spec.kinds import TABLES, Integer, Keyword, Number
from seasadj.spec.schema import Block, option, printout


class CheckSpec(Block):
    """Tests of the model's residuals."""

    maxlag: int | None = option(
        Integer(1, limits.PERIODS), None, "The last lag of the autocorrelations; by default two years."
    )
    qtype: str = option(
        Keyword("ljungbox boxpierce", {"lb": "ljungbox", "bp": "boxpierce"}),
        "ljungbox",
        "The portmanteau statistic.",
    )
    qlimit: float = option(Number(above=0, below=1), 0.05, "The p value below which it is significant.")
    acflimit: float = option(
        Number(above=0), 1.6, "The standard errors beyond which an autocorrelation is significant."
    )
    save: tuple[str, ...] = option(TABLES, (), "Tables to write in Census's format.")
    print = printout()
    savelog = printout()
