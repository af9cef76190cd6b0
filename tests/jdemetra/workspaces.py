"""Writes small workspaces in JDemetra+'s format, with simulated series."""

from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

import numpy as np

PROCESSING, VARIABLES = "Seasonal adjustment@multi-documents", "Utilities@Variables"


class Xml(str):
    """A value that is XML already."""


def simulated(frequency=12, years=12, seed=1):
    random = np.random.RandomState(seed)  # its stream never changes, and JDemetra+'s results are stored
    time = np.arange(frequency * years)
    walk = np.cumsum(random.normal(0.002, 0.01, len(time)))
    drift = np.cumsum(random.normal(0, 0.008, (years, frequency)), axis=0).ravel()
    seasonal = 0.1 * np.sin(2 * np.pi * time / frequency + 1)
    return np.round(100 * np.exp(walk + seasonal + drift + random.normal(0, 0.012, len(time))), 2)


def series(values, frequency=12, year=2005, name="", tag="ts", more=""):
    data = " ".join("NaN" if value != value else repr(float(value)) for value in values)
    start = f"<freq>{frequency}</freq><firstYear>{year}</firstYear><firstPeriod>1</firstPeriod>"
    return Xml(f"<{tag} name={quoteattr(name)}>{start}<data>{data}</data>{more}</{tag}>")


def param(value=None, kind="Fixed", tag="param"):
    return Xml(f"<{tag}/>" if value is None else f'<{tag} type="{kind}"><value>{value}</value></{tag}>')


def params(*values, kind="Fixed"):
    return Xml(f"<params>{''.join(param(value, kind, 'coef') for value in values)}</params>")


def doubles(*values):
    return Xml(f"<doubles><data>{' '.join(map(str, values))}</data></doubles>")


def span(rule):
    return Xml(f"<span>{rule}</span>")


def value_of(value):
    if isinstance(value, Xml):
        return value
    if isinstance(value, dict):
        return f"<subset>{items_of(value)}</subset>"
    if isinstance(value, list):
        return f"<strings><items>{escape(' '.join(value))}</items></strings>"
    tag = {bool: "boolean", int: "integer", float: "double", str: "string"}[type(value)]
    return f"<{tag}>{str(value).lower() if tag == 'boolean' else escape(str(value))}</{tag}>"


def items_of(settings):
    return "".join(f"\n<item name={quoteattr(name)}>{value_of(value)}</item>" for name, value in settings.items())


def algorithm(name, version):
    return Xml(f'<method version="{"3.0.0" if version == 3 else "0.1.0.0"}"><name>{name}</name></method>')


def x13(version=3, x11=None, benchmarking=None, **model):
    others = {name: part for name, part in (("x11", x11), ("benchmarking", benchmarking)) if part is not None}
    return {"algorithm": algorithm("x13", version), "regarima": model, **others}


def tramo(version=3, seats=None, **model):
    return {"algorithm": algorithm("tramoseats", version), "tramo": model, **({"seats": seats} if seats else {})}


def item(specification, values=None, frequency=12, name="sales", **more):
    values = simulated(frequency) if values is None else values
    return {"ts": series(values, frequency, name=name), "estimationspec": specification, **more}


def holiday(day, validity=""):
    return f"<specialDayEvent>{day}{validity and f'<validityperiod {validity}/>'}</specialDayEvent>"


def fixed_day(month, day, weight=1):
    return f"<fixedDay><weight>{weight}</weight><month>{month}</month><day>{day}</day></fixedDay>"


def event(name):
    return f"<specialCalendarDay><event>{name}</event></specialCalendarDay>"


def national(name, *holidays):
    return f'<nationalCalendar name="{name}">{"".join(holidays)}</nationalCalendar>'


def write(folder: Path, *items, variables=None, calendars="", processing="monthly", entries=(), domain=None) -> Path:
    """Write a workspace of one processing, and return its index. `variables` are the group `regs`."""
    settings = {f"sa{k}": entry for k, entry in enumerate(items, 1)} | {"domainspecs": domain or {}}
    listed = "".join(
        f"<tsVariable name={quoteattr(name)}>{data}</tsVariable>" for name, data in (variables or {}).items()
    )
    files = {
        "SAProcessing/SAProcessing-1.xml": f'<informationSet xmlns="ec/tss.core">{items_of(settings)}</informationSet>',
        "Variables/Vars-1.xml": f"<tsVariables>{listed}</tsVariables>",
        "Calendars/Calendars.xml": f"<calendars>{calendars}</calendars>",
    }
    for name, text in files.items():
        (path := folder / "office" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
    index = "".join(
        f"<n:item><n:family>{family}</n:family><n:name>{escape(name)}</n:name><n:file>{escape(file)}</n:file></n:item>"
        for family, name, file in ((PROCESSING, processing, "SAProcessing-1"), (VARIABLES, "regs", "Vars-1"), *entries)
    )
    text = f'<n:demetraGenericWorkspace xmlns:n="ec/tss.demetra"><n:items>{index}</n:items></n:demetraGenericWorkspace>'
    (folder / "office.xml").write_text(text, encoding="utf-8")
    return folder / "office.xml"
