"""The manual's commands run, and it keeps up with the program."""

import re

import pytest
from click.testing import CliRunner

from documented import run_page
from samples import ROOT
from seasadj.cli import group
from seasadj.diagnostics.verdict import RULES
from seasadj.spec.blocks import BLOCKS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("page", "printed"),
    [
        ("README.md", "passengers"),
        ("docs/tutorial.md", "mapr"),
        ("docs/census.md", "194901"),
        ("docs/calendars.md", ""),
        ("docs/robust.md", "1 series"),
        ("docs/daily.md", "1 ok"),
    ],
)
def test_the_commands_of_a_page_run(page, printed, tmp_path):
    assert printed in run_page(page, tmp_path)


def test_every_example_spec_runs_with_its_report(tmp_path):
    assert " 0 failed" in run_page("docs/report.md", tmp_path)
    assert len(list(tmp_path.glob("out/employment/*/components.csv"))) == 148
    for table in ("kimura/comparison.csv", "oshima_filter/comparison.csv", "higo_nakada/history.trends.csv"):
        assert (tmp_path / "out/studies" / table).exists()


def test_the_reference_is_that_of_the_schema():
    assert text("docs/reference.md") == CliRunner().invoke(group, ["schema", "--markdown"]).stdout


def test_every_warning_code_is_explained():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "seasadj").rglob("*.py"))
    codes = {*re.findall(r'Notice\(\s*"(\w+)"', source), *RULES}
    explained = text("docs/warnings.md") + text("docs/data.md")
    assert [code for code in sorted(codes) if f"`{code}`" not in explained] == []


def test_every_refused_option_is_listed():
    listed = text("docs/census.md").partition("## Refused options")[2]
    refused = [name for block in BLOCKS.values() for name, option in block.declared.items() if option.refusal]
    assert [name for name in refused if f"`{name}" not in listed] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text(page)):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", text(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in headings]
