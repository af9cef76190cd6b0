"""This module declares the `check` block."""

from seasadj.spec.kinds import FRACTION, PERIOD_COUNT, POSITIVE, Keyword
from seasadj.spec.schema import Block, option, printout, tables_to_save


class CheckSpec(Block):
    """Tests of the model's residuals."""

    maxlag: int | None = option(PERIOD_COUNT, None, "The last lag of the autocorrelations; by default two years.")
    qtype: str = option(
        Keyword("ljungbox boxpierce", {"lb": "ljungbox", "bp": "boxpierce"}), "ljungbox", "The portmanteau statistic."
    )
    qlimit: float = option(FRACTION, 0.05, "The p value below which it is significant.")
    acflimit: float = option(POSITIVE, 1.6, "The standard errors beyond which an autocorrelation is significant.")
    save: tuple[str, ...] = tables_to_save()
    print = savelog = printout()
