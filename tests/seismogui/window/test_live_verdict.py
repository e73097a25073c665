"""The verdict and the drift plot follow edits: never stale, and never running a history twice."""

import threading
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from seismogui.document import live_check, store
from seismogui.document.live_verdict import live_verdict
from seismogui.widgets.plot import pen_for
from seismogui.widgets.theme import colours
from solver import study as studies
from solver.model.criteria import Criteria, Elsewhere
from solver.model.devices import Viscous
from solver.model.motions import History
from solver.nonlinear import runs
from solver.nonlinear.remembered_runs import forget_runs
from solver.verification import Stage
from tests.support.driver import LEFT, pixels_of, press, wait_until
from tests.support.retrofit import retrofit
from tests.support.verdicts import drafted, small, sound

MARKED = Criteria(
    motions_for_mean=3, elsewhere=Elsewhere(supports="a", members="b", foundation="c")
)


@pytest.fixture
def hurried():
    """Here the verdict starts when it does in the application."""


class Gate:
    """Holds a function's calls on their worker until it is opened, or the job is cancelled."""

    def __init__(self, monkeypatch, module, name, when=lambda *_arguments: True, heeds=True):
        self.reached, self.open, self.left = (threading.Event() for _each in range(3))
        self.calls, work = 0, getattr(module, name)

        def held(*arguments, **options):
            if not when(*arguments):
                return work(*arguments, **options)
            self.calls += 1
            found = None if heeds else work(*arguments, **options)
            self.reached.set()
            try:
                for _turn in range(30_000):
                    if self.open.wait(0.002):
                        break
                    if heeds:
                        arguments[-1](0.5)
                return found or work(*arguments, **options)
            finally:
                self.left.set()

        monkeypatch.setattr(module, name, held)


def past_nominal(_project, known, _progress):
    return known is not None and known.stage is Stage.NOMINAL


def curves(user):
    return {line.role: line for line in user.bench.drift.lines}


def twisting():
    device = Viscous(coefficient=2e7, exponent=1.0)
    return retrofit(device, storeys=2, history=History(count=1), criteria=MARKED)


def test_edits_beside_the_histories_run_none_again(user, monkeypatch):
    batches, run = [], runs.peaks_of
    monkeypatch.setattr(runs, "peaks_of", lambda *given: batches.append(given) or run(*given))
    forget_runs()
    user.open(twisting())
    first, known, drawn = user.await_verdict(), len(batches), curves(user)
    assert known > 0
    for direction, profile in user.store.study.envelope.drifts.items():
        assert np.array_equal(drawn[direction].x[1:-1], profile.ratios)
    assert pen_for("x").style() != pen_for("y").style()
    assert pixels_of(user.bench.drift.canvas, colours().history) > 100
    assert pixels_of(user.bench.drift.canvas, colours().brace) > 100

    def unchanged():
        user.await_histories()
        judgement, now = user.await_verdict(), curves(user)
        assert len(batches) == known and list(now) == list(drawn)
        for role in set(drawn) - {"limit"}:
            assert now[role].x == pytest.approx(drawn[role].x, rel=1e-9)
        return {group.key: group.verdict for group in judgement.groups}

    verdicts = {group.key: group.verdict for group in first.groups}
    user.type(user.bench.model.inspector.form.findChildren(QLineEdit, "name")[-1], "Annex")
    assert user.project.name == "Annex" and unchanged() == verdicts
    user.choose(user.window.units, "kip, in")
    assert unchanged() == verdicts
    user.choose(user.window.direction, "y")
    assert unchanged() == verdicts
    user.go(user.bench.spectrum)
    user.type(user.bench.spectrum.findChild(QLineEdit, "q"), "3")
    user.go(user.bench.model)
    assert user.project.spectrum.q == 3 and unchanged() == verdicts
    user.click(user.go(user.bench.dampers).steps.button(2))
    user.type(user.bench.dampers.target.form.editor("target_drift"), "0.0002")
    assert unchanged()["drift"].name == "FAILS" != verdicts["drift"].name


