"""This module shows the RegARIMA model, its residuals, and what each engine estimated or chose."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from seasadj.output.report.blocks import GREY, Block, Cell, chart, facts, line, table
from seasadj.output.report.formats import (
    decimals_for,
    fixed,
    method_name,
    p_value,
    plain_settings,
    setting,
    significant,
)
from seasadj.output.report.job import ReportedJob
from seasadj.spec.grammar import parse_model

_HEAD = ["", "Estimate", "Std. error", "t", "Goes to"]
_DESTINATIONS = {"final": "removed", "adjusted": "adjusted series", "filled": "the gap"}
_LIKELIHOOD = {"loglik": "log likelihood", "aic": "AIC", "aic_wide": "AIC with wide bands"}
_DECIMALS = 4


def model(job: ReportedJob) -> list[Block]:
    """List the RegARIMA model, and each engine's settings and coefficients."""
    diagnostics = job.diagnostics
    blocks = _regarima(job) if diagnostics["model"].get("arima") else []
    engines = {engine: dict(diagnostics.get(engine) or {}) for engine in diagnostics.get("engines", ())}
    several_likelihoods = bool(blocks) + sum("aic" in of_engine for of_engine in engines.values()) > 1
    for engine, of_engine in engines.items():
        name = method_name(engine)
        if several_likelihoods:
            own = [(label, fixed(of_engine.pop(key))) for key, label in _LIKELIHOOD.items() if key in of_engine]
            note = f"These can be compared only with those of other runs of {name} on the same data."
            blocks.append(table(f"{name}'s own likelihood", ["", "Value"], own, folded=True, note=note))
        blocks.append(facts(name, _engine_settings(engine, of_engine), half=True))
        rows = _regressors(of_engine.get("regressors", ()))
        blocks.append(
            table(f"{name}'s own coefficients", _HEAD, rows, half=True, folded=engine != diagnostics["engine"])
        )
    # Folded tables go last, so that they leave no holes.
    return sorted(blocks, key=lambda block: block.get("folded", False))


def _regarima(job: ReportedJob) -> list[Block]:
    fit = job.diagnostics["model"]
    about = {
        "ARIMA": fit["arima"],
        "transform": fit["transform"],
        "observations": setting(fit["observations"]),
        "variance": significant(fit["variance"], 4),
        "log likelihood": fixed(fit["loglik"]),
        **{name.upper(): fixed(fit[name]) for name in ("aic", "aicc", "bic")},
        "converged": setting(fit["converged"]),
    }
    regressors = list(fit["regressors"])
    for derived in fit.get("derived", ()):
        last = max((k for k, r in enumerate(regressors) if r["group"] == derived["group"]), default=len(regressors))
        component = regressors[last].get("component") if last < len(regressors) else None
        regressors.insert(last + 1, derived | {"name": f"{derived['name']} (derived)", "component": component})
    engines = [job.diagnostics.get(engine) or {} for engine in job.diagnostics.get("engines", ())]
    if all("regressors" in of_engine for of_engine in engines):  # no engine takes these estimates
        regressors = [regressor | {"component": None} for regressor in regressors]
    rows = [*_arma(fit, job.frequency), *_regressors(regressors)]
    return [
        facts("RegARIMA", about),
        table("Coefficients", _HEAD, rows, half=True, scroll=True),
        _residuals(job.diagnostics.get("check", {})),
    ]


def _arma(fit: Mapping[str, Any], seasonal_period: int) -> Iterator[list[Cell]]:
    order = parse_model(fit["arima"])
    for part in ("ar", "ma"):
        names = [
            f"{'Seasonal ' * (step > 1)}{part.upper()} lag {lag * step}"
            for factor, step in zip(order.factors, order.periods(seasonal_period), strict=True)
            for lag in getattr(factor, f"{part}_lags")
        ]
        for name, estimate, error in zip(names, fit[part], fit[f"{part}_std_errors"], strict=True):
            yield _coefficient(name, None, estimate, error, estimate / error if error else None)


def _regressors(regressors: Sequence[Mapping[str, Any]]) -> list[list[Cell]]:
    return [
        _coefficient(r["name"], r.get("component"), r["estimate"], r.get("std_error"), r.get("t")) for r in regressors
    ]


def _coefficient(name: str, component: str | None, estimate: float, error: float | None, t: float | None) -> list[Cell]:
    decimals = max(_DECIMALS, decimals_for(error or estimate, 2))
    destination = _DESTINATIONS.get(component or "", component or "")
    return [name, fixed(estimate, decimals), fixed(error or None, decimals), fixed(t), destination]


def _residuals(check: Mapping[str, Any]) -> Block:
    if not check.get("acf"):
        return {}
    acf, errors = (np.array(check[name], dtype=float) for name in ("acf", "acf_std_errors"))
    lines = [
        line("Autocorrelation", acf, style="bars"),
        line("−2 s.e.", -2 * errors, GREY, "limit"),
        line("+2 s.e.", 2 * errors, GREY, "limit"),
    ]
    test = "Ljung–Box" if check["qtype"] == "ljungbox" else "Box–Pierce"
    note = f"{test} p-value at lag {len(acf)}: {p_value(check['p_values'][-1])}."
    axis = {"name": "Lag", "values": np.arange(1, len(acf) + 1)}
    return chart("Autocorrelations of the residuals", axis, lines, half=True, levels=[0], note=note)


def _engine_settings(engine: str, settings: Mapping[str, Any]) -> dict[str, str]:
    """Format an engine's settings, but for the quality statistics, which have their own table."""
    texts = {name: text for name, text in plain_settings(settings).items() if not re.fullmatch(r"m\d+|q|q_.*", name)}
    if filters := settings.get("seasonal_filters"):
        texts["seasonal_filter"] = setting(filters if len(set(filters)) > 1 else filters[0])
    if isinstance(settings.get("variances"), dict):
        texts |= {f"{name}_variance": setting(value) for name, value in settings["variances"].items()}
    if engine == "seats":
        texts["model"] = settings["model"]["arima"]
        texts |= {f"{name}_variance": setting(part["variance"]) for name, part in settings["components"].items()}
    return {name.replace("_", " "): text for name, text in texts.items()}
