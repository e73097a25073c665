"""The few questions that make a new building."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from seismogui.widgets.form import Form, Note, fields_of
from seismogui.widgets.parts import button, label, row, stack
from solver.design.starter import Brief
from solver.model.text import _
from solver.model.units import UNIT_SYSTEMS, Measure, Quantity


class NewDialog(QDialog):
    def __init__(self, parent: QWidget, units: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("New building"))
        self.setMinimumWidth(400)
        self.brief = Brief(units=units) if units in UNIT_SYSTEMS else Brief()
        self.form = Form()
        self.confirm = button(_("Create"), self.accept, "primary")
        self.confirm.setDefault(True)
        buttons = row(None, button(_("Cancel"), self.reject), self.confirm)
        heading = label(_("New building"), "question")
        self.setLayout(stack(heading, self.form, None, buttons, margin=18, gap=12))
        self._refresh()
        self.form.editor("storeys").setFocus(Qt.FocusReason.TabFocusReason)

    def accept(self) -> None:
        self.confirm.setFocus()  # takes the value being typed
        if not self.form.has_mistake:
            super().accept()

    def _refresh(self) -> None:
        units = UNIT_SYSTEMS[self.brief.units]
        weight = units.describe(Measure(self.brief.floor_weight, Quantity.FORCE))
        note = _("Each floor weighs {weight}. You can change everything afterwards.")
        rows = [*fields_of([self.brief], self._set), Note(note.format(weight=weight), "muted")]
        self.form.show_rows(rows, units)

    def _set(self, key: str, value: Any) -> None:
        self.brief = replace(self.brief, **{key: value})
        self._refresh()
