"""SDMX-ML, JSON-stat and PC-Axis, each written here from its standard."""

import gzip
import itertools
import json
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from damage import damaged
from data_files import MONTHS, VALUES, assert_sales, read, zipped
from seasadj.errors import DataError

OBSERVATIONS = list(zip(MONTHS, VALUES, strict=True))


def message(root, body, header=""):
    spaces = 'xmlns:m="http://www.sdmx.org/message" xmlns:g="http://www.sdmx.org/generic"'
    parts = f"<m:Header>{header}</m:Header><m:DataSet>{body}</m:DataSet>"
    return f'<?xml version="1.0"?>\n<m:{root} {spaces}>{parts}</m:{root}>'


def compact(observations, attributes='FREQ="M" ITEM="sales"'):
    lines = (
        f'\n<Obs TIME_PERIOD="{date}" OBS_VALUE="{value}" {" ".join(more)}/>' for date, value, *more in observations
    )
    return f"<Series {attributes}>{''.join(lines)}</Series>"


def specific(*series):
    return message("StructureSpecificData", "".join(series))


def each(template):
    return "".join(template.format(date, value) for date, value in OBSERVATIONS)


SDMX = {
    "2.0 generic": message(
        "GenericData",
        '<g:Group><g:GroupKey><g:Value concept="ITEM" value="sales"/></g:GroupKey><g:Series>'
        '<g:SeriesKey><g:Value concept="FREQ" value="M"/></g:SeriesKey>'
        + each('<g:Obs><g:Time>{}</g:Time><g:ObsValue value="{}"/></g:Obs>')
        + "</g:Series></g:Group>",
    ),
    "2.0 compact": message("CompactData", compact(OBSERVATIONS[::-1])),
    "2.1 generic": message(
        "GenericData",
        '<g:Series><g:SeriesKey><g:Value id="ITEM" value="sales"/></g:SeriesKey>'
        '<g:Attributes><g:Value id="UNIT_MULT" value="6"/></g:Attributes>'
        + each('<g:Obs><g:ObsDimension value="{}"/><g:ObsValue value="{}"/></g:Obs>')
        + "</g:Series>",
    ),
    "2.1 generic, flat": message(
        "GenericData",
        each(
            '<g:Obs><g:ObsKey><g:Value id="ITEM" value="sales"/><g:Value id="TIME_PERIOD" value="{}"/></g:ObsKey>'
            '<g:ObsValue value="{}"/></g:Obs>'
        ),
    ),
    "2.1 cross-sectional": message(
        "StructureSpecificData",
        each('<Series TIME_PERIOD="{}"><Obs ITEM="sales" OBS_VALUE="{}"/><Obs ITEM="costs" OBS_VALUE="1"/></Series>'),
        '<m:Structure dimensionAtObservation="ITEM"/>',
    ),
    "3.0 flat": specific(each('<Obs ITEM="sales" TIME_PERIOD="{0}" OBS_VALUE="{1}" OBS_COMMENT="{0}"/>')),
    "in two parts": specific(compact(OBSERVATIONS[:9]), compact(OBSERVATIONS[9:])),
    "beside other frequencies": specific(
        compact([("2018", 1), ("2019", 2)], 'FREQ="A"'), compact([("2018-W01", 1)], 'FREQ="W"'), compact(OBSERVATIONS)
    ),
}


def jsonstat(times=MONTHS, values=None, **more):
    items = {"category": {"index": {"C": 1, "S": 0}, "label": {"C": "costs", "S": "sales"}}}
    return {
        "version": "2.0",
        "class": "dataset",
        "id": ["item", "month"],
        "size": [2, len(times)],
        "role": {"time": ["month"]},
        "dimension": {"item": items, "month": {"category": {"index": list(times)}}},
        "value": [*VALUES, *[1] * len(VALUES)] if values is None else values,
    } | more


def version_1(dataset):
    described = dataset["dimension"] | {key: dataset[key] for key in ("id", "size", "role")}
    return {"dimension": described, "value": dataset["value"]}


def quoted(texts):
    return ",\n".join(f'"{text}"' for text in texts)


