"""Long runs of one sign, on which a careless pattern would take hours, and repeats that would fill the memory."""

import pytest

from data_files import read
from seasadj.errors import DataError
from seasadj.spec.documents.text import split_list
from seasadj.timeseries import Date


def test_a_long_run_of_digits_is_refused_briefly():
    with pytest.raises(DataError, match="not a number") as refusal:
        read("1" * 500_000 + "z", format="free")
    assert len(str(refusal.value)) < 200


def test_repeats_in_the_free_format_are_limited():
    with pytest.raises(DataError, match="limit of 1,000,000"):
        read("12000*1 " * 100_000, format="free", start=Date(2000, 1))


def test_a_list_may_have_a_long_run_of_blanks():
    assert split_list("td" + " " * 500_000 + "easter [8]") == ["td", "easter [8]"]
