"""This module declares the `identify` block."""

from seasadj.spec import limits
from seasadj.spec.kinds import PERIOD_COUNT, Integer, ListOf
from seasadj.spec.schema import Block, option, printout, tables_to_save


class IdentifySpec(Block):
    """Autocorrelations of the differenced series, for choosing a model by eye."""

    diff: tuple[int, ...] = option(
        ListOf(Integer(0, limits.DIFFERENCES), most=20), (0,), "The regular differences to try."
    )
    sdiff: tuple[int, ...] = option(
        ListOf(Integer(0, limits.DIFFERENCES), most=20), (0,), "The seasonal differences to try."
    )
    maxlag: int | None = option(PERIOD_COUNT, None, "The last lag; by default three years.")
    save: tuple[str, ...] = tables_to_save()
    print = printout()
