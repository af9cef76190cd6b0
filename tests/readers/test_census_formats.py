"""Each of Census's data formats gives the series that Census itself reads from the same file."""

import subprocess
import sys

import numpy as np
import pytest

from oracle import census
from samples import SAMPLE_DATA, sample
from seasadj.errors import DataError, SpecError
from seasadj.readers import load_inputs
from seasadj.spec import build_spec, load_spec

AIR = sample("air_passengers")
VALUES = (AIR.values[:60] + 0.5).tolist()


def lines(rows, end="\n"):
    return "".join(row + end for row in rows)


def chunks(size):
    return [VALUES[k : k + size] for k in range(0, len(VALUES), size)]


def fields(values, width, lead=""):
    return "".join(f"{lead}{round(value * 10):{width}d}" for value in values)


def dated(pattern, period=12):
    return lines(pattern.format(1949 + k // period, k % period + 1, value) for k, value in enumerate(VALUES))


def cards(card, period=12):
    return lines(card(year, values) for year, values in enumerate(chunks(period), 49))


CARD = {"name": "AIR", "precision": 1}
QUARTERS = CARD | {"period": 4}
SAVED = "date\tair.a1\n------\t-----------------------\n" + dated("{}{:02}\t{:+.14E}")
CASES = {
    "free": ({}, lines(map(str, VALUES))),
    "free, several a line": ({}, lines((" " + "\t ".join(map(str, row)) for row in chunks(7)), "\r\n") + "\r\n"),
    "free, commas": ({}, lines(",".join(map(str, row)) for row in chunks(6))),
    "free, repeats": ({}, "3*7.5 1.25D2\n" + lines(map(str, VALUES))),
    "free, like years": ({}, lines(" ".join(str(1800 + v) for v in row) for row in chunks(4))),
    "free, stated": ({"format": "free"}, lines(" ".join(map(str, row)) for row in chunks(12))),
    "freecomma": ({"format": "freecomma"}, lines(" ".join(map(str, row)) for row in chunks(6)).replace(".", ",")),
    "datevalue": ({"format": "datevalue"}, dated("{} {} {}")),
    "datevalue, quarters": ({"format": "datevalue", "period": 4}, dated("{}\t{}\t{}", 4)),
    "datevaluecomma": ({"format": "datevaluecomma"}, dated("{} {} {}").replace(".", ",")),
    "x12save": ({"format": "x12save"}, SAVED),
    "x13save": ({"format": "x13save"}, SAVED),
    "tramo": ({"format": "tramo"}, "Air\n60 1949 1 12\n" + lines(map(str, VALUES))),
    "fortran": ({"format": "(4x,6f8.1)"}, lines("note" + fields(row, 8) for row in chunks(6))),
    "fortran, two lines": (
        {"format": "(3f6.1,/,2x,3f6.1)"},
        lines(f"{fields(row[:3], 6)}\n##{fields(row[3:], 6)}" for row in chunks(6)),
    ),
    "divpower": ({"divpower": 2}, lines(map(str, VALUES))),
    "1r": ({"format": "1r"} | CARD, cards(lambda y, v: f"{fields(v, 6)}{y}AIR")),
    "1l": ({"format": "1l"} | CARD, cards(lambda y, v: f"AIR   {y}{fields(v, 6)}")),
    "2r": ({"format": "2r"} | CARD, cards(lambda y, v: f"{fields(v[:6], 12)}\n{fields(v[6:], 12)}{y}AIR")),
    "2l": ({"format": "2l"} | CARD, cards(lambda y, v: f"AIR   {y}{fields(v[:6], 12)}\n{'':8}{fields(v[6:], 12)}")),
    "2l2": (
        {"format": "2l2"} | CARD,
        cards(lambda y, v: f"AIR     19{y}{fields(v[:6], 11)}\n{'':12}{fields(v[6:], 11)}"),
    ),
    "1r, quarters": ({"format": "1r"} | QUARTERS, cards(lambda y, v: f"{fields(v, 6, ' ' * 12)}{y}AIR", 4)),
    "1l, quarters": ({"format": "1l"} | QUARTERS, cards(lambda y, v: f"AIR   {y}{fields(v, 6, ' ' * 12)}", 4)),
    "2r, quarters": ({"format": "2r"} | QUARTERS, cards(lambda y, v: f"{fields(v, 12)}{'':24}{y}AIR", 4)),
    "2l, quarters": ({"format": "2l"} | QUARTERS, cards(lambda y, v: f"AIR   {y}{fields(v, 12)}", 4)),
    "2l2, quarters": ({"format": "2l2"} | QUARTERS, cards(lambda y, v: f"AIR     19{y}{fields(v, 11)}", 4)),
}


# Census cuts its Fortran format for these two to the monthly one's length, and then can't read them.
BEYOND_CENSUS = ("1r, quarters", "1l, quarters")


@pytest.mark.parametrize("case", BEYOND_CENSUS)
def test_quarterly_cards(load, case):
    options, content = CASES[case]
    series = load(content, **options).series
    assert (str(series.start), series.values.tolist()) == ("1949-Q1", VALUES)


@pytest.mark.parametrize("case", [case for case in CASES if case not in BEYOND_CENSUS])
def test_read_as_census_reads_it(load, case):
    options, content = CASES[case]
    blocks = {"series": {"file": "data.dat", **options, "save": "a1"}}
    theirs = census(AIR, blocks, files={"data.dat": content})
    ours = load(content, "data.dat", start="1949.1", **options).series
    assert len(ours) >= len(VALUES)
    np.testing.assert_allclose(ours.values, theirs.table("a1"), rtol=1e-13)
    assert [100 * period.year + period.number for period in ours.span] == theirs.table("a1", 0).tolist()


@pytest.mark.parametrize("case", ["datevalue", "datevalue, quarters", "x13save"])
def test_dates_are_found_without_the_format(load, case):
    series = load(CASES[case][1], start="1949.1").series
    assert (series.frequency, series.values.tolist()) == (4 if "quarters" in case else 12, VALUES)


@pytest.mark.parametrize("case", ["free", "free, several a line", "datevalue", "tramo", "fortran", "1r"])
def test_a_letter_is_an_error_with_file_and_line(load, case):
    options, content = CASES[case]
    rows = content.split("\n")
    at = rows[2].index("5", rows[2].find("1949") + 4 if "1949" in rows[2] else 0)
    rows[2] = rows[2][:at] + "k" + rows[2][at + 1 :]
    with pytest.raises(DataError, match=r"data.csv:3: .*not a number"):
        load("\n".join(rows), start="1949.1", **options)


def test_a_misspelt_format(load):
    with pytest.raises(SpecError, match="Did you mean 'datevalue'"):
        load(CASES["datevalue"][1], format="datevalu")


def test_bare_numbers_need_a_start(load):
    with pytest.raises(DataError, match=r"series\.start"):
        load(CASES["free, several a line"][1])


def test_a_comma_between_digits_names_the_option(load):
    content = CASES["free"][1].replace(".", ",")
    with pytest.raises(DataError, match="freecomma"):
        load(content, start="1949.1")
    assert load(content, start="1949.1", decimal="comma").series.values.tolist() == VALUES


def test_a_file_beside_the_spec_stands_in_for_a_windows_path(tmp_path):
    (tmp_path / "air.dat").write_text(CASES["free"][1])
    (spec := tmp_path / "air.spc").write_text(r"series{ file='C:\Data\AIR.DAT' start=1949.1 }")
    inputs = load_inputs(load_spec(spec))
    assert inputs.series.values.tolist() == VALUES
    assert [notice.code for notice in inputs.notices] == ["data_file_moved"]


@pytest.mark.parametrize(
    "content",
    ["1 10\n2 20\n3 30\n", "a,b\n1,10\n2,20\n3,30\n", "date,b,a\n1949-01,10,1\n1949-02,20,2\n1949-03,30,3\n"],
    ids=["bare", "headed", "dated"],
)
def test_user_regressors(tmp_path, content):
    (tmp_path / "user.dat").write_text(content)
    spec = build_spec({"regression": {"user": "a b", "file": "user.dat"}}, tmp_path)
    found = [(str(s.start), s.name, s.values.tolist()) for s in load_inputs(spec, AIR).user_regressors]
    assert found == [("1949-01", "a", [1, 2, 3]), ("1949-01", "b", [10, 20, 30])]


def test_bare_numbers_and_plain_csv_leave_the_general_reader_unimported(tmp_path):
    (tmp_path / "bare.dat").write_bytes(CASES["free, several a line"][1].encode())
    script = (
        "import sys; from seasadj.readers import load_inputs; from seasadj.spec import build_spec\n"
        "for file in sys.argv[1:]: load_inputs(build_spec({'series': {'file': file, 'start': '1949.1'}}))\n"
        "print(*sys.modules)"
    )
    command = [sys.executable, "-c", script, tmp_path / "bare.dat", SAMPLE_DATA / "air_passengers.csv"]
    modules = subprocess.run(command, cwd=SAMPLE_DATA.parent, capture_output=True, text=True, check=True).stdout.split()
    assert "seasadj.readers.plain" in modules
    assert {"seasadj.readers.guessing", "python_calamine", "charset_normalizer", "pandas"}.isdisjoint(modules)


def test_a_number_named_as_a_missing_mark_is_a_gap_in_the_free_format(load):
    inputs = load("1 2 -999 4\n", format="free", start="2020.1", missingmarks=["-999"])
    np.testing.assert_array_equal(inputs.series.values, [1, 2, np.nan, 4])


def test_prior_factors_that_have_a_name_and_no_type_are_left_out(tmp_path):
    (tmp_path / "f.dat").write_text("".join(f"2000 {month} {100 + month} 50\n" for month in range(1, 13)))
    transform = {"function": "log", "file": "f.dat", "format": "datevalue", "type": "temporary", "name": ["a", "b"]}
    spec = build_spec({"series": {"data": [1] * 12, "start": "2000.1"}, "transform": transform}, tmp_path)
    inputs = load_inputs(spec)
    assert [factors.values.tolist() for factors in inputs.priors] == [list(range(101, 113))]
    assert "option_unused" in [notice.code for notice in inputs.notices]
