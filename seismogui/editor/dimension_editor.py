"""The field that opens over a clicked dimension."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QWidget

from seismogui.document.store import Store
from seismogui.editor.annotations import Tag
from seismogui.widgets.fields import ValueField
from solver.model.errors import InputError
from solver.model.fields import specs
from solver.model.frames import BAY_WIDTH, STOREY_STIFFNESS
from solver.model.grid_edits import change_storeys, set_entries
from solver.model.project import Project, Storey
from solver.model.text import _

_FRAME_LISTS = {"width": ("bays", BAY_WIDTH), "stiffness": ("stiffness", STOREY_STIFFNESS)}


class DimensionEditor(ValueField):
    """Enter or a click elsewhere takes the value, and Escape leaves it."""

    def __init__(self, canvas: QWidget, store: Store, frame: str, tag: Tag) -> None:
        key, spec = _FRAME_LISTS.get(tag.kind, ("heights", specs(Storey)["height"]))
        super().__init__(spec, canvas)
        self._canvas, self._store, self._frame, self._key = canvas, store, frame, key
        self._number, self._title = tag.number, _(spec.label)
        owner = store.project if key == "heights" else store.project.frames[frame]
        self.show_value(getattr(owner, key)[tag.number - 1], store.units)
        self.setAccessibleName(self._title)
        self.resize(round(tag.box.width()) + 44, self.sizeHint().height())
        self.move(tag.box.center().toPoint() - self.rect().center())
        self.chosen.connect(self._apply)
        self.rejected.connect(self._complain)
        store.changed.connect(self._dismiss)
        self.show()
        self.setFocus()
        self.selectAll()

    def _apply(self, value: float) -> None:
        def change(project: Project) -> Project:
            if self._key == "heights":
                return change_storeys(project, [self._number], height=value)
            return set_entries(project, self._frame, self._key, [self._number], value)

        self._store.attempt(_("Edit {field}").format(field=self._title), change)

    def _complain(self, error: InputError) -> None:
        self._store.refused.emit(f"{self._title}: {error.cause.render(self._store.units)}")

    def _dismiss(self) -> None:
        self.blockSignals(True)
        if self.hasFocus():
            self._canvas.setFocus()
        self.hide()
        self.deleteLater()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.commit()
            if not self.wrong:
                self._dismiss()
        elif event.key() == Qt.Key.Key_Escape:
            self._dismiss()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._dismiss()
