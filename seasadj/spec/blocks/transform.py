"""This module declares the `transform` block."""

from pathlib import Path

from seasadj.errors import SpecError
from seasadj.spec.kinds import DATE, FILE, POSITIVE, TEXT, YES_NO, Integer, Keyword, ListOf, Number
from seasadj.spec.schema import Block, option, printout, tables_to_save
from seasadj.timeseries import Date


class TransformSpec(Block):
    """The transformation, and prior adjustments made before the model is fitted."""

    function: str | None = option(
        Keyword("none log sqrt inverse logistic auto"), None, "The transformation; `auto` chooses logs or none by AICC."
    )
    power: float | None = option(Number(), None, "The Box–Cox power, instead of `function`; 0 is the log.")
    aicdiff: float | None = option(
        Number(),
        None,
        "Under `auto`, levels win if AICC(levels) − AICC(logs) is at most this; −2 for months and quarters.",
    )
    afteroutliers: bool = option(
        YES_NO, False, "Under `auto`, take each transform's outliers out before the two are compared.", census=False
    )
    adjust: str = option(
        Keyword("none lom loq lpyear"), "none", "Adjust first for the length of month or quarter, or for leap years."
    )
    constant: float | None = option(
        POSITIVE, None, "A number added to the series before adjustment, and taken off after."
    )
    file: tuple[Path, ...] = option(ListOf(FILE, most=2, split=False), (), "Files of prior factors.")
    data: tuple[float, ...] = option(ListOf(Number()), (), "The prior factors themselves, instead of a file.")
    format: tuple[str, ...] = option(ListOf(TEXT, most=2, split=False), (), "The format of each file.")
    start: tuple[Date, ...] = option(
        ListOf(DATE, most=2), (), "The date of the first factor; by default, that of the series."
    )
    name: tuple[str, ...] = option(
        ListOf(TEXT, most=2, split=False), (), "The label of each set of factors in an X-11 card format."
    )
    precision: tuple[int, ...] = option(ListOf(Integer(0, 5), most=2), (), "Decimals implied in an X-11 card format.")
    type: tuple[str, ...] = option(
        ListOf(Keyword("permanent temporary", {"perm": "permanent", "temp": "temporary"}), most=2),
        (),
        "Whether each set stays out of the adjusted series (`permanent`, the default) or returns to it.",
    )
    mode: tuple[str, ...] = option(
        ListOf(Keyword("percent ratio diff"), most=2),
        (),
        "The unit of each set; by default `percent`, or `diff` if additive.",
    )
    trimzero: str = option(Keyword("yes span no"), "yes", "Drop zeros at the ends of factors in a fixed format.")
    temppriortrend: bool = option(YES_NO, False, "Put temporary prior factors in the trend.")
    adjustreg: str = option(
        Keyword("none td all"),
        "none",
        "Which regressors are adjusted for length of period too.",
        refuse="Leave it out, and use the lom or lpyear regressor",
    )
    save: tuple[str, ...] = tables_to_save()
    title = print = savelog = printout()

    def validate(self) -> None:
        if self.function is not None and self.power is not None:
            raise SpecError("function and power both set the transform", "Keep one", option="transform.power")
        if self.file and self.data:
            raise SpecError("file and data both give the prior factors", "Keep one", option="transform.data")
        if (len(self.file) == 2 and len(self.type) < 2) or (len(self.name) == 2 and not self.type):
            raise SpecError(
                "There are two sets of prior factors, and no type for each",
                "Set type to [permanent, temporary], in their order",
                option="transform.type",
            )
        if len(set(self.type)) < len(self.type):
            raise SpecError(
                "Both sets of prior factors have the same type", "Multiply them into one set", option="transform.type"
            )
        if (self.type or self.start) and not (self.file or self.data):
            raise SpecError(
                "Prior factors are described, but not given",
                "Set transform.file or transform.data",
                option="transform.type" if self.type else "transform.start",
            )