def test_looking_elsewhere_does_not_restart_the_verdict(user, monkeypatch):
    gate = Gate(monkeypatch, live_check, "next_verification", past_nominal)
    user.open(twisting())
    wait_until(gate.reached.is_set)
    user.choose(user.window.direction, "y")
    history = user.go(user.bench.history)
    user.await_histories(details=True)
    assert "along y" in history.case.text() and "so far" in curves(user)["y"].label
    assert gate.calls == 1 and not gate.left.is_set()
    user.on_dialog(press("Discard"))
    user.window.close()
    wait_until(gate.left.is_set)


def test_the_verdict_is_stopped_and_resumed(user, monkeypatch):
    gate = Gate(monkeypatch, live_check, "next_verification", past_nominal)
    user.open(sound(criteria=MARKED))
    figures = user.bench.figures
    wait_until(lambda: gate.reached.is_set() and figures.progress.value() > 30)
    assert figures.verdict.text().startswith("? Not confirmed") and figures.progress.isVisible()
    row = user.finding("Drift")
    assert row.note.text().endswith("still running") and not row.button.isVisible()
    user.keys("Escape")
    user.click(figures.stop)
    wait_until(gate.left.is_set)
    row = user.finding("Drift")
    assert figures.state.text() == "Stopped" and not figures.progress.isVisible()
    assert row.note.text().endswith("stopped") and row.button.text() == "Resume"
    gate.open.set()
    user.click(row.button)
    user.await_verdict()
    assert figures.verdict.text().startswith("✓ Passes") and not user.store.undo_stack.count()
    wait_until(lambda: not figures.stop.isVisible())


def test_a_pass_goes_with_the_edit_and_old_curves_fade(user, monkeypatch):
    user.open(sound(criteria=MARKED))
    user.await_verdict()
    figures, field = user.bench.figures, user.bench.model.inspector.form.editor("copies")
    assert figures.verdict.text().startswith("✓ Passes")
    histories = Gate(monkeypatch, studies, "next_stage")
    study = Gate(monkeypatch, store, "evaluate", heeds=False)
    field.setText("5")
    QTest.keyClick(field, Qt.Key.Key_Return)
    assert user.store.stale and figures.verdict.text() == "Updating…"
    assert not figures.reasons.isVisible()
    wait_until(lambda: curves(user)["x"].faded and not figures.period.text())
    study.open.set()
    user.settle()
    assert "Passes" not in figures.verdict.text() and figures.period.text()
    assert curves(user)["x"].faded and curves(user)["x"].label == "Out of date x"
    assert not curves(user)["first_x"].faded
    histories.open.set()
    user.await_verdict()
    assert not curves(user)["x"].faded and "first_x" not in curves(user)


@pytest.mark.parametrize("studied_first", [True, False])
@pytest.mark.parametrize(
    ("module", "job"), [(studies, "next_stage"), (live_check, "next_verification")]
)
def test_histories_that_end_after_the_model_fell_are_not_shown(
    user, monkeypatch, module, job, studied_first
):
    histories = Gate(monkeypatch, module, job, heeds=False)
    user.open(small())
    wait_until(histories.reached.is_set)
    study, canvas = Gate(monkeypatch, store, "evaluate", heeds=False), user.bench.model.canvas
    user.tool("erase")
    QTest.mousePress(canvas, LEFT, pos=user.at(-0.1, 1.3))
    QTest.mouseMove(canvas, user.at(2.2, 1.32))
    QTest.mouseRelease(canvas, LEFT, pos=user.at(2.2, 1.32))
    answers = []
    user.store.checked.connect(lambda: answers.append(True))
    if not studied_first:
        histories.open.set()
        wait_until(lambda: answers)
    study.open.set()
    user.settle()
    histories.open.set()
    jobs = user.store.check.findChildren(live_check.NewestJob)
    wait_until(lambda: not any(each.ticket for each in jobs))
    assert user.store.study.records is None and user.store.study.verification is None
    assert list(curves(user)) == ["limit"]
    assert "Storey 2 is a mechanism" in user.finding("Drift").note.text()
    user.keys("Escape")


