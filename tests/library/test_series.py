import numpy as np
import pandas as pd
import pytest

import seasadj
from production.office import AUTO, column, run, write_data, write_spec
from samples import sample

AIR, GAS = sample("air_passengers"), sample("uk_gas")
MONTHS = pd.period_range("1949-01", periods=144, freq="M")


@pytest.mark.parametrize(
    ("series", "index"),
    [
        (AIR, MONTHS),
        (AIR, MONTHS.to_timestamp()),
        (AIR, MONTHS.to_timestamp(how="end").tz_localize("Asia/Tokyo")),
        (GAS, pd.period_range("1960Q1", periods=len(GAS), freq="Q")),
        (GAS, pd.date_range("1960-01-01", periods=len(GAS), freq="QS")),
    ],
)
def test_python_gives_what_the_command_line_gives(series, index):
    write_data("data.csv", values=series)
    write_spec("a.yaml", AUTO | {"x11": {}})
    run("a.yaml")
    result = seasadj.adjust(pd.Series(series.values, index, name="sales"), **AUTO, x11={})
    assert np.array_equal(result.components["adjusted"], column("out/a"))
    assert np.array_equal(result.forecast["upper"], column("out/a", "upper", "forecast"))
    assert result.components.index[0] == pd.Period(str(series.start))
    assert result.projected.index[0] == result.components.index[-1] + 1
    assert result.diagnostics["series"]["name"] == "sales"


def test_order_does_not_matter_and_an_absent_date_is_a_gap():
    given = pd.Series(AIR.values, MONTHS).drop(MONTHS[50])[::-1]
    table = seasadj.adjust(given, **AUTO, x11={}).components
    assert table.index.equals(MONTHS)
    assert table["original"].isna().sum() == 1
    assert table["filled"].iloc[50] == pytest.approx(AIR.values[50], rel=0.1)


@pytest.mark.parametrize(
    ("given", "blocks", "message"),
    [
        (pd.Series(AIR.values), {}, "no dates"),
        (list(AIR.values), {}, "no dates"),
        (pd.Series(["a"] * 144, MONTHS), {}, "not all numbers"),
        (pd.Series(np.inf, MONTHS), {}, "infinite"),
        (pd.Series(1.0, MONTHS[:0]), {}, "no values"),
        (pd.Series(1.0, MONTHS[[0, 1, 1, 2]]), {}, "1949-02"),
        (pd.Series(1.0, pd.date_range("2020-01-06", periods=260, freq="W")), {}, "can't adjust weekly data"),
        (pd.Series(1.0, pd.period_range("1950", periods=60, freq="Y")), {}, "a year or more apart"),
        (pd.Series(AIR.values, MONTHS), {"x11": {"seasonalmo": "s3x5"}}, "seasonalma"),
        (pd.Series(AIR.values, MONTHS), {"series": {"file": "other.csv"}}, "series.file"),
        (pd.Series(AIR.values, MONTHS), {"series": {"period": 4}}, "series.period"),
        (pd.Series(AIR.values, MONTHS), {"composite": {"of": ["a.yaml"]}}, "composite"),
    ],
)
def test_bad_input_is_an_error_of_ours(given, blocks, message):
    with pytest.raises(seasadj.SeasadjError, match=message):
        seasadj.adjust(given, **{"x11": {}} | blocks)


@pytest.mark.parametrize("count", [10, 130])
def test_periods_of_four_weeks_are_no_months(count):
    with pytest.raises(seasadj.SeasadjError, match="adjusts days, weeks"):
        seasadj.adjust(pd.Series(AIR.values[:count], pd.date_range("2010-01-30", periods=count, freq="28D")))
