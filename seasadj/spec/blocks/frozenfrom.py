"""This module declares the `frozenfrom` block."""

from seasadj.errors import SpecError
from seasadj.spec.kinds import SPAN, ListOf, Number, OrBlank
from seasadj.spec.schema import Block, option
from seasadj.spec.values import DateRange
from seasadj.timeseries import DAYS, UNITS, Span, TimeUnit


class FrozenFromSpec(Block):
    """The data of the run that a spec was frozen from. A run warns when its own data are not those."""

    in_census = False

    span: DateRange = option(SPAN, DateRange(), "The first and last dates of that run.")
    level: float | None = option(Number(0), None, "The mean of its absolute values.")
    values: tuple[float | None, ...] = option(
        ListOf(OrBlank(Number())), (), "Its last values, by which the series is recognised. A gap is blank."
    )

    def validate(self) -> None:
        if len(self.values) > len(self.periods()):
            cause = f"There are {len(self.values)} values for the {len(self.periods())} dates of frozenfrom.span"
            raise SpecError(cause, "Freeze the run again", option="frozenfrom.values")

    def periods(self, unit: TimeUnit = DAYS) -> Span:
        """Return the span of the frozen run, in the data's `unit` if its dates are days. They must show their kind."""
        start, end = self.span
        if not start or not end or not start.frequency or start.frequency != end.frequency:
            cause = "Both dates of the frozen run are needed, in a spelling that shows their period"
            raise SpecError(cause, "Write [2005-01, 2019-12] or [2005-Q1, 2019-Q4]", option="frozenfrom.span")
        if not start.day or not end.day or (start.day == end.day == 1 and unit.is_part_of_year):
            unit = UNITS[start.frequency]
        elif unit.is_part_of_year:
            unit = DAYS
        return Span(start.resolve(unit, "frozenfrom.span"), end.resolve(unit, "frozenfrom.span"))
