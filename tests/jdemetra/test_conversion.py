"""What `seasadj convert` writes and says for a workspace."""

import copy

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jdemetra.test_figures import CALENDARS, CASES, IN_VERSION_2, VARIABLES
from jdemetra.workspaces import (
    PROCESSING,
    Xml,
    algorithm,
    fixed_day,
    holiday,
    item,
    items_of,
    national,
    param,
    params,
    series,
    simulated,
    span,
    tramo,
    write,
    x13,
)
from seasadj.errors import DataError
from seasadj.interop.jdemetra import convert_workspace
from seasadj.output.converted_workspace import lay_out

LOG, AUTO = {"function": "Log"}, {"function": "Auto"}
AIRLINE = {"theta": params(None), "btheta": params(None)}
SEARCH = {"types": ["AO", "LS", "TC"]}
RSAFULL = tramo(
    2,
    transform=AUTO,
    automdl={"enabled": True, "compare": True},
    outlier=SEARCH,
    regression={"calendar": {"td": {"mauto": "FTest"}, "easter": {"type": "IncludeEaster", "test": True}}},
)
SAVED = tramo(
    2,
    transform=LOG,
    arima={
        "mu": param(0.1, "Estimated"),
        "phi": params(-0.4, kind="Estimated"),
        "d": 0,
        "btheta": params(-0.6, kind="Estimated"),
    },
    automdl={"enabled": False},
    regression={
        "calendar": {"td": {"option": "WorkingDays", "leapyear": True}},
        "outliers": ["LS.2009-01-01"],
        "coefficients": {"LS (2009-01-01)": -0.1},
    },
)
REGRESSOR = {"a": series(simulated(12, 15, 2), year=2004, tag="tsdata")}


def test_an_automatic_item_gets_its_saved_model(convert):
    converted = convert(
        {"ts": series(simulated(), name="sales"), "domainspec": "spec1", "pointspec": SAVED}, domain={"spec1": RSAFULL}
    )
    blocks = converted.blocks()
    assert (converted.status, blocks["transform"]) == (0, {"function": "log"})
    assert blocks["regression"] == {"variables": ["const", "td1nolpyear", "lpyear", "ls2009.jan"]}
    assert blocks["arima"] == {"model": "(1 0 0)(0 1 1)", "ar": ["0.4"], "ma": ["0.6"]}
    assert "RSAfull" in converted.text() and "holds the model that the workspace has saved" in converted.text()


@pytest.mark.parametrize(
    ("saved", "flags", "said"),
    [({}, (), "has saved no model"), ({"pointspec": SAVED}, ["--automatic"], "As --automatic asked")],
)
def test_otherwise_it_stays_automatic(convert, saved, flags, said):
    converted = convert(item(RSAFULL, **saved), flags=flags)
    blocks = converted.blocks()
    assert {"automdl", "outlier"} <= blocks.keys() and "arima" not in blocks and said in converted.text()
    assert blocks["regression"] == {
        "variables": ["eastersun[6]"],
        "aictest": ["tdnolpyear", "easter"],
        "pvaictest": "0.01",
    }
    assert float(blocks["outlier"]["critical"]) == pytest.approx(3.3 + 0.0025 * (144 - 50))
    assert converted.run().prepared.transform.is_log


def test_a_given_model_overrules_a_saved_one(convert):
    assert convert(item(tramo(2, arima=AIRLINE), pointspec=SAVED)).blocks()["arima"] == {"model": "(0 1 1)(0 1 1)"}


@pytest.mark.parametrize(("version", "model"), [(2, "(0 1 1)(0 1 0)"), (3, "(0 0 1)(0 0 0)")])
def test_the_versions_leave_out_other_differences(convert, version, model):
    assert convert(item(x13(version, arima={"theta": params(None)}))).blocks()["arima"]["model"] == model


