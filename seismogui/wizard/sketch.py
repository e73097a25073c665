"""A dimensioned sketch of one plate device: a plate's face, and the pack from the side."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from seismogui.editor.drawing import pen, tinted
from seismogui.report.content.devices.schedule import entries_of
from seismogui.widgets.theme import colours
from solver.model.builds import Plates
from solver.model.project import Project
from solver.model.text import _
from solver.model.units import SI, Measure, Quantity

_WAIST = 0.12  # of the width; only the picture has one
_CENTRED = Qt.AlignmentFlag.AlignCenter


class PlateSketch(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.plates: Plates | None = None
        self._units, self._title = SI, ""
        self.setMinimumSize(250, 150)
        self.setAccessibleName(_("Plate sketch"))

    def show_row(self, project: Project | None, row: int) -> None:
        """Sketch one row of a project's schedule; hide if there are no plates there."""
        entries = entries_of(project) if project else []
        entry = entries[row if 0 <= row < len(entries) else 0] if entries else None
        build = entry.device.build if entry else None
        self.plates = build if isinstance(build, Plates) else None
        self.setVisible(self.plates is not None)
        if project and entry:
            self._title = _("One device of storey {storey}").format(storey=entry.storey)
            self._units = project.unit_system
        self.update()

    def _size(self, symbol: str, value: float) -> str:
        return f"{symbol} = {self._units.describe(Measure(value, Quantity.SIZE))}"

    def paintEvent(self, event: QPaintEvent) -> None:
        plates, line = self.plates, self.fontMetrics().height()
        if plates is None:
            return
        area = QRectF(self.rect()).adjusted(line + 30, 2 * line + 20, -16, -line - 18)
        gap, pack = 44, (2 * plates.count - 1) * plates.thickness
        scale = min(area.height() / plates.height, (area.width() - gap) / (plates.width + pack))
        left = area.center().x() - (scale * (plates.width + pack) + gap) / 2
        top = area.center().y() - scale * plates.height / 2
        face = QRectF(left, top, scale * plates.width, scale * plates.height)
        side = QRectF(face.right() + gap, top, scale * pack, face.height())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours().text))
            painter.drawText(QRectF(0, 4, self.width(), line), _CENTRED, self._title)
            self._steel(painter, plates, face, side)
            painter.setPen(pen(colours().muted, 0.9))
            shift = QPointF(0, -13)
            self._dimension(
                painter,
                face.topLeft() + shift,
                face.topRight() + shift,
                self._size("b", plates.width),
            )
            shift = QPointF(-13, 0)
            self._dimension(
                painter,
                face.bottomLeft() + shift,
                face.topLeft() + shift,
                self._size("h", plates.height),
            )
            count = _("{count} plates, {thickness}").format(
                count=plates.count, thickness=self._size("t", plates.thickness)
            )
            room = self.fontMetrics().horizontalAdvance(count)
            start = min(side.center().x() - room / 2, self.width() - room - 4)
            painter.drawText(QPointF(start, side.bottom() + line + 8), count)

    def _steel(self, painter: QPainter, plates: Plates, face: QRectF, side: QRectF) -> None:
        middle, waist = face.center(), _WAIST * face.width() / 2
        if plates.form == "tadas":
            outline = [face.topLeft(), face.topRight(), QPointF(middle.x(), face.bottom())]
        else:
            outline = [face.topLeft(), face.topRight(), middle + QPointF(waist, 0)]
            outline += [face.bottomRight(), face.bottomLeft(), middle - QPointF(waist, 0)]
        painter.setPen(pen(colours().device, 1.0))
        painter.setBrush(tinted(colours().device, 110))
        painter.drawPolygon(QPolygonF(outline))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        thickness = side.width() / (2 * plates.count - 1)
        first = QRectF(side.left(), side.top(), thickness, side.height())
        shown = range(0, plates.count, plates.count // 200 + 1)
        painter.drawRects([first.translated(2 * index * thickness, 0) for index in shown])
        painter.setPen(pen(colours().member_edge))
        painter.setBrush(QColor(colours().member))
        for view in (face, side):
            painter.drawRect(QRectF(view.left() - 4, view.top() - 5, view.width() + 8, 5))
            if plates.form == "adas" or view is side:
                painter.drawRect(QRectF(view.left() - 4, view.bottom(), view.width() + 8, 5))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if plates.form == "tadas":
            painter.drawEllipse(QPointF(middle.x(), face.bottom()), 3.5, 3.5)

    def _dimension(self, painter: QPainter, start: QPointF, end: QPointF, text: str) -> None:
        span, line = QLineF(start, end), self.fontMetrics().height()
        painter.drawLine(span)
        for tip in (start, end):
            painter.drawLine(tip + QPointF(-3, 3), tip + QPointF(3, -3))
        painter.save()
        painter.translate(span.center())
        painter.rotate(-span.angle())
        # A label longer than its line runs away from the corner that the two dimensions share.
        over = max(self.fontMetrics().horizontalAdvance(text) - span.length(), 0) / 2
        painter.translate(-over if span.dy() else over, 0)
        painter.drawText(QRectF(-100, -line - 4, 200, line + 2), _CENTRED, text)
        painter.restore()
