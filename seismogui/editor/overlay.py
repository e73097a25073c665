"""An elevation to read rather than edit: results are painted over the frame."""

from abc import ABC, abstractmethod
from typing import Any

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter

from seismogui.document.store import Store
from seismogui.editor.annotations import Tag
from seismogui.editor.canvas import Elevation
from seismogui.editor.drawing import Drawing, pen
from seismogui.editor.selection import Selection
from seismogui.editor.tools import Gesture, Tool
from seismogui.widgets.theme import colours


class Overlay(ABC):
    """`frame` is the name of the frame that it belongs on; it is never painted on another."""

    frame: str
    fades_frame = True
    corner = QSize()  # what it covers at the bottom left of the canvas

    @abstractmethod
    def paint(self, drawing: Any) -> None:
        """Take a frame's `Drawing`, or the painter of a space model's slice."""

    def reading(self, gesture: Any) -> str:
        """Return the lines to show beside the pointer."""
        return ""


def paint_card(painter: QPainter, near: QPointF, text: str) -> None:
    """Write some lines in a box beside a point, inside the canvas."""
    flags, area = Qt.AlignmentFlag.AlignLeft, QRectF(painter.window())
    box = painter.boundingRect(area, flags, text).adjusted(-6, -4, 6, 4)
    box.moveTopLeft(near + QPointF(14, 12))
    if box.right() > area.right():
        box.moveRight(max(near.x() - 10, box.width()))
    box.moveBottom(min(box.bottom(), area.bottom() - 2))
    painter.setPen(pen(colours().muted, 0.8))
    painter.setBrush(QColor(colours().base))
    painter.drawRoundedRect(box, 4, 4)
    painter.setPen(QColor(colours().text))
    painter.drawText(box.adjusted(6, 4, 0, 0), flags, text)


class _Reader(Tool):
    title = hint = ""
    canvas: "ResultElevation"

    def preview(self, drawing: Drawing, gesture: Gesture) -> None:
        overlay = self.canvas.shown
        if self.canvas.sweeps and gesture.dragged:
            drawing.shade(gesture.start, gesture.end, colours().accent)
        elif text := overlay.reading(gesture) if overlay else "":
            paint_card(drawing.painter, drawing.view.pixel(*gesture.end), text)

    def finish(self, gesture: Gesture) -> None:
        if self.canvas.sweeps and (gesture.dragged or gesture.extend):
            self.canvas.swept.emit(gesture.touched(), gesture.extend)
        else:
            self.canvas.picked.emit(next(iter(gesture.touched()), None))

    def click_tag(self, tag: Tag, *, extend: bool) -> bool:
        if pick := {"storey": self.selection.storey, "line": self.selection.line}.get(tag.kind):
            self.canvas.swept.emit(set(pick(tag.number)), extend)
        return True


class ResultElevation(Elevation):
    picked = Signal(object)  # the clicked `Item`, or None
    swept = Signal(object, bool)  # many `Item`s, and whether they add to those chosen
    sweeps = False  # whether a drag or Shift chooses many

    def __init__(self, store: Store) -> None:
        self.overlay: Overlay | None = None
        selection = Selection(store)
        reader = _Reader(store, selection)
        super().__init__(store, selection, reader)
        self.selection, reader.canvas = selection, self

    @property
    def shown(self) -> Overlay | None:
        return self.overlay if self.overlay and self.overlay.frame == self.shape.name else None

    def show_overlay(self, overlay: Overlay | None) -> None:
        self.overlay = overlay
        self.selection.show_frame(overlay.frame if overlay else self.selection.frame)

    def _paint_frame(self, painter: QPainter) -> None:
        overlay = self.shown
        painter.setOpacity(0.4 if overlay and overlay.fades_frame else 1.0)
        super()._paint_frame(painter)
        painter.setOpacity(1.0)
        if overlay:
            overlay.paint(Drawing(painter, self.shape, self.view))
