"""Editors for one described field. Each takes a value and answers with `chosen`."""

from collections.abc import Iterator, Sequence
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QPaintEvent, QShowEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QStyle, QStyleOptionComboBox, QWidget

from seismogui.widgets.parts import set_role, tooltip
from seismogui.widgets.values import from_text, to_text
from solver.model.errors import InputError
from solver.model.fields import Spec
from solver.model.limits import LARGEST, SMALLEST
from solver.model.text import _
from solver.model.units import SI, Quantity, UnitSystem

MIXED = object()  # the value of a field on which the selected things differ


def _explained(spec: Spec, units: UnitSystem) -> Iterator[str]:
    numeric = spec.choices is None and spec.quantity is not Quantity.TEXT
    yield units.heading(_(spec.label), spec.quantity) if numeric else _(spec.label)
    if numeric:
        low, high = (to_text(end, spec, units) for end in (spec.minimum, spec.maximum))
        if spec.minimum == SMALLEST:
            yield _("Greater than zero.")
        elif spec.minimum > -LARGEST:
            yield _("At least {value}.").format(value=low)
        if spec.maximum < LARGEST:
            yield _("At most {value}.").format(value=high)
    if spec.blank and spec.choices is None:
        yield _("If left empty: {meaning}").format(meaning=_(spec.blank))


def field_help(spec: Spec, units: UnitSystem) -> str:
    """Return a field's own help, or else its label, unit and range."""
    return _(spec.help) or "\n".join(_explained(spec, units))


class ValueField(QLineEdit):
    """A number with its unit, or a line of text. What it cannot read stays, marked wrong."""

    chosen = Signal(object)
    rejected = Signal(object)

    def __init__(self, spec: Spec, parent: QWidget | None = None, *, digits: int = 6) -> None:
        super().__init__(parent)
        self._spec, self._units, self._shown, self._symbol = spec, SI, "", ""
        self._digits, self._tip = digits, ""
        self._given: object = None
        self.setAccessibleName(_(spec.label))
        if spec.quantity is not Quantity.TEXT:
            self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.editingFinished.connect(self.commit)
        self.textEdited.connect(self._make_room)

    @property
    def wrong(self) -> bool:
        return bool(self.property("role"))

    def show_value(self, value: Any, units: UnitSystem) -> None:
        if (value, units) == self._given and self.text() == self._shown and not self.wrong:
            return
        spec, mixed, self._given = self._spec, value is MIXED, (value, units)
        text = "" if mixed else to_text(value, spec, units, digits=self._digits)
        self.setPlaceholderText(_("Mixed") if mixed else _(spec.blank))
        if not self.toolTip() or (units is not self._units and self.toolTip() == self._tip):
            self._tip = tooltip(field_help(spec, units))
            self.setToolTip(self._tip)
        if (text, units) == (self._shown, self._units) and self.hasFocus() and self.isModified():
            return
        self._units, self._shown, self._symbol = units, text, units.unit(spec.quantity).symbol
        self.revert()
        self._make_room()

    def _make_room(self) -> None:
        shown = self._symbol and self.text()
        room = self.fontMetrics().horizontalAdvance(f" {self._symbol}") if shown else 0
        if room != self.textMargins().right():
            self.setTextMargins(0, 0, room, 0)

    def revert(self) -> None:
        if self.text() != self._shown:
            self.setText(self._shown)
            self.setCursorPosition(0)
        set_role(self, "")

    def commit(self) -> None:
        if self.text() == self._shown:
            set_role(self, "")
            return
        try:
            value = from_text(self.text(), self._spec, self._units)
        except InputError as error:
            set_role(self, "wrong")
            self.rejected.emit(error)
            return
        set_role(self, "")
        self.setModified(False)
        self.chosen.emit(value)

    def event(self, event: QEvent) -> bool:
        """Leave Ctrl+E, Ctrl+D and, unless text is being typed, undo to the window."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            history = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
            settled = any(map(event.matches, history)) and not self.isModified()
            control = event.modifiers() == Qt.KeyboardModifier.ControlModifier
            if settled or (control and event.key() in (Qt.Key.Key_E, Qt.Key.Key_D)):
                event.ignore()
                return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.text() != self._shown:
            self.revert()
            self.rejected.emit(None)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.textMargins().right():
            with QPainter(self) as painter:
                painter.setPen(self.palette().placeholderText().color())
                flags = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                painter.drawText(self.rect().adjusted(0, 0, -5, 0), flags, self._symbol)


class ChoiceField(QComboBox):
    chosen = Signal(object)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._options: list[tuple[Any, str]] = []
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setPlaceholderText(_("Mixed"))
        self.activated.connect(lambda index: self.chosen.emit(self._options[index][0]))

    @property
    def value(self) -> Any:
        return self._options[self.currentIndex()][0] if self.currentIndex() >= 0 else MIXED

    @property
    def needed_width(self) -> int:
        """The width that shows the current text whole."""
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        field = self.style().subControlRect(
            QStyle.ComplexControl.CC_ComboBox, option, QStyle.SubControl.SC_ComboBoxEditField, self
        )
        text = self.fontMetrics().horizontalAdvance(self.currentText())
        return text + self.width() - field.width() + 2

    def show_choice(self, value: Any, options: Sequence[tuple[Any, str]]) -> None:
        if list(options) != self._options:
            self._options = list(options)
            self.clear()
            self.addItems([text for _value, text in options])
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 24, 500))
        values = [each for each, _text in options]
        self.setCurrentIndex(values.index(value) if value in values else -1)

    def showEvent(self, event: QShowEvent) -> None:
        self.setToolTip(self.toolTip() or tooltip(self.accessibleName()))
        super().showEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a form must never change the model


class FlagField(QCheckBox):
    chosen = Signal(object)

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.setAccessibleName(text)
        self.setToolTip(tooltip(text))
        self.clicked.connect(lambda: self.chosen.emit(self.isChecked()))


def options_of(spec: Spec) -> list[tuple[Any, str]]:
    blank = [(None, _(spec.blank))] if spec.blank is not None else []
    return blank + [(value, _(label)) for value, label in (spec.choices or {}).items()]
