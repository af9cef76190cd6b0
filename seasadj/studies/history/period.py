"""The dates that a history follows."""

from typing import NamedTuple

from seasadj.engines.details import StudyLengths
from seasadj.errors import Notice, SpecError
from seasadj.regarima.spans import model_span, unwindowed_span
from seasadj.result import Result
from seasadj.spec.blocks.history import HistorySpec
from seasadj.timeseries import Span

_FEWEST_YEARS = 5
_FEWEST_FOR_A_MODEL = 60  # observations
MODEL_ESTIMATES = frozenset({"aic", "fcst", "arma", "td"})


class HistoryPeriod(NamedTuple):
    whole: Span  # the data, before any window is taken
    dates: Span  # it may be empty
    fix_model: bool
    notices: tuple[Notice, ...]


def history_period(result: Result, options: HistorySpec) -> HistoryPeriod:
    whole = unwindowed_span(result.spec.series, result.prepared.inputs.series)
    period, fix_model = whole.frequency, options.fixmdl
    years = (result.primary.details.study_lengths() if result.primary else StudyLengths()).years_before_history
    if MODEL_ESTIMATES & set(options.estimates):
        years = max(years, 10 if period == 4 else 8)
    wanted = options.start.resolve(period, "history.start") if options.start else whole.start + years * period
    end = options.endtable.resolve(period, "history.endtable") if options.endtable else whole.end
    if (options.start and not wanted < whole.end) or (options.endtable and not wanted <= end <= whole.end):
        cause = f"The history from {wanted} to {end} does not lie inside the span, {whole}"
        raise SpecError(cause, "Change the dates", option="history.start" if options.start else "history.endtable")
    start, notices = wanted, []
    if result.prepared.fit is not None and not fix_model:
        first = model_span(result.spec.series, whole, clip=True).start
        if start - first + 1 < _FEWEST_FOR_A_MODEL:
            if first + _FEWEST_FOR_A_MODEL < whole.end:
                start = first + _FEWEST_FOR_A_MODEL
            elif options.policy == "concurrent" and not options.rerun:
                fix_model = True
                message = "The series is too short to estimate the model again, so the history holds it fixed."
                notices.append(Notice("history_changed", message))
    if (result.engines or options.compare) and start - whole.start + 1 < _FEWEST_YEARS * period:
        start = whole.start + _FEWEST_YEARS * period
    dates = Span(start, min(end, whole.end - 1))
    if not len(dates):
        message = f"No history was made: it would start in {start}, and the span is {whole}. Set history.start."
        notices = [Notice("history_skipped", message)]
    elif options.start and start != wanted:
        message = f"The history starts in {start}, not {wanted}, so that its first estimates have enough data."
        notices.append(Notice("history_changed", message))
    return HistoryPeriod(whole, dates, fix_model, tuple(notices))
