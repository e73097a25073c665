"""The wizard's last step, and the Compare workspace."""

import threading
import time
from dataclasses import replace

import openpyxl
import pytest

from seismogui.document import search
from seismogui.report.content.devices.schedule import entries_of
from seismogui.widgets.table_view import Role
from seismogui.widgets.theme import colours
from solver.design.starter import Brief, new_project
from solver.design.tuning import method
from solver.model.checks import Verdict
from solver.model.motions import History
from solver.model.tuning import Tuning
from tests.support.buildings import example, quick
from tests.support.driver import name_file, pixels_of, wait_until
from tests.support.retrofit import retrofit
from tests.support.space import space_frame
from tests.support.workbooks import column_under

FEW = History(count=2)


def texts(view, at=0):
    return [row[at][Role.DisplayRole] for row in view.content.cells]


def tune(user):
    user.click(user.bench.dampers.search.start)
    wait_until(lambda: not user.store.search.running)
    user.await_histories(details=True)


def setting(user, form, key):
    page = user.bench.dampers.search
    user.tab(page.tabs, "Settings")
    return getattr(page.settings, form).editor(key)


@pytest.fixture
def at_step_5(user):
    user.open(quick(example("steel-viscous")))
    user.keys("Ctrl+T")
    return user


@pytest.mark.parametrize("device", ["tadas", "brb", "friction"])
def test_from_the_device_to_a_tuned_design_is_one_undo_step(user, device):
    user.open(replace(new_project(Brief(storeys=5)), history=FEW, target_drift=0.006))
    before, wizard = user.project, user.go(user.bench.dampers)
    user.click(wizard.device.cards[device])
    user.click(wizard.next)
    user.tag("width", 2, wizard.bays.canvas)
    for _step in range(2):
        user.click(wizard.next)
    assert user.store.study.design is None  # the hand method was passed over
    user.type(setting(user, "shape", "types"), "2")
    user.tab(wizard.search.tabs, "Devices")
    tune(user)
    assert wizard.search.outcome.text().startswith("✓ Tuned")
    judgement = user.await_verdict()
    assert {judgement.group(key).verdict for key in ("drift", "devices")} == {Verdict.PASSES}
    assert set(texts(wizard.search.table.view, 2)) == set(user.project.devices)
    assert len(user.project.devices) <= 2
    user.tab(wizard.search.tabs, "Cases")
    assert len(texts(wizard.search.table.view)) >= 4
    user.tab(wizard.search.tabs, "Demands")
    headings = wizard.search.table.view.content.headings
    assert any("Miner" in each for each in headings) == (device != "friction")
    user.tab(wizard.search.tabs, "ETABS")
    assert set(texts(wizard.search.table.view, 1)) == {"Plastic (Wen)"}
    user.keys("Ctrl+Z")
    assert user.project == before


def test_a_space_model_is_tuned_from_its_perimeter_in_one_undo_step(user):
    user.open(space_frame(history=FEW, target_drift=0.002, tuning=Tuning().to_whole_verdict()))
    before, wizard = user.project, user.go(user.bench.dampers)
    user.click(wizard.device.cards["brb"])
    user.click(wizard.next)
    user.click(wizard.bays.perimeter)
    user.click(wizard.next)
    user.click(wizard.steps.button(3))
    assert user.store.study.design.outcome == "designed"
    user.click(wizard.next)
    user.click(wizard.search.start)
    wait_until(lambda: not user.store.search.running, 600)
    judgement = user.await_verdict()
    assert {judgement.group(key).verdict for key in ("drift", "devices")} == {Verdict.PASSES}
    user.tab(wizard.search.tabs, "Demands")
    assert set(texts(wizard.search.table.view, 1)) == {"x", "y"}
    user.keys("Ctrl+Z")
    assert user.project == before


