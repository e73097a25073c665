"""The verdict in the status bar, its list, and the next step of each row."""

from dataclasses import replace
from itertools import product

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from seismogui.widgets.check_words import check_text
from solver.api import load_project
from solver.design.energy.method import designed
from solver.design.places import held_dampers
from solver.model.checks import Check, Verdict
from solver.model.criteria import Criteria
from solver.model.devices import Viscous
from solver.model.motions import History
from solver.model.units import UNIT_SYSTEMS, Quantity
from solver.nonlinear.cases import SHIFTS
from solver.verdict.supports import with_designed_supports
from tests.support.damage import damped
from tests.support.driver import LEFT, name_file, wait_until
from tests.support.retrofit import retrofit
from tests.support.verdicts import drafted, small, sound

KEY = Qt.Key


def opened(user, project):
    user.open(project)
    return user.await_verdict()


def words(label):
    return label.text().replace("\N{NO-BREAK SPACE}", " ")


def giving(reason):
    def answer(dialog):
        dialog.field.selectAll()
        QTest.keyClicks(dialog.field, reason)
        QTest.keyClick(dialog.field, KEY.Key_Return)

    return answer


@pytest.mark.parametrize(
    ("demand", "limit", "quantity", "group", "text"),
    [
        (0.006, 0.008, Quantity.DRIFT, "", "0.00600 ≤ 0.008 · margin 25 %"),
        (3e5, 2e5, Quantity.FORCE, "", "300.0 > 200 kN · 50 % over"),
        (1.0002, 1.0, Quantity.NUMBER, "", "1.000 > 1 · 0.02 % over"),
        (2, 0, Quantity.COUNT, "", "2, and none is allowed"),
        (0, 0, Quantity.COUNT, "", "none"),
        (0.9, 0.45, Quantity.SHARE, "motions", "45 % < 90 % · 50 % short"),
    ],
)
def test_figures_and_margins(demand, limit, quantity, group, text):
    check = Check("A", demand, limit, quantity, "", group=group)
    assert (
        check_text(check, UNIT_SYSTEMS["kN-m"]).replace("\N{NO-BREAK SPACE}", " ") == f"A: {text}"
    )


def test_the_list_is_one_row_a_group_worst_first_and_works_by_keyboard(user):
    judgement, figures = opened(user, small()), user.bench.figures
    assert figures.verdict.text().startswith("✗ Fails (") and "Drift" in figures.verdict.text()
    assert "covers one direction, x, and no torsion" in figures.scope.text()
    figures.verdict.setFocus()
    user.keys("Return")
    lines, count = figures.findings.lines, len(judgement.groups)
    titles = [f"▸ {each.title}: {each.verdict.value}" for each in judgement.groups[:-1]]
    titles.append("▸ Foundation: Not checked here")
    assert [words(line) for line in lines[:count]] == titles and len(lines) <= count + 4
    drift, peak = user.finding("Drift"), user.store.study.envelope.drifts["x"].ratios.max()
    over = round(100 * (peak / 0.008 - 1))
    assert words(drift.note) == f"Storey drift, along x: {peak:.5f} > 0.008 · {over} % over"
    assert not user.finding("Motions").button.isVisible()

    popup = QApplication.activePopupWidget()
    assert popup.focusWidget() is lines[0]
    for _press in range(2 * count):
        if popup.focusWidget() is not drift.line:
            QTest.keyClick(popup.focusWidget(), KEY.Key_Tab)
    QTest.keyClick(popup.focusWidget(), KEY.Key_Space)
    assert "with no devices" in (note := user.finding("Storey drift").note.text())
    assert "Nonlinear histories" in note
    QTest.keyClick(popup.focusWidget(), KEY.Key_Tab)
    assert popup.focusWidget().text() == "Mark bays"
    QTest.keyClick(popup.focusWidget(), KEY.Key_Return)
    user.settle()
    assert user.bench.dampers.bays.isVisible() and not popup.isVisible()


