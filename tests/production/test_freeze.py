"""Each kind of spec is frozen at each level, and then meets six more months of data."""

import shutil
from pathlib import Path

import numpy as np
import pytest
import yaml

from production.office import (
    AIRLINE,
    AUTO,
    cli,
    column,
    contents,
    diagnostics,
    first,
    rows,
    run,
    summary,
    write_data,
    write_spec,
)
from samples import sample
from seasadj.timeseries import Period, Series

LEVELS = ("model", "coefficients", "factors")
THEN, NOW = 126, 132
AIR = sample("air_passengers")
X11, LOG = {"x11": {}}, {"transform": {"function": "log"}}
CALENDAR = {"regression": {"variables": "td easter[8]"}}
USER = {"user": ["strike"], "file": "../other.csv"}
NOISE = {"user": ["noise"], "file": "../other.csv"}
CASES = {
    "automdl": AUTO | X11,
    "automdl in levels": AUTO | X11 | {"transform": {"function": "none"}, "x11": {"mode": "add"}},
    "pickmdl": LOG | X11 | {"pickmdl": {}, "regression": {"aictest": "td"}, "outlier": {"types": "all"}},
    "x11 alone": X11,
    "filters by month": AIRLINE | {"x11": {"seasonalma": ["s3x3"] * 6 + ["s3x9"] * 6, "trendma": 13}},
    "pseudo-additive": {"x11": {"mode": "pseudoadd"}},
    "final outliers": AIRLINE | {"outlier": {"types": "all", "tcrate": 0.5}, "x11": {"final": "ao ls tc"}},
    "x11regression": X11 | {"x11regression": {"aictest": "td easter"}},
    "x11regression given": X11 | {"x11regression": {"variables": "easter[8] td"}},
    "x11regression first": AIRLINE | X11 | {"x11regression": {"variables": "td", "prior": "yes"}, "outlier": {}},
    "x11regression drops a user": X11 | {
        "x11regression": {"variables": "td", "aictest": "user", "usertype": "td", **NOISE},
    },
    "search": AIRLINE | X11 | {"outlier": {}, "search": {"steps": [
        {"regression.variables": [["td"], ["easter[8]"]]},
        {"arima.model": "(0..1 1 0..1)(0 1 1)", "ramp": {"start": "1953.08..1953.09", "end": "1954.02"}},
    ]}},
    "calendar": AIRLINE | X11 | {
        "calendar": {"country": "US", "extra": ["12-24"], "moving": {"fair": {"dates": "../fair.csv", "before": 5}}},
        "regression": {"variables": "workdays fair"},
    },
    "user regressor": AIRLINE | {"regression": {"variables": "td", **USER}, "outlier": {}, "x11": {"final": "user"}},
    "dropped user regressor": AIRLINE | X11 | {"regression": {"aictest": "td user", **NOISE}},
    "a fixed coefficient": AIRLINE | X11 | {"regression": {"variables": "easter[8]", "b": ["0.02f"]}, "outlier": {}},
    "outlier sequence": AIRLINE | X11 | {"regression": {"variables": "aos1955.1-1955.6", "tlimit": 2}},
    "priors": AIRLINE | X11 | {
        "transform": {"function": "log", "file": "../other.csv", "name": "prior", "mode": "ratio"},
    },
    "constant": AIRLINE | X11 | {"transform": {"function": "log", "constant": 50}},
    "gaps": AUTO | X11 | {"series": {"file": "../data.csv", "column": "gappy"}},
    "gaps by rule": X11 | {"series": {"file": "../data.csv", "column": "gappy"}, "missing": {"method": "neighbours"}},
    "gaps by model": AUTO | X11 | {"series": {"file": "../data.csv", "column": "gappy"}, "missing": {}},
    "gaps by the airline model": LOG | CALENDAR | {
        "series": {"file": "../data.csv", "column": "gappy"}, "missing": {}, "outlier": {}, "siml": {},
    },
    "force": AIRLINE | X11 | {"force": {"type": "regress", "round": "yes"}},
    "model span": AUTO | X11 | {
        "series": {"file": "../data.csv", "column": "air", "modelspan": [None, "1958.12"], "rebase": 1955},
    },
    "studies": AIRLINE | X11 | {"outlier": {}, "history": {"start": "1959.1", "outlier": "auto"}, "trend": {"hp": {}}},
    "seats": AUTO | {"seats": {}},
    "seats with no model picked": LOG | CALENDAR | {"pickmdl": {"fcstlim": 0.1}, "seats": {}},
    "decomp": LOG | CALENDAR | {"decomp": {"arorder": 1}},
    "decomp with outliers": AIRLINE | CALENDAR | {"outlier": {}, "decomp": {"arorder": 0, "final": "ao"}},
    "decomp over gaps": LOG | {"series": {"file": "../data.csv", "column": "gappy"}, "decomp": {"arorder": 0}},
    "siml": LOG | CALENDAR | {"siml": {"outliers": "ao ls"}},
    "every engine": AUTO | X11 | {"seats": {}, "decomp": {"arorder": 0}, "siml": {}, "primary": "decomp"},
}  # fmt: skip


