"""The manual's examples run, its links lead somewhere, and it leaves out no key and no flag."""

import dataclasses
import re
import typing
from pathlib import Path

import pytest

from seismogui.assets import asset, languages
from seismogui.catalogue import parse
from seismogui.cli import main
from seismogui.shell.manual_index import TASKS, page_in
from solver.codes import AnySpectrum
from solver.model.project import Project
from solver.project_file import parse_project
from solver.study import evaluate

DOCS = Path(__file__).parents[1] / "docs"
PAGES = sorted([*DOCS.rglob("*.md"), *DOCS.parent.glob("README*.md")])


def block(page, language):
    return re.search(f"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)[1]


def test_the_sample_project_is_sound():
    assert evaluate(parse_project(block("project-file.md", "json"))).error is None


def test_the_commands_and_the_python_example(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for line in block("command-line.md", "sh").splitlines():
        assert main(line.split()[1:]) == 0
    capsys.readouterr()
    exec(block("python.md", "python"), {})
    period, eta = map(float, capsys.readouterr().out.split()[:2])
    assert (period, eta) == pytest.approx((1.218, 0.165), abs=0.001)  # Castillo (2014), chapter 6


def keys_of(kind):
    if not dataclasses.is_dataclass(kind):
        return {key for each in typing.get_args(kind) for key in keys_of(each)}
    hints = typing.get_type_hints(kind)
    fields = dataclasses.fields(kind)
    return {key for field in fields for key in (field.name, *keys_of(hints[field.name]))}


def test_every_key_of_a_project_is_in_the_manual():
    quoted = re.findall("`([^`\n]+)`", "".join(page.read_text("utf-8") for page in PAGES))
    assert not (keys_of(Project) | keys_of(AnySpectrum)) - set(re.findall(r"\w+", " ".join(quoted)))


@pytest.mark.parametrize(
    "command",
    [
        "analyze",
        "spectrum",
        "design",
        "record",
        "history",
        "tune",
        "pushover",
        "report",
        "import",
        "export",
    ],
)
def test_every_flag_is_in_the_manual(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    flags = set(re.findall(r"--[a-z-]+", capsys.readouterr().out)) - {"--help", "--output"}
    assert not flags - set(re.findall(r"--[a-z-]+", (DOCS / "command-line.md").read_text("utf-8")))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(DOCS.parent).as_posix())
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_the_readme_lists_every_page():
    readme = (DOCS.parent / "README.md").read_text("utf-8")
    assert [page.name for page in DOCS.glob("*.md") if f"docs/{page.name}" not in readme] == []


def bare(label):
    return label.replace("&", "").strip("✓✗?… ")


@pytest.mark.parametrize("language", languages())
def test_the_task_pages_name_only_words_of_the_window(language):
    """Bold is for those, alone, along a path of menus, or with the verdict's causes in brackets."""
    messages = parse(
        asset("translations", "es.po" if language == "en" else f"{language}.po").read_text("utf-8")
    )
    shown = {bare(each if language == "en" else forms[0]) for each, forms in messages.items()}
    for name in TASKS:
        page = page_in(language, name)
        assert page.parent.name == ("docs" if language == "en" else language)
        bold = re.findall(r"\*\*(.+?)\*\*", " ".join(page.read_text("utf-8").split()))
        parts = (part for each in bold for part in re.split(r"[▸()]|, (?=[^()]*\))", each))
        named = {bare(part) for part in parts if part}
        assert len(named) > 10 and named - shown == set(), name
