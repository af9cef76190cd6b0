"""Many series, from a DataFrame or from spec files."""

import pickle

import numpy as np
import pandas as pd
import pytest

import seasadj
from production.office import AIRLINE, column, run, write_data, write_spec
from samples import sample

AIR = sample("air_passengers")
Y = pd.Series(AIR.values, pd.date_range("1949-01-01", periods=144, freq="ME"))
FRAME = pd.DataFrame({"all": Y, ("recent", 1): Y["1954":], "negative": Y - 200, "empty": np.nan, "text": "x"})
X11 = AIRLINE | {"x11": {}}


@pytest.mark.parametrize("workers", [1, 2])
def test_each_column_is_adjusted_as_alone_and_a_failed_one_stops_no_other(workers):
    batch = pickle.loads(pickle.dumps(seasadj.adjust_many(FRAME, workers=workers, **X11)))
    assert list(batch) == ["all", ("recent", 1)]
    assert batch.adjusted.index.equals(FRAME.index) and batch.adjusted.columns.equals(FRAME.columns)
    for name in batch:
        np.testing.assert_array_equal(batch.adjusted[name], seasadj.adjust(FRAME[name], **X11).adjusted)
    assert list(batch.summary["status"] == "failed") == [False, False, True, True, True]
    assert batch.trend["negative"].isna().all() and "3 failed" in repr(batch)
    with pytest.raises(seasadj.SeasadjError, match=r"negative failed: .*log"):
        batch["negative"]


def test_a_fault_of_the_spec_is_raised_once():
    with pytest.raises(seasadj.SeasadjError, match="seasonalma"):
        seasadj.adjust_many(FRAME, x11={"seasonalmo": "s3x5"})


def test_spec_files_give_what_the_command_line_gives():
    write_data("data.csv", a=AIR, b=AIR.values[::-1])
    write_spec("specs/both.yaml", X11, columns="all")
    run("specs", "--set", "x11.seasonalma=s3x9")
    batch = seasadj.run_many("specs", overrides=["x11.seasonalma=s3x9"], workers=1)
    np.testing.assert_array_equal(batch.adjusted["both/b"], column("out/both/b"))
    one = seasadj.run("specs/both.yaml", column="b", overrides=["x11.seasonalma=s3x9"])
    assert one.adjusted.equals(batch["both/b"].adjusted)
    with pytest.raises(seasadj.SeasadjError, match="stands for 2 series"):
        seasadj.run("specs/both.yaml")


def test_a_spec_file_can_be_applied_to_other_data():
    write_spec("a.yaml", X11, file="absent.csv", column="other")
    assert seasadj.adjust(Y, spec="a.yaml").adjusted.equals(seasadj.adjust(Y, **X11).adjusted)
