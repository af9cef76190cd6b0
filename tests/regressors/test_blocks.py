"""An error in a regressor names the block that the regressor was written in."""

import pytest

from samples import run, sample
from seasadj.errors import SeasadjError
from seasadj.timeseries import Series

AIR = sample("air_passengers")
SHORT = Series(AIR.start, AIR.values[:24])


@pytest.mark.parametrize(
    ("block", "field"), [("regression", "user_regressors"), ("x11regression", "irregular_regressors")]
)
@pytest.mark.parametrize(
    ("options", "at_fault"),
    [
        ({"variables": ["td", "ao1999.1"]}, "variables"),
        ({"variables": ["td"], "b": [0.1]}, "b"),
        ({"variables": ["td"], "user": ["strike"], "data": SHORT.values.tolist()}, "user"),
    ],
)
def test_an_error_names_the_block(block, field, options, at_fault):
    with pytest.raises(SeasadjError) as caught:
        run(AIR, {"transform": {"function": "log"}, "x11": {}, block: options}, **{field: (SHORT,)})
    assert caught.value.option == f"{block}.{at_fault}"