@pytest.mark.parametrize(
    ("name", "automdl", "days", "variables"),
    [
        ("RSA1", False, None, None),
        ("RSA2c", False, "WorkingDays", ["td1coef"]),
        ("RSA3", True, None, None),
        ("RSA4c", True, "WorkingDays", ["td1coef"]),
        ("RSA5c", True, "TradingDays", ["td"]),
    ],
)
def test_the_presets_are_named(convert, name, automdl, days, variables):
    tested = {
        "tradingdays": {"option": days, "leapyear": "LeapYear", "test": "Remove"},
        "mh1": {"type": "Easter", "test": "Add"},
    }
    search = {"ao": 0.0, "ls": 0.0, "tc": 0.0}
    preset = x13(
        2,
        transform=AUTO,
        arima=AIRLINE,
        automdl={"enabled": automdl},
        outlier=search,
        regression=tested if days else {},
    )
    converted = convert(item(preset))
    assert converted.status == 0 and f"choices of {name}." in converted.text()
    assert converted.blocks().get("regression", {}).get("variables") == variables
    assert ("automdl" in converted.blocks()) == automdl


def test_each_lag_is_a_column(convert):
    lagged = {"user1": {"name": "regs.a", "firstlag": -1, "lastlag": 1, "effect": "Trend"}}
    converted = convert(item(tramo(2, regression=lagged)), variables=REGRESSOR)
    regression = converted.blocks()["regression"]
    assert (regression["user"], regression["usertype"]) == (["a_lead1", "a", "a_lag1"], "ls")
    np.testing.assert_array_equal(converted.column("regressors/regs.csv", "a_lag1"), simulated(12, 15, 2)[:-2])
    np.testing.assert_array_equal(converted.column("regressors/regs.csv", "a_lead1"), simulated(12, 15, 2)[2:])


def test_a_short_regressor_gets_zeros_and_a_warning(convert):
    short = {"a": series(simulated(12, 12, 2), tag="tsdata")}
    converted = convert(item(x13(regression={"tradingdays": {"user": ["regs.a"]}})), variables=short)
    assert converted.status == 0 and "extended with zeros" in converted.messages and "zeros" in converted.text()
    assert converted.column("regressors/regs.csv", "a")[143:].tolist() == [simulated(12, 12, 2)[-1], *[0.0] * 12]


@pytest.mark.parametrize(
    ("model", "said"),
    [
        ({"regression": {"user1": {"id": "regs.lost"}}}, "'regs.lost' is not in the workspace"),
        ({"regression": {"user1": {"id": "regs.empty"}}}, "'regs.empty' has no data"),
        ({"regression": {"tradingdays": {"user": ["regs.quarters"]}}}, "'regs.quarters' has another frequency"),
        ({"regression": {"tradingdays": {"option": "TD3", "holidays": "Lost"}}}, "no calendar 'Lost'"),
        ({"regression": {"tradingdays": {"option": "TD3", "holidays": "Loop"}}}, "'Loop' is made of itself"),
        ({"regression": {"tradingdays": {"option": "TD3", "holidays": "Odd"}}}, "'02-31' is not a holiday's rule"),
        ({"regression": {"fixedcoefficients": {"AO (2010-01-01)": 1.0}}}, "fixedcoefficients.AO (2010-01-01)"),
        ({"regression": {"outlier1": {"type": "IO", "pos": "2010-01-01"}}}, "the outlier 'io 2010-01'"),
        ({"outlier": {"ao": 0.0, "so": 0.0}}, "outliers of the type SO"),
        ({"estimate": {"span": span("<last>100</last>")}}, "won't move"),
        ({"transform": {"novelty": 3}}, "regarima.transform.novelty = '3'"),
        ({"x11": {"trendma": 8}}, "The spec fails as it is: x11.trendma"),
        ({"benchmarking": {"enabled": True, "bias": "Additive"}}, "benchmarking.bias = Additive"),
    ],
)
def test_what_cannot_be_expressed_is_listed_and_marked(convert, model, said):
    variables = {"empty": "", "quarters": series(simulated(4), 4, tag="tsdata")}
    calendars = national("Odd", holiday(fixed_day("February", 31)))
    calendars += (
        '<compositeCalendar name="Loop"><wCalendar ref="Loop"><weight>1</weight></wCalendar></compositeCalendar>'
    )
    converted = convert(item(x13(**model)), variables=variables, calendars=calendars)
    assert converted.status == 1 and said in converted.messages
    assert said in converted.text().partition("Not converted:")[2]


