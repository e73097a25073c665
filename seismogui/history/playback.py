"""The elevation, swaying as it does at one instant of a history."""

from collections import defaultdict

import numpy as np
from PySide6.QtCore import QPointF, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QTransform
from PySide6.QtWidgets import QWidget

from seismogui.editor.drawing import Drawing
from seismogui.editor.geometry import Geometry
from seismogui.editor.viewport import Viewport
from seismogui.widgets.plot import round_up
from seismogui.widgets.theme import colours
from solver.model.arrays import Array
from solver.model.frames import Damper, Member
from solver.model.text import _

_MARGINS = (50, 50, 26, 24)
_LEAN = 0.2  # the steepest storey is drawn at about this slope


class Playback(QWidget):
    picked = Signal(int, int)  # a bay and a storey

    def __init__(self) -> None:
        super().__init__()
        self.shape: Geometry | None = None
        self.ratios: Array = np.zeros(0)
        self.marked: Damper | None = None
        self._magnified = 1.0
        self.setMinimumSize(240, 170)
        self.setAccessibleName(_("Playback"))
        self.setToolTip(_("Click a damper to see its loop."))

    @property
    def view(self) -> Viewport:
        assert self.shape is not None
        return Viewport.fitted(self.shape, self.size(), _MARGINS)

    def show_frame(self, shape: Geometry | None, peak_ratio: float = 0.0) -> None:
        self.shape = shape
        self._magnified = round_up(_LEAN / peak_ratio) if peak_ratio else 1.0
        self.show_drifts(np.zeros(len(shape.y) - 1 if shape else 0))

    def show_drifts(self, ratios: Array) -> None:
        self.ratios = ratios
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.shape is not None:
            cell = self.shape.slot("dampers", self.view.point(event.position()))
            self.picked.emit(cell.position, cell.storey)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().base))
            if self.shape is None:
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours().muted))
            painter.drawText(QPointF(8, 16), _("Sway ×{times:g}").format(times=self._magnified))
            self._paint_frame(painter, self.shape)

    def _paint_frame(self, painter: QPainter, shape: Geometry) -> None:
        """Draw each storey sheared by its drift, on top of the sway of those below."""
        view, sway = self.view, 0.0
        drawing = Drawing(painter, shape, view)
        drawing.foundation(())
        members: dict[tuple[int, str], list[Member]] = defaultdict(list)
        for group in Drawing.ORDER:
            for member in shape.frame.members(group):
                members[member.storey, group].append(member)
        for storey, ratio in enumerate(self.ratios.tolist(), 1):
            slope, foot = ratio * self._magnified, view.pixel(0, shape.y[storey - 1]).y()
            painter.setTransform(QTransform(1, 0, -slope, 1, sway + slope * foot, 0))
            drawing.spring(storey)
            for group in Drawing.ORDER:
                drawing.members(group, members[storey, group])
            if self.marked and self.marked.storey == storey:
                drawing.members("dampers", [self.marked], colours().accent)
            sway += slope * shape.project.heights[storey - 1] * view.scale
