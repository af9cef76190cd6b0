"""This module makes the tables that Census saves from its modelling blocks, under its names."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from seasadj.engines.effects import CALENDAR, PREADJUSTED
from seasadj.regarima.model_setup import ModelSetup
from seasadj.regarima.prepared import Prepared
from seasadj.regarima.regressor import OUTLIERS, Effect
from seasadj.regarima.variables.build import length_adjustment
from seasadj.support.lazy import LazyMapping, merged
from seasadj.timeseries import Floats, Mode, Series

_EFFECTS = {
    "td": (Effect.TRADING_DAY,),
    "hol": (Effect.HOLIDAY,),
    "otl": OUTLIERS,
    "ao": (Effect.AO,),
    "ls": (Effect.LS,),
    "tc": (Effect.TC,),
    "so": (Effect.SO,),
    "usr": (Effect.USER,),
    "a10": (Effect.USER_SEASONAL,),
    "a13": (Effect.TRANSITORY,),
}


def model_tables(prepared: Prepared) -> Mapping[str, Series]:
    """Return the tables that this model has. Most are computed only when they are asked for."""
    prior = prepared.prior_calendar.tables if prepared.prior_calendar else {}
    residuals, lacking = ({"rsd": prepared.fit.residuals}, set()) if prepared.fit else ({}, {"rrs"})
    lacking |= set() if prepared.prior_calendar else {"a4d", "a4p"}
    return merged(prior, residuals, LazyMapping(_TABLES.keys() - lacking, partial(_table, prepared)))


def _table(prepared: Prepared, name: str) -> Series:
    return _TABLES[name](prepared)


def _factors(kinds: tuple[Effect, ...], prepared: Prepared) -> Series:
    """Return the factors of these effects over the frame. In logs, the trading-day ones include the leap years."""
    mode = Mode(prepared.transform.is_log)
    length = prepared.priors.length if mode.multiplicative and kinds == (Effect.TRADING_DAY,) else None
    return Series(prepared.frame.start, mode.restore(mode.from_effect(prepared.effect(*kinds)), length))


def _linear(prepared: Prepared, kinds: tuple[Effect, ...]) -> Floats:
    """Return the extended series less these effects, on the transformed scale."""
    return prepared.extended.values - prepared.effect(*kinds, over=prepared.extended.span)


def _without(kinds: tuple[Effect, ...], prepared: Prepared) -> Series:
    """Return the prior-adjusted series less these effects, on the scale of the data."""
    return prepared.extended.with_values(prepared.transform.invert(_linear(prepared, kinds)))


def _original_without(kinds: tuple[Effect, ...], prepared: Prepared) -> Series:
    """Return the data less these effects. Of the prior factors, only the calendar's are removed, with its effects."""
    adjusted = _without(kinds, prepared)
    values = prepared.priors.restore(adjusted.values, adjusted.span)
    if kinds == CALENDAR:
        values = replace(prepared.priors, permanent=None, temporary=None).remove(values, adjusted.span)
    return adjusted.with_values(values)


def _prior(name: str, prepared: Prepared) -> Series:
    """Return the total, permanent or temporary prior factors over the frame."""
    factors = getattr(replace(prepared.priors, calendar=None), name)
    neutral = np.full(len(prepared.frame), prepared.priors.mode.neutral)
    return Series(prepared.frame.start, neutral if factors is None else factors)


def _permanently_adjusted(prepared: Prepared) -> Series:
    values, factors = prepared.filled.values, _prior("permanent", prepared).cut(prepared.span).values
    return prepared.filled.with_values(prepared.priors.mode.remove(values, factors))


def _prior_adjusted(prepared: Prepared, *, calendar: bool) -> Series:
    """Return the data less the prior factors, with an engine's calendar factors or without.

    The leap-year factors of td count if the spec lists that variable, whatever a test of it found.
    """
    spec, priors = prepared.spec, prepared.priors
    if spec.regression.aictest and prepared.fit is not None:
        setup = ModelSetup(spec, prepared.inputs, prepared.span)
        listed = length_adjustment(spec.regression.variables, setup.context(prepared.transform, prepared.fit.order))
        priors = replace(priors, length=setup.priors(setup.given_length(prepared.transform) or listed).length)
    priors = priors if calendar else replace(priors, calendar=None)
    return prepared.filled.with_values(priors.remove(prepared.filled.values, prepared.span))


def _transformed(prepared: Prepared) -> Series:
    adjusted = _prior_adjusted(prepared, calendar=True)
    return adjusted.with_values(prepared.transform.apply(adjusted.values))


def _less_prior_calendar(prepared: Prepared) -> Series:
    """Return the data less the permanent prior factors and an engine's calendar factors."""
    adjusted, priors = _permanently_adjusted(prepared), prepared.priors
    return adjusted.with_values(priors.mode.remove(adjusted.values, priors.over(priors.calendar, prepared.span)))


_TABLES: dict[str, Callable[[Prepared], Series]] = {
    **{name: partial(_factors, kinds) for name, kinds in _EFFECTS.items()},
    "a1": lambda prepared: prepared.original,
    "a1c": lambda prepared: prepared.filled,
    "mv": lambda prepared: prepared.filled.with_values(prepared.filled.values - prepared.constant),
    "a2": partial(_prior, "total"),
    "a2p": partial(_prior, "permanent"),
    "a2t": partial(_prior, "temporary"),
    "a3": partial(_prior_adjusted, calendar=False),
    "a4d": partial(_prior_adjusted, calendar=True),
    "a4p": _less_prior_calendar,
    "a3p": _permanently_adjusted,
    "a18": partial(_original_without, CALENDAR),
    "a19": partial(_original_without, OUTLIERS),
    "b1": partial(_without, PREADJUSTED),
    "trn": _transformed,
    "rrs": lambda prepared: prepared.extended.with_values(_linear(prepared, tuple(Effect))).cut(prepared.span),
}
