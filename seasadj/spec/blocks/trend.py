"""This module declares the `trend` block."""

from seasadj.errors import SpecError
from seasadj.spec.blocks.decomp import DecompModelSpec
from seasadj.spec.kinds import MODEL, Integer, Keyword, ListOf, Number
from seasadj.spec.schema import Block, Nested, option
from seasadj.spec.values import AIRLINE, ArimaOrder


class HendersonSpec(Block):
    """The Henderson moving average."""

    terms: int | None = option(
        Integer(3, 1201), None, "Its length, an odd number; by default 13 for months and 5 for quarters."
    )
    also: tuple[int, ...] = option(
        ListOf(Integer(3, 1201), most=10), (), "More lengths, each with a column of its own, such as henderson_23."
    )

    def validate(self) -> None:
        for name, terms in (("terms", self.terms), *(("also", terms) for terms in self.also)):
            if terms is not None and terms % 2 == 0:
                raise SpecError(f"{terms} is even", "Write an odd number", option=name)


class HodrickPrescottSpec(Block):
    """The Hodrick–Prescott filter."""

    lambda_: float | None = option(
        Number(above=0, high=1e10), None, "The smoothness; by default 14400 for months and 1600 for quarters."
    )


class BandpassSpec(Block):
    """A Fourier filter that keeps the long cycles."""

    shortest: float | None = option(
        Number(2), None, "The shortest cycle kept, in periods; by default a year and a half."
    )
    model: ArimaOrder = option(MODEL, AIRLINE, "The ARIMA model that extends the series.")
    extend: str = option(
        Keyword("end both none"),
        "end",
        "end adds a year of forecasts. both adds three years at each end, which a series with a seasonal needs.",
    )

    def validate(self) -> None:
        if self.extend == "none" and self.has("model"):
            raise SpecError("With extend: none there is no model", "Leave it out", option="model")


class BeveridgeNelsonSpec(Block):
    """The permanent part of an ARIMA(p,1,q) model with drift."""

    arorder: int | None = option(Integer(0, 12), None, "p; by default the best of 0 to 2 by AIC.")
    maorder: int | None = option(Integer(0, 12), None, "q; by default the best of 0 to 2 by AIC.")


class TrendSpec(Block):
    """Filters for the underlying movement. Each option is one method."""

    in_census = False

    henderson: HendersonSpec | None = option(Nested(HendersonSpec), None, "The Henderson moving average.")
    hp: HodrickPrescottSpec | None = option(Nested(HodrickPrescottSpec), None, "The Hodrick–Prescott filter.")
    bandpass: BandpassSpec | None = option(Nested(BandpassSpec), None, "A Fourier filter that keeps the long cycles.")
    bn: BeveridgeNelsonSpec | None = option(Nested(BeveridgeNelsonSpec), None, "The Beveridge–Nelson trend.")
    decomp: DecompModelSpec | None = option(Nested(DecompModelSpec), None, "DECOMP's trend, and its trend with the AR.")

    def validate(self) -> None:
        if all(getattr(self, method) is None for method in self.declared):
            raise SpecError("The block names no method", f"Add any of {', '.join(self.declared)}", option="trend")
