"""This module chooses the dates that a history follows."""

from typing import NamedTuple

from seasadj.adjustment import Adjustment
from seasadj.engines.details import StudyLengths
from seasadj.errors import Notice, SpecError
from seasadj.regarima.spans import model_span, unwindowed_span
from seasadj.spec.blocks.history import HistorySpec
from seasadj.timeseries import Span

_FEWEST_YEARS = 5
_FEWEST_YEARS_OF_DAYS = 3  # or of weeks
_FEWEST_FOR_A_MODEL = 60  # observations
MODEL_ESTIMATES = frozenset({"aic", "fcst", "arma", "td"})


class HistoryPlan(NamedTuple):
    """A HistoryPlan holds the dates of a history, and warnings where it departs from the options."""

    full_span: Span  # the span before any window is taken
    dates: Span  # those whose revisions are measured; there may be none
    fix_model: bool  # as asked, or because the series is too short
    notices: tuple[Notice, ...]


def plan_history(result: Adjustment, options: HistorySpec) -> HistoryPlan:
    """Return the dates that the options ask for, with a later start if the first estimates would have too few data."""
    full_span = unwindowed_span(result.spec.series, result.prepared.inputs.series)
    unit, year, fix_model = full_span.unit, full_span.year_length, options.fixmdl
    years = (result.primary.details.study_lengths() if result.primary else StudyLengths()).years_before_history
    if MODEL_ESTIMATES & set(options.estimates):
        years = max(years, 10 if year == 4 else 8)
    fewest_years = _FEWEST_YEARS if unit.is_part_of_year else _FEWEST_YEARS_OF_DAYS
    end = options.endtable.last_period(unit, "history.endtable") if options.endtable else full_span.end
    if options.start:
        wanted = options.start.first_period(unit, "history.start")
    elif unit.is_part_of_year:
        wanted = full_span.start + years * year
    else:
        wanted = full_span.start + fewest_years * year
        if options.policy == "concurrent":  # which adjusts the series again for each date
            wanted = max(wanted, end - year)
    if (options.start and not wanted < full_span.end) or (options.endtable and not wanted <= end <= full_span.end):
        cause = f"The history from {wanted} to {end} does not lie inside the span, {full_span}"
        raise SpecError(cause, "Change the dates", option="history.start" if options.start else "history.endtable")
    start, notices = wanted, []
    if result.prepared.fit is not None and not fix_model:
        first = model_span(result.spec.series, full_span, clip=True).start
        if start - first + 1 < _FEWEST_FOR_A_MODEL:
            if first + _FEWEST_FOR_A_MODEL < full_span.end:
                start = first + _FEWEST_FOR_A_MODEL
            elif options.policy == "concurrent" and not options.rerun:
                fix_model = True
                message = "The series is too short to estimate the model again, so the history holds it fixed."
                notices.append(Notice("history_changed", message))
    if (result.engines or options.compare) and start - full_span.start + 1 < fewest_years * year:
        start = full_span.start + fewest_years * year
    dates = Span(start, min(end, full_span.end - 1))
    if not len(dates):
        message = f"No history was made: it would start in {start}, and the span is {full_span}. Set history.start."
        notices = [Notice("history_skipped", message)]
    elif options.start and start != wanted:
        message = f"The history starts in {start}, not {wanted}, so that its first estimates have enough data."
        notices.append(Notice("history_changed", message))
    return HistoryPlan(full_span, dates, fix_model, tuple(notices))
