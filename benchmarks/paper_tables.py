"""The tables of docs/studies.md: python benchmarks/paper_tables.py [FOLDER]

It runs specs/studies/ on the sample data and, given the folder that holds them, on two Japanese series:
jp_iip.csv and jp_household_consumption_nsa.csv.
"""

import csv
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
JAPAN = ["calendar.country=JP", "calendar.extra=12-29..01-03", "series.span="]
SPECS = ("kimura", "oshima_filter", "oshima_prediction", "higo_nakada")
VARIANTS = {"x11only": "X-11", "x11arima": "X-11-ARIMA", "miti": "MITI-style", "x11": "X-12-ARIMA"}
TRENDS = {
    "henderson": "Henderson, 23 terms",
    "bandpass": "Band-pass",
    "hp": "Hodrick–Prescott",
    "decomp": "DECOMP",
    "decomp_ar": "DECOMP with AR",
    "bn": "Beveridge–Nelson",
}


def settings(folder: Path | None) -> dict[str, list[str]]:
    """What each series changes in the specs."""
    if folder is None:
        return {"Cafés": []}
    production = [f"series.file={folder / 'jp_iip.csv'}", "series.column=original", "regression.variables=td holidays"]
    spending = [f"series.file={folder / 'jp_household_consumption_nsa.csv'}", "series.column=消費支出(円,原数値)"]
    spending += ["regression.variables=workdays lpyear monthend"]
    return {"Cafés": [], "Production": JAPAN + production, "Spending": JAPAN + spending}


def comparison(job: Path) -> dict[str, dict[str, str]]:
    with (job / "comparison.csv").open(newline="") as file:
        return {row["engine"]: row for row in csv.DictReader(file)}


def kimura(out: Path) -> Iterator[list[object]]:
    rows = comparison(out / "kimura")
    for name, label in VARIANTS.items():
        columns = ("mapr", "mapr_change", "mapr_trend", "mpd_median", "mpd_p75", "mpd_max")
        yield [label, *(float(rows[name][column]) if rows[name][column] else "" for column in columns)]


def oshima(out: Path) -> Iterator[list[object]]:
    filtered, predicted = (comparison(out / f"oshima_{name}") for name in ("filter", "prediction"))
    yield [float(row["mapr_change"]) for row in (filtered["decomp"], predicted["decomp"], predicted["x11"])]


def higo_nakada(out: Path) -> Iterator[list[object]]:
    found = json.loads((out / "higo_nakada/diagnostics.json").read_text())
    for name, label in TRENDS.items():
        trend, revisions = found["trend"][name], found["history"]["methods"][f"trend.{name}"]["mapr"]
        test = trend["adf"]["remainder"]["constant"]
        figures = [revisions["trend"], revisions["trend_change"], trend["autocorrelations"]["change"][0]]
        yield [label, *figures, trend["correlation"]["changes"], test["statistic"] if test else ""]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        outs = {}
        for series, changes in settings(Path(sys.argv[1]) if sys.argv[1:] else None).items():
            outs[series] = Path(scratch, str(len(outs)))
            command = [
                sys.executable,
                "-m",
                "seasadj",
                "run",
                *(ROOT / f"specs/studies/{name}.yaml" for name in SPECS),
                "-o",
                outs[series],
            ]
            subprocess.run([*command, *(f"--set={change}" for change in changes)], check=True)
        for table in (kimura, oshima, higo_nakada):
            print(f"\n{table.__name__}")
            for series, out in outs.items():
                for row in table(out):
                    print(
                        "|", series, "|", " | ".join(f"{c:.2f}" if isinstance(c, float) else str(c) for c in row), "|"
                    )
