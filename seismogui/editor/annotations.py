"""The grid lines, dimensions and labels around an elevation. Each label can be clicked."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from seismogui.editor.drawing import pen
from seismogui.editor.geometry import Geometry
from seismogui.editor.viewport import Viewport
from seismogui.widgets.theme import colours
from solver.model.frames import SpringsFrame
from solver.model.units import Measure, Quantity

DIMENSIONS = ("height", "width", "stiffness")


class Tag(NamedTuple):
    """A label: a "storey" or "line" number, or one of `DIMENSIONS`."""

    kind: str
    number: int
    text: str
    box: QRectF


class Annotations:
    """Labels stay inside the canvas when it is zoomed, and thin out where they would overlap."""

    def __init__(
        self, geometry: Geometry, view: Viewport, area: QRectF, metrics: QFontMetricsF
    ) -> None:
        self._metrics = metrics
        self._x = [view.pixel(x, 0).x() for x in geometry.x]
        self._y = [view.pixel(0, y).y() for y in geometry.y]
        self._side = max(self._x[0] - 30, 92.0)  # where the height dimensions run
        self._foot = min(self._y[0] + 26, area.bottom() - 32)
        self._head = max(self._y[-1] - 28, 14.0)
        self.tags = list(self._lay_out(geometry))

    def _box(self, text: str, x: float, y: float, anchor: float = 0.5) -> QRectF:
        width, height = self._metrics.horizontalAdvance(text) + 8, self._metrics.height()
        return QRectF(x - anchor * width, y - height / 2, width, height)

    def _lay_out(self, geometry: Geometry) -> Iterator[Tag]:
        project, frame, x, y = geometry.project, geometry.frame, self._x, self._y

        def text(value: float, quantity: Quantity = Quantity.LENGTH) -> str:
            return project.unit_system.describe(Measure(value, quantity))

        def stride(marks: list[float], room: float) -> int:
            return math.ceil(room / abs((marks[-1] - marks[0]) / (len(marks) - 1)))

        for storey in range(1, len(y), stride(y, self._metrics.ascent())):
            middle, height = (y[storey - 1] + y[storey]) / 2, text(project.heights[storey - 1])
            yield Tag("height", storey, height, self._box(height, self._side - 3, middle, 1))
            yield Tag("storey", storey, f"{storey}", self._box("000", self._side - 76, middle))
            if isinstance(frame, SpringsFrame):
                value = text(frame.stiffness[storey - 1], Quantity.STIFFNESS)
                yield Tag("stiffness", storey, value, self._box(value, x[-1] + 12, middle, 0))
        widths = [text(width) for width in frame.bays]
        every = stride(x, max(map(self._metrics.horizontalAdvance, widths)) + 4)
        for order, bay in enumerate(range(1, len(x), math.ceil(every / 2))):
            lower = self._metrics.ascent() * (order % 2 if every > 1 else 0)  # in two rows
            box = self._box(widths[bay - 1], (x[bay - 1] + x[bay]) / 2, self._foot + 11 + lower)
            yield Tag("width", bay, widths[bay - 1], box)
        for line in range(1, len(x) + 1, stride(x, 21)):
            yield Tag("line", line, f"{line}", QRectF(x[line - 1] - 10, self._head - 10, 20, 20))

    def tag_at(self, pixel: QPointF) -> Tag | None:
        near = [tag for tag in self.tags if tag.box.contains(pixel)]
        return min(near, key=lambda tag: abs(tag.box.center().y() - pixel.y()), default=None)

    def paint_grid(self, painter: QPainter) -> None:
        painter.setPen(pen(colours().line, dashed=True))
        painter.drawLines([QLineF(x, self._head, x, self._foot) for x in self._x])
        painter.drawLines([QLineF(self._side, y, self._x[-1] + 14, y) for y in self._y])

    def paint_tags(self, painter: QPainter, hovered: Tag | None) -> None:
        scheme, side, foot = colours(), self._side, self._foot
        painter.setPen(pen(scheme.muted, 0.8))
        painter.drawLines(
            [
                QLineF(side, self._y[0], side, self._y[-1]),
                QLineF(self._x[0], foot, self._x[-1], foot),
                *(QLineF(side - 3, y + 3, side + 3, y - 3) for y in self._y),
                *(QLineF(x - 3, foot + 3, x + 3, foot - 3) for x in self._x),
            ]
        )
        for tag in self.tags:
            hot = tag == hovered
            painter.setBrush(QColor(scheme.accent_wash if hot else scheme.base))
            if tag.kind == "line":
                painter.setPen(pen(scheme.accent if hot else scheme.muted))
                painter.drawEllipse(tag.box)
            elif hot or side > self._x[0] or foot < self._y[0]:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.drawRoundedRect(tag.box, 3, 3)
            plain = scheme.muted if tag.kind in DIMENSIONS else scheme.text
            painter.setPen(QColor(scheme.accent if hot else plain))
            painter.drawText(tag.box, Qt.AlignmentFlag.AlignCenter, tag.text)