@pytest.mark.parametrize(
    ("broken", "said"),
    [
        (item(x13(), values=[], name="other"), "has no data"),
        (item(x13(), values=[1, 2, 3], frequency=1, name="other"), "periods a year"),
        (item({"algorithm": algorithm("stl", 3)}, name="other"), "Its method is 'stl'"),
        (item(x13(transform={"function": "Cube"}), name="other"), "'Cube' is not a known value"),
        (item(x13(x11={"fcasts": 999_999}), name="other"), "more than the limit"),
        ({"ts": series(simulated(), name="other"), "domainspec": "spec9"}, "specification is missing"),
    ],
)
def test_a_bad_item_stops_no_other(convert, broken, said):
    converted = convert(broken, item(x13()))
    assert (
        converted.status == 1
        and "Not converted: monthly / other: " in converted.messages
        and said in converted.messages
    )
    assert [path.name for path in converted.folder.glob("monthly/*")] == ["sales.yaml"]


def test_what_items_share_is_written_once(convert):
    def with_filter(name, terms):
        days = {"tradingdays": {"option": "TD3", "holidays": "FR"}, "user1": {"id": "regs.a"}}
        return item(x13(2, transform=LOG, regression=days, x11={"seasonalma": ["S3X9"], "trendma": terms}), name=name)

    calendars = national("FR", holiday(fixed_day("July", 14)))
    converted = convert(with_filter("a", 9), with_filter("b", 13), variables=REGRESSOR, calendars=calendars)
    blocks = converted.blocks("b")
    assert blocks.keys() == {"extends", "series", "regression", "x11"} and blocks["x11"] == {"trendma": "13"}
    assert blocks["extends"] == ["../_shared.yaml", "../_calendar-FR.yaml"]
    assert len(list(converted.folder.glob("regressors/*"))) == 1
    spec = converted.run("b").spec
    assert (spec.x11.seasonalma, spec.transform.function, str(spec.calendar.sundays[0])) == (("s3x9",), "log", "07-14")


def test_documents_are_converted_too(convert, seasadj, tmp_path):
    entries = [("Seasonal adjustment@documents@x13", "One", "d"), ("Modelling@documents@tramo", "Model", "d")]
    index = write(tmp_path, entries=[*entries, ("Seasonal adjustment@specifications@x13", "House", "s")])
    for folder, specification in (("X13Doc", x13()), ("TramoDoc", {"algorithm": algorithm("tramo", 3)})):
        (tmp_path / "office" / folder).mkdir()
        document = items_of({"input": {"series": series(simulated())}, "specification": specification})
        (tmp_path / "office" / folder / "d.xml").write_text(f"<informationSet>{document}</informationSet>")
    converted = convert(index=index)
    assert converted.status == 0 and "'House' is a specification without a series" in converted.messages
    assert sorted(path.name for path in converted.folder.glob("documents/*")) == ["One.yaml", "_Model.yaml"]
    assert seasadj("check", *converted.folder.glob("documents/*")).exit_code == 0


def cruncher_text(layout, name, values):
    cells = [f"{value:.6f}".replace(".", ",") for value in values]
    dates = [f"{2005 + k // 12}-{k % 12 + 1:02}-01" for k in range(len(values))]
    if layout == "list":
        return f"other;12;2005;1;2;1;2\n{name};12;2005;1;{len(cells)};{';'.join(cells)}\n"
    if layout == "across":
        return f";{';'.join(dates)}\n{name};{';'.join(cells)}\n"
    return f";other;{name}\n" + "".join(f"{date};;{cell}\n" for date, cell in zip(dates, cells, strict=True))


@pytest.mark.parametrize("layout", ["list", "across", "down"])
def test_the_crunchers_series_can_be_verified(convert, seasadj, tmp_path, layout):
    entry = item(x13(transform=LOG), name="Région\nsales")
    adjusted = convert(entry).run().primary.adjusted.copy()
    adjusted[3] *= 1.01
    (output := tmp_path / "office/Output/monthly").mkdir(parents=True)
    (output / "series_sa.csv").write_text(
        cruncher_text(layout, "Région * sales [frozen]", adjusted), encoding="latin-1"
    )
    converted = convert(entry, flags=["--force"])
    assert converted.blocks()["series"]["title"] == "Région / sales"
    printed = seasadj("verify", converted.folder).stdout
    assert "143 of 144 figures agree" in printed and "the largest difference is 0.99%, in 2005-04" in printed


def test_no_file_is_replaced_without_force(convert):
    (path := convert(item(x13())).path()).write_text("edited")
    again = convert(item(x13()))
    assert again.status == 2 and "--force" in again.messages and path.read_text() == "edited"


