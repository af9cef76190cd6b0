"""This module says how the components of a series combine."""

from dataclasses import dataclass

import numpy as np

from seasadj.timeseries.series_kernel import Floats


@dataclass(frozen=True, slots=True)
class Mode:
    """A Mode is multiplicative, with factors that are ratios around 1, or additive, with differences around 0.

    A factor that is None is one that the series does not have.
    """

    multiplicative: bool

    @property
    def neutral(self) -> float:
        """Return the factor that changes nothing."""
        return float(self.multiplicative)

    def remove(self, values: Floats, *factors: Floats | None) -> Floats:
        """Take the factors out of the values, one after the other."""
        for factor in factors:
            if factor is not None:
                values = values / factor if self.multiplicative else values - factor
        return values

    def restore(self, values: Floats, *factors: Floats | None) -> Floats:
        """Put the factors back into the values, one after the other."""
        for factor in factors:
            if factor is not None:
                values = values * factor if self.multiplicative else values + factor
        return values

    def combine(self, *factors: Floats | None) -> Floats | None:
        """Return the one factor that has the effect of all these."""
        joint = None
        for factor in factors:
            if factor is not None:
                joint = factor if joint is None else self.restore(joint, factor)
        return joint

    def from_effect(self, effect: Floats) -> Floats:
        """Return the factor of a regression effect, which is in logs if the mode is multiplicative."""
        return np.exp(effect) if self.multiplicative else effect


MULTIPLICATIVE = Mode(multiplicative=True)
