"""This module follows a composite's indirect adjustment: at each date, the aggregate of the components' vintages."""

from collections.abc import Callable
from dataclasses import replace

from seasadj.adjustment import Adjustment
from seasadj.spec.blocks.history import WHOLE_SERIES_OPTIONS, HistorySpec
from seasadj.studies.history.estimates import Estimates
from seasadj.studies.history.record import VintageRecord
from seasadj.studies.history.vintages import Vintages
from seasadj.studies.indirect import combined, naming
from seasadj.studies.runner import Runner
from seasadj.timeseries import Floats


def indirect_estimates(direct: Vintages, runner: Runner) -> dict[str, Estimates]:
    """Return the estimates of the indirect adjusted series and of its changes, at the dates of the direct vintages."""
    parts, records = direct.result.prepared.inputs.parts, []
    for part, result in zip(parts, direct.result.parts, strict=True):
        with naming(part):
            records.append(VintageRecord(_vintages(result, direct), runner))

    def aggregated(pick: Callable[[Estimates], Floats]) -> tuple[Floats, Floats]:
        levels, before = zip(*(_with_previous(record, pick) for record in records), strict=True)
        total, total_before = combined(parts, levels), combined(parts, before)
        return total, (total - total_before) * (100 / total_before if direct.in_per_cent else 1.0)

    adjusted, change = (Estimates(direct.plan.dates, direct.options.sadjlags) for _ in range(2))
    adjusted.first, change.first = aggregated(lambda estimates: estimates.first)
    adjusted.latest, change.latest = aggregated(lambda estimates: estimates.latest)
    for lag in direct.options.sadjlags:
        adjusted.later[lag], change.later[lag] = aggregated(lambda estimates: estimates.later[lag])  # noqa: B023
    return {"adjusted": adjusted, "change": change}


def _vintages(part: Adjustment, direct: Vintages) -> Vintages:
    """Return a component's vintages. Its own history block, if it has one, says what they hold fixed."""
    options: HistorySpec = replace(direct.options, estimates=("sadj",), save=())
    plan, own = direct.plan, part.spec.history
    if own is not None:
        options = replace(options, **{name: getattr(own, name) for name in WHOLE_SERIES_OPTIONS})
        plan = plan._replace(fix_model=own.fixmdl or (plan.fix_model and not direct.options.fixmdl))
    return Vintages(part, options, plan, direct.projection)


def _with_previous(record: VintageRecord, pick: Callable[[Estimates], Floats]) -> tuple[Floats, Floats]:
    """Return estimates of a component's adjusted series, and those of the date before in the same vintages."""
    estimates = record.estimates[record.vintages.spec.engines[0]]
    level, change = pick(estimates["adjusted"]), pick(estimates["change"])
    return level, level / (1 + change / 100) if record.vintages.in_per_cent else level - change
