"""This module declares the `gate` block."""

from typing import NamedTuple

from seasadj.errors import SpecError
from seasadj.spec.documents.text import quote
from seasadj.spec.grammar import parse_date
from seasadj.spec.kinds import POSITIVE, Integer, Keyword, ListOf, Number, Scalar
from seasadj.spec.schema import Block, option
from seasadj.timeseries import Date

# The findings that a spec can accept, worst first.
CODES = tuple(
    "rescaled shifted shortened implausible revised_data stuck late early gap suspect_data large_revision".split()
)
_CODE = Keyword(" ".join(CODES))


class Acceptance(NamedTuple):
    """An Acceptance marks a finding as looked at. It holds for one delivery, so it hides nothing in a later one."""

    code: str
    delivery: Date
    series: str = ""  # the job's name, or its last part; empty for every series of the spec

    def __str__(self) -> str:
        return f"{self.code} {self.delivery} {self.series}".strip()


def _parse_acceptance(text: str) -> Acceptance:
    code, *rest = text.split(maxsplit=2) or [""]
    if not rest:
        cure = "Write it as `seasadj gate` prints it, as in [implausible 2020-04]"
        raise SpecError(f"{quote(text)} is not a finding's code and the date of its delivery", cure)
    return Acceptance(_CODE.parse(code), parse_date(rest[0]), "".join(rest[1:]).strip())


class GateSpec(Block):
    """A series' own limits for `seasadj gate`, and the findings that were looked at and accepted."""

    in_census = False

    surprise: float = option(POSITIVE, 4.0, "The most standard errors by which a new value may miss its forecast.")
    datarevision: float | None = option(
        Number(0), None, "The largest revision of the data, in per cent; by default it follows their volatility."
    )
    revision: float | None = option(
        Number(0),
        None,
        "The largest revision of the adjusted series, in per cent; by default it follows the data's volatility.",
    )
    lag: int = option(Integer(-120, 120), 0, "The periods by which the series normally ends before `--expect`.")
    accept: tuple[Acceptance, ...] = option(
        ListOf(Scalar(_parse_acceptance, "a code, a date and perhaps a series' name"), split=False),
        (),
        "The findings that were looked at, as in `[implausible 2020-04]`. Each holds for the delivery of that date.",
    )
    ignore: tuple[str, ...] = option(ListOf(_CODE), (), "The findings that are never to be given.")
