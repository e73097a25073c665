"""Designing the supports, changing one by hand, and typing the foundation's capacities."""

import pytest

from seismogui.report.content.sheets import report_sheets
from solver.model.checks import Verdict
from tests.solver.design.test_foundation import loaded


def test_supports_are_designed_in_one_step_and_changed_by_hand(user):
    user.open(start := loaded())
    assert user.await_verdict().group("supports").verdict is Verdict.DOUBTFUL
    button = user.finding("Supports").button
    assert button.text() == "Design the supports"
    user.click(button)
    assert user.await_verdict().group("supports").verdict is Verdict.PASSES
    designed, sheets = user.project, {each.title: each for each in report_sheets(user.store.study)}
    section = designed.devices["D"].support.section
    for sheet, at in (("Supports", 0), ("Device schedule", 1)):
        assert [section] in [each.cells for each in sheets[sheet].tables[at].columns]

    user.keys("Escape")
    model = user.go(user.bench.model)
    view = user.tab(model.tables, "Supports").view
    user.edit_cell(view, 0, 1, "hss 3x3x1/4")
    support = user.project.devices["D"].support
    assert (support.section, support.gusset_thickness) == ("HSS3X3X1/4", None)
    assert user.await_verdict().group("supports").verdict is Verdict.FAILS
    user.keys("Ctrl+Z")
    assert user.project == designed

    devices = user.tab(model.tables, "Devices").view
    user.edit_cell(devices, 0, devices.model().columnCount() - 1, "50000")
    assert user.project.devices["D"].support is None
    user.keys("Ctrl+Z")
    user.keys("Ctrl+Z")
    assert user.project == start


def test_the_foundation_is_checked_once_its_capacities_are_typed(user):
    user.open(loaded())
    assert user.finding("Foundation").line.text().split()[2:] == ["Not", "checked", "here"]
    user.click(user.finding("Foundation").line)
    assert user.finding("– Foundation by others")
    user.keys("Escape")
    view = user.tab(user.go(user.bench.model).tables, "Foundation").view
    user.edit_cell(view, 0, 1, "9000")
    user.edit_cell(view, 2, 1, "100")
    foundation = user.project.foundation
    assert (foundation.bearing, foundation.exceptions[0].name) == (pytest.approx(9e6), "A/2")
    assert user.await_verdict().group("foundation").verdict is Verdict.FAILS
    user.tab(user.go(user.bench.model).tables, "Storeys")
    user.click(user.finding("Foundation").button)
    assert view.isVisible() and (view.currentIndex().row(), view.currentIndex().column()) == (2, 1)
    user.keys("Ctrl+Z")
    assert user.await_verdict().group("foundation").verdict is Verdict.PASSES