@pytest.mark.parametrize(("key", "of_draft"), [("energy_factor", True), ("target_drift", False)])
def test_a_draft_follows_its_slider_while_the_verdict_holds_still(user, key, of_draft):
    user.open(drafted())
    headline, before = str(user.await_verdict().headline), curves(user)
    assert [before[role].label for role in ("draft", "draft_histories")] == [
        "Draft x, design",
        "Draft x, histories",
    ]
    live, said = live_verdict(user.store), []
    live.rest.setInterval(10**7)  # so that the drag never rests, however slow the machine
    live.changed.connect(lambda: said.append(user.bench.figures.verdict.text()))
    slider = user.bench.dampers.result.tuning.tuners[key].slider
    start = user.handle(slider)
    user.drag(slider, start, *(start + QPoint(-6 * step, 0) for step in range(1, 4)))
    user.await_histories()
    assert said == ([] if of_draft else ["Updating…"])
    assert not np.array_equal(curves(user)["draft_histories"].x, before["draft_histories"].x)
    assert np.array_equal(curves(user)["x"].x, before["x"].x)
    live.rest.start(0)
    user.await_verdict()
    assert user.bench.figures.verdict.text() == headline or not of_draft


def test_drifts_come_before_the_code_whose_old_curves_fade(user, monkeypatch):
    user.open(sound(criteria=MARKED))
    user.await_verdict()
    drift, figures = user.bench.drift, user.bench.figures
    user.click(drift.code)
    before = drift.lines
    rest = Gate(monkeypatch, store, "with_code", heeds=False)
    field = user.bench.model.inspector.form.editor("copies")
    field.setText("7")
    QTest.keyClick(field, Qt.Key.Key_Return)
    wait_until(rest.reached.is_set)
    assert not user.store.stale and user.store.study.code_pending
    assert figures.verdict.text() == "Updating…" and drift.code.isVisible()
    assert [(line.label, line.faded) for line in drift.lines] == [(b.label, True) for b in before]
    rest.open.set()
    user.settle()
    assert figures.verdict.text() != "Updating…" and not any(line.faded for line in drift.lines)
    assert not np.array_equal(drift.lines[0].x, before[0].x)


def test_slow_histories_wait_for_a_drag_to_pause(user, monkeypatch):
    monkeypatch.setattr(live_check, "_BRISK", -1.0)
    user.open(drafted())
    user.await_histories()
    pause, histories = user.store.check._pause, Gate(monkeypatch, studies, "next_stage")
    monkeypatch.setattr(live_check, "_LULL", 10**7)  # the drag never pauses, on any machine
    histories.open.set()
    slider = user.bench.dampers.result.tuning.tuners["energy_factor"].slider
    start = user.handle(slider)
    user.drag(slider, start, *(start + QPoint(-6 * step, 0) for step in range(1, 4)))
    assert histories.calls == 0 and user.store.study.records_outdated
    pause.start(0)
    user.await_histories()
    assert histories.calls == 1


def test_the_bare_building_is_left_out_where_it_would_squash_the_rest(user):
    user.open(sound())
    user.await_verdict()
    assert [line.label for line in user.bench.drift.lines] == [
        "Bare spectrum x",
        "Histories x",
        "Target",
    ]
    strong = {name: Viscous(coefficient=5e8, exponent=1.0) for name in user.project.devices}
    user.open(replace(sound(), devices=strong, target_drift=0.001))
    user.await_verdict()
    assert list(curves(user)) == ["x", "limit"] and "Bare spectrum x: " in user.bench.drift.readout(
        0, 1
    )
