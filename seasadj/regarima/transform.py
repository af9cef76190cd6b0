"""This module transforms a series to the scale on which it follows its model."""

from typing import Literal, NamedTuple

import numpy as np

from seasadj.timeseries import Floats


class Transform(NamedTuple):
    """A Transform is the identity, the log, a Box–Cox power or the logistic function."""

    function: Literal["none", "log", "power", "logistic"]
    power: float = 1.0

    @staticmethod
    def box_cox(power: float) -> "Transform":
        """Return the transform of this power, which is the log at 0 and none at 1."""
        return {0.0: LOG, 1.0: LEVELS}.get(power) or Transform("power", power)

    @property
    def is_log(self) -> bool:
        return self.function == "log"

    def apply(self, values: Floats) -> Floats:
        """Return the values on the transformed scale."""
        match self.function:
            case "none":
                return values
            case "log":
                return np.log(values)
            case "power":
                # Census's form of Box–Cox, which is the identity at power 1.
                return self.power**2 + (values**self.power - 1) / self.power
            case "logistic":
                return np.log(values / (1 - values))

    def invert(self, values: Floats) -> Floats:
        """Return transformed values on the scale of the data, with NaN where none maps to them."""
        match self.function:
            case "none":
                return values
            case "log":
                return np.exp(values)
            case "power":
                base = self.power * (values - self.power**2) + 1
                return np.asarray(np.where(base > 0, base, np.nan) ** (1 / self.power))
            case "logistic":
                return np.asarray(1 / (1 + np.exp(-values)))

    def log_slope(self, values: Floats) -> Floats:
        """Return the log of the derivative at each value, which is its share of the likelihood's Jacobian."""
        match self.function:
            case "none":
                return np.zeros_like(values)
            case "log":
                return -np.log(values)
            case "power":
                return (self.power - 1) * np.log(values)
            case "logistic":
                return -np.log(values * (1 - values))

    def __str__(self) -> str:
        return f"power {self.power:g}" if self.function == "power" else self.function


LEVELS = Transform("none")
LOG = Transform("log", 0.0)
