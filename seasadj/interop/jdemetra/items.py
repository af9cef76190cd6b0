"""This module converts one item: it settles which model counts, and has each part of it written."""

from seasadj.errors import DataError, SeasadjError
from seasadj.interop.jdemetra import calendar_effects, decomposition, events, model
from seasadj.interop.jdemetra.calendars import Calendars
from seasadj.interop.jdemetra.draft import Draft
from seasadj.interop.jdemetra.redundant import hold_redundant
from seasadj.interop.jdemetra.spans import Selection, select_some
from seasadj.interop.jdemetra.specification import Specification
from seasadj.interop.jdemetra.terms import FixedCoefficients, Terms
from seasadj.interop.jdemetra.tree import SAVE_AGAIN, Element
from seasadj.interop.jdemetra.workspace import Item
from seasadj.readers.inputs import Inputs
from seasadj.spec.spec import build_spec
from seasadj.studies.dry_run import find_faults
from seasadj.timeseries import Series

ORIGIN = "From JDemetra+"  # the first words of every spec
_METHODS = {"x13": "X-13", "tramoseats": "TRAMO-SEATS", "regarima": "RegARIMA", "tramo": "TRAMO"}


def convert_item(item: Item, variables: dict[str, Element], calendars: Calendars, *, automatic: bool) -> Draft:
    """Return an item's spec, or raise a DataError if there can be none. With `automatic`, no saved model is used."""
    if item.series is None or (series := item.series.series()) is None:
        cure = "Refresh the item in JDemetra+ and save the workspace, which then holds them"
        raise DataError("The workspace has no data for it", cure, place=item.place)
    if item.specification is None:
        raise DataError("Its specification is missing", SAVE_AGAIN, place=item.place)
    given = fitted = Specification(item.specification)
    saved = None if automatic else _saved_model(item, given)
    if saved and given.automatic_parts:
        fitted = saved
    draft = _with_spans(series, given)
    draft.remarks += _origin(given, fitted, asked=automatic)
    if given.has_model:
        model.set_transform(draft, given, fitted)
    backcasts, leads = decomposition.set_engine(draft, given)
    decomposition.set_benchmarking(draft, given)
    if given.has_model:
        terms = Terms(draft, FixedCoefficients(given.regression), variables, draft.span.widened(backcasts, leads))
        _set_model(terms, given, fitted, calendars)
        model.set_arima(draft, given, fitted, saved)
    else:
        given.model.ignore()
    for setting in given.root.unread():
        draft.lacks(setting)
    draft.omissions += (f"The spec fails as it is: {error}" for error in _faults(draft))
    return draft


def _saved_model(item: Item, given: Specification) -> Specification | None:
    """Return the model last fitted, if the workspace has one that is whole and of this method."""
    if item.saved is None or not item.saved.children:
        return None
    saved = Specification(item.saved)
    return saved if saved.method == given.method and not saved.chooses_orders and saved.function != "auto" else None


def _with_spans(series: Series, given: Specification) -> Draft:
    given.basic.ignore("preliminarycheck")  # it only refuses some series
    adjusted = select_some(given.basic.get("span"), series.span, given.version)
    modelled = select_some(given.estimate.get("span") if given.has_model else None, adjusted.span, given.version)
    draft = Draft(series, adjusted.span, modelled.span)
    if adjusted.last and adjusted.last % series.frequency == 0:
        draft.set("series.window", adjusted.last // series.frequency)
    else:
        _set_dates(draft, "series.span", adjusted)
    if modelled.dropped:
        draft.holdout = modelled.dropped
        draft.set("series.holdout", modelled.dropped)
        modelled = modelled._replace(end=None, dropped=0)
    elif modelled.end is not None:
        draft.holdout = None
    _set_dates(draft, "series.modelspan", modelled)
    return draft


def _set_dates(draft: Draft, option: str, selection: Selection) -> None:
    if any(selection.dates):
        draft.set(option, selection.dates)
    if selection.last or selection.dropped:
        draft.lacks(f"a span that counts from the last value; {option} has today's dates, and won't move")


def _origin(given: Specification, fitted: Specification, *, asked: bool) -> list[str]:
    """Return the comments that say where the spec's model comes from."""
    like = f", with the choices of {given.preset}" if given.preset else ""
    remarks = [f"{ORIGIN} {given.version}: {_METHODS[given.method]}{like}."]
    if parts := ", ".join(given.automatic_parts):
        remarks.append(f"Automatic in JDemetra+: {parts}.")
        if fitted is not given:
            remarks.append(
                "This spec holds the model that the workspace has saved, and estimates its coefficients again."
            )
        else:
            reason = "As --automatic asked," if asked else "The workspace has saved no model, so"
            other = "TRAMO" if given.is_tramo else "JDemetra+"
            remarks.append(f"{reason} this spec chooses them too. Its procedures are Census's, and {other} may differ.")
    return remarks


def _set_model(terms: Terms, given: Specification, fitted: Specification, calendars: Calendars) -> None:
    """Write the model but for its orders. Each part that is automatic in `given` is taken from `fitted`."""
    draft = terms.draft
    model.add_mean(terms, given, fitted)
    calendar_effects.add_trading_days(terms, given, fitted, calendars)
    calendar_effects.add_easter(terms, given, fitted)
    tested_users = len(terms.users)
    events.add_outliers(terms, given)
    if fitted is not given:
        if given.outlier_types:
            events.add_outliers(terms, fitted)
        for settings, tested in ((given.days, given.tests_days), (given.easter, given.tests_easter)):
            if tested:
                settings.ignore()
    events.add_ramps(terms, given)
    events.add_interventions(terms, given)
    events.add_user_variables(terms, given)
    if "user" in terms.tests and not 0 < tested_users == len(terms.users):
        terms.tests.remove("user")
        draft.lacks("a test of only some user regressors; all are kept")
    terms.write()
    if terms.tests:
        draft.carry(given.regression, "aicdiff", "regression.aicdiff", 0)
    given.regression.ignore("aicdiff")
    model.set_outlier_search(draft, given, fitted)
    model.set_estimation(draft, given)


def _faults(draft: Draft) -> list[SeasadjError]:
    """Return the errors that a run of the spec would meet, once redundant regressors are out of the way."""
    inputs = Inputs(draft.series, user_regressors=tuple(draft.regressors))
    try:
        spec = build_spec(draft.blocks)
        faults = list(find_faults(spec, inputs))
        if faults and hold_redundant(draft, spec, inputs):
            faults = list(find_faults(build_spec(draft.blocks), inputs))
    except SeasadjError as error:
        return [error]
    return list({str(fault): fault for fault in faults}.values())
