"""The report of a daily series: its patterns, its holidays and its axis of days."""

import json

import numpy as np
import pytest

from daily.truth import PAYMENTS
from samples import SAMPLE_DATA

SPEC = {
    "series": {"file": str(SAMPLE_DATA / "simulated_daily_payments.csv")},
    "transform": {"function": "log"},
    "calendar": {"country": "DE"},
    "regression": {"variables": ["namedholidays", "ao2017-06-21"]},
    "stl": {"seasonal": 51},
    "slidingspans": {},
    "history": {"start": "2019-12-28"},
}


@pytest.fixture
def daily(batch):
    batch.specs.mkdir()
    (batch.specs / "daily.yaml").write_text(json.dumps(SPEC))
    assert "can't be drawn" not in batch.run("--report").output
    return batch


def test_the_page_has_the_patterns_and_the_holidays(daily):
    sections = dict(daily.page("daily")["sections"])
    week, year, *_ = sections["Seasonal patterns"]
    assert week["axis"]["labels"][0] == "Monday"
    np.testing.assert_allclose(week["lines"][-1]["values"], 100 * np.expm1(PAYMENTS.week[5:12]), atol=1)
    assert [line["label"] for line in year["lines"]] == ["2014", "2017", "2019"]
    assert np.corrcoef(np.delete(year["lines"][0]["values"], 59), PAYMENTS.year[:365])[0, 1] > 0.9
    effects = {name: float(effect["text"].replace("−", "-")) for name, effect, *_ in sections["Holidays"][0]["rows"]}
    assert effects["Good Friday"] == pytest.approx(-30, abs=1.5)
    assert sections["Series"][0]["marks"] == [[1267, "AO2017-06-21"]]
    assert {"Revisions", "Sliding spans", "Spectra", "Quality"} < set(sections)


def test_the_axis_counts_days(browser, daily):
    browser.get(daily.path_of("daily").as_uri())
    axis = dict(daily.page("daily")["sections"])["Series"][0]["axis"]
    script = """const axis = horizontalAxis(arguments[0], 2191), { splits, values } = axis.options;
        const ticks = (row, step) => values(0, splits(0, 0, axis.values[row], axis.values[2190], step), 0, 0, step);
        return [axis.label(0), axis.label(2190), ticks(1, 730.5), ticks(2100, 30.4375), ticks(2180, 7)]"""
    assert browser.execute_script(script, axis) == [
        "Wed 2014-01-01",
        "Tue 2019-12-31",
        ["2016", "2018"],
        ["2019-11", "2019-12"],
        ["2019-12-23", "2019-12-30"],
    ]
