"""This module declares the `composite` block."""

from pathlib import Path

from seasadj.spec.blocks.series import OldSpectrumOptions
from seasadj.spec.kinds import FILE, SPAN, TEXT, YES_NO, Integer, Keyword, ListOf
from seasadj.spec.schema import option, printout, tables_to_save
from seasadj.spec.values import DateRange


class CompositeSpec(OldSpectrumOptions):
    """An aggregate of other series, adjusted directly and through its components."""

    of: tuple[Path, ...] = option(
        ListOf(FILE), (), "The specs of the components; in a metafile, those listed before this one.", census=False
    )
    title: str | None = option(TEXT, None, "A description of the aggregate.")
    name: str | None = option(TEXT, None, "A short name.")
    type: str | None = option(Keyword("flow stock"), None, "Whether the aggregate is a flow or a stock.")
    decimals: int = option(Integer(0, 5), 0, "Decimals of the published figures; `force.round` rounds to them.")
    modelspan: DateRange = option(SPAN, DateRange(), "The part to fit the model to.")
    indoutlier: bool = option(YES_NO, True, "Carry the components' level shifts into the indirect trend.")
    appendfcst: bool = option(YES_NO, False, "Add the forecasts to saved tables.")
    appendbcst: bool = option(YES_NO, False, "Add the backcasts to saved tables.")
    save: tuple[str, ...] = tables_to_save()
    print = savelog = saveprecision = yr2000 = printout()
