"""This module converts an item's outliers, ramps, interventions and user regressors."""

import datetime
from collections.abc import Iterator

from seasadj.errors import DataError, SpecError
from seasadj.interop.jdemetra.spans import period_after, period_before, period_of
from seasadj.interop.jdemetra.specification import Specification
from seasadj.interop.jdemetra.terms import Fixed, Terms
from seasadj.interop.jdemetra.tree import Element, Settings
from seasadj.regarima.variables.interventions import Intervention
from seasadj.spec.documents.text import quote
from seasadj.spec.grammar import MAX_LAG, parse_date
from seasadj.timeseries import Period

_OUTLIERS = {"ao": "ao", "ls": "ls", "tc": "tc", "so": "so", "po": "so"}
# The usertype of each component. `user` is for an effect that is estimated and left in the series.
_USERTYPES = {
    "undefined": "user",
    "trend": "ls",
    "irregular": "ao",
    "seasonal": "seasonal",
    "calendareffect": "td",
    "seasonallyadjusted": "ao",
    "series": "holiday",
}
_EFFECTS = {"user": "user", "ls": "ls", "ao": "ao", "seasonal": "so"}  # of an intervention
_LASTING = 0.8  # the delta above which JDemetra+ gives an intervention to the trend
_NO_SETTINGS = Settings()


def add_outliers(terms: Terms, source: Specification) -> None:
    """Add the listed outliers. JDemetra+ passes over those that the data can't show."""
    draft, data = terms.draft, terms.draft.series.span
    for kind, date, coefficient in _outliers(terms, source):
        name = f"{kind}{date.census.lower()}"
        if date not in data or (kind == "ls" and date == data.start):
            draft.remarks.append(f"{name} is left out, as the data run from {data}.")
        elif coefficient is not None and not Intervention(kind, date, date).shows_in(draft.model_span):
            draft.omissions.append(f"{name} has a fixed coefficient, and lies outside the model span.")
        else:
            # JDemetra+'s seasonal outlier has the other sign.
            terms.variables[name] = [-coefficient if coefficient and kind == "so" else coefficient]


def _outliers(terms: Terms, source: Specification) -> Iterator[tuple[str, Period, Fixed]]:
    frequency, regression = terms.needed.frequency, source.regression
    for text in regression.words("outliers"):
        element = regression.required("outliers", source.element)
        kind, written, *_ = *text.split("."), ""
        if kind.lower() not in _OUTLIERS:
            terms.draft.lacks(f"the outlier {quote(text)}")
            continue
        date = _period(element, written, frequency)
        (coefficient,) = terms.fixed.of(
            1, _NO_SETTINGS, "", f"{kind} ({written})", f"{kind} ({date.number}-{date.year})"
        )
        yield _OUTLIERS[kind.lower()], date, coefficient
    for outlier, element in regression.numbered("outlier"):
        kind, date = outlier.text("type").lower(), period_of(outlier.required("pos", element).date(), frequency)
        (coefficient,) = terms.fixed.of(1, outlier, "coef")
        outlier.ignore()  # its shape follows from its type, and from the rate of the whole model
        if kind in _OUTLIERS:
            yield _OUTLIERS[kind], date, coefficient
        else:
            terms.draft.lacks(f"the outlier {quote(f'{kind} {date}')}")


def _period(element: Element, text: str, frequency: int) -> Period:
    """Return the period of a day, or of a date such as 2008M3, as early releases write it."""
    try:
        return parse_date(text).resolve(frequency) if not text.count("-") else period_of(element.date(text), frequency)
    except SpecError:
        raise element.wrong("a date of this series", text) from None


def add_ramps(terms: Terms, given: Specification) -> None:
    """Add the ramps. One that reaches outside the model span becomes an intervention, as `rp` would be left out."""
    for start, end, coefficient, effect in _ramps(terms, given):
        if end <= start:
            terms.draft.remarks.append(f"The ramp from {start} to {end} is left out, as it has no length.")
            continue
        # JDemetra+'s ramp climbs by one in all, and Census's by one a period.
        slope = None if coefficient is None else coefficient / (end - start)
        if effect == "ls" and Intervention("rp", start, end).shows_in(terms.draft.model_span):
            terms.variables[f"rp{start.census}-{end.census}".lower()] = [slope]
        else:
            terms.add_intervention("ramp", {"dates": [_run(start + 1, end)], "delta": 1, "effect": effect}, slope)


