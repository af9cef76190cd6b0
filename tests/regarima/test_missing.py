"""The `missing` block, and `series.rebase`."""

import csv

import numpy as np
import pytest

from samples import SHARED, needs_shared, run, sample
from seasadj.errors import DataError
from seasadj.timeseries import Period, Series

AIR = sample("air_passengers")
AIRLINE = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}}
JANUARIES = np.array([96, 108, 120, 132])


def hidden(series, januaries):
    """Without these Januaries and Februaries, and their sums."""
    values, totals = series.values.copy(), np.full(len(series), np.nan)
    totals[januaries + 1] = values[januaries] + values[januaries + 1]
    values[januaries] = values[januaries + 1] = np.nan
    return series.with_values(values), series.with_values(totals)


def filled(series, totals, method, engine="x11"):
    blocks = AIRLINE | {engine: {}, "missing": {"method": method, "totals": "sums"}}
    return run(series, blocks, totals=totals).tables["components"]["filled"]


@pytest.mark.parametrize("engine", ["x11", "seats", "decomp", "siml"])
@pytest.mark.parametrize("method", ["model", "split", "weighted"])
def test_filled_values_add_up_to_the_totals(method, engine):
    series, totals = hidden(AIR, JANUARIES)
    values = filled(series, totals, method, engine)
    np.testing.assert_allclose(values[JANUARIES] + values[JANUARIES + 1], totals.values[JANUARIES + 1], rtol=1e-12)


def test_neighbours_are_december_and_march():
    values = filled(*hidden(AIR, JANUARIES), "neighbours")
    np.testing.assert_array_equal(values[JANUARIES], AIR.values[JANUARIES - 1])
    np.testing.assert_array_equal(values[JANUARIES + 1], AIR.values[JANUARIES + 2])


def test_filled_values_never_pass_as_observed():
    series, totals = hidden(AIR, JANUARIES[:1])
    result = run(series, {"x11": {}, "missing": {"method": "split", "totals": "sums"}}, totals=totals)
    assert np.isnan(result.tables["components"]["original"][96:98]).all()
    assert result.diagnostics["filled"] == [{"date": "1957-01", "value": 308.0}, {"date": "1957-02", "value": 308.0}]


def test_a_gap_without_its_total_is_named():
    series, _ = hidden(AIR, JANUARIES)
    with pytest.raises(DataError, match="1958-02"):
        filled(series, hidden(AIR, JANUARIES[:1])[1], "split")


def errors_by_method(series, januaries):
    gaps = hidden(series, januaries)
    return {method: np.abs(filled(*gaps, method) - series.values)[januaries].mean() for method in ("model", "split")}


def test_the_model_recovers_hidden_months_better_than_halves():
    errors = errors_by_method(AIR, JANUARIES)
    assert errors["model"] < errors["split"] / 2


def chinese_retail_sales():
    text = (SHARED / "field/data/cn_retail_nbs_gbk.csv").read_text(encoding="gbk")
    rows = [[float(cell) if cell.strip() else np.nan for cell in row[1:3]] for row in csv.reader(text.splitlines())]
    return [Series(Period.of(2001, 1, 12), column) for column in np.array(rows).T.copy()]


@needs_shared
@pytest.mark.parametrize("method", ["model", "split", "weighted"])
def test_chinese_januaries_and_februaries_add_up_to_the_published_sums(method):
    sales, sums = chinese_retail_sales()
    januaries = np.flatnonzero(np.isnan(sales.values))[::2]
    values = filled(sales, sums, method)
    assert len(januaries) == 4
    np.testing.assert_allclose(values[januaries] + values[januaries + 1], sums.values[januaries + 1], rtol=1e-12)


@needs_shared
def test_the_model_recovers_known_chinese_months_better_than_halves():
    sales = chinese_retail_sales()[0]
    errors = errors_by_method(sales.with_values(sales.values[:132]), np.array([84, 96, 108, 120]))
    assert errors["model"] < errors["split"]


def test_the_base_year_of_the_index_averages_100():
    table = run(AIR, {"series": {"rebase": 1955}, "x11": {}}).tables["components"]
    assert table["index"][72:84].mean() == pytest.approx(100)
    assert np.ptp(table["index"] / table["adjusted"]) < 1e-12