def test_names_lead_nowhere_but_into_the_folder(convert, seasadj, tmp_path):
    names = ["../../escape", "/etc/x", "_hidden", "sales", "SALES", "=1+1", "a: b\n# c", "x" * 400]
    converted = convert(*(item(x13(), name=name) for name in names), processing="../data")
    assert {path.name for path in tmp_path.iterdir()} == {"office", "office.xml", "specs"}
    assert converted.status == 0 and f"{len(names)} checked, none with" in seasadj("check", converted.folder).stderr


def test_no_file_outside_the_workspace_is_opened(convert, tmp_path):
    outside = write(tmp_path / "other", item(x13(), name="secret")).with_suffix("") / "SAProcessing/SAProcessing-1"
    entries = [(PROCESSING, "up", "../../other/office/SAProcessing/SAProcessing-1"), (PROCESSING, "root", str(outside))]
    source = f'<metaData><property name="@id" value="file={outside}.xml"/></metaData>'
    index = write(
        tmp_path,
        {"ts": series([], name="empty", more=source), "estimationspec": x13()},
        item(x13()),
        entries=[*entries, (PROCESSING, "link", "link")],
    )
    (tmp_path / "office/SAProcessing/link.xml").symlink_to(outside.with_suffix(".xml"))
    converted = convert(index=index)
    assert converted.status == 1 and converted.messages.count("leads outside the workspace's folder") == 3
    assert [path.stem for path in converted.folder.rglob("*.yaml")] == ["sales"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><a/>', "DOCTYPE"),
        ("<demetraGenericWorkspace>", "cut short.*Restore"),
        ('<?xml version="1.0" encoding="Shift_JIS"?><a/>', "as UTF-8"),
        ('<?xml version="1.0" encoding="unheard-of"?><a/>', "as UTF-8"),
        ("<informationSet/>", "not the index"),
        ("<demetraWorkspace/>", "format of Demetra+"),
    ],
)
def test_another_file_is_refused(tmp_path, text, said):
    (index := tmp_path / "office.xml").write_text(text)
    with pytest.raises(DataError, match=said.replace("+", ".")):
        convert_workspace(index)


def leaves(settings):
    for name, value in settings.items():
        yield settings, name
        if isinstance(value, dict):
            yield from leaves(value)


WRONG = [-1, 0, 10**6, 1e300, "", "0001-01-01", "9999-12-31", ["x"], ["AO.0001-01-01", "LS.2010M13"], {}, True]
WRONG += [
    params(5.0, None),
    param(1e308),
    Xml("<double>NaN</double>"),
    span("<last>0</last>"),
    span("<to>0001-01-01</to>"),
]


@settings(max_examples=150)
@given(st.data())
def test_no_damage_gives_a_traceback(tmp_path_factory, data):
    entries = [*CASES.values(), *IN_VERSION_2.values(), item(RSAFULL, pointspec=SAVED), item(RSAFULL)]
    entry = copy.deepcopy(data.draw(st.sampled_from(entries)))
    holder, name = data.draw(st.sampled_from(list(leaves(entry))))
    holder[name] = data.draw(st.sampled_from(WRONG))
    index = write(tmp_path_factory.mktemp("damaged"), entry, variables=VARIABLES, calendars=CALENDARS)
    items, omissions, _ = convert_workspace(index)
    assert len(items) + len(omissions) == 1 and len(lay_out(items).specs) == len(items)


def test_going_on_to_census_drops_no_intervention_unsaid(convert, seasadj):
    regression = {"user1": {"id": "regs.a"}, "intervention1": {"sequences": ["2010-01-01"]}}
    done = seasadj("convert", convert(item(x13(regression=regression)), variables=REGRESSOR).path())
    assert done.exit_code == 1 and "regression.interventions: Census has no such option" in done.stderr


@pytest.mark.parametrize("model", [{}, {"automdl": {}}])
def test_a_redundant_regressor_is_passed_over(convert, model):
    last = {"outlier1": {"type": "AO", "pos": "2016-12-01"}}
    plain = convert(item(x13(regression=last, **model))).run().primary.adjusted
    redundant = last | {"outlier2": {"type": "TC", "pos": "2016-12-01"}, "user1": {"id": "regs.nothing"}}
    variables = {"nothing": series(np.zeros(170), tag="tsdata")}
    converted = convert(item(x13(regression=redundant, **model)), variables=variables, flags=["--force"])
    assert converted.status == 0 and "regressors: TC2016.Dec, nothing." in converted.messages
    np.testing.assert_allclose(converted.run().primary.adjusted, plain, rtol=1e-6)


