"""This module declares the `refresh` block."""

from seasadj.errors import SpecError
from seasadj.spec.kinds import PERIOD_COUNT, YES_NO, Keyword
from seasadj.spec.schema import Block, option

# From the one that holds most to the one that holds nothing. All but the first have JDemetra+'s names.
POLICY = Keyword(
    "factors current fixed fixedparameters fixedarparameters parameters lastoutliers outliers stochastic concurrent",
    {"coefficients": "fixed", "model": "parameters", "complete": "concurrent"},
)


class RefreshSpec(Block):
    """The policy by which `seasadj freeze` freezes this job. It has no effect on a run."""

    in_census = False

    policy: str | None = option(POLICY, None, "What stays fixed as data arrive.")
    newoutliers: bool = option(YES_NO, False, "Detect outliers in the periods after the frozen run.")
    last: int | None = option(PERIOD_COUNT, None, "The periods of `lastoutliers`; by default a year.")

    def validate(self) -> None:
        if self.policy is None:
            raise SpecError("No policy is named", "Set refresh.policy", option="refresh")
        if self.last is not None and self.policy != "lastoutliers":
            cause = f"The policy {self.policy} has no search over the last periods"
            raise SpecError(cause, "Give a number of periods with lastoutliers only", option="refresh.last")
        if self.newoutliers and self.policy in ("factors", "current"):
            cause = {
                "factors": "Frozen factors have no model to detect outliers with",
                "current": "Under the policy current, every new value is an outlier already",
            }[self.policy]
            raise SpecError(cause, "Leave the new outliers out, or choose fixed", option="refresh.newoutliers")
