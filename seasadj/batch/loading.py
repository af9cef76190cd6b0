"""This module loads a job's data and, for a composite, those of its components."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from seasadj.batch.jobs import Origin, placed
from seasadj.errors import SeasadjError, SpecError
from seasadj.readers import column_names, load_inputs
from seasadj.readers.inputs import Inputs, Part
from seasadj.spec import Spec


def load_job(origin: Origin, spec: Spec, above: tuple[str, ...] = ()) -> Inputs:
    """Read a job's inputs. `above` holds the composites that it is a component of, so that a circle is noticed."""
    try:
        if spec.composite is None:
            return load_inputs(spec)
        from seasadj.studies.composite import aggregate

        parts = _components(origin, spec.composite.of, above)
        inputs = load_inputs(spec, aggregate(spec, parts))
        digests = {f"{part.name}: {option}": sha for part in parts for option, sha in part.inputs.digests.items()}
        first_day = next((part.inputs.first_day for part in parts if part.inputs.first_day), None)
        return replace(inputs, first_day=first_day, parts=parts, digests={**inputs.digests, **digests})
    except SeasadjError as error:
        raise placed(error, spec) from None


def _components(origin: Origin, files: Sequence[Path], above: tuple[str, ...]) -> tuple[Part, ...]:
    """Load a composite's components: the specs in `files` or, without any, those that its metafile lists."""
    path_of_spec = os.path.realpath(origin.spec)
    if path_of_spec in above:
        raise SpecError("The composite is one of its own components", "Break the circle", option="composite.of")
    named = [(path.stem, Origin(str(path))) for path in files] or origin.parts
    parts = []
    for name, source in named:
        component = source.load()
        # In a metafile, a series joins the composite only if it says how.
        if files or component.composite is not None or component.series.comptype != "none":
            for column in column_names(component) if component.series.columns else [None]:
                narrowed = source._replace(column=column).narrowed(component)
                parts.append(Part(column or name, narrowed, load_job(source, narrowed, (*above, path_of_spec))))
    if not parts:
        cure = "Name their specs in composite.of, or run the metafile that lists them, each with a comptype"
        raise SpecError("The composite has no components", cure, option="composite")
    return tuple(parts)
