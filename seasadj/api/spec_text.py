"""This module writes the spec of a result as YAML that the command line runs."""

from dataclasses import replace

import numpy as np

from seasadj.adjustment import Adjustment
from seasadj.api.result import DATA_OPTIONS, Job
from seasadj.errors import SpecError
from seasadj.releases.freeze.policies import SUMMARIES, under_policy
from seasadj.spec import Spec, build_spec
from seasadj.spec.yaml.writer import write_yaml
from seasadj.studies.frozen_data import data_record
from seasadj.timeseries.units import UNITS, WEEKS
from seasadj.version import VERSION


def spec_text(job: Job, adjustment: Adjustment | None, keep: str | None, file: str | None, column: str | None) -> str:
    """Return the job's spec, frozen by the policy `keep` if there is one, and with its data named or written out."""
    spec, header = job.spec, f"Written by seasadj {VERSION}."
    if adjustment is not None:
        spec, header = _frozen(job, adjustment, keep)
    if file is not None or job.rows is not None:
        spec = spec.with_options(dict.fromkeys(DATA_OPTIONS if job.rows else ("series.file", "series.data")))
    document = spec.to_blocks()
    series = document.pop("series", None)
    data = _data_options(job, file, column)
    options = {**data, **{k: v for k, v in series.items() if k not in data}} if isinstance(series, dict) else data
    blocks = {name: block for name, block in document.items() if block or name != "regression" or job.spec.has(name)}
    return write_yaml({"series": options, **blocks} if options else blocks, header)


def _frozen(job: Job, adjustment: Adjustment, keep: str | None) -> tuple[Spec, str]:
    try:
        refresh = build_spec({"refresh": {"policy": keep}}).refresh
    except SpecError as error:
        raise SpecError(error.cause, error.cure, option="keep") from None
    assert refresh is not None and refresh.policy is not None
    if refresh.policy == "factors" or job.inputs.parts or job.inputs.frozen:
        cause = "Frozen factors and the components of a composite need files beside the spec"
        raise SpecError(cause, "Write the spec as it was run, and use `seasadj run` and `seasadj freeze`")
    prepared = adjustment.prepared
    spec = under_policy(adjustment if job.spec.search else replace(adjustment, spec=job.spec), job.spec, refresh)
    header = f"Frozen by seasadj {VERSION} from a run of {prepared.span}.\n{SUMMARIES[refresh.policy]}"
    if job.inputs.calendars:
        header += "\nThe days off are read from the holidays package at each run; `seasadj freeze` records them."
    return spec.with_options({"frozenfrom": data_record(prepared.original)}), header


def _data_options(job: Job, file: str | None, column: str | None) -> dict[str, object]:
    series = job.inputs.series
    if file is not None:
        name = column or (series.name if job.rows else None)
        return {"file": str(file), **({"column": name} if name else {})}
    if column is not None:
        raise SpecError("column names a series in a file", "Give file= too")
    if job.rows is None:
        return {}
    if job.inputs.totals is not None:
        cure = f"Put the series and a column {job.inputs.totals.name} in a file, and give file="
        raise SpecError("The totals of gaps can't be written into a spec", cure, option="missing.totals")
    if series.unit not in (*UNITS.values(), *WEEKS):
        raise SpecError(f"A spec can't list {series.unit} values", "Put the series in a file, and give file=")
    gap = np.nanmin(series.values, initial=0.0) * 2 + job.spec.series.missingcode  # below every value
    needs_code = series.has_gaps or job.spec.series.missingcode in series.values
    return {
        **({"name": series.name} if series.name and not job.spec.series.name else {}),
        "period": series.unit.per_year,
        "start": str(series.start),
        **({"missingcode": float(gap)} if needs_code else {}),
        "data": np.nan_to_num(series.values, nan=gap).tolist(),
    }
