"""The wizard's Bays step, on a building with a setback and a wall."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from seismogui.widgets.theme import colours
from solver.design.starter import BuildingBrief, new_project
from solver.model.devices import Viscous
from solver.model.marking import Bay, marked
from solver.model.marking_review import unsound
from solver.model.plan_edits import add_wall
from tests.support.buildings import quiet
from tests.support.driver import pixels_of
from tests.support.retrofit import retrofit

SOUTH, INNER, NORTH, WEST, EAST = 0, 1, 3, 4, 8  # placements; the fifth storey is set back


def said(widget):
    return " ".join(each.text() for each in widget.findChildren(QLabel) if each.isVisible())


def heights(user):
    """Return the marked storeys of each placement and bay."""
    found = {}
    for at, bay, storey in sorted(marked(user.project)):
        found.setdefault((at, bay), []).append(storey)
    return found


def places(user):
    return {(d.layout, d.count) for frame in user.project.frames.values() for d in frame.dampers}


@pytest.fixture(params=["x"])
def page(user, request):
    user.window.resize(1280, 620)
    user.open(quiet(retrofit(storeys=5, marked=False, direction=request.param)))
    wizard = user.go(user.bench.dampers)
    user.click(wizard.device.cards["viscous"])
    user.click(wizard.next)
    return wizard.bays


@pytest.mark.parametrize("page", ["x", "y"], indirect=True)
def test_two_clicks_mark_both_directions(user, page):
    wizard, whole = user.bench.dampers, [1, 2, 3, 4, 5]
    assert not wizard.next.isEnabled()
    user.bay(page.plan, SOUTH, 2)
    assert wizard.next.isEnabled() and "No bay is marked along y" in said(page)
    user.bay(page.plan, WEST, 1)
    assert heights(user) == {
        (SOUTH, 2): whole,
        (NORTH, 2): whole,
        (WEST, 1): whole,
        (EAST, 1): whole[:4],
    }
    assert page.canvas.shape.name == "Ya" and "10 devices along x, 9 devices along y" in said(page)
    assert "Bay 1 of storey 5 in frame Yb cannot take a damper" in said(page)
    assert "along y all stand on one side of the centre of mass in storey 5" in said(page)
    user.bay(page.plan, EAST, 1)
    assert set(heights(user)) == {(SOUTH, 2), (NORTH, 2)}


def test_one_copy_is_marked_alone_and_joins_the_others_again(user, page):
    before = user.project
    user.tick(page.mirror)
    user.bay(page.plan, INNER, 1)
    assert set(heights(user)) == {(INNER, 1)} and page.picker.currentText() == "Frame X·1, along x"
    user.click(page.canvas, user.at(0.5, 0.5, page.canvas))
    assert heights(user) == {(INNER, 1): [2, 3, 4, 5]}
    assert page.plan.marks() == {Bay(INNER, 1): False} and "reach down to the base" in said(page)
    user.bay(page.plan, INNER, 1)  # fills a partly marked bay
    assert page.plan.marks() == {Bay(INNER, 1): True}
    user.bay(page.plan, INNER, 1)
    assert user.project == before and page.canvas.shape.name == "X"
    user.keys("Ctrl+Z")
    assert page.canvas.shape.name == "Xb"


def test_a_bay_without_a_frame_is_refused_or_skipped(user, page):
    user.bay(page.plan, WEST, 2)
    assert not heights(user)
    assert "Bay 2 of storeys 1–5 in frame Ya cannot take a damper: a wall fills it." in said(page)
    user.click(page.plan, page.plan.names[SOUTH].center().toPoint())
    user.drag(page.canvas, user.at(2.5, 3.5, page.canvas), user.at(3.5, 4.5, page.canvas))
    assert heights(user)[SOUTH, 3] == [4, 5] and heights(user)[SOUTH, 4] == [4]
    assert "no column or wall on its right" in said(page) and "a wall fills" not in said(page)


def test_a_wall_placed_in_plan_keeps_dampers_out_of_its_own_bay_alone(user):
    bare = quiet(new_project(BuildingBrief(storeys=3, bays_x=(6.0,) * 2, bays_y=(6.0,) * 2)))
    wall = {"start": (0.0, 5.0), "end": (0.0, 1.0), "top": 2, "material": "Concrete"}
    west, east = 3, 5
    user.open(add_wall(bare, **wall, thickness=0.2))
    wizard = user.go(user.bench.dampers)
    user.click(wizard.device.cards["viscous"])
    user.click(wizard.next)
    user.bay(wizard.bays.plan, east, 1)
    assert heights(user) == {(east, 1): [1, 2, 3], (west, 1): [3]}
    assert "Bay 1 of storeys 1–2 in frame" in said(wizard) and "a wall fills it" in said(wizard)
    user.bay(wizard.bays.plan, west, 2)
    assert heights(user)[west, 2] == [1, 2, 3] and not list(unsound(user.project))
    built_over = add_wall(user.project, **wall | {"top": 3}, thickness=0.2)
    assert "a wall fills it" in str(next(unsound(built_over)))


def test_hovering_shows_what_a_click_would_do(user, page):
    plain = pixels_of(page.plan, colours().accent)
    QTest.mouseMove(page.plan, page.plan.line_of(Bay(SOUTH, 4)).center().toPoint())
    assert page.plan.prospect(page.plan.pointed) == "Xa·1, bay 4: mark storeys 1–4"
    assert pixels_of(page.plan, colours().accent) > plain
    assert not heights(user)


def test_the_keyboard_reaches_both_directions(user, page):
    page.plan.setFocus()
    for key in ("Right", "Right", "Space", "Left", "Left", "Return"):
        user.keys(key)
    assert set(heights(user)) == {(SOUTH, 2), (NORTH, 2), (WEST, 1), (EAST, 1)}


def test_layout_count_and_device_reach_every_place(user, page):
    wizard = user.bench.dampers
    user.click(page.perimeter)
    assert "⚠" not in said(page)
    user.choose(page.form.editor("layout"), "Anti-diagonal")
    user.type(page.form.editor("count"), "2")
    assert places(user) == {("anti-diagonal", 2)}
    user.click(wizard.back)
    user.click(wizard.device.cards["tadas"])
    user.click(wizard.next)
    assert places(user) == {("chevron", 2)}
    user.click(page.clear)
    assert not places(user) and not wizard.next.isEnabled()


def test_new_places_suit_the_devices_that_the_model_holds(user):
    user.open(quiet(retrofit(Viscous(coefficient=5e6), storeys=5)))
    wizard = user.go(user.bench.dampers)
    user.click(wizard.steps.button(1))
    user.bay(wizard.bays.plan, SOUTH, 1)
    assert places(user) == {("diagonal", 1)}


def test_the_stiffness_ratio_route_marks_on_the_plan_too(user):
    user.open(quiet(new_project(BuildingBrief(storeys=3))))
    user.bench.design("ratio", 2)
    wizard = user.bench.dampers
    wizard.designer.finish()
    user.settle()
    page = wizard.patterns.bays
    user.click(page.clear)
    user.bay(page.plan, SOUTH, 2)
    user.bay(page.plan, WEST, 2)
    wizard.designer.finish()
    assert set(heights(user)) == {(SOUTH, 2), (NORTH, 2), (WEST, 2), (EAST, 2)}
    assert all(d.device for frame in user.project.frames.values() for d in frame.dampers)


def test_the_editors_damper_tool_keeps_to_framed_bays(user):
    user.open(quiet(retrofit(storeys=5, marked=False)))
    canvas = user.go(user.bench.model).canvas
    user.tool("damper")
    user.drag(canvas, user.at(3.5, 3.5), user.at(3.5, 4.5))
    assert [(d.bay, d.storey) for d in user.frame.dampers] == [(4, 4)]
    assert user.bench.refusal.isVisible()
    assert "Bay 4 of storey 5 in frame X cannot take" in user.bench.refusal.text()
