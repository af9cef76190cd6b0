"""A frozen spec knows the data of its run."""

from pathlib import Path

import numpy as np
import pytest
import yaml

from production.office import AIRLINE, AUTO, cli, diagnostics, run, summary, write_data, write_spec
from samples import sample
from seasadj.errors import DataError
from seasadj.spec import build_spec
from seasadj.studies.frozen_data import data_record, frozen_data_notices
from seasadj.timeseries import Period, Series

POLICIES = ("factors", "current", "fixed", "parameters", "lastoutliers", "concurrent")
SAMPLES = ("air_passengers", "au_cafe_turnover", "au_cement", "uk_driver_deaths", "uk_gas")
AIR, X11 = sample("air_passengers"), {"x11": {}}
REVIEWED = AIR.with_values(AIR.values[:132])


def codes(then, now, **series):
    spec = build_spec({"series": series, "frozenfrom": data_record(then)})
    return [notice.code.removeprefix("frozen_data_") for notice in frozen_data_notices(spec, now)]


@pytest.mark.parametrize("name", SAMPLES)
def test_new_periods_and_revisions_give_no_warning(name):
    series, rng = sample(name), np.random.default_rng(0)
    for count in rng.integers(3 * series.frequency, len(series) - 12, 40):
        values = series.values[: count + rng.integers(13)]
        recent = np.arange(len(values)) >= count - series.frequency
        revised = values * rng.uniform(0.96, 1.04) * (1 + rng.normal(size=len(values)) * (0.005 + 0.05 * recent))
        assert codes(series.with_values(series.values[:count]), series.with_values(revised)) == []


@pytest.mark.parametrize(
    ("start", "values", "expected"),
    [
        (0, AIR.values[:131], "shortened"),
        (0, AIR.values[:40], "shortened"),
        (0, np.append(AIR.values[:130], [np.nan] * 3), "shortened"),
        (12, AIR.values[12:], "shortened"),
        (-12, np.append(AIR.values[:12], AIR.values), "extended"),
        (0, AIR.values / 1000, "rescaled"),
        (0, AIR.values * 0.85, "rescaled"),
        (0, AIR.values * np.where(np.arange(144) < 50, 1000, 1), "rescaled"),
        (0, AIR.values * np.where(np.arange(144) < 140, 1, 1000), "rescaled"),
        (0, -AIR.values, "replaced"),
        (0, 0 * AIR.values, "replaced"),
        (0, AIR.values[1:], "replaced"),
        (0, sample("uk_driver_deaths").values / 5, "replaced"),
    ],
)
def test_data_that_are_not_the_frozen_runs(start, values, expected):
    assert codes(REVIEWED, Series(AIR.start + start, values)) == [expected]


def test_dates_that_the_spec_leaves_out_make_no_difference():
    used = Series(AIR.start + 72, AIR.values[72:132])
    assert codes(used, AIR, span=["1955.1", None]) == []
    assert codes(used, AIR, window=5) == []
    assert codes(used, Series(AIR.start + 84, AIR.values[84:]), window=5) == []
    assert codes(used, Series(AIR.start + 85, AIR.values[85:]), window=5) == ["shortened"]


@pytest.mark.parametrize("values", [np.zeros(60), np.tile([0, 0, 0, 7.0], 15), np.tile([-3, np.nan, 2, 1.0], 15)])
def test_zeros_gaps_and_signs_are_their_own_data(values):
    assert codes(AIR.with_values(values[:48]), AIR.with_values(values)) == []


def test_another_frequency_is_an_error():
    with pytest.raises(DataError, match="are quarterly, and those of the frozen run were monthly"):
        codes(REVIEWED, Series(Period.of(1949, 1, 4), AIR.values))


def review(blocks, policy, **series):
    write_data("data.csv", **{"Retail": REVIEWED, "Retail, food": REVIEWED.values / 3})
    write_spec("specs/a.yaml", blocks, column="Retail", **series)
    run("specs", out="review")
    cli("freeze", "review", "-o", "frozen", "--policy", policy)


@pytest.mark.parametrize("policy", POLICIES)
def test_every_policy_keeps_the_record_and_the_limits(policy):
    review(AIRLINE | X11 | {"outlier": {}, "verdict": {"years": 3}, "gate": {"revision": 1}}, policy)
    spec = yaml.safe_load(Path("frozen/a.yaml").read_text())
    assert (spec["verdict"], spec["gate"]) == ({"years": 3}, {"revision": 1})
    write_data("data.csv", Retail=AIR.with_values(AIR.values[:100]))
    run("frozen")
    assert "The data end in 1957-04" in summary()["a"]["message"]
    write_data("data.csv", **{"Retail, food": AIR})
    assert "Retail" in run("frozen", status=1).stderr


def test_factors_without_a_record_still_know_where_their_data_ended():
    review(AIRLINE | X11, "factors")
    write_data("data.csv", Retail=AIR.with_values(AIR.values[:100]))
    run("frozen", "--set", "frozenfrom=no")
    assert "The data end in 1957-04" in summary()["a"]["message"]


def test_an_error_names_the_data_as_its_cause():
    review(AIRLINE | X11 | {"regression": {"variables": "ao1959.jun"}}, "fixed")
    write_data("data.csv", Retail=AIR.with_values(AIR.values[:100]))
    said = " ".join(run("frozen", status=1).stderr.split())
    assert "The data end in 1957-04" in said
    assert "remove the variable" not in said


@pytest.mark.parametrize("policy", ["factors", "parameters"])
def test_a_component_knows_its_data(policy):
    write_data("data.csv", large=REVIEWED, small=REVIEWED.values / 100)
    write_spec("specs/_parts.yaml", AIRLINE | X11, columns="all")
    write_spec("specs/total.yaml", {"composite": {"of": ["_parts.yaml"]}} | AIRLINE | X11, file=None)
    run("specs", out="review")
    cli("freeze", "review", "-o", "frozen", "--policy", policy)
    write_data("data.csv", large=AIR, small=AIR.values / 200)
    run("frozen")
    assert "Component small: The data of 1957-01 to 1959-12 are about 0.5 times" in summary()["total"]["message"]
    write_data("data.csv", **{"large": AIR, "small, other": AIR.values / 100})
    run("frozen", status=1)


def test_frozen_factors_keep_the_tests_of_their_run_as_data_arrive():
    values = AIR.values * np.where(np.isin(np.arange(144), (100, 112, 124)), 1.4, 1)  # spikes that look seasonal
    write_data("data.csv", air=AIR.with_values(values[:132]))
    write_spec("specs/a.yaml", AUTO | X11 | {"spectrum": {"logqs": "yes"}})
    run("specs", out="review")
    cli("freeze", "review", "-o", "frozen", "--keep", "factors")
    write_data("data.csv", air=AIR.with_values(values[:138]))
    run("frozen")
    then, now = diagnostics("review/a"), diagnostics("out/a")
    for name in ("qs", "spectrum"):
        assert now[name] == {key: value for key, value in then[name].items() if key != "residuals"}
    assert "tested_" not in Path("out/a/components.csv").read_text()


def test_a_spec_converts_to_census_without_its_record():
    review(AIRLINE | {"seats": {}, "refresh": {"policy": "fixed"}}, "fixed")
    cli("convert", "frozen/a.yaml", "-o", "a.spc")
    text = Path("a.spc").read_text()
    assert "# Not converted: frozenfrom" in text
    assert "arima {" in text
