"""This module fills gaps as the `missing` block asks, so that they add up to the published totals, if any."""

import numpy as np

from seasadj.errors import DataError
from seasadj.regarima.model import Arima
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.regressor import Effect
from seasadj.regarima.selection import Selection, select_model
from seasadj.spec import limits
from seasadj.spec.blocks.missing import MissingSpec
from seasadj.spec.regarima import RegarimaSpec
from seasadj.spec.values import AIRLINE
from seasadj.timeseries import Floats

_MAX_STEPS = 50


def fill_gaps(setup: ModelSetup, gap_model: RegarimaSpec) -> ModelSetup:
    """Return the setup with a value in each gap. The method `model` takes its model from `gap_model`."""
    if not setup.gaps or setup.spec.missing is None:
        return setup
    return setup.filled_with(_filled_values(setup, setup.spec.missing, gap_model))


def _filled_values(setup: ModelSetup, options: MissingSpec, gap_model: RegarimaSpec) -> Floats:
    """Return the series over its span, with the constant, and with every gap filled."""
    runs = _runs(setup.values)
    totals = [_total(setup, run, options) for run in runs]
    if options.method == "model":
        return _expectation(gap_setup(setup, gap_model), runs, totals)
    filled = setup.values.copy()
    for run, total in zip(runs, totals, strict=True):
        nearest = _neighbours(setup.values, run)
        if options.method == "neighbours" or total is None:
            filled[run] = nearest
        else:
            # The neighbours give the shape and the total gives the level; `split` has no shape.
            shape = options.weight * (nearest - nearest.mean()) if options.method == "weighted" else 0.0
            filled[run] = total / len(nearest) + shape
    return filled


def _runs(values: Floats) -> list[slice]:
    """Return the rows of each gap, which is a run of missing values."""
    edges = np.flatnonzero(np.diff(np.isnan(values), prepend=False, append=False))
    return [slice(int(start), int(stop)) for start, stop in zip(edges[::2], edges[1::2], strict=True)]


def _total(setup: ModelSetup, run: "slice[int, int, None]", options: MissingSpec) -> float | None:
    """Return the published total of a gap, with the constant, or None if it has none."""
    last = setup.span.start + (run.stop - 1)
    totals = setup.inputs.totals
    if totals is not None and last in totals.span and not np.isnan(total := totals.values[last - totals.start]):
        return float(total) + setup.constant * (run.stop - run.start)
    if options.method in ("split", "weighted"):
        raise DataError(
            f"The gap that ends in {last} has no total, and the {options.method} method needs one",
            "Put the gap's sum in that row of the missing.totals column, or use the method model or neighbours",
            option="missing.totals",
        )
    return None


def _neighbours(values: Floats, run: slice) -> Floats:
    """Return the nearer observed value for each period of a gap, and the mean of the two for its middle."""
    sides = values[[row for row in (run.start - 1, run.stop) if 0 <= row < len(values)]]
    from_middle = np.arange(run.start, run.stop) - (run.start + run.stop - 1) / 2
    nearer: Floats = np.select([from_middle < 0, from_middle > 0], [sides[0], sides[-1]], sides.mean())
    return nearer


def _expectation(setup: ModelSetup, runs: list[slice], totals: list[float | None]) -> Floats:
    """Return the most likely values under the model, among those that add up to the totals."""
    known = [(run, total) for run, total in zip(runs, totals, strict=True) if total is not None]
    if len(known) > limits.GAP_TOTALS:
        cause = f"{len(known):,} gaps have a total, and the limit for the model method is {limits.GAP_TOTALS:,}"
        raise DataError(cause, "Set missing.method to split or weighted", option="missing.totals")
    fit = select_around_gaps(setup).fit
    assert fit is not None
    missing = np.isnan(setup.values)
    columns = [i for i, regressor in enumerate(fit.regressors) if regressor.effect is Effect.MISSING]
    unconstrained = fit.sample.values[missing] - fit.coefficients[columns]
    priors = setup.priors(fit.sample.length_adjustment)

    def restored(guess: Floats) -> Floats:
        values = fit.sample.values.copy()
        values[missing] = guess
        return np.where(missing, priors.restore(fit.sample.transform.invert(values), setup.span), setup.values)

    if not known:
        return restored(unconstrained)
    rows, estimated = np.flatnonzero(missing), [r.effect is Effect.MISSING for r in fit.regressors if r.fixed is None]
    sums = np.array([(run.start <= rows) & (rows < run.stop) for run, _ in known], dtype=float)
    targets = np.array([total for _, total in known])
    # A sum is not linear in the transformed values, so condition on its tangent until that stops moving.
    guess, step = unconstrained, 1e-4 * np.array(fit.std_errors)[columns]
    for _ in range(_MAX_STEPS):
        filled = restored(guess)
        shortfall = targets - sums @ filled[missing]
        if np.all(np.abs(shortfall) <= 1e-13 * (sums @ np.abs(filled[missing]))):
            return filled
        tangent = sums * (restored(guess + step) - restored(guess - step))[missing] / (2 * step)
        by_regressor = np.zeros((len(estimated), len(known)))
        by_regressor[estimated] = tangent.T
        spread = fit.covariance_times(by_regressor)[estimated]
        guess = unconstrained + spread @ np.linalg.solve(
            tangent @ spread, shortfall + tangent @ (guess - unconstrained)
        )
    raise DataError(
        "No values that the transform allows add up to the totals of the gaps",
        "Check that the column holds each gap's sum in the gap's last period",
        option="missing.totals",
    )


def gap_setup(setup: ModelSetup, gap_model: RegarimaSpec) -> ModelSetup:
    """Return the same data under the model that fills their gaps."""
    return setup if gap_model is setup.spec else ModelSetup(gap_model, setup.inputs, setup.span)


def select_around_gaps(setup: ModelSetup) -> Selection:
    """Select the spec's own model or, where it has none, fit the airline model."""
    spec = setup.spec
    transform = setup.transform
    if spec.arima is not None or spec.is_automatic:
        selection = select_model(setup)
        if selection.fit is not None:
            return selection
        transform = selection.transform
    variables = spec.regression.variables
    return Selection(transform, variables, setup.fit(transform, variables, Arima(AIRLINE)))
