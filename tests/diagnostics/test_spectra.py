"""Spectra, their peaks and the QS test, held to Census."""

import numpy as np
import pytest

from agreement import both, saving
from samples import run, sample

AIR, DRIVERS, GAS = sample("air_passengers"), sample("uk_driver_deaths"), sample("uk_gas")
FIXED = {"transform": {"function": "log"}, "arima": {"model": "(0 1 1)(0 1 1)", "ma": ["0.4f", "0.6f"]}, "x11": {}}
SPECTRA = {"sp0": "original", "sp1": "adjusted", "sp2": "irregular", "spr": "residuals"}
PEAKS = {"spcori": "original", "spcsa": "adjusted", "spcirr": "irregular", "spcrsd": "residuals"}
QS = {
    "ori": "original",
    "orievadj": "preadjusted",
    "sadj": "adjusted",
    "sadjevadj": "robust_adjusted",
    "irr": "irregular",
    "irrevadj": "robust_irregular",
    "rsd": "residuals",
}
OPTIONS = [
    {},
    {"type": "periodogram"},
    {"start": "1975.1"},
    {"maxar": 20},
    {"series": "original"},
    {"series": "modoriginal"},
    {"difference": "no"},
    {"robustsa": "no"},
    {"peakwidth": 2},
    {"decibel": "no"},
]


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_spectra(options):
    blocks = FIXED | {"regression": {"variables": ["ls1983.feb", "easter[8]"]}, "spectrum": options}
    ours, theirs = both(DRIVERS, saving(blocks, spectrum=" ".join(SPECTRA)))
    table = ours.tables["spectra"]
    np.testing.assert_allclose(table["frequency"], theirs.table("sp0", 1), atol=1e-9)
    for name, column in SPECTRA.items():
        np.testing.assert_allclose(table[column], theirs.table(name, 2), rtol=1e-5, err_msg=name)


@pytest.mark.parametrize("series", [AIR, DRIVERS, sample("us_accidental_deaths")], ids=lambda series: series.name)
def test_peaks(series):
    ours, theirs = both(series, FIXED)
    for key, name in PEAKS.items():
        found = ours.diagnostics["spectrum"][name]
        for frequency, stars in found["stars"].items():
            expected = theirs.udg[f"{key}.{frequency}"].split()[0]
            assert stars <= 0 if expected == "nopeak" else stars == pytest.approx(float(expected), abs=0.06)
    for kind, key in {"seasonal_peaks": "peaks.seas", "trading_day_peaks": "peaks.td"}.items():
        names = {"rsd": "residuals", "sa": "adjusted", "irr": "irregular"}
        marked = [short for short, name in names.items() if ours.diagnostics["spectrum"][name][kind]]
        assert (marked or ["none"]) == theirs.udg[key].split()


@pytest.mark.parametrize("options", [{}, {"logqs": "yes"}], ids=str)
@pytest.mark.parametrize("series", [AIR, DRIVERS, GAS], ids=lambda series: series.name)
def test_qs(series, options):
    blocks = FIXED | {"x11": {"seasonalma": "stable"}, "outlier": {"critical": 3}, "spectrum": options}
    ours, theirs = both(series, blocks)
    for key, name in QS.items():
        found = ours.diagnostics["qs"][name]
        for prefix, statistic in {"qs": "statistic", "qss": "recent_statistic"}.items():
            assert found[statistic] == pytest.approx(float(theirs.udg[prefix + key].split()[0]), abs=1e-4), prefix + key


def test_the_triangular_estimate_averages_the_periodogram():
    options = {"type": "triangular", "start": "1950.12", "decibel": "no", "showseasonalfreq": "yes"}
    table = run(AIR, {"x11": {}, "spectrum": options}).tables["spectra"]
    changes = np.diff(np.log(AIR.values[23:]))  # 120 of them, so the table's frequencies are Fourier's
    ordinates = np.abs(np.fft.fft(changes - changes.mean())) ** 2 / 120
    expected = sum((5 - abs(step)) / 25 * np.roll(ordinates, step) for step in range(-4, 5))
    np.testing.assert_allclose(table["original"], expected[:61])


def test_smoothness_is_the_deviation_of_the_changes():
    result = run(AIR, {"x11": {}})
    changes = 100 * (result.primary.adjusted[1:] / result.primary.adjusted[:-1] - 1)
    assert result.diagnostics["smoothness"]["adjusted"] == pytest.approx(changes.std(ddof=1))


def test_the_preadjusted_series_is_tested_on_the_datas_scale_under_logadd():
    def statistic(mode):
        result = run(sample("air_passengers"), {"x11": {"mode": mode}, "x11regression": {"variables": "td"}})
        return result.diagnostics["qs"]["preadjusted"]["statistic"]

    assert statistic("logadd") == pytest.approx(statistic("mult"), rel=0.01)
