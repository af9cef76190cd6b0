"""This module refuses what a spec asks for that can't be done with data of their frequency."""

from collections.abc import Iterator

from seasadj.errors import SpecError
from seasadj.spec import Spec
from seasadj.spec.blocks import engine_blocks
from seasadj.timeseries import TimeUnit

# What needs RegARIMA's model, which is fitted to no weeks or days. An engine may carry some of it out itself.
_OF_THE_MODEL = (
    *("arima", "automdl", "pickmdl", "identify", "estimate", "check", "outlier", "forecast", "search"),
    *("forecast.maxback", "forecast.exclude", "transform.afteroutliers"),
    *("regression.aictest", "regression.chi2test", "regression.tlimit", "regression.lateoutliers"),
)
_OR_PRESET = {"arima": ", or the preset that adds it"}
_OF_PARTS_OF_YEAR = ("force", "trend", "composite", "passthrough")


def check_frequency(spec: Spec, unit: TimeUnit) -> None:
    """Refuse an engine, a block or an option that is not for data of this unit."""
    for name, options in spec.engine_options.items():
        if unit.adjective not in options.frequencies:
            raise SpecError(f"{options.label} can't adjust {unit.adjective} data", _use(unit), option=name)
    if unit.per_year == 1 and (path := next(_seasonal_parts(spec), None)):
        raise SpecError("This is about seasons, and the data are yearly", "Remove what is seasonal", option=path)
    if unit.is_part_of_year:
        return
    if not spec.engines:
        raise SpecError(
            f"The data are {unit.adjective}, and are modelled by an engine only", _use(unit), option="series"
        )
    if error := next(_not_for_days(spec, unit), None):
        raise error


def _seasonal_parts(spec: Spec) -> Iterator[str]:
    """Yield the blocks and options that ask for something seasonal."""
    yield from filter(spec.has, ("slidingspans", "force"))
    if spec.pickmdl is not None and spec.pickmdl.file is None:
        yield "pickmdl"
    if spec.arima is not None and sum(factor.period is None for factor in spec.arima.model.factors) > 1:
        yield "arima.model"
    if any(variable.kind in ("seasonal", "sincos", "so") for variable in spec.regression.variables):
        yield "regression.variables"


def _use(unit: TimeUnit) -> str:
    others = [
        name for name, block in engine_blocks().items() if block.is_method and unit.adjective in block.frequencies
    ]
    return f"Use one of {', '.join(others)}" if others else "Add up or average the values by month"


def _not_for_days(spec: Spec, unit: TimeUnit) -> Iterator[SpecError]:
    carried_out = {block for options in spec.engine_options.values() for block in options.model_blocks}
    for path in filter(spec.has, (*_OF_THE_MODEL, *_OF_PARTS_OF_YEAR)):
        if path not in carried_out:
            able = [name for name, block in engine_blocks().items() if path in block.model_blocks]
            if able:
                cause = f"On {unit.adjective} data only {' or '.join(able)} can do this"
                yield SpecError(cause, f"Use that engine, or remove {path}", option=path)
            yield SpecError(
                f"This is not for {unit.adjective} data", f"Remove it{_OR_PRESET.get(path, '')}", option=path
            )
    if spec.missing is not None and spec.missing.method == "model":
        cure = "Remove the block, as the engine steps over gaps; or use another method"
        yield SpecError(f"RegARIMA fills no gaps in {unit.adjective} data", cure, option="missing.method")
    if spec.transform.adjust != "none":
        yield SpecError(f"Every {unit.noun} has the same length", "Remove it", option="transform.adjust")
    if spec.history and (followed := {"aic", "fcst", "arma", "td"}.intersection(spec.history.estimates)):
        cause = f"{min(followed)} is of RegARIMA's model, which {unit.adjective} data don't have"
        yield SpecError(cause, "Remove it", option="history.estimates")
    if spec.regression.centeruser == "seasonal":
        cause = f"The seasons of {unit.adjective} data have no means of their own"
        yield SpecError(cause, "Use `mean`", option="regression.centeruser")
    for block, _ in spec.saves:
        cure = "Remove it; the figures are in components.csv"
        yield SpecError(f"Census's tables have no dates for {unit.adjective} data", cure, option=f"{block}.save")
