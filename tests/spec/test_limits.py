"""Every option that sizes memory or time has a limit, and what is past a limit is refused by name."""

import re

import numpy as np
import pytest

from samples import run
from seasadj.errors import SeasadjError, SpecError
from seasadj.spec import Spec
from seasadj.spec.blocks import BLOCKS
from seasadj.spec.kinds import Integer, Keyword, ListOf, Named, OrBlank
from seasadj.spec.schema import Nested
from seasadj.timeseries import Period, Series

# Lists whose cost is that of reading them, or that have one item for each of something with a limit.
PLAIN_LISTS = {
    *("data", "b", "firstb", "ar", "ma", "parcor", "order", "save"),
    *("columns", "of", "missingmarks", "zeromarks", "keycolumns", "extra", "accept", "keys", "values"),
}
AIRLINE = {"arima": {"model": "(0 1 1)(0 1 1)"}}


def kinds(path, kind):
    """Yield each option's path with its kind, and with the kinds inside that."""
    yield path, kind
    if isinstance(kind, Nested):
        for name, entry in kind.block.declared.items():
            yield from kinds(f"{path}.{name}", entry.kind)
    elif isinstance(kind, ListOf | OrBlank | Named):
        yield from kinds(f"{path}.any" if isinstance(kind, Named) else path, kind.item)


SCHEMA = [entry for name, block in BLOCKS.items() for entry in kinds(name, Nested(block))]
WHOLE_NUMBERS = {path: kind for path, kind in SCHEMA if isinstance(kind, Integer)}


def test_every_whole_number_has_both_bounds():
    assert len(WHOLE_NUMBERS) > 40
    assert [path for path, kind in WHOLE_NUMBERS.items() if kind.low is None or kind.high is None] == []


def test_every_list_that_sizes_work_has_a_limit():
    lists = [(path, kind) for path, kind in SCHEMA if isinstance(kind, ListOf) and not isinstance(kind.item, Keyword)]
    assert [path for path, kind in lists if kind.most is None and path.rpartition(".")[2] not in PLAIN_LISTS] == []


def test_a_huge_whole_number_is_refused_by_name():
    for path in WHOLE_NUMBERS:
        with pytest.raises(SpecError) as refusal:
            Spec().with_options({path: 10**12})
        assert refusal.value.option == path


def long_series(count=12_000, gaps=()):
    values = 100 + np.random.default_rng(1).standard_normal(count).cumsum() / 10
    values[list(gaps)] = np.nan
    return Series(Period.of(1800, 1, 12), values)


def search(key, values):
    return AIRLINE | {"search": {"steps": [{key: values}]}}


PAST_A_LIMIT = {
    "differences": ({"arima": {"model": "(0 1000 0)1000"}}, "arima.model"),
    "lags": ({"arima": {"model": "(0 1 1)(0 1 [900])"}}, "arima.model"),
    "coefficients": ({"trend": {"bandpass": {"model": "(150 1 150)"}}}, "trend.bandpass.model"),
    "keywords": ({"history": {"compare": ["x11"] * 101}}, "history.compare"),
    "a sequence": (AIRLINE | {"regression": {"variables": "aos1801.1-2700.1"}}, "regression.variables"),
    "DECOMP's regressors": ({"decomp": {}, "regression": {"variables": "lss1801.1-1841.1"}}, "regression.variables"),
    "x11regression": (
        {"x11": {}, "x11regression": {"variables": ["td", *(f"ao{year}.1" for year in range(1801, 2001))]}},
        "x11regression.variables",
    ),
    "outliers": (AIRLINE | {"outlier": {"critical": 1, "method": "addall"}}, "outlier.critical"),
    "a history": ({"x11": {}, "history": {}}, "history.start"),
    "many ranges": (search("transform.power", ["0..15000"] * 1000), "search.steps"),
    "a range of orders": (search("arima.model", f"(0..{10**30} 1 0)"), "search.steps"),
    "ramps": (search("ramp", {"start": ["0001.1..9999.1"] * 1000, "end": "2000.1"}), "search.steps"),
}


@pytest.mark.parametrize("case", PAST_A_LIMIT)
def test_what_is_past_a_limit_is_refused_by_name(case):
    blocks, option = PAST_A_LIMIT[case]
    with pytest.raises(SeasadjError, match="limit") as refusal:
        run(long_series(), blocks)
    assert refusal.value.option == option


def test_gaps_that_no_model_can_fill_are_refused_with_a_cure_that_works():
    series = long_series(gaps=range(1, 11_999, 3))
    with pytest.raises(SeasadjError, match=r"Set missing\.method to neighbours"):
        run(series, AIRLINE | {"x11": {}})
    assert np.isfinite(run(series, AIRLINE | {"x11": {}, "missing": {"method": "neighbours"}}).primary.adjusted).all()


def test_the_start_that_a_refused_history_names_is_within_the_limit(monkeypatch):
    monkeypatch.setattr("seasadj.spec.limits.HISTORY_VALUES", 3000)
    with pytest.raises(SpecError) as refusal:
        run(long_series(200), {"x11": {}, "history": {}})
    (start,) = re.findall(r"\d{4}-\d\d", refusal.value.cure)
    assert run(long_series(200), {"x11": {}, "history": {"start": start}}).diagnostics["history"]["start"] == start
