"""This module describes a result in words and figures, for a terminal and for a notebook."""

import html
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from seasadj.errors import Notice
from seasadj.output.report.formats import NOTHING, fixed, method_name, p_value, significant
from seasadj.output.summary import SummaryRow
from seasadj.support.printing import printable
from seasadj.timeseries import Span

_WIDTH = 100
_BRIEF_WARNINGS = 6


def brief(row: SummaryRow, span: Span, warnings: Sequence[Notice]) -> str:
    """Return a line on the series and its method, and a line for each of the worst warnings."""
    name = textwrap.shorten(row.series or "", 60, placeholder="…")
    words = (name, str(span), row.engine and method_name(row.engine), f"transform {row.transform}", row.model)
    lines = [f"<seasadj.Result: {', '.join(filter(None, words))}; {len(warnings) or 'no'} warning(s)>"]
    lines += [
        textwrap.shorten(f"{w.code}: {w.message}", 2 * _WIDTH, placeholder=" …") for w in warnings[:_BRIEF_WARNINGS]
    ]
    return printable("\n  ".join(lines + ["… and more: see .warnings"] * (len(warnings) > _BRIEF_WARNINGS)))


class Summary(str):
    """A Summary is text. A prompt shows it without quotes, and a notebook as tables."""

    _html: str

    @staticmethod
    def of(
        row: SummaryRow, diagnostics: Mapping[str, Any], coefficients: pd.DataFrame, warnings: Sequence[Notice]
    ) -> "Summary":
        """Return the summary of a result."""
        facts = _facts(row, diagnostics)
        cells = [
            (str(name), significant(estimate, 4), significant(error, 4), fixed(t))
            for name, estimate, error, t in coefficients.itertuples()
        ]
        table = [("coefficient", "estimate", "std. error", "t"), *cells] if cells else []
        summary = Summary(printable(_text(facts, table, warnings)))
        summary._html = _html(facts, table, warnings)
        return summary

    def __repr__(self) -> str:
        return str.__str__(self)

    def _repr_html_(self) -> str:
        return self._html


def _facts(row: SummaryRow, diagnostics: Mapping[str, Any]) -> dict[str, str]:
    series, tests = diagnostics["series"], diagnostics.get("qs", {})
    facts = {
        "Series": row.title or row.series,
        "Span": f"{series['start']} to {series['end']}",
        "Engine": row.engine and method_name(row.engine),
        "Transform": row.transform,
        "ARIMA model": row.model,
        "AICC": fixed(row.aicc),
        "Seasonality in the original (QS, p)": p_value(tests.get("original", {}).get("p_value")),
        "Seasonality left (QS, p)": p_value(tests.get("adjusted", {}).get("p_value")),
        **{
            f"Pattern of the {cycle} {where} (p)": p_value(test["p_value"])
            for name, where in (("original", "in the original"), ("adjusted", "left"))
            for cycle, test in diagnostics.get("cycles", {}).get(name, {}).items()
        },
        "Autocorrelated residuals (p)": p_value((diagnostics.get("check", {}).get("p_values") or [None])[-1]),
        "Q": fixed(row.q),
        "Mean absolute revision": fixed(row.mapr, unit="%" * (row.mapr_unit == "percent")),
        "Largest difference between spans": fixed(row.mpd, unit="%" * (row.mpd_unit == "percent")),
    }
    return {name: text for name, text in facts.items() if text and text != NOTHING}


def _text(facts: Mapping[str, str], table: Sequence[Sequence[str]], warnings: Sequence[Notice]) -> str:
    width = max(map(len, facts))
    paragraphs = ["\n".join(f"{name:{width}}  {text}" for name, text in facts.items())]
    if table:
        first, *others = (max(map(len, column)) for column in zip(*table, strict=True))
        lines = ([name.ljust(first), *map(str.rjust, figures, others)] for name, *figures in table)
        paragraphs.append("\n".join(map("  ".join, lines)))
    wrapped = (textwrap.fill(f"Warning ({w.code}): {w.message}", _WIDTH, subsequent_indent="  ") for w in warnings)
    return "\n\n".join([*paragraphs, "\n".join(wrapped) or "No warnings."])


def _html(facts: Mapping[str, str], table: Sequence[Sequence[str]], warnings: Sequence[Notice]) -> str:
    def element(tag: str, text: str, side: str = "left") -> str:
        return f'<{tag} style="text-align: {side}">{html.escape(printable(text))}</{tag}>'

    items = "".join(element("li", f"{notice.code}: {notice.message}") for notice in warnings)
    described = "".join(f"<tr>{element('th', name)}{element('td', text)}</tr>" for name, text in facts.items())
    estimates = "".join(
        f"<tr>{element('th', name)}{''.join(element('td' if k else 'th', text, 'right') for text in figures)}</tr>"
        for k, (name, *figures) in enumerate(table)
    )
    heading = f"<strong>Warnings</strong><ul>{items}</ul>" if items else "<p>No warnings.</p>"
    tables = f"<table>{described}</table><table>{estimates}</table>"
    # The classes keep a notebook from reading dollar signs in a name as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{heading}{tables}</div>'
