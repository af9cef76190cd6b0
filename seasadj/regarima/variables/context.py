"""This module describes the series, the dates and the block of the spec that regressors are built for."""

from typing import NamedTuple

from seasadj.calendars.quarters import quarter_shift
from seasadj.errors import SpecError
from seasadj.readers.inputs import Inputs
from seasadj.regarima.transform import Transform
from seasadj.spec.blocks.transform import TransformSpec
from seasadj.spec.regarima import RegarimaSpec
from seasadj.spec.values import ArimaOrder, Coefficient, Variable
from seasadj.timeseries import Series, Span


def shift_of(spec: RegarimaSpec, inputs: Inputs) -> int:
    """Return the months by which the series' periods lie after the calendar's periods of the same names."""
    return (
        quarter_shift(spec.calendar.firstmonth, inputs.first_day, inputs.series.unit.per_year) if spec.calendar else 0
    )


class RegressionTerms(NamedTuple):
    """RegressionTerms hold what one block of the spec says of its regressors, under the names of its options."""

    block: str  # errors name its options
    variables: tuple[Variable, ...]
    b: tuple[Coefficient | None, ...]
    user: tuple[str, ...]
    usertype: tuple[str | None, ...]
    centeruser: str | None
    eastermeans: bool
    user_series: tuple[Series, ...]  # the data of `user`
    transform: TransformSpec = TransformSpec()  # that of the series which is regressed
    lengths_in_seasonal: bool = True  # False if td has to take up the lengths of the months


def model_terms(spec: RegarimaSpec, inputs: Inputs) -> RegressionTerms:
    """Return the terms of the `regression` block."""
    options = spec.regression
    written = options.variables, options.b, options.user, options.usertype, options.centeruser, options.eastermeans
    return RegressionTerms("regression", *written, inputs.user_regressors, spec.transform, spec.needs.seasonal)


class RegressorContext(NamedTuple):
    """A RegressorContext holds all that a regressor's values depend on, apart from its variable."""

    spec: RegarimaSpec
    inputs: Inputs
    span: Span
    model_span: Span
    frame: Span  # what the columns cover
    transform: Transform
    order: ArimaOrder | None  # its differencing shapes the constant
    terms: RegressionTerms

    def option(self, name: str = "variables") -> str:
        """Return the full name of one of the block's options, for an error."""
        return f"{self.terms.block}.{name}"

    def error(self, cause: str, cure: str, option: str = "variables") -> SpecError:
        """Return an error in one of the block's options."""
        return SpecError(cause, cure, option=self.option(option))

    @property
    def shift(self) -> int:
        """Return the months by which the periods lie after the calendar's, as fiscal quarters do."""
        return shift_of(self.spec, self.inputs)

    @property
    def needed(self) -> Span:
        """Return the part of the frame that is used: the span with the backcasts and forecasts that are made."""
        leads = self.spec.forecast.maxlead
        if leads is None:
            return self.frame if self.spec.has_forecasts else self.span
        return Span(self.frame.start, min(self.frame.end, self.span.end + leads))
