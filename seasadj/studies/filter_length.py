"""X-11's seasonal filter, from which Census takes the lengths of its studies."""

from seasadj.result import Result

_RISING = ("s3x1", "s3x3", "s3x5", "s3x9", "s3x15")


def longest_filter(result: Result) -> str | None:
    """None unless X-11 is the primary engine."""
    if next(iter(result.engines), None) != "x11":
        return None
    used = result.diagnostics["x11"]["seasonal_filters"] or ()
    return max((name for name in used if name in _RISING), key=_RISING.index, default="stable")
