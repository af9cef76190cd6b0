"""This module declares the `published` block."""

from pathlib import Path

from seasadj.spec.kinds import FILE, SPAN, TEXT, Integer
from seasadj.spec.schema import Block, option
from seasadj.spec.values import DateRange


class PublishedSpec(Block):
    """The published figures that `seasadj verify` compares with."""

    in_census = False

    file: Path | None = option(FILE, None, "The file that holds them.")
    column: str | None = option(TEXT, None, "Their column in it.")
    decimals: int | None = option(Integer(-30, 30), None, "The decimals to which they were rounded.")
    span: DateRange = option(SPAN, DateRange(), "The dates to compare.")