def _ramps(terms: Terms, given: Specification) -> Iterator[tuple[Period, Period, Fixed, str]]:
    """Yield the last period at the old level, the first at the new one, the coefficient and the effect."""
    frequency, regression = terms.needed.frequency, given.regression
    for text in regression.words("ramps"):
        first, last = _days(regression.required("ramps", given.element), text.removeprefix("rp."))
        (coefficient,) = terms.fixed.of(1, _NO_SETTINGS, "", text)
        yield period_before(first, frequency), period_after(last, frequency), coefficient, "ls"
    for ramp, element in regression.numbered("ramp"):
        start, end = (period_of(ramp.required(name, element).date(), frequency) for name in ("start", "end"))
        (coefficient,) = terms.fixed.of(1, ramp, "coef")
        ramp.ignore("name")
        if (effect := _usertype(ramp, "user")) not in ("ls", "ao", "user"):
            terms.draft.lacks(f"the component of {ramp.path.rstrip('.')}, which now goes to the trend")
            effect = "ls"
        yield start, end, coefficient, effect


def _days(element: Element, text: str) -> tuple[datetime.date, datetime.date]:
    first, _, last = text.partition(".")
    return element.date(first), element.date(last or first)


def _run(first: Period, last: Period) -> str:
    return "..".join(dict.fromkeys(map(str, (first, last))))


def add_interventions(terms: Terms, given: Specification) -> None:
    frequency = terms.needed.frequency
    for settings, element in given.regression.numbered("intervention"):
        texts = settings.words("sequences")
        runs = [_days(element, text) for text in texts]
        delta, seasonal = settings.number("delta", 0.0), settings.number("deltas", 0.0)
        names = (*terms.fixed.starting_with(f"I:{{{';'.join(texts)}}}"), settings.text("name"))
        (coefficient,) = terms.fixed.of(1, settings, "coef", *names)
        usertype = _usertype(settings, _usual_component(runs, delta, seasonal) if given.version == 2 else "user")
        if usertype not in _EFFECTS:
            terms.draft.lacks(f"the component of {settings.path.rstrip('.')}, which now stays in the series")
        if runs:
            options: dict[str, object] = {
                "dates": [_run(*(period_of(day, frequency) for day in run)) for run in runs],
                **({"delta": delta} if delta else {}),
                **({"seasonaldelta": seasonal} if seasonal else {}),
                "effect": _EFFECTS.get(usertype, "user"),
            }
            terms.add_intervention("intervention", options, coefficient)


def _usual_component(runs: list[tuple[datetime.date, datetime.date]], delta: float, seasonal: float) -> str:
    """Return the usertype of the component that version 2 infers from an intervention's shape."""
    lasts_a_year = any((last - first).days >= 365 for first, last in runs)
    if seasonal > 0:
        return "user" if delta > 0 or lasts_a_year else "seasonal"
    return "ls" if lasts_a_year or delta > _LASTING else "ao"


def _usertype(settings: Settings, default: str) -> str:
    """Return the usertype of the component that a variable is given to, by its effect or among its attributes."""
    usertype = settings.choice("effect", _USERTYPES, default)
    for name in (name for name in settings.names() if name.startswith("attribute")):
        match settings.words(name):
            case ["regeffect", component] if component.lower() in _USERTYPES:
                usertype = _USERTYPES[component.lower()]
    return usertype


def add_user_variables(terms: Terms, given: Specification) -> None:
    """Add the user's regressors, with a column for each lag."""
    for settings, element in given.regression.numbered("user"):
        name, lag = settings.text("name"), settings.integer("lag", 0)
        reference = settings.text("id", name)
        lags = range(settings.integer("firstlag", lag), settings.integer("lastlag", lag) + 1)
        if not lags or max(-lags[0], lags[-1]) > MAX_LAG:
            raise DataError(f"The lags of {quote(reference)} are out of order, or too long", place=element.place)
        usertype = _usertype(settings, "user")
        if usertype == "holiday":
            terms.draft.remarks.append(f"{quote(reference)} stays out of the adjusted series, as a calendar effect.")
        for lag, coefficient in zip(lags, terms.fixed.of(len(lags), settings, "coef", reference), strict=True):
            terms.add_user(reference, lag, usertype, coefficient)
