"""Output folders with their reports, and headless Chromium to open them in."""

import json
import os
import re
import shutil

import pytest
from click.testing import CliRunner

from samples import SAMPLE_DATA
from seasadj.cli import group

AWKWARD_TITLE = '</script><img src=x onerror="window.ran=1"> <!-- & $data 小売の販売額 零售'
AIRLINE = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)"}}


def series(name, **options):
    return {"series": {"file": str(SAMPLE_DATA / f"{name}.csv"), **options}}


SPECS = {
    "everything": {
        **series("uk_driver_deaths", title="Drivers"),
        **AIRLINE,
        "regression": {"variables": ["td", "ao1976.feb", "ls1983.feb"]},
        "x11": {},
        "seats": {},
        "decomp": {},
        "siml": {},
        "trend": {"henderson": {}, "hp": {}},
        "search": {"steps": [{"arima.model": "(0..1 1 0..1)(0..1 1 1)"}]},
        "history": {"start": "1984.01", "compare": ["x11"]},
        "slidingspans": {},
    },
    "plain": {**series("air_passengers", title=AWKWARD_TITLE), "x11": {}},
    "季報/ガス #1%": {**series("uk_gas"), "x11": {"mode": "add"}},
    "model": {**series("air_passengers"), **AIRLINE, "forecast": {"probability": 0.9}},
    "short": {**series("us_accidental_deaths", span=["1975.01", "1978.12"]), "x11": {}},
    "broken": {**series("no_such_<b>file"), "x11": {}},
}


class Batch:
    """Specs in `folder`, run into `out`."""

    title = AWKWARD_TITLE

    def __init__(self, folder):
        self.specs, self.out = folder / "specs", folder / "out"

    def add(self, name, like=None):
        path = self.specs / f"{name}.yaml"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(SPECS[like or name], ensure_ascii=False), encoding="utf-8")

    def run(self, *options):
        arguments = ["run", str(self.specs), "-o", str(self.out), "-j", "1", *options]
        return CliRunner().invoke(group, arguments)

    def report(self):
        return CliRunner().invoke(group, ["report", str(self.out)])

    def rows(self):
        return {row["job"]: row for row in _embedded(self.out / "index.html")["rows"]}

    def path_of(self, job):
        return self.out / self.rows()[job]["page"]

    def page(self, job):
        return _embedded(self.path_of(job))


def _embedded(path):
    return json.loads(re.search(r'type="application/json">(.*?)</script>', path.read_text(encoding="utf-8"))[1])


@pytest.fixture
def batch(tmp_path):
    return Batch(tmp_path)


@pytest.fixture(scope="session")
def reported(tmp_path_factory):
    batch = Batch(tmp_path_factory.mktemp("report"))
    for name in SPECS:
        batch.add(name)
    result = batch.run("--report")
    assert [job for job, row in batch.rows().items() if row["status"] == "failed"] == ["broken"], result.output
    return batch


@pytest.fixture(scope="session")
def chromium():
    binary = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not (binary and (driver := shutil.which("chromedriver"))):
        lacking = pytest.fail if os.environ.get("SEASADJ_NEED_BROWSER") else pytest.skip
        lacking("needs chromium and chromedriver on PATH")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = binary
    quiet = "disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync"
    for flag in ["headless", "disable-dev-shm-usage", "window-size=1300,900", *quiet.split()]:
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # it does not start as root otherwise
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        browser.get("about:blank")
        yield browser


@pytest.fixture
def browser(chromium):
    """Every test that uses it fails on a console message, or on a request for anything but a file."""
    chromium.get("about:blank")
    for log in ("browser", "performance"):
        chromium.get_log(log)
    yield chromium
    assert chromium.get_log("browser") == []
    events = (json.loads(entry["message"])["message"] for entry in chromium.get_log("performance"))
    urls = [event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"]
    assert urls
    assert [url for url in urls if not url.startswith(("file:", "data:"))] == []
