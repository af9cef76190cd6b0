"""This module stores a job's data as JSON, so that a folder can be run again without the files it came from."""

import datetime
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from seasadj.calendars.documents import decode_calendars, encode_calendars
from seasadj.errors import Notice
from seasadj.readers.inputs import Inputs, Part
from seasadj.spec import Spec, build_spec
from seasadj.spec.grammar import parse_date
from seasadj.spec.values import ArimaFactor, ArimaOrder
from seasadj.timeseries import Date, Series
from seasadj.timeseries.units import described_unit

_SINGLE = ("series", "totals", "published")
_SEVERAL = ("user_regressors", "irregular_regressors", "priors", "frozen")


def encode_job(spec: Spec, inputs: Inputs, folder: Path | None = None) -> dict[str, Any]:
    """Return a job's spec and inputs as a document.

    Files are named from the spec's folder, so the document is the same wherever that lies.
    """
    folder = folder or spec.folder("")
    parts = [{"name": part.name, **encode_job(part.spec, part.inputs, folder)} for part in inputs.parts]
    return {"spec": spec.to_blocks(folder), "inputs": _encode_inputs(inputs), **({"parts": parts} if parts else {})}


def decode_job(document: Mapping[str, Any], folder: Path) -> tuple[Spec, Inputs]:
    """Return the spec and the inputs in a document from `encode_job`. `folder` is where the spec lies."""
    parts = tuple(Part(part["name"], *decode_job(part, folder)) for part in document.get("parts", ()))
    return build_spec(document["spec"], folder), replace(_decode_inputs(document["inputs"]), parts=parts)


def _encode_inputs(inputs: Inputs) -> dict[str, Any]:
    """Encode all but the digests of the files, which change with data that the job doesn't use."""
    document: dict[str, Any] = {
        **{name: _encode_series(series) for name in _SINGLE if (series := getattr(inputs, name)) is not None},
        **{name: [_encode_series(series) for series in getattr(inputs, name)] for name in _SEVERAL},
        "full_name": inputs.full_name,
        "first_day": inputs.first_day,
        "calendars": encode_calendars(inputs.calendars),
        "days_off": inputs.days_off,
        "moving_dates": inputs.moving_dates,
        "candidate_models": [_encode_order(order) for order in inputs.candidate_models],
        "default_model": inputs.default_model and _encode_order(inputs.default_model),
        "notices": [{"code": notice.code, "message": notice.message} for notice in inputs.notices],
    }
    return {name: value for name, value in document.items() if value}


def _decode_inputs(document: Mapping[str, Any]) -> Inputs:
    day = datetime.date.fromisoformat
    series: dict[str, Any] = {
        **{name: decode_series(document[name]) for name in _SINGLE if name in document},
        **{name: tuple(map(decode_series, document[name])) for name in _SEVERAL if name in document},
    }
    return Inputs(
        **series,
        full_name=document.get("full_name", ""),
        first_day=day(document["first_day"]) if "first_day" in document else None,
        calendars=decode_calendars(document.get("calendars", {})),
        days_off={day(date): off for date, off in document.get("days_off", {}).items()},
        moving_dates={name: tuple(map(day, days)) for name, days in document.get("moving_dates", {}).items()},
        candidate_models=tuple(map(_decode_order, document.get("candidate_models", ()))),
        default_model=_decode_order(document["default_model"]) if "default_model" in document else None,
        notices=tuple(Notice(**notice) for notice in document.get("notices", ())),
    )


def _encode_series(series: Series) -> dict[str, Any]:
    start = [series.start.year, series.start.number] if series.unit.is_part_of_year else str(series.start)
    return {"name": series.name, **series.unit.described, "start": start, "values": series.values}


def decode_series(document: Mapping[str, Any]) -> Series:
    """Return a series that `encode_job` has stored."""
    unit, start = described_unit(document), document["start"]
    date = Date(*start) if unit.is_part_of_year else parse_date(start)
    values = np.array(document["values"], dtype=np.float64)  # null becomes NaN
    return Series(date.resolve(unit), values, document["name"])


def _encode_order(order: ArimaOrder) -> list[list[Any]]:
    return [list(factor) for factor in order.factors]


def _decode_order(factors: list[list[Any]]) -> ArimaOrder:
    return ArimaOrder(tuple(ArimaFactor(tuple(ar), d, tuple(ma), period) for ar, d, ma, period in factors))
