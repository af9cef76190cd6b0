"""This module formats numbers and names for the report's reader."""

import math
from collections.abc import Mapping

import numpy as np

from seasadj.spec.blocks import engine_blocks
from seasadj.timeseries import Floats

NOTHING = "–"
_DIGITS_DRAWN = 7
_METHODS = {
    "x11only": "X-11 alone",
    "x11arima": "X-11-ARIMA",
    "miti": "MITI",
    "henderson": "Henderson",
    "hp": "Hodrick–Prescott",
    "bandpass": "Band-pass",
    "bn": "Beveridge–Nelson",
}


def method_name(key: str) -> str:
    """Return the display name of an engine, a variant or a trend filter."""
    if key.startswith("trend."):
        return f"{method_name(key.removeprefix('trend.'))} trend"
    if key.startswith("henderson_"):
        return f"Henderson, {key.removeprefix('henderson_')} terms"
    return block.label if (block := engine_blocks().get(key)) else _METHODS.get(key, key)


def fixed(value: float | None, decimals: int = 2, *, signed: bool = False, unit: str = "") -> str:
    """Format a number with so many decimals, or give a dash if there is none."""
    if value is None or not math.isfinite(value):
        return NOTHING
    return f"{value:{'+' if signed else ''}z,.{decimals}f}{unit}".replace("-", "−")


def decimals_for(size: float | None, digits: int = 5) -> int:
    """Return the number of decimals that show a number of this size to so many digits."""
    return max(0, digits - 1 - math.floor(math.log10(abs(size)))) if size and math.isfinite(size) else 0


def significant(value: float | None, digits: int = 5, *, signed: bool = False) -> str:
    """Format a number to so many significant digits."""
    if value and abs(value) < 1e-6:
        return f"{value:.{digits - 1}e}".replace("-", "−")
    return fixed(value, decimals_for(value, digits), signed=signed)


def column(values: Floats) -> list[str]:
    """Format numbers with the same decimals throughout, so that they line up."""
    decimals = decimals_for(np.fmax.reduce(np.abs(values)))
    return [fixed(value, decimals) for value in values.tolist()]


def p_value(value: float | None) -> str:
    """Format a p-value to three decimals."""
    return "< 0.001" if value is not None and value < 0.001 else fixed(value, 3)


def setting(value: object) -> str:
    """Format any value of diagnostics.json."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return fixed(value, 0) if value.is_integer() else fixed(value) if abs(value) >= 10 else significant(value, 4)
    if isinstance(value, list):
        return ", ".join(map(setting, value)) or NOTHING
    return NOTHING if value is None else str(value)


def plain_settings(settings: Mapping[str, object]) -> dict[str, str]:
    """Format the entries that are one value, or a list of numbers."""

    def plain(value: object) -> bool:
        if isinstance(value, list):
            return bool(value) and all(isinstance(item, int | float) for item in value)
        return value is not None and not isinstance(value, dict)

    return {name: setting(value) for name, value in settings.items() if plain(value)}


def shortened(values: Floats) -> Floats:
    """Round away the digits that no chart shows, which would be half of the report's size."""
    with np.errstate(all="ignore"):
        scale = 10.0 ** (_DIGITS_DRAWN - 1 - np.floor(np.log10(np.abs(values)))).clip(0, 300)
        rounded: Floats = np.round(values * scale) / scale
    return rounded


def changes(values: Floats, in_per_cent: bool, lag: int = 1) -> Floats:
    """Return each value's change from the one `lag` periods before."""
    differences = np.full(len(values), np.nan)
    differences[lag:] = (values[lag:] - values[:-lag]) * (100 / values[:-lag] if in_per_cent else 1)
    return differences


def is_positive(*columns: Floats) -> bool:
    """Tell whether no value is zero or less, so that changes can be given in per cent."""
    return not any((values <= 0).any() for values in columns)
