"""The likelihood of the differences against the Kalman filter's, which test_dense.py holds to dense matrices."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from samples import run, sample
from seasadj.engines.decomp.differenced_kernel import DifferencedLikelihood
from seasadj.engines.decomp.fit import DecompSample
from seasadj.engines.decomp.model import DecompModel
from seasadj.spec.blocks.decomp import DecompModelSpec

AIR = sample("air_passengers")
LOG = {"transform": {"function": "log"}}


@given(
    trendorder=st.integers(1, 3),
    arorder=st.integers(0, 4),
    seasonal=st.sampled_from(["dummy", "trigonometric", "none"]),
    period=st.sampled_from([2, 3, 4, 12]),
    count=st.integers(50, 144),
    regressors=st.integers(0, 5),
    points=st.integers(1, 9),
)
def test_the_two_forms_agree(trendorder, arorder, seasonal, period, count, regressors, points):
    random = np.random.default_rng(count)
    model = DecompModel(DecompModelSpec(trendorder=trendorder, arorder=arorder, seasonal=seasonal), period)
    data = DecompSample(model, np.log(AIR.values[:count]), random.normal(size=(count, regressors)))
    variances = np.exp(random.uniform(-7, 0, (points, len(model.names))))
    at = np.hstack([variances, random.uniform(-0.8, 0.8, (points, arorder))])
    differenced = DifferencedLikelihood(np.column_stack([data.regressors, data.values]), model.recursions, arorder)
    tolerance = 1e-7 if trendorder < 3 and arorder < 3 else 1e-4  # many roots near 1 cost digits
    assert differenced.evaluate(at) == pytest.approx(data.likelihood.evaluate(at), rel=tolerance)


def test_a_history_has_the_same_revisions():
    blocks = LOG | {"regression": {"variables": "td1coef ls1954.1"}, "history": {"start": "1960.1"}}
    default, quick = (run(AIR, blocks | {"decomp": {"quick": quick}}) for quick in ("no", "yes"))
    assert quick.tables["history"]["first"] == pytest.approx(default.tables["history"]["first"], rel=1e-5)
    assert quick.diagnostics["history"]["mapr"] == pytest.approx(default.diagnostics["history"]["mapr"], rel=1e-3)


def test_a_series_with_gaps_takes_the_filter():
    series = AIR.with_values(np.where(np.arange(144) == 70, np.nan, AIR.values))
    default, quick = (run(series, LOG | {"decomp": {"quick": quick}}).primary for quick in ("no", "yes"))
    assert np.array_equal(quick.trend, default.trend)