def pcaxis(times=MONTHS, cells=None, more="", items=("sales", "costs")):
    cells = " ".join(map(str, [*VALUES, *[1] * len(VALUES)])) if cells is None else cells
    return (
        f'CHARSET="ANSI";\nSTUB="item";\nHEADING="time";\n{more}\n'
        f'VALUES("item")={quoted(items)};\nVALUES("time")={quoted(times)};\nDATA=\n{cells}\n;\n'
    )


FILES = SDMX | {
    "JSON-stat 2": json.dumps(jsonstat()),
    "JSON-stat, sparse": json.dumps(jsonstat(values=dict(reversed(list(enumerate(VALUES)))))),
    "JSON-stat without roles": json.dumps(jsonstat(role=None)),
    "JSON-stat 1": json.dumps({"trade": version_1(jsonstat())}),
    "JSON-stat collection": json.dumps({"class": "collection", "link": {"item": [{"href": "x"}, jsonstat()]}}),
    "PC-Axis": pcaxis(),
    "PC-Axis in two languages": pcaxis(more='LANGUAGE="en";\nSTUB[sv]="vara";\nVALUES[sv]("item")="a","b";'),
    "PC-Axis with hard notes": pcaxis(more='NOTE="a; b"\n"DATA=1";\nNOTEX="12" tall";', items=('sa"\n"les', "costs")),
    "PC-Axis, TIMEVAL as a range": pcaxis(range(1, 25), more='TIMEVAL("time")=TLIST(M1,"201801"-"201912");'),
    "PC-Axis, TIMEVAL as a list": pcaxis(
        range(1, 25), more=f'TIMEVAL("time")=TLIST(M1),{quoted(month.replace("-", "") for month in MONTHS)};'
    ),
    "PC-Axis with keys": pcaxis(
        cells=f'"S",{" ".join(map(str, VALUES))}', more='CODES("item")="S","C";\nKEYS("item")=CODES;'
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_each_form_gives_the_series(name):
    content = FILES[name].encode()
    suffix = ".px" if name.startswith("PC") else ".json" if name.startswith("JSON") else ".xml"
    archive = zipped({f"data{suffix}": content, "structure.xml": "<Structure/>", "about.json": "{}"})
    for saved in (content, FILES[name].encode("utf-16"), gzip.compress(content), archive):
        table = read(saved)
        assert_sales(table)
        assert all(column.frequency for column in table.columns)


@pytest.mark.parametrize(
    ("periods", "attributes", "start"),
    [
        (["2018-Q2", "2018-Q3"], "", "2018-Q2"),
        (["2018-M02", "2018-M03"], "", "2018-02"),
        (["2018-B2", "2019-B1"], "", "2018-S2"),
        (["2018-T4", "2019-T1"], "", "2018-Q4"),
        (["2018-04-01/P3M", "2018-07-01/P3M"], "", "2018-Q2"),
        (["2018-03-31", "2018-06-30", "2018-09-30"], "", "2018-Q1"),
        (["2018-Q4", "2019-Q1"], 'REPORTING_YEAR_START_DAY="--04-01"', "2019-Q1"),
    ],
)
def test_sdmx_periods(periods, attributes, start):
    (column,) = read(specific(compact([(period, 1) for period in periods], attributes))).columns
    assert (str(column.series.start).replace("H", "S"), len(column.series)) == (start, len(periods))


def test_sdmx_status_flags():
    flagged = [
        *OBSERVATIONS[:3],
        (MONTHS[3], "NaN"),
        (MONTHS[4], 0, 'OBS_STATUS="M"'),
        (MONTHS[5], 7, 'OBS_STATUS="F"'),
    ]
    (column,) = read(specific(compact(flagged))).columns
    np.testing.assert_array_equal(column.series.values, [*VALUES[:3], np.nan, np.nan, 7])
    assert {notice.code for notice in column.notices} == {"missing_marks", "marked_values"}


def test_the_day_of_an_update_is_no_part_of_a_name():
    (column,) = read(specific(compact(OBSERVATIONS, 'IDBANK="01" LAST_UPDATE="2020-02-03" TITLE_FR="Ventes"'))).columns
    assert column.name == "01 | Ventes"


@pytest.mark.parametrize(
    ("times", "start"),
    [
        (["2018M11", "2018M12", "2019M01*"], "2018-11"),
        (["20184", "20191", "20192"], "2018-Q4"),
        (["2018TIV", "2019TI", "2019TII"], "2018-Q4"),
        (["2019K2", "2019K1", "2018K4"], "2018-Q4"),
        (["Sep-Nov 2018", "Oct-Dec 2018", "Nov-Jan 2019"], "2018-11"),
        (["listopad 2018", "prosinec 2018", "leden 2019"], "2018-11"),
        (["2018 - 4", "2019 - 1", "2019 - 2", "2019", "Total"], "2018-Q4"),
    ],
)
def test_spellings_of_a_time_dimension(times, start):
    for content in (json.dumps(jsonstat(times, [1] * 2 * len(times))), pcaxis(times, "1 " * 2 * len(times))):
        series = read(content).choose("sales", None, "").series
        assert (str(series.start), len(series)) == (start, 3)


@pytest.mark.parametrize(
    "months",
    [
        "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(),
        "Januar Februar März April Mai Juni Juli August September Oktober November Dezember".split(),
        "Jaanuar Veebruar Märts Aprill Mai Juuni Juuli August September Oktoober November Detsember".split(),
        range(1, 13),
    ],
)
def test_years_and_months_as_two_variables(months):
    cells = " ".join(f"{VALUES[k]} {VALUES[12 + k]}" for k in range(12))
    text = (
        f'STUB="item","Month";HEADING="Year";VALUES("item")="sales";VALUES("Year")="2018","2019";'
        f'VALUES("Month")="Total",{quoted(months)};DATA=9 9 {cells};'
    )
    assert_sales(read(text))


def test_pcaxis_dots_are_missing_and_a_dash_is_nil():
    text = pcaxis(MONTHS[:6], '1 ".." "-" "......" 5 6 ' * 2)
    np.testing.assert_array_equal(read(text).columns[0].series.values, [1, np.nan, 0, np.nan, 5, 6])
    assert np.isnan(read(text, missingmarks=("-",)).columns[0].series.values[2])


@pytest.mark.parametrize(("encoding", "name"), [("windows-1257", "Rīga"), ("iso-8859-15", "€"), ("Shift_JIS", "年")])
def test_a_declared_encoding_is_no_guess(encoding, name):
    xml = specific(compact(OBSERVATIONS, f'ITEM="{name}"')).replace("?>", f' encoding="{encoding}"?>')
    for text in (pcaxis(more=f'CODEPAGE="{encoding}";', items=(name, "costs")), xml):
        for saved in (encoding, "utf-8"):
            assert_sales(read(text.encode(saved)), name)


def test_a_bundle_has_sheets():
    bundle = json.dumps({"old": version_1(jsonstat(values=[2] * 48)), "new": version_1(jsonstat())})
    assert_sales(read(bundle), "sales | new")
    assert_sales(read(bundle, sheet="new"))


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.lists(st.integers(1, 3), min_size=1, max_size=3), st.integers(0, 3))
def test_every_cell_reaches_its_series_wherever_time_stands(sizes, position):
    categories = {f"d{k}": [f"{'abc'[k]}{'xyz'[n]}" for n in range(size)] for k, size in enumerate(sizes)}
    names = list(categories)
    names.insert(position, "time")
    categories["time"] = MONTHS[:4]
    cells = list(itertools.product(*(categories[name] for name in names)))
    dataset = {
        "id": names,
        "size": [len(categories[name]) for name in names],
        "dimension": {name: {"category": {"index": categories[name]}} for name in names},
        "value": list(range(len(cells))),
    }
    text = f"STUB={quoted(names[:1])};HEADING={quoted(names[1:])};"
    text += "".join(f'VALUES("{name}")={quoted(categories[name])};' for name in names)
    for content in (json.dumps(dataset), f"{text}DATA={' '.join(map(str, dataset['value']))};"):
        columns = read(content).columns
        assert len(columns) == np.prod(sizes)
        for column in columns:
            assert column.series.values.tolist() == [
                k for k, cell in enumerate(cells) if set(column.labels) < set(cell)
            ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (
            specific(compact([*OBSERVATIONS, ("2020-01", "1_0")]), compact(OBSERVATIONS, 'ITEM="costs"')),
            "file:27: '1_0'",
        ),
        (specific(compact([*OBSERVATIONS, ("2019-12", 1)])), "2019-12 is repeated"),
        (specific(compact([*OBSERVATIONS, ("2020-13", 1)])), "not an SDMX time period"),
        (specific(compact([("2018-01", 1, 'UNIT_MULT="3"'), ("2018-02", 1, 'UNIT_MULT="6"')])), "multiplier changes"),
        (specific(compact([("2018", 1), ("2019", 1)])), "yearly"),
        (specific(compact([(f"2018-01-0{day}", 1) for day in range(1, 9)])), "irregular"),
        (SDMX["2.0 compact"].replace("<m:DataSet>", '<m:DataSet action="Delete">'), "deletes"),
        (SDMX["2.0 compact"][:-200], "cut short"),
        (specific("<Footer><Text>Too large</Text></Footer>"), "Too large"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><CompactData>&b;</CompactData>', "DOCTYPE"),
        ("<CompactData>" + "<a>" * 1000, "nested deeper"),
        ("[" * 100_000, "nested deeper"),
        ('{"dataSets": []}', "no JSON-stat"),
        (json.dumps(jsonstat(values=VALUES)), "24 cells.* 48"),
        (json.dumps(jsonstat(values={"48": 1})), "position '48'"),
        (json.dumps(jsonstat(values={"0": 1, "1": 2})).replace('"1": 2', '"0": 2'), "two values"),
        (json.dumps(jsonstat(values=[*VALUES[:-1], True] * 2)), r"2019-12\]: 'True'"),
        (json.dumps(jsonstat(size=[10**6, 10**6])), "limit"),
        (json.dumps(jsonstat(size=[3, 16])), "index of 'item'"),
        (json.dumps(jsonstat([*MONTHS[:-1], "2019-13"])), "'2019-13' of the dimension"),
        (pcaxis(cells="1 2 3"), "3 cells.* 48"),
        (pcaxis(["2018U52", "2018U53"], "1 2 3 4"), "a week that the year doesn't have"),
        (pcaxis(MONTHS[:2], "1 2 3 456").removesuffix("6\n;\n"), "cut short"),
        (pcaxis(MONTHS[:2], "1 2 3 4 5"), "4 cells and more"),
        (pcaxis().split("DATA")[0], "ends before DATA"),
        (pcaxis(MONTHS[:2], '"sale",1 2', 'KEYS("item")=VALUES;'), "key 'sale'"),
        (pcaxis(MONTHS[:2], '"sales",1 2 "sales",1 2', 'KEYS("item")=VALUES;'), "same keys"),
        (pcaxis(items=MONTHS[:2]), "Several dimensions"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_refusals(content, cause):
    with pytest.raises(DataError, match=cause):
        _ = read(content).columns[0].series


def test_months_in_fiscal_order_need_the_start_of_the_year():
    months = "Apr May Jun Jul Aug Sep Oct Nov Dec Jan Feb Mar".split()
    text = f'STUB="Year";HEADING="Month";VALUES("Year")="2018";VALUES("Month")={quoted(months)};DATA={"1 " * 12};'
    with pytest.raises(DataError, match="fiscal year"):
        read(text)
    assert str(read(text, yearstart=4).columns[0].series.span) == "2018-04 to 2019-03"


def test_an_option_without_effect_is_refused():
    with pytest.raises(DataError, match="no effect on PC-Axis"):
        read(pcaxis(), keycolumns=("item",))


def test_the_cures_work():
    assert_sales(read(pcaxis(items=("2001-01", "2001-02")), datecolumn="time"), "2001-01")
    assert_sales(read(pcaxis([f"P{month}" for month in MONTHS]).replace("P2", "Per2"), dateformat="Per%Y-%m"))
    assert_sales(read(pcaxis().replace(".", ","), decimal="comma"))


@settings(max_examples=200, derandomize=True, deadline=None)
@given(damaged(list(FILES.values())))
def test_a_damaged_file_is_read_or_refused(text):
    with suppress(DataError):
        for column in read(text).columns:
            assert np.isfinite(column.series.values[[0, -1]]).all()


def test_a_fourth_trimester_is_not_dropped_to_fit_the_stated_period():
    quarters = [f"{2018 + k // 4}T{k % 4 + 1}" for k in range(24)]
    table = read(json.dumps(jsonstat(quarters)), period=3)
    with pytest.raises(DataError, match="are quarterly, not four-monthly"):
        table.choose("sales", 3, "series.column")
