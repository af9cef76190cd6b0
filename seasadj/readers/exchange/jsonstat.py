"""This module reads JSON-stat: a dataset or collection of version 2, or a bundle of version 1."""

import json
import math
from typing import Any, TypeVar

import numpy as np

from seasadj.errors import DataError
from seasadj.readers import limits
from seasadj.readers.exchange.cube import Cube, cube_columns
from seasadj.readers.exchange.dimensions import Dimension
from seasadj.readers.parts import chosen, read_parts
from seasadj.readers.reading import Reading
from seasadj.readers.table import Column

T = TypeVar("T")
Object = dict[str, Any]

_KINDS: dict[type, str] = {dict: "an object", list: "an array"}


def read_jsonstat(text: str, reading: Reading, file: str) -> list[Column]:
    """Return the series of the datasets that series.sheet selects."""
    datasets = _datasets(_parse(text, file))
    if not datasets:
        cure = "Download the data as JSON-stat, SDMX-ML or CSV"
        raise DataError("The file is JSON, but holds no JSON-stat dataset", cure, place=file)

    def read(name: str) -> list[Column]:
        return cube_columns(_cube(datasets[name], file), reading, file)

    return read_parts(chosen(list(datasets), reading.sheet, file), read, file)


def _parse(text: str, file: str) -> object:
    def unique(pairs: list[tuple[str, object]]) -> Object:
        members = dict(pairs)
        if len(members) < len(pairs) and any(members[key] != value for key, value in pairs if key[:1].isdigit()):
            raise _malformed("An object gives one position or period two values", file)
        return members

    limits.check_items(text.count(","), file)
    try:
        return json.loads(text, object_pairs_hook=unique, parse_int=float, strict=False)
    except json.JSONDecodeError as error:
        cause = f"The JSON is damaged or cut short ({error.msg})"
        raise DataError(cause, "Download the file again", place=f"{file}:{error.lineno}") from None
    except RecursionError:
        raise limits.too_deep(file) from None


def _datasets(document: object) -> dict[str, Object]:
    """Return the document's datasets by name. A single dataset has none."""
    if not isinstance(document, dict):
        return {}
    if _is_dataset(document):
        return {"": document}
    link = document.get("link")
    if isinstance(link, dict) and isinstance(link.get("item"), list):
        items = [item for item in link["item"] if _is_dataset(item)]
        labels = [_text(item.get("label", "")) for item in items]
        distinct = all(labels) and len(set(labels)) == len(labels)
        return dict(zip(labels if distinct else map(str, range(1, len(items) + 1)), items, strict=True))
    return {_text(name): member for name, member in document.items() if _is_dataset(member)}


def _is_dataset(member: object) -> bool:
    return isinstance(member, dict) and "dimension" in member and "value" in member


def _cube(dataset: Object, file: str) -> Cube:
    described = _member(dataset, "dimension", dict, file)
    holder = dataset if "id" in dataset and "size" in dataset else described  # version 1 has them in `dimension`
    names, sizes = _member(holder, "id", list, file), _member(holder, "size", list, file)
    if len(names) != len(sizes) or not names or not all(map(_is_count, sizes)):
        raise _malformed("`size` does not give a count for each dimension of `id`", file)
    sizes = list(map(int, sizes))
    limits.check_cube(sizes, file)
    if not all(sizes):
        raise DataError("The dataset is empty", "Check the query that it answers", place=file)
    roles = holder.get("role") or dataset.get("role")
    times = roles.get("time") if isinstance(roles, dict) else None
    dimensions = []
    for name, size in zip(map(_text, names), sizes, strict=True):
        dimension = _dimension(name, _member(described, name, dict, file), size, file)
        is_time = name in times if isinstance(times, list) else name.lower() == "time"
        dimensions.append(dimension._replace(is_time=is_time))
    count, values = math.prod(sizes), dataset["value"]
    if isinstance(values, dict):
        if wrong := [key for key in values if not (_is_count(key) and int(key) < count)]:
            raise _malformed(f"`value` has the position {wrong[0][:40]!r}, and the table {count:,} cells", file)
        return Cube(dimensions, np.array(list(map(int, values)), dtype=np.intp), list(map(_cell, values.values())))
    if len(_member(dataset, "value", list, file)) != count:
        raise _malformed(f"`value` has {len(values):,} cells, and the dimensions call for {count:,}", file)
    return Cube(dimensions, np.arange(count), list(map(_cell, values)))


def _dimension(name: str, described: Object, size: int, file: str) -> Dimension:
    category = _member(described, "category", dict, file)
    labels = _member(category, "label", dict, file) if category.get("label") else {}
    index = category.get("index")
    if isinstance(index, dict):
        by_position = {int(position): code for code, position in index.items() if _is_count(position)}
        codes = [by_position[k] for k in range(len(index)) if k in by_position]
    elif isinstance(index, list):
        codes = list(map(_text, index))
    else:
        codes = list(labels) if size == 1 else []  # the order of an object's members means nothing
    if len(codes) != size:
        raise _malformed(f"The index of {name!r} does not put its {size} categories in order", file)
    names = tuple(dict.fromkeys((_text(described.get("label") or name), name)))
    return Dimension(names, [_text(labels.get(code) or code) for code in codes], list(map(_text, codes)))


def _is_count(value: object) -> bool:
    if isinstance(value, str):
        return value.isascii() and value.isdigit() and len(value) < 19
    return isinstance(value, float) and value.is_integer() and 0 <= value < 1e18


def _cell(value: object) -> str | float:
    if value is None:
        return math.nan
    return value if isinstance(value, float) and not math.isinf(value) else _text(value)


def _text(value: object) -> str:
    if isinstance(value, str):
        return value.encode(errors="replace").decode()  # JSON can spell half of a surrogate pair
    return _KINDS.get(type(value)) or str(value).removesuffix(".0")


def _member(holder: Object, name: str, kind: type[T], file: str) -> T:
    member = holder.get(name)
    if not isinstance(member, kind):
        raise _malformed(f"`{name[:40]}` is missing, or is not {_KINDS[kind]}", file)
    return member


def _malformed(cause: str, file: str) -> DataError:
    return DataError(cause, "Correct the JSON-stat, or download the file again", place=file)