def test_many_checks_fold_into_their_group(user):
    user.open(small(history=History(enabled=False)))
    many = [Check(f"Check {n}", n / 23, 1.0, Quantity.NUMBER, "Source") for n in range(1, 26)]
    user.store.study = replace(user.store.study, members=tuple(many))
    user.store.checked.emit()
    row, findings = user.finding("Members"), user.bench.figures.findings
    assert words(row.note).startswith("Check 25: ") and len(findings.lines) < 10
    user.click(row.line)
    assert sum(" Check " in line.text() for line in findings.lines) == 25
    user.keys("Escape")


def test_a_pass_rests_on_reasons_that_are_shown_edited_saved_and_removed(user, tmp_path):
    opened(user, with_designed_supports(sound()))
    figures, reason = user.bench.figures, "<b>Memo</b> {7} & R. Diaz"
    assert figures.verdict.text() == "? Not confirmed (Members)"
    user.click(user.finding("Members").line)
    user.on_dialog(giving(reason))
    user.click(user.finding("If you have checked").button)
    assert figures.verdict.text() == "✓ Passes (foundation by others, checked elsewhere: Members)"
    assert f"Members: {reason}" in figures.reasons.text() and figures.reasons.isVisible()
    assert figures.reasons.textFormat() == Qt.TextFormat.PlainText
    assert user.finding("Members").note.text() == f"Checked elsewhere: {reason}"

    user.on_dialog(giving("Memo 8"))
    user.click(user.finding("Members").button)
    user.on_dialog(name_file(tmp_path / "p.seismo"))
    user.keys("Ctrl+S")
    assert load_project(tmp_path / "p.seismo").criteria.elsewhere.members == "Memo 8"
    user.on_dialog(lambda dialog: QTest.mouseClick(dialog.remove, LEFT))
    user.click(user.finding("Members").button)
    assert figures.verdict.text() == "? Not confirmed (Members)" and not figures.reasons.isVisible()
    user.keys("Ctrl+Z")
    assert figures.verdict.text().startswith("✓ Passes")


def test_any_doubt_can_be_marked_and_the_histories_switched_on(user):
    opened(user, sound(history=History(enabled=False, count=3)))
    user.click(user.finding("Motions").line)
    user.on_dialog(giving("Chosen by the seismologist"))
    user.click(user.finding("If you have checked").button)
    assert user.await_verdict().group("motions").verdict is Verdict.PASSES
    user.keys("Ctrl+Z")
    assert user.finding("Drift").button.text() == "Run the histories"
    user.click(user.finding("Drift").button)
    assert user.await_verdict().group("drift").checks[0].measured
    assert user.store.undo_stack.index() == 1


def test_the_criteria_are_edited_as_one_step(user):
    before = opened(user, sound()) and user.project

    def answer(dialog):
        user.type(dialog.form.editor("lower_bound"), "3")
        QTest.mouseClick(dialog.ok, LEFT)
        assert dialog.isVisible() and dialog.form.has_mistake
        user.type(dialog.form.editor("lower_bound"), "0,9")
        user.type(dialog.form.editor("stroke_limit"), "0.1 mm")
        user.type(dialog.form.editor("motions_for_mean"), "4", KEY.Key_End)
        QTest.mouseClick(dialog.ok, LEFT)

    def restore(dialog):
        QTest.mouseClick(dialog.defaults, LEFT)
        QTest.mouseClick(dialog.ok, LEFT)

    for step in (answer, restore):
        user.finding("Drift")
        user.on_dialog(step)
        user.click(user.bench.figures.findings.head.button)
    assert (user.project.criteria, user.project.tuning) == (Criteria(), before.tuning)
    user.keys("Ctrl+Z")
    assert user.project.tuning.lower_bound == 0.9
    assert str(user.await_verdict().causes) == "Devices, Motions"
    user.keys("Ctrl+Z")
    assert user.project == before


