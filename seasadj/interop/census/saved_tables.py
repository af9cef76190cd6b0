"""This module writes the tables that `save` asks for, in Census's format."""

import math
from collections.abc import Sequence
from typing import Any

from seasadj.adjustment import Adjustment
from seasadj.errors import Notice
from seasadj.pipeline.standard_tables import forecast_table
from seasadj.timeseries import Series, Span

# The tables to which `appendfcst` and `appendbcst` add.
_EXTENDED = """
    a4 a10 a13 a18 b1 b16 c16 bxc bxh xca xhl d8 d9 d10 d16 d18 e18 fad fsd hol otl paf psf
    s10 s11 s12 s14 s16 s18 pss psa tad tc td usr isf ips iaf ipf ica
""".split()
_NOT_BACKCAST = ("d8", "d9")
_CHANGES = ("e5", "e6", "e7", "e8", "pe5", "pe6", "pe7", "pe8")
_FORECASTS = {"fct": "forecast", "bct": "backcast"}
_NO_VALUE = -999.0


def saved_files(name: str, result: Adjustment) -> tuple[dict[str, bytes], tuple[Notice, ...]]:
    """Return the contents of each file by its name, and a warning if the run lacks some of the tables."""
    files, lacking = {}, []
    for block, table in result.spec.saves:
        if table in _FORECASTS and (forecast := getattr(result.prepared, _FORECASTS[table])):
            _, *columns = forecast_table(result.prepared, forecast).values()
            files[f"{name}.{table}"] = _text([_FORECASTS[table], "lowerci", "upperci"], forecast.span, columns)
        elif table in result.saved:
            series = _cut(table, result.saved[table], result)
            files[f"{name}.{table}"] = _text([f"{name}.{table}"], series.span, [series.values])
        else:
            lacking.append(f"{block}.{table}")
    if not lacking:
        return files, ()
    message = (
        f"These tables were not saved, as this run has none such: {', '.join(lacking)}."
        " The CSV files and diagnostics.json may hold their figures; remove them from `save`."
    )
    return files, (Notice("table_not_saved", message),)


def _cut(table: str, series: Series, result: Adjustment) -> Series:
    """Cut a table to the dates that Census saves it for."""
    if table == "rsd":
        return series
    wanted, frame, blocks = result.prepared.span, result.prepared.frame, result.spec.blocks.values()
    if table in _EXTENDED:
        before, after = (any(getattr(b, key, False) for b in blocks) for key in ("appendbcst", "appendfcst"))
        wanted = Span(
            frame.start if before and table not in _NOT_BACKCAST else wanted.start, frame.end if after else wanted.end
        )
    elif table in _CHANGES:
        wanted = wanted.widened(before=-1)
    known = [period for period, value in zip(series.span, series.values, strict=True) if not math.isnan(value)]
    available = series.span if table in ("d9", "a1") or not known else Span(known[0], known[-1])
    return series.cut(wanted.overlap(available))


def _text(headings: list[str], span: Span, columns: Sequence[Any]) -> bytes:
    lines = ["\t".join(["date", *headings]), "\t".join(["------", *["-" * 23] * len(headings)])]
    for period, *values in zip(span, *columns, strict=True):
        lines.append("\t".join([f"{period.year}{period.number:02d}", *map(_number, values)]))
    return "".join(f"{line}\n" for line in lines).encode(errors="replace")


def _number(value: float) -> str:
    """Format a number as Fortran does: +0.124546106577719E+03."""
    digits, exponent = f"{value if math.isfinite(value) else _NO_VALUE:+.14e}".split("e")
    return f"{digits[0]}0.{digits[1]}{digits[3:]}E{int(exponent) + bool(value):+03d}"
