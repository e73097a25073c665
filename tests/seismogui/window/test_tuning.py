"""The wizard's last step, and the Compare workspace."""

import threading
from dataclasses import replace

import openpyxl
import pytest

from seismogui.document import search
from seismogui.widgets.table_view import Role
from seismogui.widgets.theme import colours
from solver.design.starter import Brief, new_project
from solver.model.motions import History
from tests.support.buildings import example
from tests.support.driver import name_file, pixels_of, wait_until
from tests.support.workbooks import column_under

FEW = History(count=2)


def texts(view, at=0):
    return [row[at][Role.DisplayRole] for row in view.content.cells]


def tune(user):
    user.click(user.bench.dampers.search.start)
    wait_until(lambda: not user.store.search.running)
    user.await_histories(details=True)


@pytest.fixture
def at_step_5(user):
    user.open(replace(example("steel-viscous"), history=FEW))
    user.keys("Ctrl+T")
    return user


@pytest.mark.parametrize("device", ["tadas", "brb", "friction"])
def test_from_the_device_to_a_tuned_design_is_one_undo_step(user, device):
    user.open(replace(new_project(Brief(storeys=5)), history=FEW, target_drift=0.006))
    before, wizard = user.project, user.go(user.bench.dampers)
    user.click(wizard.device.cards[device])
    user.click(wizard.next)
    user.tag("width", 2, wizard.bays.canvas)
    for _step in range(3):
        user.click(wizard.next)
    user.type(wizard.search.limits.editor("types"), "2")
    tune(user)
    assert wizard.search.outcome.text().startswith("✓ Tuned")
    assert user.bench.figures.check.text().startswith("History drift, mean")
    assert user.bench.figures.check.text().endswith("✓")
    assert set(texts(wizard.search.table.view, -1)) == set(user.project.devices)
    assert len(user.project.devices) <= 2
    user.tab(wizard.search.tabs, "Bounds")
    assert texts(wizard.search.table.view)[:3] == ["Bare", "Nominal", "Lower bound ×0.85"]
    user.tab(wizard.search.tabs, "Demands")
    assert ("Core strain" in wizard.search.table.view.content.headings) == (device == "brb")
    user.tab(wizard.search.tabs, "ETABS")
    assert set(texts(wizard.search.table.view, 1)) == {"Plastic (Wen)"}
    user.keys("Ctrl+Z")
    assert user.project == before


def test_the_search_draws_its_progress_and_can_be_stopped(at_step_5, monkeypatch):
    user, before, ended = at_step_5, at_step_5.project, threading.Event()

    def endless(project, watch):
        try:
            while True:
                watch(0.5, user.store.study.bare.spectral.drift_ratio / 2)
                ended.wait(0.01)
        finally:
            ended.set()

    monkeypatch.setattr(search, "tune_project", endless)
    page = user.bench.dampers.search
    user.click(page.start)
    wait_until(lambda: "Latest" in [line.label for line in user.bench.drift.lines])
    assert page.bar.value() == 50
    user.click(page.start)
    wait_until(ended.is_set)
    assert user.project is before
    assert "Latest" not in [line.label for line in user.bench.drift.lines]


def test_an_unreachable_target_is_explained_and_changes_nothing(at_step_5):
    user, page = at_step_5, at_step_5.bench.dampers.search
    user.type(page.limits.editor("force_limit"), "10")
    before = user.project
    tune(user)
    assert "cannot be reached" in page.outcome.text()
    assert user.project is before


def test_alternatives_and_a_sweep_reach_the_workbook(at_step_5, tmp_path):
    user = at_step_5
    tune(user)
    tuned, compare = user.project.devices, user.go(user.bench.compare)
    user.click(compare.keep)
    user.edit_cell(compare.list.view, 2, 0, "=Mine")
    user.await_histories(details=True)
    names = ["Bare", "Current", "Hand VISCOUS", "Tuned VISCOUS", "=Mine"]
    assert texts(compare.table.view) == names
    assert [line.label for line in compare.plots[0].lines] == names
    user.cell(compare.list.view, 0, 0)
    user.click(compare.restore)
    assert user.project.devices != tuned
    user.keys("Ctrl+Z")

    user.tab(compare.tabs, "Sweep")
    user.choose(compare.form.editor("parameter"), "Size of the devices")
    user.type(compare.form.editor("points"), "3")
    user.await_histories(details=True)
    drifts = compare.plots[0].lines[0].y
    assert drifts[0] > drifts[1] > drifts[2]
    assert all(pixels_of(plot.canvas, colours().accent) > 100 for plot in compare.plots)

    user.on_dialog(name_file(tmp_path / "book.xlsx"))
    user.keys("Ctrl+E")
    book = openpyxl.load_workbook(tmp_path / "book.xlsx")
    assert column_under(book["Alternatives"], "Case") == names
    assert column_under(book["Sweep"], "Peak drift") == pytest.approx(drifts)
    assert len(column_under(book["Tuned design"], "Base shear (kN)")) == 5
    assert column_under(book["Device schedule"], "Name") == list(tuned)
    assert column_under(book["Added forces"], "Device force (kN)")
