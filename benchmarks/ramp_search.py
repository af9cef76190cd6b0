"""The 1,296-model search of Takaoka and Kunitomo (2010) against Census, which is timed on every eighth model."""

from collections.abc import Iterator
from itertools import product

from samples import sample
from seasadj.timeseries import Period, Span
from timing import Ratio, census_seconds, our_seconds

SPAN = Span(Period.of(1999, 7, 12), Period.of(2009, 9, 12))
STARTS, ENDS = range(8, 12), range(1, 5)
STEP = {"ramp": {"start": "2008.08..2008.11", "end": "2009.01..2009.04"}, "arima.model": "(0..2 1 0..2)(0..2 1 0..2)"}
SAMPLED = 8


def model(order: str, *variables: str) -> dict:
    blocks = {"transform": {"function": "log"}, "regression": {"variables": ["td", *variables]}}
    return blocks | {"arima": {"model": order}, "estimate": {}}


def measure() -> Iterator[Ratio]:
    series = sample("us_employment", "CEU3000000001").cut(SPAN)  # manufacturing
    orders = ["({} 1 {})({} 1 {})".format(*lags) for lags in product(range(3), repeat=4)]
    fits = [model(order, f"rp2008.{start}-2009.{end}") for start, end, order in product(STARTS, ENDS, orders)]
    theirs = SAMPLED * census_seconds((series, blocks) for blocks in fits[::SAMPLED])
    ours = our_seconds([(series, model("(0 1 1)(0 1 1)") | {"search": {"steps": [STEP]}})])
    yield "The 1,296-model ramp search, against Census", theirs / ours, 100
