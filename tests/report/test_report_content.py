"""The figures on the pages, against the tables that they come from."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from samples import sample
from seasadj.output.report.formats import shortened

OF_AN_ENGINE = ["Series", "Recent changes", "Seasonal factors"]


def block(batch, job, section, position=0):
    return dict(batch.page(job)["sections"])[section][position]


def lines(chart):
    return {line["label"]: np.array(line["values"], dtype=float) for line in chart["lines"]}


def stored(batch, job, name):
    return pd.read_csv(batch.out / job / f"{name}.csv")


def number(cell):
    return float((cell if isinstance(cell, str) else cell["text"]).replace("−", "-").replace(",", ""))


def test_a_section_appears_only_with_its_table(reported):
    titles = {job: [title for title, _ in reported.page(job)["sections"]] for job in reported.rows()}
    assert titles["plain"] == [*OF_AN_ENGINE, "Spectra", "Quality", "Model", "Spec"]
    assert titles["model"] == ["Forecasts", "Spectra", "Quality", "Model", "Spec"]
    assert titles["everything"] == [
        *OF_AN_ENGINE,
        *["Calendar effects", "Forecasts", "Spectra", "Quality", "Model", "Search", "Revisions", "Sliding spans"],
        *["Engines", "Trend filters", "Spec"],
    ]


def test_the_index_is_worst_first_and_agrees_with_the_summary(reported):
    rows, summary = reported.rows(), pd.read_csv(reported.out / "summary.csv", index_col="job")
    badness = [summary["severity"][job] for job in rows]
    assert badness == sorted(badness, reverse=True)
    assert {job: row["status"] for job, row in rows.items()} == summary["status"].to_dict()
    assert number(rows["everything"]["mapr"][1]) == pytest.approx(summary["mapr"]["everything"], abs=0.005)
    recent = stored(reported, "plain", "components")["adjusted"][-60:]
    assert np.corrcoef(rows["plain"]["sparkline"], recent)[0, 1] > 0.999


def test_the_series_is_drawn_at_its_dates_with_its_outliers(reported):
    chart, components = block(reported, "everything", "Series"), stored(reported, "everything", "components")
    assert chart["axis"] == {"first": 1969 * 12, "period": 12}
    for label, values in lines(chart).items():
        assert values == pytest.approx(components[label.lower()], rel=1e-6)
    marked = {name: components["date"][row] for row, name in chart["marks"]}
    assert marked == {"AO1976.Feb": "1976-02", "LS1983.Feb": "1983-02"}


def test_recent_changes(reported):
    adjusted = stored(reported, "plain", "components")["adjusted"]
    chart, table = (block(reported, "plain", "Recent changes", position) for position in (0, 1))
    assert chart["axis"]["first"] == 1958 * 12
    assert lines(chart)["Adjusted"] == pytest.approx(100 * adjusted.pct_change()[-36:], rel=1e-6)
    date, original, _, _, yearly = table["rows"][0]
    assert (date, number(original)) == ("1960-12", 432)
    assert number(yearly) == pytest.approx(100 * adjusted.pct_change(12).iloc[-1], abs=0.005)


@pytest.mark.parametrize(
    ("job", "combine", "season"), [("plain", np.multiply, "-03"), ("季報/ガス #1%", np.add, "-Q3")]
)
def test_seasonal_factors_lie_in_the_panel_of_their_season(reported, job, combine, season):
    chart, components = block(reported, job, "Seasonal factors"), stored(reported, job, "components")
    low, high = chart["rules"]["divider"][1:3]
    third = [x for x in chart["axis"]["values"] if low < x < high and chart["axis"]["labels"][x]]
    wanted = components[components["date"].str.endswith(season)]
    assert [chart["axis"]["labels"][x] for x in third] == list(wanted["date"])
    assert lines(chart)["SI"][third] == pytest.approx(combine(wanted["seasonal"], wanted["irregular"]), rel=1e-6)


def test_forecasts_follow_the_data(reported):
    chart = block(reported, "everything", "Forecasts")
    assert chart["axis"]["first"] == 1982 * 12
    assert lines(chart)["Original"][:36] == pytest.approx(sample("uk_driver_deaths").values[-36:])
    assert lines(chart)["Upper"][36:] == pytest.approx(stored(reported, "everything", "forecast")["upper"], rel=1e-6)
    assert "90% limits" in block(reported, "model", "Forecasts")["title"]


def test_spectra_mark_their_frequencies(reported):
    monthly, quarterly = (block(reported, job, "Spectra")["rules"] for job in ("plain", "季報/ガス #1%"))
    assert monthly == {"seasonal": [k / 12 for k in range(1, 7)], "trading day": [0.3482, 0.432]}
    assert quarterly == {"seasonal": [0.25, 0.5], "trading day": []}


def test_each_regressor_says_where_it_went_and_no_aics_stand_side_by_side(reported):
    blocks = {one["title"]: one for one in dict(reported.page("everything")["sections"])["Model"]}
    destinations = {row[0]: row[-1] for row in blocks["Coefficients"]["rows"]}
    assert [destinations[name] for name in ("Mon", "AO1976.Feb", "LS1983.Feb")] == ["calendar", "irregular", "trend"]
    with_aic = [title for title, one in blocks.items() if any(key.upper() == "AIC" for key, _ in one.get("items", ()))]
    assert with_aic == ["RegARIMA"]
    assert blocks["DECOMP's own likelihood"]["folded"]


def test_the_airline_models_coefficients(reported):
    """Box and Jenkins's series G."""
    rows = block(reported, "model", "Model", 1)["rows"]
    assert {row[0]: round(number(row[1]), 2) for row in rows} == {"MA lag 1": 0.40, "Seasonal MA lag 12": 0.56}


