"""The Concrete workspace, by real clicks and keys."""

from dataclasses import replace

import pytest

from seismogui.widgets.form import Form
from seismogui.widgets.theme import colours
from solver.codes.table import TabulatedSpectrum
from solver.design.concrete.assumed import with_assumed_bars
from solver.design.concrete.giving import as_existing
from solver.design.concrete.places import members_of
from solver.design.starter import Brief, BuildingBrief, new_project
from solver.model.assumption import Assumption
from tests.support.concrete_window import opened, settled
from tests.support.driver import pixels_of


@pytest.fixture
def reinforced(user):
    page = opened(user, new_project(Brief(storeys=3, bays=2)))
    assert "15 without bars" in page.note.text()
    user.click(page.propose)
    return settled(user)


def test_the_note_counts_each_real_member_once(user):
    page = opened(user, new_project(BuildingBrief(storeys=2, bays_x=(6.0,) * 2, bays_y=(6.0,))))
    columns, beams = 3 * 2, 2 * 2 + 3
    assert f" {2 * (columns + beams)} without bars" in page.note.text()


def test_members_that_fail_under_an_elastic_table_are_told_of_the_divisor(user):
    project = with_assumed_bars(as_existing(new_project(Brief(storeys=3, bays=2))), Assumption())
    page = opened(user, replace(project, spectrum=TabulatedSpectrum.starter(project.spectrum)))
    assert "elastic forces whole" in page.note.text()
    user.type(page.settings.findChild(Form).editor("divisor"), "1.1")
    assert "fail" in settled(user).note.text() and "elastic forces" not in page.note.text()


def test_proposing_is_one_step_and_every_table_then_has_something_to_say(user, reinforced):
    assert reinforced.note.text() == "ACI 318-19: ✓ 15 pass."
    user.click(reinforced.canvas, user.at(0, 0.5, reinforced.canvas))
    assert reinforced.member.heading.text() == "Column, line 1, storey 1"
    assert pixels_of(reinforced.member.plot, colours().device) > 30
    assert pixels_of(reinforced.member.sketch, colours().accent) > 100
    for title in ("Member", "Governing", "Joints", "Quantities"):
        user.tab(reinforced.tables, title)
        assert reinforced.tables.currentWidget().view.model().rowCount() > 2
    user.keys("Ctrl+Z")
    assert not user.project.reinforcements
    assert "no reinforcement" in settled(user).member.verdict.text()


def test_weaker_bars_in_the_clicked_beam_fail_at_once_and_nonsense_is_refused(user, reinforced):
    at = user.at(0.5, 1, reinforced.canvas)
    user.click(reinforced.canvas, at)
    user.click(reinforced.member.own)
    before = user.project
    user.type(settled(user).member.form.editor("top"), "3#99")
    assert user.project is before
    user.type(reinforced.member.form.editor("top"), "2#4")
    assert "✗ 1 fail" in settled(user).note.text()
    assert "Beam ends, hogging" in reinforced.member.verdict.text()
    assert pixels_of(reinforced.canvas, colours().bad) > 400
    assert "P–M–M" in reinforced.canvas.shown.reading(reinforced.canvas.gesture_at(at.toPointF()))
    user.click(reinforced.canvas, user.at(2, 2.5, reinforced.canvas))
    user.click(reinforced.worst)
    assert reinforced.member.heading.text() == "Beam, bay 1, storey 1"


def test_the_table_edits_the_columns_and_the_edition_is_named(user, reinforced):
    user.tab(reinforced.tables, "Column bars")
    user.paste(reinforced.column_bars.view, 0, 2, "#4\t#4")
    column = next(iter(members_of(user.project).values()))
    assert user.project.reinforcements[column.reinforcement].corner == "#4"
    user.choose(reinforced.settings.form.editor("edition"), "NTC-Concreto 1987")
    assert settled(user).note.text().startswith("NTC-Concreto 1987: ✗")
    user.click(reinforced.combinations)
    assert "combinations" not in settled(user).note.text()


def test_a_missing_strength_is_asked_for_in_place(user):
    project = new_project(Brief(storeys=2, bays=1))
    ((name, material),) = project.materials.items()
    page = opened(
        user, replace(project, materials={name: replace(material, compressive_strength=None)})
    )
    assert "6 without f′c" in page.note.text()
    assert not page.propose.isEnabled()
    user.type(page.question.form.editor(f"strength {name}"), "30 MPa")
    assert user.project.materials[name].compressive_strength == pytest.approx(30e6)
    assert settled(user).propose.isEnabled()
    assert not page.question.isVisible()


def test_storey_springs_say_what_to_do(user):
    assert "Draw a frame" in opened(user, new_project(Brief(model="springs"))).note.text()


def test_no_bars_are_proposed_for_members_that_already_stand(user):
    standing = as_existing(with_assumed_bars(new_project(Brief(storeys=2, bays=1))))
    page, refusals = opened(user, standing), []
    before = user.project
    user.store.refused.connect(refusals.append)
    user.click(page.propose)
    assert user.project == before and "set Existing to No" in refusals[0]
    assert (page.assume.property("role"), page.propose.property("role")) == ("primary", "")
