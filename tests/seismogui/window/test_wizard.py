"""The damper wizard and live tuning."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint

from seismogui.widgets.table_view import Role
from solver.design.concrete.places import without_bars
from solver.model.devices import Viscous
from tests.support.buildings import example, quick, quiet
from tests.support.driver import wait_until


@pytest.fixture
def tuning(user):
    user.open(quick(without_bars(example("concrete-tadas"))))
    user.go(user.bench.dampers)
    return user


def cells(user):
    return [
        [cell[Role.UserRole] for cell in row]
        for row in user.bench.dampers.result.table.view.content.cells
    ]


def profile(user, role):
    return next(line.x for line in user.bench.drift.lines if line.role == role)


def designed_drifts(user):
    return user.store.study.sizing.reduced.drift_ratio


def through_the_steps(user, device, target):
    wizard = user.go(user.bench.dampers)
    user.click(wizard.device.cards[device])
    user.click(wizard.next)
    canvas = wizard.bays.canvas
    user.drag(canvas, user.at(0.5, 0.5, canvas), user.at(1.5, 3.5, canvas))
    user.click(canvas, user.at(1.5, 3.5, canvas))  # takes one back
    user.click(wizard.next)
    user.type(wizard.target.form.editor("target_drift"), target)
    user.click(wizard.steps.button(3))
    return wizard


@pytest.mark.parametrize("device", ["tadas", "adas", "viscous"])
def test_a_whole_run_is_one_undo_step(drawn, device):
    user, before = drawn, drawn.project
    wizard = through_the_steps(user, device, "0,005")
    assert profile(user, "draft").max() == pytest.approx(0.005)
    assert [row[1] for row in cells(user)] == [2, 2, 2, 1]
    for title in (
        "Key figures",
        "Stiffness",
        "Brace forces",
        "Column forces",
        "Foundation",
        "Warnings",
    ):
        user.tab(wizard.result.tabs, title)
        assert cells(user)
    assert any("Storey stiffness is the storey shear" in row[0] for row in cells(user))
    user.click(wizard.apply)
    kinds = {isinstance(user.project.devices[d.device], Viscous) for d in user.frame.dampers}
    assert kinds == {device == "viscous"}
    assert not wizard.apply.isEnabled()
    user.keys("Ctrl+Z")
    assert user.project == before
    assert wizard.device.isVisible()


def test_cancel_leaves_no_trace(drawn):
    user, before = drawn, drawn.project
    user.click(through_the_steps(user, "tadas", "0.005").cancel)
    assert user.project is before
    assert not user.window.isWindowModified()


def test_leaving_the_wizard_keeps_its_work_and_says_it_is_not_applied(drawn):
    user = drawn
    through_the_steps(user, "tadas", "0.005")
    user.go(user.bench.model)
    assert len(user.frame.dampers) == 7
    assert "does not hold its devices" in str(user.store.study.warnings[0])
    assert user.store.undo_stack.count() == 1


@pytest.mark.parametrize(
    ("target", "words"), [("0.05", "No dampers needed"), ("0.00005", "finds no design")]
)
def test_results_without_devices_are_explained(drawn, target, words):
    wizard = through_the_steps(drawn, "tadas", target)
    assert words in wizard.result.outcome.text()
    assert not wizard.apply.isEnabled()


def test_typed_factors_give_the_published_table(user):
    user.open(quiet(example("castillo-2014")))
    wizard = user.bench.dampers
    user.type(wizard.settings.form.editor("eta"), "0.165")
    user.type(wizard.result.tuning.tuners["ductility"].field, "5.85")
    assert [row[2] for row in cells(user)] == [
        12,
        12,
        12,
        11,
        11,
        10,
        9,
        8,
        7,
        6,
        4,
        2,
    ]  # table 6.9
    user.cell(wizard.result.table.view, 6, 0)
    assert wizard.result.sketch.plates.count == 9
    user.choose(wizard.settings.form.editor("plate_thickness"), "5.08 cm")
    assert {row[3] for row in cells(user)} == {5.08}


@pytest.mark.parametrize(
    "key", ["target_drift", "ductility", "energy_factor", "brace_ratio", "site_period"]
)
def test_everything_follows_a_drag_which_is_one_undo_step(tuning, key):
    user, before = tuning, tuning.project
    result = user.bench.dampers.result
    slider = result.tuning.tuners[key].slider
    table, reduced, spectrum = cells(user), designed_drifts(user), result.spectrum.lines[1].y
    start = user.handle(slider)
    path = [start + QPoint(step, 0) for step in (0, 10, 20, 30)]
    user.drag(slider, *path, release=False)
    wait_until(lambda: cells(user) != table)  # while the slider is still held
    assert not np.array_equal(designed_drifts(user), reduced)
    assert not np.array_equal(result.spectrum.lines[1].y, spectrum)
    user.drag(slider, path[-1])
    assert user.bench.dampers.apply.isEnabled()
    user.keys("Ctrl+Z")
    assert user.project == before
    assert cells(user) == table


def test_a_typed_value_and_the_way_back_to_automatic(tuning):
    user, before = tuning, tuning.project
    tuner = user.bench.dampers.result.tuning.tuners["ductility"]
    user.type(tuner.field, "9")
    assert not tuner.automatic.isChecked()
    assert "Service drift over plate yield" in user.bench.dampers.result.outcome.text()
    user.type(tuner.field, "2")
    assert "must be at least" in user.bench.refusal.text()
    user.tick(tuner.automatic)
    assert user.project == before


def test_the_design_follows_an_edit_of_the_frame(tuning):
    user, table, bare = tuning, cells(tuning), tuning.store.study.bare.spectral.drift_ratio
    model = user.go(user.bench.model)
    user.click(model.canvas, user.at(0.5, 3))
    user.type(model.inspector.form.editor("section.depth"), "100")
    assert user.store.study.bare.spectral.drift_ratio.max() < bare.max()
    user.go(user.bench.dampers)
    assert cells(user) != table


def test_only_the_newest_of_many_edits_is_left_showing(tuning):
    user = tuning
    for step in range(40):
        user.store.edit(
            "", lambda project, step=step: replace(project, target_drift=0.005 + step / 1e4)
        )
    user.settle()
    assert profile(user, "draft").max() == pytest.approx(0.0089)


def test_a_draft_says_so_and_leaves_the_verdict_as_it_was(tuning):
    user, page = tuning, tuning.bench.dampers.result
    before = user.await_verdict().group("drift").checks[0].demand
    assert "The model holds it" in page.outcome.text()
    user.type(page.tuning.tuners["energy_factor"].field, "0.9")
    assert "This is a draft" in page.outcome.text()
    assert user.await_verdict().group("drift").checks[0].demand == before
    user.click(user.bench.dampers.apply)
    assert user.await_verdict().group("drift").checks[0].demand < before
