"""History and sliding spans of a composite's indirect adjustment, against its components' own."""

import numpy as np
import pytest

from samples import run, sample
from seasadj.readers.inputs import Inputs, Part
from seasadj.spec import build_spec
from seasadj.timeseries import Series

AIR = sample("air_passengers")
DEATHS = Series(AIR.start, sample("uk_driver_deaths").values[:144] / 10)
MODEL = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}}
BLOCKS = (MODEL | {"seats": {}, "series": {"compwt": 3}}, {"x11": {"mode": "add"}, "series": {"comptype": "sub"}})


def composite(studies, blocks=BLOCKS):
    parts = tuple(Part(n, build_spec(b), Inputs(s)) for n, b, s in zip("ab", blocks, (AIR, DEATHS), strict=True))
    return run(AIR.with_values(3 * AIR.values - DEATHS.values), {"composite": {}, "x11": {}} | studies, parts=parts)


def rows(result, table, method):
    columns = result.tables[table]
    return {name: np.asarray(values)[np.array(columns["engine"]) == method] for name, values in columns.items()}


@pytest.mark.parametrize("policy", ["concurrent", "annual"])
def test_the_history_aggregates_the_components_vintages(policy):
    studies = {"history": {"start": "1960.1", "policy": policy}}
    result = composite(studies)
    indirect = rows(result, "history", "indirect")
    first, second = (run(s, b | studies).tables["history"]["first"] for s, b in zip((AIR, DEATHS), BLOCKS, strict=True))
    np.testing.assert_allclose(indirect["first"], 3 * first - second)
    adjusted = result.tables["components.indirect"]["adjusted"]
    np.testing.assert_allclose(indirect["latest"], adjusted[-12:-1])
    np.testing.assert_allclose(indirect["change_latest"], 100 * (adjusted[-12:-1] / adjusted[-13:-2] - 1))
    mapr = result.diagnostics["history"]["methods"]["indirect"]["mapr"]["adjusted"]
    assert mapr == pytest.approx(100 * np.abs(indirect["latest"] / indirect["first"] - 1).mean())


def test_a_sliding_span_is_the_indirect_adjustment_of_that_span():
    blocks = [{"x11": {"seasonalma": "s3x5"}, "series": given["series"]} for given in BLOCKS]
    result = composite({"slidingspans": {"length": 96}}, blocks)
    cut = [part | {"series": part["series"] | {"span": ["1953.1", ""]}} for part in blocks]
    first, second = (run(series, part).primary.adjusted for series, part in zip((AIR, DEATHS), cut, strict=True))
    factors = (3 * AIR.values - DEATHS.values)[48:] / (3 * first - second)
    np.testing.assert_allclose(rows(result, "slidingspans", "indirect")["span4"][24:], factors[:-12])


def test_a_component_that_cannot_be_followed_leaves_the_direct_history():
    late = MODEL | {"x11": {}, "series": {"comptype": "sub", "modelspan": ["1957.1", ""]}}
    result = composite({"history": {"start": "1957.6"}}, (BLOCKS[0], late))
    assert list(result.history.methods) == ["x11"]
    (notice,) = (notice for notice in result.warnings if notice.code == "history_skipped")
    assert "Component b" in notice.message
