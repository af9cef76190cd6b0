"""The `trend` block."""

from seasadj.spec.blocks.decomp import DecompSpec
from seasadj.spec.kinds import Integer, Number
from seasadj.spec.schema import Block, Nested, option


class HendersonSpec(Block):
    """The Henderson moving average."""

    terms: int | None = option(
        Integer(3), None, "Its length, an odd number; by default 13 for months and 5 for quarters."
    )


class HodrickPrescottSpec(Block):
    """The Hodrick–Prescott filter."""

    lambda_: float | None = option(
        Number(above=0), None, "The smoothness; by default 14400 for months and 1600 for quarters."
    )


class BandpassSpec(Block):
    """A Fourier filter that keeps the long cycles."""

    shortest: float | None = option(
        Number(2), None, "The shortest cycle kept, in periods; by default a year and a half."
    )


class BeveridgeNelsonSpec(Block):
    """The permanent part of an ARIMA(p,1,q) model with drift."""


class TrendSpec(Block):
    """Filters for the underlying movement. Each option is one method."""

    henderson: HendersonSpec | None = option(Nested(HendersonSpec), None, "The Henderson moving average.")
    hp: HodrickPrescottSpec | None = option(Nested(HodrickPrescottSpec), None, "The Hodrick–Prescott filter.")
    bandpass: BandpassSpec | None = option(Nested(BandpassSpec), None, "A Fourier filter that keeps the long cycles.")
    bn: BeveridgeNelsonSpec | None = option(Nested(BeveridgeNelsonSpec), None, "The Beveridge–Nelson trend.")
    decomp: DecompSpec | None = option(Nested(DecompSpec), None, "DECOMP's trend.")
