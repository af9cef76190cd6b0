"""This module changes a spec so that it holds a run's automatic choices and estimates where they are."""

from collections.abc import Mapping

from seasadj.regarima.model import Arima
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect, Regressor
from seasadj.regarima.variables.build import column_order
from seasadj.regarima.variables.interventions import AUTOMATIC_GROUP
from seasadj.spec import Spec
from seasadj.spec.values import Coefficient

_TESTS = ("aictest", "aicdiff", "pvaictest", "testalleaster", "chi2test", "chi2testcv", "tlimit")
_SEQUENCES = ("aos", "lss")


def with_model(spec: Spec, prepared: Prepared, *, outliers: bool = True) -> Spec:
    """Return the spec with the transform, orders and regressors that the run chose, and no automatic procedure.

    The outliers that the run detected become listed variables, unless `outliers` is false.
    """
    changes: dict[str, object] = {"search": None, "identify": None}
    if spec.transform.function == "auto":
        changes |= {"transform.function": prepared.transform.function, "transform.aicdiff": None}
        changes["transform.afteroutliers"] = None
    fit = prepared.fit
    if fit is not None:
        changes |= {"automdl": None, "pickmdl": None, "arima.model": fit.order}
    elif prepared.span.unit.is_part_of_year:
        return spec.with_options(changes)
    changes["outlier"] = None
    if spec.outlier is not None and spec.outlier.tcrate is not None:
        changes["regression.tcrate"] = spec.regression.tcrate or spec.outlier.tcrate
    if fit is not None and prepared.forecast is None and spec.engines:
        changes["forecast.maxlead"] = 0
    variables = [str(variable) for variable in prepared.variables if variable.kind not in _SEQUENCES]
    # Those of outlier.found are in the group of detected outliers, but no search will bring them back.
    kept = (r for r in prepared.regressors if outliers or not r.automatic)
    variables += [r.variable for r in kept if r.in_sequence or r.group == AUTOMATIC_GROUP]
    changes |= {f"regression.{name}": None for name in (*_TESTS, "b")}
    held = spec.with_options(changes | {"regression.variables": variables or None})
    used = {regressor.name for regressor in prepared.regressors}
    fixed = {r.name: r.fixed for r in prepared.regressors if r.fixed is not None and not r.late}
    return with_coefficients(held, prepared, fixed | {name: 0.0 for name in spec.regression.user if name not in used})


def with_coefficients(spec: Spec, prepared: Prepared, fixed: Mapping[str, float]) -> Spec:
    """Return the spec with these regression coefficients fixed, by the names of their regressors."""
    if not fixed:
        return spec
    setup = ModelSetup(spec.regarima, prepared.inputs)
    names = column_order(setup.context(setup.transform, setup.arima.order))
    return spec.with_options({"regression.b": [Coefficient(fixed[n], True) if n in fixed else None for n in names]})


def arma_options(arima: Arima) -> dict[str, object]:
    """Return the options that state a model's ARMA coefficients."""
    return {"arima.ar": arima.ar or None, "arima.ma": arima.ma or None}


def detected_outliers(prepared: Prepared) -> tuple[Regressor, ...]:
    """Return the outliers that the run detected, as opposed to those that the spec names."""
    return tuple(regressor for regressor in prepared.regressors if regressor.automatic)


def model_coefficients(prepared: Prepared) -> dict[str, float]:
    """Return RegARIMA's regression coefficients by name, less those of the gaps."""
    if prepared.fit is None:
        return {}
    pairs = zip(prepared.fit.regressors, prepared.fit.coefficients.tolist(), strict=True)
    return {regressor.name: value for regressor, value in pairs if regressor.effect is not Effect.MISSING}