def deliver(count, spike=None):
    """The airline series with a spike in March 1955 and a strike in 1957, as far as it is known."""
    strike = np.isin(np.arange(180), (100, 101)).astype(float)
    values = AIR.values * np.exp(-0.1 * strike[:144])
    values[[74, *([spike] if spike else [])]] *= 1.3
    gappy = np.where(np.isin(np.arange(144), (30, 61)), np.nan, values)
    write_data("data.csv", air=first(AIR.with_values(values), count), gappy=gappy[:count])
    noise = np.random.default_rng(3).normal(size=180)
    write_data("other.csv", strike=AIR.with_values(strike), noise=noise, prior=1 + 0.01 * np.cos(np.arange(180)))
    Path("fair.csv").write_text(
        "".join(f"{year}-{('05-30', '06-02', '06-04', '06-09', '05-20')[year % 5]}\n" for year in range(1940, 1970))
    )
    return values


def choices(found):
    """What every level but `factors` holds, and the estimates that `coefficients` holds as well."""
    model, made = found["model"], [found["model"]["transform"], found["model"].get("arima")]
    estimates = {"arma": [*model.get("ar", ()), *model.get("ma", ())]}
    x11, decomp, siml = (found.get(name, {}) for name in ("x11", "decomp", "siml"))
    irregular = x11.get("regression") or found.get("automatic", {}).get("x11regression", {})
    for name, block in {"model": model, "decomp": decomp, "siml": siml, "x11": irregular}.items():
        estimates |= {(name, r["name"]): r["estimate"] for r in block.get("regressors", ()) if r["name"][:2] != "MV"}
    made += [
        set(estimates),
        x11.get("seasonal_filters"),
        x11.get("trend_filter"),
        siml.get("trend"),
        siml.get("sorder"),
    ]
    return made, estimates | {"decomp": decomp.get("variances")}


@pytest.mark.parametrize("case", CASES)
def test_each_level_holds_what_it_names(case):
    values = deliver(THEN)
    write_spec("specs/air.yaml", CASES[case], column="air")
    run("specs", out="review")
    for level in LEVELS:
        cli("freeze", "review", "-o", f"frozen/{level}", "--keep", level)
    run("frozen", out="again")
    for level in LEVELS:
        assert column(f"again/{level}/air") == pytest.approx(column("review/air"), rel=1e-8, nan_ok=True)
        assert summary("again")[f"{level}/air"]["warnings"].count("unknown_regressor") == 0
        spec = yaml.safe_load(Path(f"frozen/{level}/air.yaml").read_text())
        assert not {"automdl", "pickmdl", "outlier", "search"} & set(spec)

    deliver(NOW)
    run("frozen", out="later")
    (made, estimates), model, held = (
        choices(diagnostics(f"{f}/air")) for f in ("review", "later/model", "later/coefficients")
    )
    assert model[0] == made
    assert held == (made, estimates)
    if len(estimates) > 2 or estimates["arma"] or estimates["decomp"]:
        assert (model[1] != estimates) == (case != "model span")

    for name in rows("review/air/components.csv")[0].keys() - {"date"}:
        assert np.array_equal(column("later/factors/air", name)[:THEN], column("review/air", name), equal_nan=True)
    run("specs", "--set", "series.span=,1959.6", out="projected")
    new = column("later/factors/air")[THEN:]
    assert new == pytest.approx(column("projected/air", table="projected")[: NOW - THEN], rel=1e-12)
    assert np.abs(new / values[THEN:NOW] - 1).max() > 0.05


def frozen(blocks, level, *flags, status=0, **series):
    deliver(THEN)
    write_spec("specs/air.yaml", blocks, column="air", **series)
    run("specs", out="review")
    return cli("freeze", "review", "-o", "frozen", "--keep", level, *flags, status=status)


def regressors(folder, block="model"):
    return {row["name"] for row in diagnostics(folder)[block]["regressors"]}