def test_the_heat_map_has_each_model_in_its_cell(reported):
    heat_map, best = (block(reported, "everything", "Search", position) for position in (0, 1))
    aic = stored(reported, "everything", "models").set_index("model")["aic"]
    cells = {
        down + across: cell
        for down, row in zip(heat_map["down"][1], heat_map["cells"], strict=True)
        for across, cell in zip(heat_map["across"][1], row, strict=True)
    }
    assert {name: number(cell) for name, cell in cells.items()} == pytest.approx(dict(aic - aic.min()), abs=0.051)
    assert [name for name, cell in cells.items() if cell.get("chosen")] == [aic.idxmin()]
    assert [row[0] for row in best["rows"]] == list(aic.sort_values().index)


def test_revisions_by_engine_and_variant(reported):
    history = stored(reported, "everything", "history")
    panels = dict(block(reported, "everything", "Revisions")["panels"])
    assert lines(panels["SEATS"][0])["First"] == pytest.approx(history.query("engine == 'seats'")["first"], rel=1e-6)
    shown = {row[0]: row[1] for row in block(reported, "everything", "Revisions", 1)["rows"]}
    for label, engine in (("X-11", "x11"), ("DECOMP", "decomp"), ("X-11 alone", "x11only")):
        mapr = history[history["engine"] == engine]["revision"].abs().mean()
        assert number(shown[label]) == pytest.approx(mapr, abs=0.0005)


def test_a_composite_shows_direct_against_indirect(batch):
    batch.add("_first", like="plain")
    batch.add("_second", like="plain")
    (batch.specs / "total.yaml").write_text("composite: {of: [_first.yaml, _second.yaml]}\nx11: {seasonalma: s3x9}\n")
    assert batch.run("--report").exit_code == 0
    direct, indirect = (stored(batch, "total", name)["adjusted"] for name in ("components", "components.indirect"))
    assert lines(block(batch, "total", "Composite", 1))["Difference"] == pytest.approx(indirect - direct, rel=1e-6)


@given(st.lists(st.floats(-1e300, 1e300) | st.just(np.nan), min_size=1))
def test_drawn_values_keep_seven_digits(values):
    np.testing.assert_allclose(shortened(np.array(values)), values, rtol=5.1e-7, atol=1e-299)
