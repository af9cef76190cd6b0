"""This module declares the `force` block."""

from typing import TYPE_CHECKING

from seasadj.errors import SpecError
from seasadj.spec.kinds import SEASON, YES_NO, Keyword, Number
from seasadj.spec.schema import Block, option, printout, tables_to_save

if TYPE_CHECKING:
    from seasadj.spec.spec import Spec

_REGRESS_OPTIONS = ("lambda", "rho", "mode", "rescale")


class ForceSpec(Block):
    """Make the adjusted series add up to yearly totals."""

    type: str | None = option(
        Keyword("none denton regress"),
        None,
        "The method. By default `regress` with any option of its own; else `denton` with `start` or `target`.",
    )
    target: str = option(
        Keyword("original calendaradj permprioradj both"), "original", "The series whose yearly totals are met."
    )
    start: str | None = option(SEASON, None, "The month or quarter in which the year starts; by default the first.")
    lambda_: float = option(Number(-3, 3), 0.0, "Under `regress`, 0 spreads differences evenly and 1 in proportion.")
    rho: float | None = option(
        Number(0, 1), None, "Under `regress`, the AR coefficient of the corrections; by default 0.9 a month."
    )
    rescale: bool = option(
        YES_NO, False, "Under `regress`, first scale the series to the sum of all the totals.", census=False
    )
    mode: str = option(Keyword("ratio diff"), "ratio", "Whether the tables `cr` and `rr` are ratios or differences.")
    round: bool = option(YES_NO, False, "Round to `series.decimals`, so that each year still adds up.")
    usefcst: bool = option(YES_NO, True, "Complete the last year with forecasts.")
    indforce: bool = option(YES_NO, True, "Force an indirect adjustment itself, rather than add up forced components.")
    save: tuple[str, ...] = tables_to_save()
    print = printout()

    @property
    def method(self) -> str:
        """Return the method: `type` if it was written, and otherwise the one that the other options imply."""
        if self.type is not None:
            return self.type
        if any(map(self.has, _REGRESS_OPTIONS)):
            return "regress"
        return "denton" if self.has("start") or self.has("target") else "none"

    @property
    def unused(self) -> list[str]:
        """Return the options that were written but have no effect under the method."""
        if self.method == "none" and self.type is None and not self.round:
            return ["the whole block"]
        idle = {"regress": (), "denton": _REGRESS_OPTIONS, "none": (*_REGRESS_OPTIONS, "target", "usefcst")}
        return [name for name in idle[self.method] if self.has(name)]

    def validate_in(self, spec: "Spec") -> None:
        if not spec.engines and (self.method != "none" or self.round):
            raise SpecError("There is no adjusted series to force", "Add an engine, such as x11", option="force")
