"""The calculation report, from the window."""

import re
from dataclasses import replace

import docx
import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from seismogui.report.content.outcome.verdict import check_title
from seismogui.widgets.check_words import governing
from solver import verification
from solver.design.concrete import design_reinforcement
from solver.model.foundation import Foundation
from solver.model.motions import History
from solver.model.report import SECTIONS, Report, Signer
from solver.project_file import format_project, parse_project
from solver.verdict import GROUPS
from solver.verdict.supports import with_designed_supports
from tests.support.buildings import example, springs
from tests.support.documents import prose_of, rows_of
from tests.support.driver import name_file
from tests.support.verdicts import sound
from tests.support.workbooks import cell_at, column_under


def test_the_building_and_its_signers_are_typed_saved_printed_and_undone(user, tmp_path):
    project = replace(springs(1e8), spectrum=example("concrete-tadas").spectrum)
    user.open(replace(project, history=replace(project.history, enabled=False)))
    before, workspace = user.project, user.go(user.bench.report)
    block = workspace.title_block
    user.tab(block.tabs, "Signatures")
    assert block.signers["role"].editor("role 0").text() == "Director Responsable de Obra (DRO)"
    user.type(block.signers["name"].editor("name 0"), "Arq. Sosa")
    user.type(block.signers["role"].editor("role 1"), "")
    user.tab(block.tabs, "Building")
    user.type(block.building.editor("address"), "Calle 5")
    block.description.setFocus()
    QTest.keyClicks(block.description, "Built in 1982.")
    QTest.keyClick(block.description, Qt.Key.Key_Return)
    QTest.keyClicks(block.description, "<b>Concrete</b>")

    user.on_dialog(name_file(tmp_path / "memoria.docx"))
    user.click(workspace.report)
    assert user.project.report == Report(
        address="Calle 5",
        description="Built in 1982.\n<b>Concrete</b>",
        signers=(Signer(role="Director Responsable de Obra (DRO)", name="Arq. Sosa"),),
    )
    assert parse_project(format_project(user.project)) == user.project
    document = docx.Document(tmp_path / "memoria.docx")
    assert {"Built in 1982.", "<b>Concrete</b>", "Address: Calle 5"} <= set(prose_of(document))
    assert document.tables[-1].cell(0, 1).text.startswith("Arq. Sosa")

    workspace.browser.tree.setFocus()
    for _step in range(4):
        user.keys("Ctrl+Z")
    assert (user.project, block.description.toPlainText()) == (before, "")

    block.description.setFocus()
    block.description.insertPlainText("x" * 6001)
    QTest.keyClick(block.description, Qt.Key.Key_Tab)
    assert "longer than 6000" in block.description.problem.text()
    assert user.project == before


def _figures(text):
    return [float(each) for each in re.findall(r"\d+\.?\d*", re.sub(r"(?<=\d)\s(?=\d)", "", text))]


def test_each_governing_number_is_the_same_in_window_workbook_and_report(
    user, tmp_path, monkeypatch
):
    project = design_reinforcement(sound(history=History(count=1)))
    lean = Report(without_sections=tuple(set(SECTIONS) - {"dampers", "envelope"}))
    project = replace(project, report=lean, foundation=Foundation(bearing=5e6, uplift=1e6))
    user.open(with_designed_supports(project))
    judgement = user.await_verdict()
    monkeypatch.setattr(verification, "next_verification", None)  # the window has run them all
    for button, name in (
        (user.window.report_button, "r.docx"),
        (user.window.export_button, "w.xlsx"),
    ):
        user.on_dialog(name_file(tmp_path / name))
        user.click(button)
    document = docx.Document(tmp_path / "r.docx")
    book = openpyxl.load_workbook(tmp_path / "w.xlsx", data_only=True)
    summary = book["All checks"]
    assert str(judgement.headline) in prose_of(document)
    assert cell_at(book["Summary"], "The design", across=1).value == judgement.verdict.value

    listed = list(zip(column_under(summary, "Group"), column_under(summary, "Check"), strict=True))
    printed = [row for row in rows_of(document, "Governing checks") if row["Demand"]]
    assert {row["Group"] for row in printed} == set(GROUPS.values())
    for row in printed:
        at = listed.index((row["Group"], row["Check"]))
        for heading in ("Demand", "Limit", "Ratio"):
            rounding = 0.51 * 10.0 ** -len(row[heading].partition(".")[2])
            stored = cell_at(summary, heading, down=at + 1).value
            assert float(row[heading]) == pytest.approx(stored, abs=rounding)
        assert cell_at(summary, "Verdict", down=at + 1).value == row["Verdict"]
    for title, sheet, headings in (
        ("Storey drifts", "Envelope", ["With devices, x", "Bare, x"]),
        ("Devices to supply", "Device schedule", ["Largest force (tonf)", "Largest stroke ± (cm)"]),
        ("Foundation reactions", "Foundation", ["Compression after (tonf)", "Uplift after (tonf)"]),
    ):
        for heading in headings:
            texts = [row[heading] for row in rows_of(document, title)]
            rounding = 0.51 * 10.0 ** -len(texts[0].partition(".")[2])
            stored = column_under(book[sheet], heading)
            assert [float(each) for each in texts] == pytest.approx(stored, abs=rounding)
    for group in judgement.groups:
        title = check_title(governing(group))
        row = next(row for row in printed if row["Check"] == title)
        shown = _figures(user.finding(str(group.title)).note.text().partition(": ")[2])[:2]
        assert sorted(shown) == sorted(float(row[heading]) for heading in ("Demand", "Limit"))
