"""Fails if code outside an engine's folder and blocks names that engine. Messages and help texts may do so."""

import ast
import re
import sys
from pathlib import Path

from seasadj.spec.blocks import engine_blocks

PACKAGE = Path(__file__).resolve().parent.parent / "seasadj"
GENERATED = "api/blocks.py"
# The files that are about one engine alone, in whole or in part.
ALLOWED = {
    "x11": {
        "cli/convert.py": "the user regressors of x11regression",
        "readers/loading/": "the user regressors of x11regression",
        "api/jobs.py": "the user regressors of x11regression",
        "spec/python_types.py": "the user regressors of x11regression",
        "spec/automatic.py": "the default engine",
        "cli/init.py": "the default engine",
        "spec/census/table_names.py": "Census's tables",
        "interop/census/": "Census's tables",
        "interop/jdemetra/decomposition.py": "JDemetra+'s settings",
        "studies/variants.py": "the older forms of X-11",
        "studies/history/vintages.py": "X-11's rule for projecting factors, which serves any engine",
        "studies/factor_models.py": "the same rule",
        "output/summary.py": "the column q",
        "output/report/sections/quality.py": "the M statistics",
        "releases/diff/__init__.py": "X-11's filters in the description of a model",
    },
    "seats": {
        "spec/census/table_names.py": "Census's tables",
        "interop/census/": "Census's tables",
        "interop/jdemetra/decomposition.py": "JDemetra+'s settings",
        "output/report/sections/model.py": "SEATS's own model",
    },
    "airline": {
        "engines/seats/choice.py": "the ARIMA model of that name",
        "spec/automatic.py": "the default engine",
        "cli/init.py": "the default engine",
    },
    "decomp": {
        "spec/blocks/trend.py": "DECOMP as a trend filter",
        "postprocess/trends/": "DECOMP as a trend filter",
    },
    "stl": {"engines/seats/census_tables.py": "Census's table of that name"},
    "structural": {"spec/presets.py": "the engine of the preset"},
    "frozen": {
        "releases/": "freezing, which writes the block",
        "api/spec_text.py": "frozen factors, which need a file",
        "readers/": "the file of frozen factors",
        "output/stored_inputs.py": "the file of frozen factors",
    },
}


def words_of(node: ast.AST) -> list[str]:
    """Return the names in a node: an attribute, a module's path, or a string that is a name or a path of names."""
    if isinstance(node, ast.Attribute):
        return [node.attr]
    if isinstance(node, ast.ImportFrom):
        return (node.module or "").split(".")
    if isinstance(node, ast.Constant) and isinstance(node.value, str) and re.fullmatch(r"[\w.]+", node.value):
        return node.value.split(".")
    return []


def offences(path: str, source: str) -> list[str]:
    found = []
    nodes = list(ast.walk(ast.parse(source)))
    for engine, block in engine_blocks().items():
        names = (engine, *block.companions)
        own = (f"engines/{engine}", "spec/blocks/__init__.py", *(f"spec/blocks/{name}.py" for name in names))
        if not path.startswith((*own, GENERATED, *ALLOWED.get(engine, ()))):
            found += [f"seasadj/{path}:{n.lineno}: names {engine}" for n in nodes if set(names) & set(words_of(n))]
    return found


def main() -> int:
    files = sorted(PACKAGE.rglob("*.py"))
    found = [line for file in files for line in offences(file.relative_to(PACKAGE).as_posix(), file.read_text("utf-8"))]
    if found:
        print(*found, "Ask the engine's block or its Details instead: see docs/contributing.md.", sep="\n")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main())