def test_the_order_of_the_regressors_is_written_where_the_figures_need_it():
    """DECOMP's numerical gradient magnifies the rounding."""
    frozen(AIRLINE | {"regression": {"variables": "td rp1958.1-1958.4"}, "outlier": {}, "decomp": {}}, "model")
    order = yaml.safe_load(Path("frozen/air.yaml").read_text())["regression"]["order"]
    assert order.index("Rp1958.Jan-1958.Apr") < order.index("AO1955.Mar")


def test_a_frozen_spec_is_short_and_plain():
    frozen(AUTO | X11, "model")
    text = Path("frozen/air.yaml").read_text()
    spec = yaml.safe_load(text)
    assert len(text.splitlines()) < 25
    assert spec["series"] == {"file": "../data.csv", "column": "air", "fullname": "air", "period": 12}
    assert spec["transform"] == {"function": "log"}
    assert "ao1955.mar" in spec["regression"]["variables"]


@pytest.mark.parametrize("level", LEVELS[:2])
@pytest.mark.parametrize(
    ("blocks", "block"),
    [(AUTO | X11, "model"), (AIRLINE | X11, "model"), (CASES["decomp"], "decomp"), (CASES["siml"], "siml")],
)
def test_new_outliers_are_sought_after_the_frozen_run_only(level, blocks, block):
    frozen(blocks, level, "--new-outliers")
    deliver(NOW, spike=128)
    run("frozen")
    found = regressors("out/air", block) - regressors("review/air", block)
    assert "AO1959.Sep" in found
    assert all(name[2:6] == "1959" and name[-3:] in "Jul Aug Sep Oct Nov Dec" for name in found)


def test_new_outliers_need_a_model():
    assert "no model" in frozen(X11, "model", "--new-outliers", status=1).stderr
    frozen(X11, "factors", "--new-outliers", status=2)


def test_factors_end_after_a_year():
    frozen(AIRLINE | X11, "factors")
    deliver(THEN + 12)
    run("frozen")
    deliver(THEN + 13)
    assert "frozen factors run from 1949-01 to 1960-06" in run("frozen", status=1).stderr


def test_revised_data_leave_frozen_factors_alone_and_are_reported():
    frozen(AIRLINE | X11, "factors")
    deliver(NOW, spike=100)
    run("frozen")
    assert np.array_equal(column("out/air")[:THEN], column("review/air"))
    assert summary()["air"]["warnings"].count("frozen_data_revised") == 1
    assert "1957-05" in summary()["air"]["message"]


def test_forced_columns_go_on_into_new_periods():
    frozen(CASES["force"], "factors")
    deliver(NOW)
    run("frozen")
    assert np.array_equal(column("out/air", "forced")[THEN:], column("out/air")[THEN:])
    assert np.array_equal(column("out/air", "rounded")[THEN:], column("out/air")[THEN:].round())


def test_a_window_moves_past_a_frozen_outlier():
    frozen(AUTO | X11, "coefficients", window=5)
    assert "AO1955.Mar" in regressors("review/air")
    deliver(144)
    run("frozen")
    assert "regressor_outside_span" in summary()["air"]["warnings"]


@pytest.mark.parametrize("level", LEVELS)
def test_a_frozen_span_stays_when_the_data_go_on(level):
    cafe = sample("au_cafe_turnover")
    cafe = Series(Period.of(2000, 1, 12), cafe.values[-228:])  # to 2018
    write_data("data.csv", cafe=first(cafe, 156))
    write_spec("specs/cafe.yaml", AUTO | X11, span=["2000.1", "2012.12"])
    run("specs", out="review")
    cli("freeze", "review", "-o", "frozen", "--keep", level)
    revised = cafe.values.copy()
    revised[150] *= 1.02
    write_data("data.csv", cafe=cafe.with_values(revised))
    run("frozen")
    assert diagnostics("out/cafe")["series"]["end"] == "2012-12"
    assert np.isfinite(column("out/cafe", table="projected")).all()
    assert np.array_equal(column("out/cafe"), column("review/cafe")) == (level == "factors")
    if level != "factors":
        (made, estimates), (made_now, estimates_now) = (choices(diagnostics(f"{f}/cafe")) for f in ("review", "out"))
        assert made_now == made
        assert (estimates_now == estimates) == (level == "coefficients")


@pytest.mark.parametrize("level", LEVELS)
def test_every_column_gets_a_spec_that_a_run_of_the_folder_finds(level):
    gas = sample("uk_gas")
    write_data("data.csv", **{"輸出": gas, "<5 years": gas.values * 2, "a/b: c": gas.values + 9})
    write_spec("specs/gas.yaml", AUTO | X11, columns="all")
    write_spec("_draft.yaml", X11, column="輸出")
    run("specs", "_draft.yaml", out="review")
    cli("freeze", "review", "-o", "frozen", "--keep", level)
    run("frozen")
    before, after = ({job: float(row["latest"]) for job, row in summary(out).items()} for out in ("review", "out"))
    assert len(before) == 4
    before["x_draft"] = before.pop("_draft")
    assert after == pytest.approx(before, rel=1e-8)


