"""docs/output.md names what a run writes."""

import re
from pathlib import Path

from production.office import AUTO, diagnostics, rows, run, write_data, write_spec
from samples import ROOT, sample

EMPTY_BLOCKS = ("identify", "x11", "seats", "siml", "slidingspans")


def test_every_file_main_column_and_key_is_on_the_page():
    write_data("data.csv", air=sample("air_passengers"))
    blocks = AUTO | {name: {} for name in EMPTY_BLOCKS} | {"decomp": {"arorder": 1}, "primary": "decomp"}
    blocks |= {"forecast": {"maxback": 12}, "force": {"type": "denton", "round": "yes"}, "trend": {"hp": {}}}
    blocks |= {"history": {"start": "1960.9", "estimates": "sadj aic"}}
    write_spec("a.yaml", blocks, rebase=1955, window=8)
    run("a.yaml")
    written = {re.sub(r"\.(x11|seats|decomp|siml)\.", ".<engine>.", path.name) for path in Path("out/a").iterdir()}
    for table in ("summary", "a/components", "a/projected", "a/forecast", "a/spectra", "a/history", "a/frequencies"):
        written |= rows(f"out/{table}.csv")[0].keys()
    written |= diagnostics("out/a").keys()
    quoted = re.findall(r"`([^`\n]+)`", (ROOT / "docs" / "output.md").read_text(encoding="utf-8"))
    undocumented = written - {word for text in quoted for word in text.split(", ")}
    assert {name for name in undocumented if not name.startswith(("change_", "trend_", "seasonal_"))} == set()
