"""Entering the bars of an existing building, by real clicks and keys."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from seismogui.report.content.sheets import report_sheets
from seismogui.widgets.theme import colours
from solver.design.concrete.assumed import with_assumed_bars
from solver.design.concrete.places import members_of, without_bars
from solver.design.starter import Brief, new_project
from solver.model.library_edits import put
from tests.support.buildings import example
from tests.support.concrete_window import opened, settled
from tests.support.driver import LEFT, pixels_of


def test_assuming_asks_for_a_missing_strength_and_is_one_step(user):
    project = new_project(Brief(storeys=2, bays=2))
    ((name, material),) = project.materials.items()
    page = opened(
        user, put(project, "materials", name, replace(material, compressive_strength=None))
    )
    before = user.project

    def answer(dialog):
        QTest.mouseClick(dialog.ok, LEFT)
        assert dialog.isVisible() and "f′c first" in dialog.count.text()
        user.type(dialog.form.editor(f"strength {name}"), "25 MPa")
        user.type(dialog.form.editor("tie_spacing"), "30 cm")
        assert dialog.count.text().startswith("10 members")
        QTest.mouseClick(dialog.ok, LEFT)

    user.on_dialog(answer)
    user.click(page.assume)
    sides = members_of(user.project).values()
    sets = {side.role: user.project.reinforcements[side.reinforcement] for side in sides}
    assert sets["beam"].assumed and sets["column"].spacing == 0.3
    assert user.project.materials[name] == replace(
        material, compressive_strength=25e6, existing=True
    )
    user.keys("Ctrl+Z")
    assert user.project is before


def bare_frame():
    return new_project(Brief(storeys=2, bays=2))


def given(user):
    return {
        at: side.reinforcement
        for at, side in members_of(user.project).items()
        if side.reinforcement
    }


def test_a_band_and_a_storey_choose_many_and_they_get_one_set(user):
    page = opened(user, bare_frame())
    user.drag(page.canvas, user.at(-0.2, 0.3, page.canvas), user.at(2.2, 0.7, page.canvas))
    assert page.member.heading.text() == "3 members"
    user.click(page.canvas, user.at(1, 1.5, page.canvas), Qt.KeyboardModifier.ShiftModifier)
    user.click(page.member.own)
    user.choose(settled(user).member.form.editor("corner"), "#10")
    ((name, bars),) = user.project.reinforcements.items()
    assert bars.corner == "#10" and len(given(user)) == 4
    user.tag("storey", 2, page.canvas)
    user.choose(page.member.form.editor("reinforcement"), name)
    assert {at.role for at in given(user)} == {"column"} and len(given(user)) == 6
    user.choose(settled(user).member.form.editor("role"), "2 beams")
    user.click(page.member.own)
    assert len(given(user)) == 8
    user.keys("Ctrl+Z")
    assert len(given(user)) == 6


def test_a_space_model_gets_bars_by_section_by_band_and_from_a_schedule(user):
    page = opened(user, without_bars(example("corner-building")))

    def select(role, section=None):
        def answer(dialog):
            user.choose(dialog.form.editor("role"), role)
            user.choose(dialog.form.editor("section"), section or "Any")
            user.choose(dialog.form.editor("last"), "2")
            QTest.mouseClick(dialog.ok, LEFT)

        user.on_dialog(answer)
        user.click(page.select)
        user.click(page.member.own)
        return settled(user)

    select("Columns", "C 65x65")
    assert {(at.role, at.storey) for at in given(user)} == {("column", 1), ("column", 2)}
    select("Walls")
    assert sum(bool(wall.reinforcement) for wall in user.project.space.walls.values()) >= 2

    corners = (page.slice.view.pixel(x, z).toPoint() for x, z in ((-1, 11.5), (22, 13)))
    user.drag(page.slice, *corners)
    assert len(page.many) > 2 and {(at.role, at.storey) for at in page.many} == {
        ("column", 4),
        ("wall", 4),
    }

    def paste(dialog):
        cells = dialog.outcome.view.model()
        said = [cells.index(at, 4).data() for at in range(2)]
        assert said == ["✓ 8#8, #3 @ 15 cm.", "✗ Eje: no concrete column stands at “Z9”"]
        QTest.mouseClick(dialog.use, LEFT)

    QApplication.clipboard().setText(
        "Columnas\nEje\tNivel\tArmado\tEstribos\nA1\t5 a 7\t8#8\tE#3@15\nZ9\t1\t8#8\t#3@20"
    )
    before = user.project
    user.on_dialog(paste)
    user.click(page.schedule)
    assert user.project.space.members["Column A1-6"].reinforcement == "A1, 5–7"
    assert user.project.materials["Concrete"].existing
    user.keys("Ctrl+Z")
    assert user.project is before


def test_a_jacket_is_given_drawn_listed_and_removed_by_hand(user):
    page = opened(user, with_assumed_bars(bare_frame()))
    before = user.project
    user.click(page.canvas, user.at(0, 0.5, page.canvas))
    assert pixels_of(page.member.sketch, colours().device) == 0

    def jacket(kind, **typed):
        def answer(dialog):
            user.choose(dialog.form.editor("kind"), kind)
            for key, text in typed.items():
                user.type(dialog.form.editor(key), text)
            QTest.mouseClick(dialog.ok, LEFT)

        user.on_dialog(answer)
        user.click(page.member.bars.jacket)
        return settled(user)

    jacket("Concrete jacket", thickness="15 cm", count="16")
    cells = user.tab(page.tables, "Jackets").view.model()
    assert cells.index(0, 7).data().startswith("15 cm, 16#8, ties #4 @ 10 cm")
    assert "Jackets" in [sheet.title for sheet in report_sheets(user.store.study)]
    jacket("Angles and battens")
    assert pixels_of(page.member.sketch, colours().device) > 100
    jacket("None")
    assert user.project == before
    user.click(page.canvas, user.at(0.5, 1, page.canvas))
    jacket("Steel collector", depth="25 cm")
    cells = user.tab(page.tables, "Jackets").view.model()
    assert cells.index(0, 8).data().startswith("Collector: 2 plates 25 × 1.27 cm, anchors @ 20 cm")
    assert float(cells.index(0, 7).data()) == pytest.approx(0.9 * 2.53 * 2 * 25 * 1.27, rel=0.005)
    jacket("None")
    assert user.project == before
