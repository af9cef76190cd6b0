"""A job's data; for a composite, those of its components too."""

import os
from dataclasses import replace

from seasadj.batch.jobs import Origin, placed
from seasadj.errors import SeasadjError, SpecError
from seasadj.readers import column_names, load_inputs
from seasadj.readers.inputs import Inputs, Part
from seasadj.spec import Spec


def load_job(origin: Origin, spec: Spec, above: tuple[str, ...] = ()) -> Inputs:
    try:
        if spec.composite is None:
            return load_inputs(spec)
        from seasadj.studies.composite import aggregate

        parts = _parts(origin, spec, above)
        inputs = load_inputs(spec, aggregate(spec, parts))
        digests = {f"{part.name}: {option}": sha for part in parts for option, sha in part.inputs.digests.items()}
        first_day = next((part.inputs.first_day for part in parts if part.inputs.first_day), None)
        return replace(inputs, first_day=first_day, parts=parts, digests={**inputs.digests, **digests})
    except SeasadjError as error:
        raise placed(error, spec) from None


def _parts(origin: Origin, spec: Spec, above: tuple[str, ...]) -> tuple[Part, ...]:
    assert spec.composite is not None
    own = os.path.realpath(origin.spec)
    if own in above:
        raise SpecError("The composite is one of its own components", "Break the circle", option="composite.of")
    named = [(path.stem, Origin(str(path))) for path in spec.composite.of] or origin.parts
    parts = []
    for name, source in named:
        whole = source.load()
        # In a metafile, a series joins the composite only if it says how.
        if spec.composite.of or whole.composite is not None or whole.series.comptype != "none":
            for column in column_names(whole) if whole.series.columns else [None]:
                one = source._replace(column=column).narrowed(whole)
                parts.append(Part(column or name, one, load_job(source, one, (*above, own))))
    if not parts:
        cure = "Name their specs in composite.of, or run the metafile that lists them, each with a comptype"
        raise SpecError("The composite has no components", cure, option="composite")
    return tuple(parts)
