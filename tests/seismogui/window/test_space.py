"""A space model in the window: its plans, elevations and view in space, and its dampers."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

from seismogui.plan.preview import ModelPreview
from seismogui.shell.workbench import ENTRIES
from seismogui.widgets.findings import guide_of
from seismogui.widgets.theme import colours
from solver.model import marking
from solver.model.frames import SpringsFrame
from solver.model.layout import Placement
from solver.model.motions import History
from solver.model.space.conversion import converted
from solver.model.space.objects import HINGED, PINNED, Joint, Opening, SpaceMember
from solver.model.text import Message, Spot, using_catalogue
from tests.seismogui.window.test_bays import quiet, said
from tests.support.buildings import example
from tests.support.driver import LEFT, pixels_of, wait_until
from tests.support.language import unmarked_words
from tests.support.retrofit import retrofit
from tests.support.space import at, bay, random_space, space_frame, wall, with_space
from tests.support.steel import portal

SHIFT = Qt.KeyboardModifier.ShiftModifier
FRAME = quiet(space_frame(2))  # bays of 6 m along x and 5 m along y; storeys of 3.2 m


def pixel(editor, *point):
    canvas = getattr(editor, "canvas", editor)
    return canvas.view.pixel(*canvas.sheet.flat(np.array(point, float)).tolist()).toPoint()


def tool(user, editor, name):
    user.click(editor.toolbar.widgetForAction(editor.tools[name]))


def names(editor):
    return {thing.name for thing in editor.selection.things}


def label(user, canvas, key):
    user.click(canvas, next(e for e in canvas.labels if e.key == key).box.center().toPoint())


def added(user, group):
    space = user.project.space
    own = [v for k, v in getattr(space, group).items() if k not in getattr(FRAME.space, group)]
    return [[space.joints[name].point for name in item.joints] for item in own]


@pytest.fixture
def elevation(user):
    user.open(FRAME)
    user.choose(user.bench.model.space.picker, "Line A, along x")
    return user.bench.model.space


@pytest.fixture
def plan(user):
    user.open(FRAME)
    return user.go(user.bench.plan).editor


def test_every_workspace_opens_and_the_methods_for_plane_frames_say_so(user):
    user.open(quiet(random_space(1)))
    for name in ENTRIES:
        user.click(user.bench.rail[name])
        user.window.grab()
        if name == "sizing":
            wait_until(lambda: "is for drawn plane frames" in said(user.bench.current))
    wizard = user.go(user.bench.dampers)
    user.click(wizard.steps.button(0))
    user.click(wizard.start.cards["ratio"])
    assert "is for drawn plane frames" in user.bench.refusal.text()
    assert wizard.start.cards["energy"].isChecked() and not user.store.unsaved


def test_a_selection_is_shared_by_the_elevation_the_plan_and_the_view_in_space(user, elevation):
    user.click(elevation.canvas, pixel(elevation, 3, 0, 3.2))
    assert names(elevation) == {"X" + at(0, 0, 1)}
    page = user.go(user.bench.plan)
    plan, solid = page.editor, page.space.canvas
    user.click(plan.canvas, pixel(plan, 12, 10, 0), SHIFT)
    assert names(plan) == {"X" + at(0, 0, 1), "C" + at(2, 2, 1)}
    marked = pixels_of(solid, colours().accent)
    user.keys("Esc")
    assert pixels_of(solid, colours().accent) < marked - 30
    x, y, _near = solid.picture.projection(solid.size(), solid.camera)(np.array([12, 2.5, 6.4]))
    user.click(solid, QPointF(x, y).toPoint())
    assert names(plan) == {"Y" + at(2, 0, 2)}
    assert (plan.picker.currentText(), plan.selection.cut.name) == ("Floor 2", "3")


def test_a_storey_s_columns_change_in_bulk_with_one_undo_step_each(user, elevation):
    label(user, elevation.canvas, 2)
    form = elevation.inspector.form
    user.choose(form.editor("only"), "9 columns")
    user.choose(form.editor("members.section"), "Round")
    user.type(form.editor("members.angle"), "90")
    user.choose(form.editor("members.end_releases"), "Both moments")
    user.type(form.editor("members.by.inertia3"), "0.7")
    members = user.project.space.members
    changed = {name: m for name, m in members.items() if m != FRAME.space.members[name]}
    assert set(changed) == {"C" + at(i, j, 2) for i in range(3) for j in range(3)}
    assert {
        (m.section, m.angle, m.start_releases, m.end_releases, m.modifiers.inertia3)
        for m in changed.values()
    } == {("Round", 90, (), PINNED, 0.7)}
    for _step in range(4):
        user.click(user.window.toolbar.widgetForAction(user.window.undo))
    assert user.project == FRAME


def test_a_band_a_section_and_the_like_select(user, elevation):
    user.choose(elevation.inspector.form.editor("by.section"), "Beam")
    assert names(elevation) == {name for name in FRAME.space.members if name[0] in "XY"}
    user.choose(elevation.picker, "Line A, along x")
    user.drag(elevation.canvas, pixel(elevation, 4, 0, 2.5), pixel(elevation, 13, 0, 1))
    assert names(elevation) == {"C" + at(1, 0, 1), "C" + at(2, 0, 1)}
    user.context_menu(elevation.canvas, pixel(elevation, 6, 0, 1.6), "Select all like these")
    assert len(names(elevation)) == 18


def test_members_walls_and_floors_are_added_on_the_plan(user, plan):
    tool(user, plan, "beam")
    user.drag(plan.canvas, pixel(plan, 3, 5, 0), pixel(plan, 3, 0, 0))
    tool(user, plan, "column")
    user.click(plan.canvas, pixel(plan, 3, 0, 0))
    assert added(user, "members") == [[(3, 0, 3.2), (3, 5, 3.2)], [(3, 0, 0), (3, 0, 3.2)]]
    assert [m.section for m in user.project.space.members.values()][-2:] == ["Beam", "Column"]
    tool(user, plan, "wall")
    user.drag(plan.canvas, pixel(plan, 12, 0, 0), pixel(plan, 12, 5, 0))
    assert added(user, "walls") == [[(12, 0, 0), (12, 5, 0), (12, 5, 3.2), (12, 0, 3.2)]]
    tool(user, plan, "erase")
    user.click(plan.canvas, pixel(plan, 2, 8, 0))
    assert "F" + at(0, 1, 1) not in user.project.space.floors
    tool(user, plan, "plan")
    for x, y in ((0, 5), (6, 5), (0, 10), (0, 5)):
        user.click(plan.canvas, pixel(plan, x, y, 0))
    assert added(user, "floors") == [[(0, 5, 3.2), (6, 5, 3.2), (0, 10, 3.2)]]
    assert list(user.project.space.floors.values())[-1].dead_load == 3e3  # as the others have
    assert user.store.undo_stack.count() == 5 and user.store.study.error is None


def test_a_brace_a_support_and_the_delete_key_on_an_elevation(user, elevation):
    tool(user, elevation, "brace")
    user.drag(elevation.canvas, pixel(elevation, 0, 0, 0), pixel(elevation, 6, 0, 3.2))
    assert added(user, "members") == [[(0, 0, 0), (6, 0, 3.2)]]
    tool(user, elevation, "support")
    user.choose(elevation.inspector.form.editor("tool.base"), "Pinned")
    user.click(elevation.canvas, pixel(elevation, 12, 0, 0))
    assert user.project.space.supports[at(2, 0, 0)] == HINGED
    tool(user, elevation, "select")
    user.click(elevation.canvas, pixel(elevation, 3, 0, 1.6))
    user.keys("Del")
    assert user.project.space.members == FRAME.space.members


def test_an_opening_is_not_part_of_its_wall(user):
    window = Opening(along=1.0, up=1.0, width=2.0, height=1.0)
    user.open(with_space(FRAME, walls={"W": wall("x", 1, 0, 1, openings=(window,))}))
    editor = user.bench.model.space
    user.choose(editor.picker, "Line A, along x")
    image = editor.canvas.grab().toImage()
    hole, solid = pixel(editor, 8, 0, 1.5), pixel(editor, 10, 0, 1.5)
    assert image.pixelColor(hole).name() == colours().base != image.pixelColor(solid).name()
    user.click(editor.canvas, hole)
    assert not names(editor)
    user.click(editor.canvas, solid)
    assert names(editor) == {"W"}
    user.choose(editor.picker, "Line 3, along y")  # which meets only the wall's end
    assert "W" in {thing.name for thing in editor.canvas.sheet.things_in((-1, 1), (1, 2))}


def test_the_damper_tool_takes_bays_or_two_joints_and_says_why_not(user):
    user.open(with_space(FRAME, walls={"W": wall("x", 1, 0, 1)}))
    editor = user.bench.model.space
    user.choose(editor.picker, "Line A, along x")
    tool(user, editor, "damper")
    user.drag(editor.canvas, pixel(editor, 3, 0, 1.6), pixel(editor, 9, 0, 1.6))
    (placed,) = user.project.space.dampers.values()
    assert (placed.joints, placed.layout) == (bay("x", 0, 0, 1), "chevron")
    assert "Bay 2 of storey 1 on line A cannot take a damper: a wall" in user.bench.refusal.text()
    QTest.mousePress(editor.canvas, LEFT, SHIFT, pixel(editor, 12, 0, 6.4))
    QTest.mouseRelease(editor.canvas, LEFT, SHIFT, pixel(editor, 0, 0, 3.2))
    assert list(user.project.space.dampers.values())[1].joints == (at(0, 0, 1), at(2, 0, 2))


def test_an_elevation_opens_from_a_grid_name_or_along_two_points(user, plan):
    label(user, plan.canvas, "2")
    editor = user.bench.model.space
    assert editor.isVisible() and editor.picker.currentText() == "Line 2, along y"
    user.go(user.bench.plan)
    tool(user, plan, "frame")
    user.drag(plan.canvas, pixel(plan, 0, 0, 0), pixel(plan, 12, 10, 0))
    user.drag(
        editor.canvas, QPoint(2, 60), QPoint(editor.canvas.width() - 2, pixel(editor, 0, 0, 1).y())
    )
    assert {"C" + at(n, n, 1) for n in range(3)} <= names(editor)
    assert not {name for name in names(editor) if name[0] != "C" or name[1] != name[3]}


def test_a_mechanism_is_shown_on_the_drawing(user):
    hung = SpaceMember(start=at(2, 2, 2), end="tip", section="Beam", start_releases=PINNED)
    joints = {**FRAME.space.joints, "tip": Joint(x=15.0, y=10.0, z=6.4)}
    user.open(with_space(FRAME, joints=joints, members={**FRAME.space.members, "Arm": hung}))
    editor = user.bench.model.space
    assert editor.canvas.problem.isVisible()
    user.click(editor.show_faults)
    assert "Arm" in names(editor) and editor.picker.currentText() == "Line C, along x"
    assert editor.canvas.grab().toImage().pixelColor(pixel(editor, 14, 10, 6.4)).hue() in (
        *range(300, 360),
        *range(15),
    )
    assert pixels_of(user.go(user.bench.plan).space.canvas, colours().bad) > 20


def test_the_bays_step_marks_mirrors_and_takes_the_perimeter(user):
    user.open(FRAME)
    wizard = user.go(user.bench.dampers)
    user.click(wizard.next)
    page = wizard.bays
    assert not wizard.next.isEnabled()
    user.bay(page.plan, 3, 2)  # line A
    assert {d.joints for d in user.project.space.dampers.values()} == {
        bay("x", 1, j, storey) for j in (0, 2) for storey in (1, 2)
    }
    assert page.picker.currentText() == "Line A, along x" and wizard.next.isEnabled()
    user.click(page.space_canvas, pixel(page.space_canvas, 9, 0, 1.6))
    assert {cell.storey for cell in marking.marked(user.project)} == {2}
    assert "do not reach down to the base" in said(page)
    user.click(page.clear)
    user.click(page.perimeter)
    assert "4 devices along x, 4 devices along y" in said(page)


def test_a_history_plays_on_a_line_whose_dampers_can_be_clicked(user):
    project = space_frame(2, dampers=[("x", 0, 2), ("x", 1, 2), ("y", 0, 0)])
    user.open(replace(project, history=History(count=1)))
    page = user.go(user.bench.history)
    wait_until(lambda: page.playback.shape is not None, 120)
    assert page.frame.currentText() == "Line C" and np.abs(page.playback.ratios).max() > 0
    user.click(page.playback, page.playback.view.pixel(9, 4.8).toPoint())
    assert page.playback.marked.key == "Dx" + at(1, 2, 2)
    assert pixels_of(page.playback, colours().accent) > 30
    user.choose(page.frame, "Line 1")
    assert page.playback.marked.key.startswith("Dy")


def test_the_preview_paints_named_objects(qtbot):
    preview = ModelPreview()
    qtbot.addWidget(preview)
    preview.show_project(FRAME)
    assert not pixels_of(preview, colours().bad)
    preview.show_project(FRAME, [("floors", "F" + at(0, 0, 2)), ("members", "no such member")])
    assert pixels_of(preview, colours().bad) > 50


def from_edit_menu(user, text):
    bar, menu = user.window.menuBar(), user.window.edit_menu
    QTest.mouseClick(bar, LEFT, pos=bar.actionGeometry(menu.menuAction()).center())
    user.pick(menu, text)


@pytest.mark.parametrize("name", ["eccentric-wall", "concrete-tadas"])
def test_a_drawn_building_converts_in_one_step_that_undo_takes_back(user, name):
    drawn = quiet(example(name))
    user.open(drawn)
    for workspace in ENTRIES:  # each must follow the change of kind, both ways
        user.bench.show_named(workspace)
    user.go(user.bench.plan)
    from_edit_menu(user, "Convert to a space model")
    assert not user.project.frames and user.store.study.error is None
    assert user.bench.plan.editor.isVisible() and not user.bench.plan.canvas.isVisible()
    assert len(marking.marked(user.project)) == len(marking.marked(drawn))
    for workspace in reversed(ENTRIES):
        user.bench.show_named(workspace)
        user.window.grab()
    assert user.bench.model.space.isVisible()
    user.click(user.window.toolbar.widgetForAction(user.window.undo))
    assert user.project == drawn and user.bench.model.canvas.isVisible()
    assert not user.store.undo_stack.canUndo()


def test_converted_objects_are_named_in_the_windows_language():
    with using_catalogue(SimpleNamespace(gettext=str.upper)):
        space = converted(retrofit(storeys=2)).space
    names = " ".join([*space.members, *space.walls, *space.floors, *space.dampers, *space.joints])
    assert "COLUMN" in names and not unmarked_words(names)


def test_steel_in_a_space_model_has_no_braced_note_and_its_legend_covers_no_foot(user):
    user.window.resize(1280, 620)
    user.open(quiet(converted(portal(beam={"dead_load": 2e4}))))
    page = user.go(user.bench.steel)
    wait_until(lambda: not page.stale and page.members.isVisible())
    canvas = page.building.slice
    foot = canvas.view.pixel(*canvas.sheet.low)
    assert canvas.isVisible() and not page.problem.isVisible()
    assert (
        foot.x() > canvas.corner.width() > 0 or foot.y() < canvas.height() - canvas.corner.height()
    )


def test_a_project_of_both_kinds_is_edited_one_kind_at_a_time(user):
    frames = {"S": SpringsFrame(bays=(6.0,), stiffness=(1e8, 1e8))}
    user.open(replace(FRAME, frames=frames, placements=(Placement(frame="S", origin=(0, -3)),)))
    model = user.bench.model
    assert model.space.isVisible()
    from_edit_menu(user, "Edit the drawn frames")
    assert model.canvas.isVisible() and not model.space.isVisible()
    wizard = user.go(user.bench.dampers)
    user.click(wizard.next)
    user.tick(wizard.bays.mirror)
    user.bay(wizard.bays.plan, 0, 1)
    user.bay(wizard.bays.plan, 1, 2)
    assert len(user.project.frames["S"].dampers) == len(user.project.space.dampers) == 2


def test_a_model_that_has_been_erased_whole_can_be_drawn_again(user):
    user.open(quiet(space_frame(1, weight=1e6)))
    user.bench.model.setFocus()
    user.keys("Ctrl+A")
    user.keys("Del")
    assert not user.project.space.joints
    wizard = user.go(user.bench.dampers)
    user.click(wizard.next)
    assert "The model has no bay" in said(wizard.bays)
    plan = user.go(user.bench.plan).editor
    user.window.grab()
    tool(user, plan, "column")
    user.click(plan.canvas, pixel(plan, 6, 5, 0))
    assert added(user, "members") == [[(6, 5, 0), (6, 5, 3.2)]]
    user.go(user.bench.model).grab()


def test_a_message_about_an_object_leads_to_it(user):
    user.open(FRAME)
    user.go(user.bench.spectrum)
    spot = Spot("frames", objects=(("members", "X" + at(1, 1, 2)),))
    guide_of(user.store).wanted.emit(Message("Joint").about(spot))
    editor = user.bench.model.space
    assert editor.isVisible() and editor.picker.currentText() == "Line B, along x"
    assert names(editor) == {"X" + at(1, 1, 2)}
