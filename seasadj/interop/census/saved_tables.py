"""This module writes the tables that `save` asks for, in Census's format."""

from importlib import import_module

from seasadj.adjustment import Adjustment
from seasadj.errors import Notice
from seasadj.interop.census.tables.layout import Writer
from seasadj.interop.census.tables.series import series_text
from seasadj.timeseries import Series

# The module in tables/ that writes those of a block's tables that are more than one series.
_MODULES = {
    "regression": "model",
    "estimate": "model",
    "estimate.est": "model_files",
    "estimate.mdl": "model_files",
    "outlier": "model",
    "forecast": "forecasts",
    "identify": "correlations",
    "check": "correlations",
    "spectrum": "spectra",
    "seats": "seats",
    "history": "history",
    "slidingspans": "sliding_spans",
    "x11.d8b": "x11",
    "x11regression": "x11",
}


def saved_files(name: str, result: Adjustment) -> tuple[dict[str, bytes], tuple[Notice, ...]]:
    """Return the contents of each file by its name, and a warning if the run lacks some of the tables."""
    files, lacking = {}, []
    for block, table in result.spec.saves:
        if (text := table_text(name, block, table, result)) is None:
            lacking.append(f"{block}.{table}")
        else:
            files[f"{name}.{table}"] = text.encode(errors="replace")
    if not lacking:
        return files, ()
    message = (
        f"These tables were not saved, as this run has none such: {', '.join(lacking)}."
        " The CSV files and diagnostics.json may hold their figures; remove them from `save`."
    )
    return files, (Notice("table_not_saved", message),)


def table_text(name: str, block: str, table: str, result: Adjustment) -> str | None:
    """Return the text of one table, or None if the run has no such table."""
    module = _MODULES.get(f"{block}.{table}") or _MODULES.get(block)
    writers: dict[str, Writer] = import_module(f"{__package__}.tables.{module}").WRITERS if module else {}
    content = writers[table](result) if table in writers else result.saved.get(table)
    return series_text(name, table, content, result) if isinstance(content, Series) else content
