"""A result carries its tests and studies typed, and diagnostics.json is only a layout of them."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

from samples import run, sample
from seasadj.adjustment.diagnosis import QsTest
from seasadj.diagnostics.verdict import judge

AIRLINE = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}}
STUDIES = {
    "history": {"start": "1959.1"},
    "slidingspans": {},
    "trend": {"hp": {}},
    "force": {"type": "denton"},
    "search": {"steps": [{"arima.model": "(0 1 0..1)(0 1 1)"}]},
}


@pytest.fixture(scope="module")
def result():
    return run(sample("air_passengers"), AIRLINE | STUDIES | {"seats": {}})


def test_the_sections_of_the_diagnostics_keep_their_order(result):
    sections = "format series engine model seats trend check qs spectrum smoothness engines search history slidingspans"
    assert list(result.diagnostics) == sections.split()


def test_the_typed_summaries_are_those_of_the_tables(result):
    history, spans = result.tables["history"], result.tables["slidingspans"]
    revisions = 100 * (history["latest"] / history["first"] - 1)
    assert result.history.primary.mapr["adjusted"] == pytest.approx(np.nanmean(np.abs(revisions)))
    assert result.sliding_spans.primary.mpd.max == np.nanmax(spans["mpd"])
    (step,) = result.search.steps
    assert (step.winner.criteria["aic"], step.runner_up.criteria["aic"]) == tuple(
        sorted(result.tables["models"]["aic"])
    )


def test_the_verdict_and_the_diagnostics_follow_the_typed_tests(result):
    qs = {**result.diagnosis.qs, "robust_adjusted": QsTest(40.0, 2e-9)}
    changed = replace(result, diagnosis=result.diagnosis._replace(qs=qs))
    assert "residual_seasonality" not in {warning.code for warning in result.warnings}
    assert "residual_seasonality" in {warning.code for warning in judge(changed).warnings}
    assert changed.diagnostics["qs"]["robust_adjusted"] == {"statistic": 40.0, "p_value": 2e-9}


def test_an_outlier_block_that_searches_for_nothing_has_an_empty_section():
    assert run(sample("air_passengers"), AIRLINE | {"outlier": {"types": "none"}}).diagnostics["outlier"] == {}


def test_a_result_can_be_pickled(result):
    copy = pickle.loads(pickle.dumps(result))
    assert copy.history.primary.mapr == result.history.primary.mapr
    for table in ("b1", "rsd", "s11", "saa", "sar"):
        np.testing.assert_array_equal(copy.saved[table].values, result.saved[table].values)