@pytest.mark.parametrize("level", LEVELS)
def test_census_files_with_a_composite(level):
    Path("old").mkdir()
    for name, values in (("north", AIR.values), ("south", sample("uk_driver_deaths").values[:144])):
        Path(f"old/{name}.dat").write_text("\n".join(map(str, values[:THEN])))
        Path(f"old/{name}.spc").write_text(
            f"series{{file='C:\\office\\{name}.dat' start=1949.1 comptype=add}} transform{{function=auto}}\n"
            "automdl{} outlier{} x11{save=d11}"
        )
    Path("old/total.spc").write_text("composite{title='Both'} transform{function=log} automdl{} x11{}")
    Path("old/all.mta").write_text("north\nsouth\ntotal\n")
    run("old/all.mta", out="review")
    cli("freeze", "review", "-o", "frozen", "--keep", level)
    for name, values in (("north", AIR.values), ("south", sample("uk_driver_deaths").values[:144])):
        Path(f"old/{name}.dat").write_text("\n".join(map(str, values[:NOW])))
    run("frozen")
    assert set(summary()) == {"north", "south", "total"}
    assert "data_file_moved" not in summary()["north"]["warnings"]
    indirect = column("out/total", table="components.indirect")
    assert indirect == pytest.approx(column("out/north") + column("out/south"))
    assert len(indirect) == NOW
    assert np.array_equal(indirect[:THEN], column("review/total", table="components.indirect")) == (level == "factors")


def test_a_model_without_an_engine():
    frozen(AUTO, "coefficients")
    run("frozen")
    assert choices(diagnostics("out/air")) == choices(diagnostics("review/air"))
    assert "no engine" in cli("freeze", "review", "-o", "other", "--keep", "factors", status=1).stderr


def test_a_frozen_run_can_be_frozen_again():
    frozen(AUTO | X11, "factors")
    deliver(NOW)
    run("frozen")
    cli("freeze", "out", "-o", "next", "--keep", "factors")
    shutil.rmtree("frozen")
    run("next", out="last")
    assert np.array_equal(column("last/air"), column("out/air"))


def test_the_run_is_frozen_even_if_the_data_have_moved_on():
    deliver(THEN)
    write_spec("specs/air.yaml", AUTO | X11, column="air")
    run("specs", "--set", "x11.seasonalma=s3x9", out="review")
    deliver(NOW, spike=50)
    shutil.rmtree("specs")
    cli("freeze", "review", "-o", "frozen", "--keep", "coefficients")
    deliver(THEN)
    run("frozen")
    assert column("out/air") == pytest.approx(column("review/air"), rel=1e-8)


def test_frozen_specs_move_with_their_data():
    frozen(AUTO | X11, "factors")
    Path("elsewhere").mkdir()
    for name in ("frozen", "data.csv"):
        shutil.move(name, "elsewhere")
    run("elsewhere/frozen")
    assert np.array_equal(column("out/air"), column("review/air"))


def test_other_specs_are_replaced_only_on_request():
    frozen(AUTO | X11, "model")
    before = contents("frozen")
    cli("freeze", "review", "-o", "frozen", "--keep", "model")
    assert "--force" in cli("freeze", "review", "-o", "frozen", "--keep", "factors", status=1).stderr
    assert contents("frozen") == before
    cli("freeze", "review", "-o", "frozen", "--keep", "factors", "--force")
    assert "frozen:" in Path("frozen/air.yaml").read_text()


def test_a_spec_that_gives_other_figures_is_taken_back(monkeypatch):
    frozen(AUTO | X11, "factors")
    before = contents("frozen")
    monkeypatch.setattr(
        "seasadj.releases.freeze.levels.hold_model", lambda run: run.spec.with_options({"outlier": None})
    )
    assert "other figures" in cli("freeze", "review", "-o", "frozen", "--keep", "model", "--force", status=1).stderr
    assert contents("frozen") == before


def test_a_failed_job_is_not_frozen_and_the_others_are():
    deliver(THEN)
    write_spec("specs/all.yaml", AIRLINE | X11, columns=["air", "absent"])
    run("specs", status=1)
    assert "all/absent was not frozen" in cli("freeze", "out", "-o", "frozen", "--keep", "model", status=1).stderr
    assert list(contents("frozen")) == ["all/air.yaml"]
