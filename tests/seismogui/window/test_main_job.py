"""From New to an exported workbook, and the files on the way."""

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from seismogui.assets import EXAMPLES
from seismogui.shell import files
from seismogui.widgets.theme import colours
from solver.api import load_project
from solver.project_file import format_project
from tests.support.buildings import example, quick
from tests.support.damage import shaken
from tests.support.driver import LEFT, name_file, pixels_of, press, wait_until
from tests.support.workbooks import column_under


def test_from_new_to_a_workbook_by_clicks_alone(user, tmp_path, monkeypatch):
    monkeypatch.setattr("pathlib.Path.home", lambda: tmp_path)
    user.on_dialog(lambda dialog: QTest.mouseClick(dialog.confirm, LEFT))
    user.click(user.window.start.new)
    bench = user.bench
    assert user.project.p_delta and user.project.spectrum.code == "ntc-2023"
    user.await_verdict()
    assert bench.figures.verdict.text().startswith("✗ Fails")

    wizard = user.go(bench.dampers)
    user.click(wizard.device.cards["tadas"])
    user.click(wizard.next)
    user.tag("width", 2, wizard.bays.canvas)
    user.click(wizard.next)
    user.click(wizard.steps.button(3))
    user.click(wizard.apply)
    user.await_verdict()
    assert "Histories x" in [line.label for line in bench.drift.lines]
    assert pixels_of(wizard.result.spectrum.canvas, colours().accent) > 100
    assert pixels_of(wizard.result.sketch, colours().device) > 50

    user.on_dialog(press("Save"))
    user.click(user.window.export_button)
    book = openpyxl.load_workbook(tmp_path / "building.xlsx", data_only=True)
    forces = [device.yield_force / 9806.65 for device in user.project.devices.values()]
    assert len(forces) == 6
    assert column_under(book["Device schedule"], "Plastic Fu (tonf)") == pytest.approx(forces)
    assert max(column_under(book["Drifts"], "Design")) == pytest.approx(0.008)
    assert column_under(book["Motions"], "Origin") == ["Simulated"] * 11
    assert column_under(book["Histories"], "Mean") == pytest.approx(
        user.store.study.records.suite.profile("mean")
    )
    assert "building.xlsx" in user.window.last_export.text()


def test_new_takes_typed_answers(user):
    def answer(dialog):
        for key, text in (("storeys", "9"), ("bay_width", "7,5"), ("floor_load", "1000")):
            user.type(dialog.form.editor(key), text, Qt.Key.Key_Tab)
        user.type(dialog.form.editor("bays"), "0")
        assert dialog.isVisible()
        user.type(dialog.form.editor("bays"), "2")

    user.on_dialog(answer)
    user.click(user.window.start.new)
    assert (len(user.project.storeys), user.frame.bays) == (9, (7.5, 7.5))
    assert user.project.storeys[0].weight == pytest.approx(1000 * 9.80665 * 15 * 6)


def test_new_takes_the_code_and_the_units_of_the_country(user):
    def answer(dialog):
        user.choose(dialog.form.editor("country"), "Colombia")
        assert dialog.brief.units == "kN-m"
        user.choose(dialog.form.editor("country"), "Chile")
        QTest.mouseClick(dialog.confirm, LEFT)

    user.on_dialog(answer)
    user.click(user.window.start.new)
    spectrum = user.project.spectrum
    assert (spectrum.code, spectrum.motions) == ("nch433", "displacement")
    assert user.project.units == "tonf-m"


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("font", ["usual"], indirect=True)
@pytest.mark.usefixtures("font")
def test_every_table_of_an_example_shows(user, name, monkeypatch):
    project = example(name)
    # Members with bars take hinges, which are slow under a long motion.
    project = shaken(project, 1.0) if project.reinforcements else quick(project)
    monkeypatch.setattr(files, "example_text", {name: format_project(project)}.get)
    user.click(user.window.start.examples[name])
    assert "SeismoGUI" in user.window.windowTitle()
    for workspace in user.bench.buttons:
        user.go(workspace)
        assert user.bench.drift.isVisible()
        assert user.window.minimumSizeHint().width() <= 1280
        assert user.window.minimumSizeHint().height() <= 620
    user.await_histories(details=True)
    browser = user.bench.report.browser
    wait_until(lambda: not browser.busy)
    for leaf in browser.tree.findItems(
        "*", Qt.MatchFlag.MatchWildcard | Qt.MatchFlag.MatchRecursive
    ):
        if leaf.parent():
            browser.tree.scrollToItem(leaf)
            user.click(browser.tree.viewport(), browser.tree.visualItemRect(leaf).center())
            wait_until(lambda: not browser.busy)
            assert browser.table.view.model().rowCount() or browser.table.note.text()
            if browser.table.plot.isVisible():
                # With one motion, the mean lies under the two curves of its spread.
                canvas, own = browser.table.plot.canvas, colours()
                inks = own.accent, own.device, own.brace
                assert max(pixels_of(canvas, ink) for ink in inks) > 50, leaf.text(0)


def test_save_close_and_reopen_from_the_start_screen(drawn, tmp_path):
    user, path = drawn, tmp_path / "torre v1.2.seismo"
    user.type(user.bench.model.inspector.form.editor("copies"), "3")
    assert user.window.isWindowModified()
    user.on_dialog(name_file(tmp_path / "torre v1.2"))
    user.keys("Ctrl+S")
    saved = user.project
    assert load_project(path) == saved
    assert not user.window.isWindowModified()
    user.keys("Ctrl+W")
    user.click(user.window.start.recent[path.resolve()])
    assert user.project == saved


def test_closing_asks_about_unsaved_work(drawn, tmp_path):
    user, asked = drawn, []
    field = user.bench.model.inspector.form.editor("copies")
    user.type(field, "3", Qt.Key.Key_End)  # still being typed
    user.on_dialog(press("Cancel", asked))
    user.keys("Ctrl+Q")
    assert user.window.isVisible()
    assert asked == ["Save the changes to “Untitled”?"]
    user.on_dialog(press("Save"), name_file(tmp_path / "kept.seismo"))
    user.keys("Ctrl+Q")
    assert not user.window.isVisible()
    assert load_project(tmp_path / "kept.seismo").copies("A") == 3


def test_a_bad_file_is_explained_and_the_open_project_stays(drawn, tmp_path):
    user, said, before = drawn, [], drawn.project
    (tmp_path / "bad.seismo").write_text('{"format": "seismogui", "version": 7}')
    user.on_dialog(name_file(tmp_path / "bad.seismo"), press("Ok", said))
    user.keys("Ctrl+O")
    assert "bad.seismo: the file has version 7" in said[0]
    assert user.project is before


def test_new_makes_a_whole_building_from_typed_grids(user):
    def answer(dialog):
        user.type(dialog.form.editor("storeys"), "2", Qt.Key.Key_Tab)
        user.tab(dialog.kinds, "Whole building")
        user.type(dialog.form.editor("bays_x"), "2x7,5 4", Qt.Key.Key_End)
        assert dialog.preview.project.storeys[0].plan == (19, 18)
        assert pixels_of(dialog.preview, colours().member_edge) > 200
        user.type(dialog.form.editor("bays_y"), "6,6,4")
        assert dialog.isVisible()
        user.type(dialog.form.editor("bays_y"), "6 5")

    user.on_dialog(answer)
    user.click(user.window.start.new)
    assert [frame.bays for frame in user.project.frames.values()] == [(7.5, 7.5, 4), (6, 5)]
    assert (len(user.project.storeys), len(user.project.placements)) == (2, 7)
    assert user.project.share_columns and user.store.study.error is None
