"""The zoomable plan or elevation of a space model. It hands the pointer's strokes to a tool."""

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QFontMetricsF,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)

from seismogui.editor.geometry import Point
from seismogui.editor.overlay import paint_card
from seismogui.editor.sheet import ADDING, DRAG, REACH, Sheet
from seismogui.editor.space.painting import Label, SlicePainter, fitted, labels_of
from seismogui.editor.space.slices import Slice
from seismogui.editor.viewport import Viewport
from seismogui.widgets.theme import colours
from solver.model.space.edits import Thing
from solver.model.space.marking import Cell


class Stroke(NamedTuple):
    """A hover or a click has `start` equal to `end`. `reach` is a few pixels, in metres."""

    sheet: Slice
    start: Point
    end: Point
    reach: float
    extend: bool = False

    @property
    def dragged(self) -> bool:
        return self.start != self.end

    def touched(self) -> set[Thing]:
        if self.dragged:
            return self.sheet.things_in(self.start, self.end)
        thing = self.sheet.thing_at(self.end, self.reach)
        return {thing} if thing else set()

    def cells(self) -> set[Cell]:
        return self.sheet.cells(self.start, self.end, self.reach)


class Hand:
    """What the pointer does on a sheet. This one does nothing."""

    def preview(self, drawing: SlicePainter, stroke: Stroke) -> str:
        """Show what a stroke would do, and return any words to put beside the pointer."""
        return ""

    def finish(self, stroke: Stroke) -> None:
        """Act on a click or a drag."""

    def abandon(self) -> None:
        """Forget any clicks so far."""


class SliceCanvas(Sheet):
    label_clicked = Signal(object, bool)  # a `Label`, and whether it adds to the selection

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.sheet: Slice | None = None
        self.view, self.labels, self.hand = Viewport(), list[Label](), Hand()
        self.corner = QSize()  # at the bottom left, which a fitted elevation keeps clear
        self._marks: Mapping[str, Collection[tuple[str, str]]] = {}
        self._overlay: Callable[[SlicePainter], None] | None = None
        self._faded, self._adding, self._shown = False, False, 0

    def show_slice(
        self,
        sheet: Slice | None,
        marks: Mapping[str, Collection[tuple[str, str]]] | None = None,
        overlay: Callable[[SlicePainter], None] | None = None,
        *,
        faded: bool = False,
    ) -> None:
        """`marks` gives objects to paint in colours of the scheme, by those colours' names."""
        self.sheet, self._marks, self._overlay, self._faded = sheet, marks or {}, overlay, faded
        self._look(None if self._fitting else self.view)

    def use(self, hand: Hand) -> None:
        self.hand.abandon()
        self.hand, self._pressed = hand, None
        self.update()

    def _look(self, view: Viewport | None) -> None:
        self._fitting, self._shown, metrics = (
            view is None,
            self._shown + 1,
            QFontMetricsF(self.font()),
        )
        if self.sheet is not None:
            self.view = view or fitted(self.sheet, self.size(), metrics, self.corner)
            self.labels = labels_of(self.sheet, self.view, QRectF(self.rect()), metrics)
        self.update()

    def stroke_at(self, pixel: QPointF, *, extend: bool = False) -> Stroke:
        assert self.sheet is not None
        start = pixel if self._pressed is None else self._pressed
        pixel = start if (pixel - start).manhattanLength() < DRAG else pixel
        ends = self.view.point(start), self.view.point(pixel)
        return Stroke(self.sheet, *ends, REACH / self.view.scale, extend)

    def _hovered(self) -> Label | None:
        if self._pointer is None or self._pressed is not None:
            return None
        return next((each for each in self.labels if each.box.contains(self._pointer)), None)

    def _paint_model(self, painter: QPainter) -> None:
        if self.sheet is None:
            return
        drawing = SlicePainter(painter, self.sheet, self.view)
        drawing.grid()
        painter.setOpacity(0.4 if self._faded else 1.0)
        drawing.structure()
        drawing.dampers()
        painter.setOpacity(1.0)
        for ink, things in self._marks.items():
            drawing.mark(things, getattr(colours(), ink))
        if self._overlay:
            self._overlay(drawing)

    def paintEvent(self, event: QPaintEvent) -> None:
        backdrop = self._kept((self._shown, self.size()), self._paint_model)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, backdrop)
            if self.sheet is None:
                return
            drawing, hovered = SlicePainter(painter, self.sheet, self.view), self._hovered()
            drawing.labels(self.labels, [hovered])
            if self._pointer is None or hovered:
                return
            if words := self.hand.preview(
                drawing, self.stroke_at(self._pointer, extend=self._adding)
            ):
                paint_card(painter, self._pointer, words)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._look(None if self._fitting else self.view)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        if event.button() != Qt.MouseButton.LeftButton or self.sheet is None:
            return
        if label := self._hovered():
            self.label_clicked.emit(label, bool(event.modifiers() & ADDING))
        else:
            self._pressed = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self._adding, shapes = bool(event.modifiers() & ADDING), Qt.CursorShape
        self.setCursor(shapes.PointingHandCursor if self._hovered() else shapes.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._pressed is not None:
            stroke = self.stroke_at(event.position(), extend=bool(event.modifiers() & ADDING))
            self._pressed = self._pointer = None  # no preview over what was just placed
            self.hand.finish(stroke)
            self.update()
