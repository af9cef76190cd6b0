"""The `force` block."""

from seasadj.spec.kinds import SEASON, TABLES, YES_NO, Keyword, Number
from seasadj.spec.schema import Block, option, printout


class ForceSpec(Block):
    """Make the adjusted series add up to yearly totals."""

    type: str | None = option(Keyword("none denton regress"), None, "The method.")
    target: str = option(
        Keyword("original calendaradj permprioradj both"),
        "original",
        "The series whose yearly totals are met.",
    )
    start: str | None = option(SEASON, None, "The period in which the year starts.")
    lambda_: float = option(Number(-3, 3), 0.0, "Under `regress`, 0 spreads differences evenly and 1 in proportion.")
    rho: float | None = option(
        Number(0, 1), None, "Under `regress`, the AR coefficient of the corrections; by default 0.9 a month."
    )
    mode: str = option(Keyword("ratio diff"), "ratio", "Whether the corrections are reported as ratios or differences.")
    round: bool = option(YES_NO, False, "Round the adjusted series so that it still adds up.")
    usefcst: bool = option(YES_NO, True, "Complete the last year with forecasts.")
    indforce: bool = option(YES_NO, True, "Force an indirect adjustment itself, rather than add up forced components.")
    save: tuple[str, ...] = option(TABLES, (), "Tables to write in Census's format.")
    print = printout()