def test_a_rule_set_is_chosen_and_a_rule_ticked_as_checked(user):
    before = opened(user, sound(history=History(enabled=False))) and user.project

    def answer(dialog):
        user.choose(dialog.form.editor("rule_set"), "ASCE 7-16, chapter 18")
        user.type(dialog.form.editor("maximum_drift"), "0.025")
        (rule,) = dialog.rules.findItems("Most inherent damping", Qt.MatchFlag.MatchExactly)
        assert rule.text(1).startswith("3") and "not checked" in rule.text(3)
        dialog.rules.setCurrentItem(rule)
        QTest.keyClick(dialog.rules, KEY.Key_Space)
        assert rule.text(3).startswith("Checked by the engineer")
        dialog.rules.setColumnWidth(0, dialog.rules.fontMetrics().horizontalAdvance("inherent" * 2))
        assert dialog.rules.visualItemRect(rule).height() > 2 * dialog.fontMetrics().height()
        QTest.mouseClick(dialog.ok, LEFT)

    user.finding("Drift")
    user.on_dialog(answer)
    user.click(user.bench.figures.findings.head.button)
    assert user.project.criteria == replace(
        before.criteria,
        rule_set="asce-7-chapter-18",
        maximum_drift=0.025,
        checked=("asce-7-chapter-18/most_damping",),
    )
    user.keys("Ctrl+Z")
    assert user.project == before


def test_simulations_are_added_and_members_let_yield(user):
    opened(user, damped(1e5, criteria=Criteria(motions_for_mean=3, least_spectrum=0.01)))
    user.click(user.finding("Motions").button)
    assert (user.project.history.simulate, user.project.history.count) == ("always", 2)
    assert user.await_verdict().group("motions").verdict is Verdict.PASSES
    user.keys("Ctrl+Z")
    assert not user.store.undo_stack.canUndo()

    opened(user, replace(user.project, yielding=replace(user.project.yielding, enabled=False)))
    assert user.finding("Members").button.text() == "Let members yield"
    user.click(user.finding("Members").button)
    assert user.project.yielding.enabled and user.store.undo_stack.count() == 1


def test_weak_motions_are_scaled(user):
    opened(user, damped(1e9, criteria=Criteria(motions_for_mean=1, least_spectrum=2.5)))
    assert user.finding("Motions").button.text() == "Scale the motions"
    user.click(user.finding("Motions").button)
    wait_until(lambda: user.store.undo_stack.count() == 1)
    assert user.await_verdict().group("motions").verdict is Verdict.PASSES


def test_a_draft_is_applied_from_the_list_beside_the_wizard(user):
    opened(user, drafted())
    beside = user.go(user.bench.results).side
    step = user.finding("Drift", beside).button
    assert step.text() == "Apply the draft" and not held_dampers(user.project)
    user.click(step)
    assert user.project == designed(drafted()) and user.store.undo_stack.count() == 1


@pytest.mark.parametrize("group", ["Drift", "Code"])
def test_tuning_starts_from_the_list(user, group):
    strict = replace(small().spectrum, service_limit=0.0005)
    opened(user, replace(drafted(spectrum=strict), energy_design=None))
    user.click(user.finding(group).button)
    assert user.bench.dampers.search.isVisible()
    assert user.store.search.running or held_dampers(user.project)
    assert user.project.tuning.code_drifts and user.project.tuning.at_lower_bound


def test_an_irregular_building_gets_its_whole_verdict_under_the_default_motions(user):
    project = retrofit(Viscous(coefficient=2e7), storeys=2, spectrum=small().spectrum)
    drifts = opened(user, project).group("drift").checks
    study = user.store.study
    cases = [outcome.case for outcome in study.envelope.outcomes]
    assert study.verification.complete and len(study.verification.motions) == 11
    assert {(case.bound, case.shift) for case in cases} >= set(product(("lower", "upper"), SHIFTS))
    assert any(case.unseen for case in cases)
    assert {check.direction: check.demand for check in drifts} == {
        direction: study.envelope.drifts[direction].ratios.max() for direction in "xy"
    }
    assert user.bench.figures.verdict.text().startswith("? Not confirmed (")


def test_a_check_of_the_other_direction_is_shown_along_it(user):
    opened(user, retrofit(storeys=2, history=History(enabled=False)))
    assert user.project.direction == "x"
    user.click(user.finding("Code").line)
    user.click(user.finding("Non-structural damage drift, along y").line)
    assert user.project.direction == "y" and user.bench.current_name == "results"
