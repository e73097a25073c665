"""The manual's examples run."""

import re
from pathlib import Path

import pytest

from seismogui.cli import main
from solver.project_file import parse_project
from solver.study import evaluate

DOCS = Path(__file__).parents[1] / "docs"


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