def test_a_retrofit_goes_from_bare_to_drifts_that_pass_both_ways_in_one_press(user, tmp_path):
    bare = quick(retrofit(storeys=5, marked=False, tuning=Tuning().to_whole_verdict()))
    user.open(bare)
    drifts = user.await_verdict().group("drift").checks
    assert {(c.direction, c.verdict) for c in drifts} == {(d, Verdict.FAILS) for d in "xy"}
    wizard = user.go(user.bench.dampers)
    user.click(wizard.device.cards["viscous"])
    user.click(wizard.next)
    for placement, bay in ((0, 2), (0, 3), (4, 1), (4, 3)):  # each is mirrored
        user.bay(wizard.bays.plan, placement, bay)
    user.click(wizard.next)
    user.click(wizard.next)
    user.click(wizard.search.start)
    wait_until(lambda: not user.store.search.running, 600)
    drifts = user.await_verdict().group("drift").checks
    assert {(c.direction, c.verdict) for c in drifts} == {(d, Verdict.PASSES) for d in "xy"}

    user.on_dialog(name_file(tmp_path / "book.xlsx"))
    user.keys("Ctrl+E")
    wait_until((tmp_path / "book.xlsx").exists, 300)
    sheet = openpyxl.load_workbook(tmp_path / "book.xlsx", data_only=True)["Device schedule"]
    assert set(column_under(sheet, "Mark")) == set(user.project.devices)
    assert set(column_under(sheet, "Direction")) == {"x", "y"}
    assert sum(column_under(sheet, "Quantity")) == sum(e.devices for e in entries_of(user.project))
    for heading in ("Envelope force (tonf)", "Envelope stroke ± (cm)"):
        values = column_under(sheet, heading)
        assert len(values) == len(column_under(sheet, "Mark")) and min(values) > 0


@pytest.fixture
def held_search(at_step_5, monkeypatch):
    """Run the real search, but hold it once it has tried something, or once a design has passed."""

    def start(until):
        held = threading.Event()

        def tune_project(project, watch, device):
            def holding(share, seen):
                watch(share, seen)
                while seen and until(seen):
                    held.set()
                    watch(share, None)  # which ends the job once it is stopped
                    time.sleep(0.005)

            return method.tune_project(project, holding, device=device)

        monkeypatch.setattr(search, "tune_project", tune_project)
        at_step_5.click(at_step_5.bench.dampers.search.whole)
        wait_until(held.is_set)
        return at_step_5, at_step_5.bench.dampers.search

    return start


def test_stopping_keeps_the_best_design_that_has_passed(held_search):
    user, page = held_search(lambda seen: seen.best)
    wait_until(lambda: "Latest x" in [line.label for line in user.bench.drift.lines])
    best = user.store.search.best
    user.click(page.start)
    assert user.project == best.project
    assert "Stopped, with the best design" in page.outcome.text()
    assert user.await_verdict().group("drift").verdict is Verdict.PASSES
    assert "Latest x" not in [line.label for line in user.bench.drift.lines]
    assert user.store.undo_stack.count() == 1  # with the settings that the button changed


def test_stopping_before_any_design_has_passed_keeps_the_devices(held_search):
    user, page = held_search(lambda seen: True)
    devices = user.project.devices
    user.click(page.start)
    assert (user.project.devices, "Stopped before" in page.outcome.text()) == (devices, True)


def test_an_unreachable_target_is_explained_until_it_is_no_longer_true(at_step_5):
    user, page = at_step_5, at_step_5.bench.dampers.search
    user.type(setting(user, "limits", "force_limit"), "10")
    before = user.project
    tune(user)
    assert "cannot be reached" in page.outcome.text()
    assert user.project is before
    user.click(page.keep)
    assert user.project.devices != before.devices
    user.keys("Ctrl+Z")
    tune(user)
    user.type(setting(user, "limits", "force_limit"), "")
    assert "cannot be reached" not in page.outcome.text()
    assert not page.keep.isVisible()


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

    # The last two are the current design over again, which only a whole workbook repeats.
    user.store.edit("Whole", lambda p: replace(p, report=replace(p.report, every_table=True)))
    user.settle()
    user.on_dialog(name_file(tmp_path / "book.xlsx"))
    user.keys("Ctrl+E")
    book = openpyxl.load_workbook(tmp_path / "book.xlsx")
    assert column_under(book["Alternatives"], "Case") == names
    assert column_under(book["Sweep"], "Peak drift") == pytest.approx(drifts)
    assert column_under(book["Device schedule"], "Mark") == list(tuned)
    assert column_under(book["Added forces"], "Device force (kN)")