def without_last(count):
    return span(f"<excluding><nfirst>0</nfirst><nlast>{count}</nlast></excluding>")


@pytest.mark.parametrize(
    ("modelled", "searched", "model_end", "found"),
    [
        (without_last(6), span("<all/>"), "2016-06", ["AO2016.Jan", "AO2016.May"]),
        (without_last(6), without_last(2), "2016-06", ["AO2016.Jan"]),
        (without_last(6), span("<last>3</last>"), "2016-06", ["AO2016.May"]),
        (span("<to>2016-07-01</to>"), span("<last>3</last>"), "2016-06", ["AO2016.May"]),
        (span("<all/>"), without_last(3), "2016-12", ["AO2016.Jan", "AO2016.May"]),
    ],
)
def test_spans_count_from_the_end(convert, modelled, searched, model_end, found):
    values = simulated()
    values[[132, 136, 141]] *= 1.5
    search = {"ao": 4.5, "span": searched}
    converted = convert(item(x13(transform=LOG, estimate={"span": modelled}, outlier=search), values))
    fit = converted.run().prepared.fit
    assert (converted.status, str(fit.sample.model_span.end)) == (0, model_end)
    assert [regressor.name for regressor in fit.regressors if regressor.date.year == 2016] == found


def test_a_holdout_moves_with_the_data(convert):
    converted = convert(item(x13(estimate={"span": without_last(6)})))
    with (converted.folder / "data/monthly/sales.csv").open("a") as file:
        file.write("2017-01,130\n")
    assert str(converted.run().prepared.fit.sample.model_span.end) == "2016-07"


def test_a_multiplicative_bias_is_taken_out_before_benchmarking(convert):
    benchmarking = {"enabled": True, "bias": "Multiplicative", "rho": 0.0, "lambda": 0.0}
    values = simulated()[:140]
    converted = convert(item(x13(transform=LOG, benchmarking=benchmarking), values))
    components = converted.run().primary
    scaled = components.adjusted * values[:132].sum() / components.adjusted[:132].sum()
    corrections = np.pad(np.repeat((values - scaled)[:132].reshape(11, 12).mean(axis=1), 12), (0, 8))
    assert converted.status == 0
    np.testing.assert_allclose(components.columns["forced"], scaled + corrections, rtol=1e-10)


def test_the_saved_estimates_are_the_start_even_at_the_edge(convert):
    estimates = {"theta": params(-1.0, kind="Estimated"), "btheta": params(-0.6, kind="Estimated")}
    entry = item(x13(2, arima=AIRLINE | {"btheta": params(-0.5)}), pointspec=x13(2, arima=estimates))
    assert convert(entry).blocks()["arima"]["ma"] == ["0.995", "0.5f"]


def test_a_second_conversion_changes_no_spec_of_the_first(convert):
    first = convert(*(item(x13(transform=LOG), name=name) for name in "ab"))
    shared = (first.folder / "_shared.yaml").read_text()
    second = convert(*(item(x13(), name=name) for name in "cd"), flags=["--force"])
    assert second.status == 2 and "earlier conversion" in second.messages
    assert (first.folder / "_shared.yaml").read_text() == shared and not first.path("c").exists()
    alone = convert(item(x13(), name="c"))
    assert alone.status == 0 and "2 of the folder's specs are from an earlier conversion" in alone.messages


def test_a_frozen_holdout_lets_new_outliers_in(convert, seasadj, tmp_path):
    search = {"ao": 4.5, "span": without_last(3)}
    converted = convert(item(x13(transform=LOG, estimate={"span": without_last(6)}, outlier=search)))
    seasadj("run", converted.folder, "-o", tmp_path / "out", "-j", 1)
    seasadj("freeze", tmp_path / "out", "-o", converted.folder, "--keep", "model", "--new-outliers", "--force")
    with (converted.folder / "data/monthly/sales.csv").open("a") as file:
        file.write("2017-01,500\n")
    assert "AO2017.Jan" in [regressor.name for regressor in converted.run().prepared.fit.regressors]
