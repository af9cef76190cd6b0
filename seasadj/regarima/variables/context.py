"""What regression variables are built for."""

from dataclasses import dataclass

from seasadj.calendars.quarters import quarter_shift
from seasadj.readers.inputs import Inputs
from seasadj.regarima.transform import Transform
from seasadj.spec.regarima import RegarimaSpec
from seasadj.spec.values import ArimaOrder
from seasadj.timeseries import Span

OPTION = "regression.variables"


def shift_of(spec: RegarimaSpec, inputs: Inputs) -> int:
    """The months by which the series' periods lie after the calendar's periods of the same names."""
    return quarter_shift(spec.calendar.firstmonth, inputs.first_day, inputs.series.frequency) if spec.calendar else 0


@dataclass(frozen=True, slots=True, eq=False)
class RegressorContext:
    spec: RegarimaSpec
    inputs: Inputs
    span: Span
    model_span: Span
    frame: Span  # what the columns cover
    transform: Transform
    order: ArimaOrder | None  # its differencing shapes the constant

    @property
    def shift(self) -> int:
        return shift_of(self.spec, self.inputs)

    @property
    def needed(self) -> Span:
        """The part of the frame that is used: the span with the backcasts and forecasts that are made."""
        leads = self.spec.forecast.maxlead
        if leads is None:
            return self.frame if self.spec.has_forecasts else self.span
        return Span(self.frame.start, min(self.frame.end, self.span.end + leads))
