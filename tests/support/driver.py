"""A user's hands on the real window: clicks, drags and keys."""

import time

import numpy as np
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QColor, QContextMenuEvent, QImage, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QDialogButtonBox,
    QLineEdit,
    QMenu,
    QStyle,
    QStyleOptionSlider,
)

from seismogui.document.live_verdict import live_verdict
from solver.model.marking import Bay

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while True:
        QApplication.processEvents()
        if condition():
            return
        assert time.monotonic() < deadline, "the window never got there"
        time.sleep(0.001)


def pixels_of(widget, colour, tolerance=24):
    """Count the painted pixels that are near a colour."""
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGBA8888)
    values = np.frombuffer(image.constBits(), np.uint8).reshape(-1, 4)[:, :3].astype(int)
    return int((np.abs(values - QColor(colour).getRgb()[:3]).max(axis=1) <= tolerance).sum())


class Driver:
    def __init__(self, window):
        self.window = window
        self.failures = []

    @property
    def bench(self):
        return self.window.bench

    @property
    def store(self):
        return self.bench.store

    @property
    def project(self):
        return self.store.project

    @property
    def frame(self):
        return self.project.frames[self.bench.model.selection.frame]

    def _is_studied(self):
        store = self.store
        if store._rest.isActive() and not store.dragged:
            store._rest.stop()
            store._rest.timeout.emit()
        return not store.stale and (store.dragged or not store.hurried)

    def settle(self):
        wait_until(lambda: self.bench is None or self._is_studied())
        if self.failures:
            raise self.failures.pop()
        if self.window.isVisible() and not QApplication.activeModalWidget():
            self.window.activateWindow()
            QApplication.processEvents()

    def await_histories(self, details=False):
        def done():
            study = self.store.study
            if study.subject is None:
                return not self.store.stale
            ready = not self.store.stale and not study.records_outdated
            return ready and not (
                details and study.records.lacks(self.bench.current.needs, study.project)
            )

        wait_until(done, 120)

    def await_verdict(self, seconds=120):
        """Wait until the verdict has all its results, and return it."""
        live, rest = live_verdict(self.store), self.store.check._rest

        def done():
            if rest.isActive():
                rest.stop()
                rest.timeout.emit()
            return live.study is self.store.study and not self.store.stale and live.judgement

        wait_until(lambda: done() and not live.judgement.running, seconds)
        return live.judgement

    def finding(self, words, findings=None):
        """Return the verdict's row that starts with some words, opening the list if need be."""
        findings = findings or self.bench.figures.findings
        live = live_verdict(self.store)
        wait_until(lambda: live.judgement and live.study is self.store.study)
        if not findings.isVisible():
            self.click(self.bench.figures.verdict)
        shown = {each: each.line.text().lstrip("▸▾✓✗? ") for each in findings.rows}
        found = [each for each, text in shown.items() if text.startswith(words)]
        assert found, list(shown.values())
        return found[0]

    def open(self, project):
        self.window.show_project(project, None)
        self.settle()

    def click(self, widget, at=None, modifier=PLAIN):
        assert widget.isVisible() and widget.isEnabled()
        QTest.mouseClick(widget, LEFT, modifier, at or widget.rect().center())
        self.settle()

    def tick(self, box):
        self.click(box, QPoint(6, box.height() // 2))

    def drag(self, widget, *points, release=True):
        QTest.mousePress(widget, LEFT, PLAIN, points[0])
        for point in points[1:]:
            QTest.mouseMove(widget, point)
            self.settle()
        if release:
            QTest.mouseRelease(widget, LEFT, PLAIN, points[-1])
            self.settle()

    def keys(self, sequence):
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(sequence))
        self.settle()

    def type(self, field, text, key=Qt.Key.Key_Return):
        assert field.isVisible()
        field.setFocus()
        QTest.keySequence(field, QKeySequence("Ctrl+A"))
        QTest.keyClick(field, Qt.Key.Key_Delete)
        QTest.keyClicks(field, text)
        QTest.keyClick(field, key)
        self.settle()

    def choose(self, box, text):
        QTest.mouseClick(box, LEFT)
        view = box.view()
        assert box.findText(text) >= 0, [box.itemText(i) for i in range(box.count())]
        QTest.keyClick(view, Qt.Key.Key_Home)
        for _step in range(box.findText(text)):
            QTest.keyClick(view, Qt.Key.Key_Down)
        QTest.keyClick(view, Qt.Key.Key_Return)
        self.settle()

    def go(self, workspace):
        name = next(name for name, each in self.bench.built.items() if each is workspace)
        self.click(self.bench.rail[name])
        return workspace

    def tab(self, tabs, title):
        bar = tabs.tabBar() if hasattr(tabs, "tabBar") else tabs
        index = next(i for i in range(bar.count()) if bar.tabText(i).startswith(title))
        if bar.isTabVisible(index):
            self.click(bar, bar.tabRect(index).center())
        else:
            self.click(bar.more)
            self.pick(QApplication.activePopupWidget(), bar.tabText(index))
        return tabs.currentWidget() if bar is not tabs else None

    def nominal_table(self, title):
        tables = self.bench.history.tables
        self.tab(tables.tabs, "Nominal case")
        self.choose(tables.nominal, title)

    def tool(self, name):
        model = self.bench.model
        self.click(model.toolbar.widgetForAction(model.tools[name]))

    def at(self, across, up, canvas=None):
        """Return the pixel so many bays across and so many storeys up."""
        canvas = canvas or self.bench.model.canvas

        def metres(value, marks):
            inside = min(max(value, 0), len(marks) - 1)
            return float(np.interp(inside, range(len(marks)), marks)) + (value - inside) * marks[1]

        return canvas.view.pixel(
            metres(across, canvas.shape.x), metres(up, canvas.shape.y)
        ).toPoint()

    def tag(self, kind, number, canvas=None):
        canvas = canvas or self.bench.model.canvas
        found = next(
            tag for tag in canvas.annotations.tags if (tag.kind, tag.number) == (kind, number)
        )
        self.click(canvas, found.box.center().toPoint())

    def bay(self, plan, placement, number):
        """Click a bay on the wizard's plan. Placements count from 0, and bays from 1."""
        self.click(plan, plan.line_of(Bay(placement, number)).center().toPoint())

    def pick(self, menu, text):
        entry = next(action for action in menu.actions() if action.text() == text)
        QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(entry).center())
        self.settle()

    def context_menu(self, widget, at, text):
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, widget.mapToGlobal(at))
        QApplication.sendEvent(widget, event)
        menu = QApplication.activePopupWidget()
        assert isinstance(menu, QMenu)
        self.pick(menu, text)

    def cell(self, view, row, column, modifier=PLAIN):
        index = view.model().index(row, column)
        view.scrollTo(index)
        view.setFocus()
        self.click(view.viewport(), view.visualRect(index).center(), modifier)

    def edit_cell(self, view, row, column, text):
        self.cell(view, row, column)
        self.keys("F2")
        editor = QApplication.focusWidget()
        (self.type if isinstance(editor, QLineEdit) else self.choose)(editor, text)

    def paste(self, view, row, column, text):
        QApplication.clipboard().setText(text)
        self.cell(view, row, column)
        self.keys("Ctrl+V")

    def handle(self, slider):
        option = QStyleOptionSlider()
        slider.initStyleOption(option)
        control, part = QStyle.ComplexControl.CC_Slider, QStyle.SubControl.SC_SliderHandle
        return slider.style().subControlRect(control, option, part, slider).center()

    def on_dialog(self, *answers):
        """Answer the next modal dialogs in turn, once they are up."""

        def answer(last=None):
            dialog = QApplication.activeModalWidget()
            if dialog is None or dialog is last:
                QTimer.singleShot(5, self.window, lambda: answer(last))
                return
            if waiting[1:]:
                QTimer.singleShot(5, self.window, lambda: answer(dialog))
            try:
                dialog.activateWindow()
                wait_until(lambda: QApplication.activeWindow() is dialog, 5)
                waiting.pop(0)(dialog)
                assert not dialog.isVisible(), "the answer left its dialog open"
            except Exception as failure:
                self.failures.append(failure)
                dialog.reject()

        waiting = list(answers)
        QTimer.singleShot(0, self.window, answer)


def press(button, seen=None):
    """Return an answer that clicks a dialog's standard button, and notes the dialog's text."""

    def answer(dialog):
        if seen is not None:
            seen.append(dialog.text())
        box = dialog.findChild(QDialogButtonBox)
        QTest.mouseClick(box.button(getattr(QDialogButtonBox.StandardButton, button)), LEFT)

    return answer


def name_file(path):
    def answer(dialog):
        field = dialog.findChild(QLineEdit, "fileNameEdit")
        field.setFocus()
        field.selectAll()
        QTest.keyClicks(field, str(path))
        while popup := QApplication.activePopupWidget():
            popup.close()  # the list of completions
        saving = dialog.acceptMode() == dialog.AcceptMode.AcceptSave
        press("Save" if saving else "Open")(dialog)

    return answer
