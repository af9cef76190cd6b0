import csv
from typing import NamedTuple

import numpy as np
import pytest
import yaml
from click.testing import CliRunner

from jdemetra.workspaces import write
from seasadj.cli import group
from seasadj.pipeline.steps import adjust
from seasadj.readers import load_inputs
from seasadj.spec import load_spec


class Converted(NamedTuple):
    status: int
    messages: str
    folder: object

    def path(self, name="sales"):
        return self.folder / "monthly" / f"{name}.yaml"

    def text(self, name="sales"):
        """The spec's comments, on one line."""
        lines = self.path(name).read_text(encoding="utf-8").splitlines()
        return " ".join(" ".join(line[1:] for line in lines if line.startswith("#")).split())

    def blocks(self, name="sales"):
        return yaml.load(self.path(name).read_text(encoding="utf-8"), yaml.BaseLoader)

    def run(self, name="sales"):
        spec = load_spec(str(self.path(name)))
        return adjust(spec, load_inputs(spec))

    def column(self, file, name):
        with (self.folder / file).open(encoding="utf-8") as lines:
            return np.array([float(row[name] or "nan") for row in csv.DictReader(lines)])


@pytest.fixture
def seasadj():
    def invoke(*arguments):
        done = CliRunner().invoke(group, list(map(str, arguments)), catch_exceptions=False)
        assert "fault in seasadj" not in done.output
        return done

    return invoke


@pytest.fixture
def convert(tmp_path, seasadj):
    """Writes a workspace of these items, or takes the one at `index`, and converts it."""

    def run(*items, index=None, flags=(), **workspace):
        done = seasadj("convert", index or write(tmp_path, *items, **workspace), "-o", tmp_path / "specs", *flags)
        return Converted(done.exit_code, done.stderr, tmp_path / "specs")

    return run
