"""This module shows the spectra, the tests for seasonality, and X-11's quality statistics."""

from seasadj.diagnostics.cycles import harmonics_of
from seasadj.diagnostics.peaks import census_grid
from seasadj.output.report.blocks import Block, chart, flagged, line, table
from seasadj.output.report.formats import fixed, p_value
from seasadj.output.report.job import ReportedJob
from seasadj.output.stored_tables import StoredTable

_SUBJECTS = {
    "original": "Original",
    "preadjusted": "Pre-adjusted",
    "adjusted": "Adjusted",
    "robust_adjusted": "Adjusted, without extremes",
    "irregular": "Irregular",
    "robust_irregular": "Irregular, without extremes",
    "residuals": "Model residuals",
}
_M_STATISTICS = {
    "m1": "Irregular's share of the change over {lag}",
    "m2": "Irregular's share of the variance",
    "m3": "Irregular against trend",
    "m4": "Autocorrelation of the irregular",
    "m5": "Time for the trend to dominate",
    "m6": "Irregular against seasonal",
    "m7": "Moving against stable seasonality",
    "m8": "Fluctuation of the seasonal",
    "m9": "Drift of the seasonal",
    "m10": "Fluctuation in recent years",
    "m11": "Drift in recent years",
    "q": "Weighted average",
}


def spectra(job: ReportedJob) -> list[Block]:
    """Chart each spectrum, with the seasonal and trading-day frequencies marked."""
    if not (stored := job.table("spectra")):
        return []
    if not job.unit.is_part_of_year:
        return _periodograms(job, stored)
    axis = {"name": "Frequency", "values": stored["frequency"].round(4)}
    blocks = []
    for name in stored.names[1:]:
        peaks = job.diagnostics.get("spectrum", {}).get(name, {})
        grid = census_grid(job.frequency, 1, alternative="t3" in peaks.get("stars", ()), even=False, local=0.0)
        rules = {
            "seasonal": [k / job.frequency for k in range(1, job.frequency // 2 + 1)],
            "trading day": [candidate.frequency for candidate in grid.trading_day],
        }
        notes = [
            f"{kind} peak{'s' * (len(at) > 1)} at {', '.join(fixed(frequency, 3) for frequency in at)}."
            for kind, key in (("Seasonal", "seasonal_peaks"), ("Trading-day", "trading_day_peaks"))
            if (at := peaks.get(key))
        ]
        title, lines = _SUBJECTS.get(name, name), [line("Decibels", stored[name])]
        note = " ".join(notes) or ("No peak stands out at a marked frequency." if peaks.get("stars") else "")
        blocks.append(chart(title, axis, lines, half=True, rules=rules, note=note))
    return blocks


def _periodograms(job: ReportedJob, stored: StoredTable) -> list[Block]:
    """Chart the periodograms of weeks or days by cycles a year, with the week's or else the year's harmonics marked."""
    year, harmonics = job.unit.seasonal_periods[-1], next(iter(harmonics_of(job.unit).values()))
    axis = {"name": "Cycles a year", "values": (year * stored["frequency"]).round(2)}
    options = {"half": True, "rules": {"seasonal": (year * harmonics).round(2).tolist()}, "note": "By cycles a year."}
    lines = {_SUBJECTS.get(name, name): line("Decibels", stored[name], style="thin") for name in stored.names[1:3]}
    return [chart(title, axis, [one], **options) for title, one in lines.items()]


def statistics(job: ReportedJob) -> list[Block]:
    """List X-11's M statistics and the tests for seasonality."""
    x11 = job.diagnostics.get("x11", {})
    lag = "one period" if job.frequency % 4 else "a quarter"
    m_rows = [
        (name.upper(), meaning.format(lag=lag), flagged(fixed(x11[name]), x11[name] > 1))
        for name, meaning in _M_STATISTICS.items()
        if x11.get(name) is not None
    ]
    qs_rows = [
        (label, fixed(test.get("statistic"), 1), p_value(test.get("p_value")), p_value(test.get("recent_p_value")))
        for name, label in _SUBJECTS.items()
        if (test := job.diagnostics.get("qs", {}).get(name))
    ]
    cycle_rows = [
        (_SUBJECTS[name], f"the {cycle}", fixed(test["statistic"], 1), p_value(test["p_value"]))
        for name, tests in job.diagnostics.get("cycles", {}).items()
        for cycle, test in tests.items()
    ]
    qs_note = "A small p means seasonality: expected in the original, and unwanted after adjustment."
    return [
        table("X-11's M statistics", ["", "Measures", "Value"], m_rows, 2, half=True, note="Above 1 is poor."),
        table("QS test for seasonality", ["Series", "QS", "p", "p, recent years"], qs_rows, half=True, note=qs_note),
        table("Tests for seasonality", ["Series", "Pattern of", "χ²", "p"], cycle_rows, 2, half=True, note=qs_note),
    ]
