"""This engine decomposes RegARIMA's linearized series by a structural model.

`model.py` has the model and its smoother, and `variances.py` estimates its variances.
"""

import numpy as np

from seasadj.engines import Engine
from seasadj.engines.components import Components, Output
from seasadj.engines.effects import Effects
from seasadj.engines.structural.model import StructuralModel, Variances, mean_pattern
from seasadj.engines.structural.variances import estimate_variances
from seasadj.errors import DataError, EstimationError, SpecError
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import Effect
from seasadj.regarima.spans import model_span
from seasadj.spec.blocks.structural import StructuralSpec
from seasadj.spec.held import HeldOptions
from seasadj.timeseries import Floats, Mode, Series, Span

_FEWEST_YEARS = 3


class Structural(Engine[StructuralSpec]):
    """This engine takes the regression effects from RegARIMA, and needs no forecasts."""

    def decompose(self, prepared: Prepared, *, diagnose: bool) -> Components:
        span, effects = prepared.span, Effects(prepared, Mode(prepared.transform.is_log), "structural")
        linearized = prepared.extended.with_values(effects.linearized()).cut(span)
        pattern, variances = self._parameters(linearized.cut(model_span(prepared.spec.series, span, clip=True)))
        patterns, irregular = _model(pattern, span).smooth(linearized.values, variances)
        if not np.isfinite(patterns).all():
            cure = "Give variances that are less far apart, or none"
            raise EstimationError("The smoother breaks down", cure, option="structural.variances")

        mode, with_year = effects.mode, span.widened(after=span.year_length)
        observed, year = slice(len(span)), slice(len(span), None)
        stochastic = _seasonal_factors(patterns, mode)
        trend = mode.remove(mode.from_effect(linearized.values - irregular), stochastic[observed])
        seasonal = mode.restore(stochastic, effects.over(effects.factor(Effect.USER_SEASONAL, Effect.SO), with_year))
        calendar = effects.or_neutral(effects.calendar(), with_year)
        permanent = effects.over(prepared.priors.permanent, span)
        adjusted = mode.remove(prepared.filled.values, seasonal[observed], calendar[observed], permanent)
        in_trend, in_irregular = _outlier_factors(effects)
        held = {"structural.variances": list(variances), "structural.pattern": pattern.tolist()}
        return Components(
            span=span,
            mode=mode,
            adjusted=effects.less_constant(adjusted),
            trend=effects.less_constant(mode.restore(trend, effects.over(in_trend, span))),
            seasonal=seasonal[observed],
            calendar=calendar[observed],
            irregular=mode.restore(mode.from_effect(irregular), effects.over(in_irregular, span)),
            projected_seasonal=seasonal[year],
            projected_calendar=calendar[year],
            cycle=effects.over(effects.factor(Effect.TRANSITORY), span),
            held=HeldOptions(parameters=held),
            output=Output(diagnostics={"variances": variances._asdict(), "pattern": pattern.tolist()}),
        )

    def _parameters(self, series: Series) -> tuple[Floats, Variances]:
        """Return the pattern, from the year's first season on, and the variances: the spec's, or else estimates."""
        span, options = series.span, self.options
        seasons = span.seasonal_period
        if len(span) < _FEWEST_YEARS * seasons:
            cause = f"The structural model needs {_FEWEST_YEARS * seasons} observations, and {span} has {len(span)}"
            raise DataError(cause, "Use a longer span", option="structural")
        own = np.roll(mean_pattern(series.values, seasons), span.start.ordinal)
        pattern = _standardized(own) if options.pattern is None else np.array(options.pattern)
        if len(pattern) != seasons:
            cause = f"The pattern has {len(pattern)} values, and a year of the series has {seasons}"
            raise SpecError(cause, "Give one for each, or none", option="structural.pattern")
        if options.variances is not None:
            return pattern, Variances(*options.variances)
        size = float(own.std() / pattern.std()) if pattern.std() else 0.0
        return pattern, estimate_variances(_model(pattern, span), series.values, size)


ENGINE = Structural


def _standardized(pattern: Floats) -> Floats:
    return pattern / (float(pattern.std()) or 1.0)


def _model(pattern: Floats, span: Span) -> StructuralModel:
    """Return the model of a series over this span. The pattern starts with the year."""
    return StructuralModel(np.roll(pattern - pattern.mean(), -span.start.ordinal))


def _seasonal_factors(patterns: Floats, mode: Mode) -> Floats:
    """Return the factors of the span and the year after it, which has the last pattern.

    Each pattern is scaled so that its factors are neutral on average, which keeps the level of the data under logs.
    """
    count, seasons = patterns.shape
    factors, dates = mode.from_effect(patterns), np.arange(count + seasons)
    neutral = mode.remove(factors, factors.mean(axis=1, keepdims=True))
    return np.asarray(neutral[dates.clip(max=count - 1), dates % seasons])


def _outlier_factors(effects: Effects) -> tuple[Floats | None, Floats | None]:
    """Return the factors that go back into the trend, and those that go back into the irregular."""
    spec, priors = effects.prepared.spec, effects.prepared.priors
    temporary = priors.temporary if spec.transform.temppriortrend else None
    shifts = effects.factor(Effect.LS, Effect.TC) if spec.regression.trendtc else effects.factor(Effect.LS)
    return effects.mode.combine(shifts, temporary), effects.in_irregular()
