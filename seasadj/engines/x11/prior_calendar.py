"""This module finds the calendar factors that are taken out before the model is fitted."""

from dataclasses import replace

import numpy as np

from seasadj.engines.x11.calendar_fit import CalendarFits
from seasadj.engines.x11.irregular_regression import IrregularRegression
from seasadj.engines.x11.passes_kernel import run_passes
from seasadj.engines.x11.settings import resolve, x11_mode
from seasadj.errors import DataError, SpecError
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.priors import PriorCalendar
from seasadj.regarima.selection import chosen_transform
from seasadj.regarima.spans import overlap
from seasadj.spec.blocks.x11 import X11Spec
from seasadj.spec.blocks.x11regression import X11RegressionSpec
from seasadj.spec.regarima import RegarimaSpec
from seasadj.support.lazy import merged
from seasadj.timeseries import Mode, Series, Span


def runs_inside_x11(options: X11RegressionSpec, spec: RegarimaSpec, span: Span) -> bool:
    """Tell whether the regression is a step of the adjustment itself, and not of a run before the model."""
    ends_early = overlap(options.span, span, "x11regression.span").end < span.end
    return options.has_regressors and not (options.prior or spec.has_model or ends_early)


def with_prior_calendar(setup: ModelSetup, x11: X11Spec, options: X11RegressionSpec) -> ModelSetup:
    """Return the setup less the factors of the given daily weights, or of a regression that must precede the model."""
    spec, span, frame = setup.spec, setup.span, setup.frame
    if span.frequency not in (12, 4):
        raise SpecError("Calendar effects need monthly or quarterly data", "Remove it", option="x11regression")
    transform = chosen_transform(setup)
    mode = x11_mode(x11, spec, transform)
    if options.tdprior is not None and mode == "add":
        cure = "Use a multiplicative mode, or fix the coefficients of td with x11regression.b"
        raise SpecError("Daily weights are ratios", cure, option="x11regression.tdprior")
    regression, arithmetic = IrregularRegression(options, setup, mode), Mode(mode != "add")
    tables = {} if regression.prior is None else {"a4": Series(frame.start, regression.prior)}
    if regression.prior is not None:
        setup = setup.with_calendar(PriorCalendar(regression.prior, arithmetic, tables))
    if not options.has_regressors or runs_inside_x11(options, spec, span):
        return setup
    if setup.gaps:
        cause = f"{setup.gaps[0]} has no value, and x11regression runs before the model that would fill it"
        raise DataError(cause, "Estimate the effects in the regression block", option="x11regression")
    known = Span(span.start, regression.span.end)
    b1 = Series(span.start, setup.priors(setup.given_length(transform)).remove(setup.values, span)).cut(known)
    # x11.trendmas are the filters of the adjustment, not of this run before it, of which only the regression is used.
    passes = run_passes(resolve(replace(x11, trendmas=()), mode, known, known), b1, known, regression)
    fits = CalendarFits(passes.b.b15, passes.c.c15)
    factors = fits.last.calendar.values if fits.last else np.full(len(frame), float(mode != "add"))
    if regression.prior is not None:
        factors = factors * regression.prior
    holidays = fits.last.holidays.values if fits.last else None
    diagnostics, held = {"x11regression": fits.diagnostics()}, fits.held(options, with_first_pass=False)
    estimated = merged(tables, fits.tables(b1, arithmetic))
    return setup.with_calendar(PriorCalendar(factors, arithmetic, estimated, diagnostics, held, holidays, fits))
