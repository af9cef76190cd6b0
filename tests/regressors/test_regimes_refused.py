"""A change of regime that a variable can't make is refused, and not left out."""

import pytest

from samples import run, sample
from seasadj.errors import SpecError


@pytest.mark.parametrize("variable", ["easter[8]/1955.1/", "const//1955.1/", "labor[8]/1955.1//", "td2/1955.1/"])
def test_only_some_variables_change_regime(variable):
    with pytest.raises(SpecError, match="can't change regime"):
        run(sample("air_passengers"), {"regression": {"variables": [variable]}})
