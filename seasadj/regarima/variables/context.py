"""What regression variables are built for."""

from dataclasses import dataclass

from seasadj.inputs import Inputs
from seasadj.regarima.transform import Transform
from seasadj.series import Span
from seasadj.spec import Spec
from seasadj.spec.values import ArimaOrder

OPTION = "regression.variables"


@dataclass(frozen=True, slots=True, eq=False)
class RegressorContext:
    spec: Spec
    inputs: Inputs
    span: Span
    model_span: Span
    frame: Span  # what the columns cover
    transform: Transform
    order: ArimaOrder | None  # its differencing shapes the constant

    @property
    def needed(self) -> Span:
        """The part of the frame that is used: the span with the backcasts and forecasts that are made."""
        leads = self.spec.forecast.maxlead
        if leads is None:
            return self.frame if self.spec.engines or self.spec.has("forecast") else self.span
        return Span(self.frame.start, min(self.frame.end, self.span.end + leads))
