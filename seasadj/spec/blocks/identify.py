"""The `identify` block."""

from seasadj.spec import limits
from seasadj.spec.kinds import TABLES, Integer, ListOf
from seasadj.spec.schema import Block, option, printout


class IdentifySpec(Block):
    """Autocorrelations of the differenced series, for choosing a model by eye."""

    diff: tuple[int, ...] = option(
        ListOf(Integer(0, limits.DIFFERENCES), most=20), (0,), "The regular differences to try."
    )
    sdiff: tuple[int, ...] = option(
        ListOf(Integer(0, limits.DIFFERENCES), most=20), (0,), "The seasonal differences to try."
    )
    maxlag: int | None = option(Integer(1, limits.PERIODS), None, "The last lag; by default three years.")
    save: tuple[str, ...] = option(TABLES, (), "Tables to write in Census's format.")
    print = printout()
