"""The base of every plot: themed axes, named curves, a legend and values under the pointer."""

import html
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QBuffer, QEvent, QPoint, QPointF, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QGuiApplication,
    QImage,
    QImageWriter,
    QMouseEvent,
    QPaintDevice,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
)
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsItem, QWidget

# isort: split
import pyqtgraph as pg  # after PySide6, which it then takes as its binding

from seismogui.report.tables import printable
from seismogui.widgets.parts import Strip, action, label, panel, row, say, stack, tooltip
from seismogui.widgets.saving import save_as
from seismogui.widgets.theme import colours
from solver.model.arrays import Array
from solver.model.text import _

_Style = Qt.PenStyle
# Colour, width and dashes by role. No two roles that share a plot differ by colour alone.
_PENS = {
    "bare": ("muted", 2.0, _Style.DotLine),
    "design": ("accent", 2.4, _Style.SolidLine),
    "collapse": ("accent", 2.0, _Style.SolidLine),
    "reduced": ("device", 2.0, _Style.DashLine),
    "service": ("brace", 2.0, _Style.DashDotLine),
    "limit": ("bad", 1.4, _Style.DashDotLine),
    "record": ("member", 1.0, _Style.SolidLine),
    "chosen": ("history", 1.0, _Style.SolidLine),
    "mean": ("history", 2.6, _Style.SolidLine),
    "envelope": ("history", 1.3, _Style.DashLine),
    "trace": ("accent", 1.0, _Style.SolidLine),
    "cursor": ("device", 3.0, _Style.SolidLine),
    "mark": ("muted", 1.0, _Style.DashLine),
    "x": ("history", 2.6, _Style.SolidLine),
    "y": ("brace", 2.6, _Style.DashLine),
    "first_x": ("history", 1.0, _Style.SolidLine),
    "first_y": ("brace", 1.0, _Style.DashLine),
    "bare_x": ("muted", 1.4, _Style.DotLine),
    "bare_y": ("muted", 1.4, _Style.DashDotDotLine),
    "draft": ("accent", 2.0, _Style.DotLine),
    "draft_histories": ("device", 2.0, _Style.DashDotDotLine),
}
_SMOOTHED = 2500  # points; a longer curve is drawn without antialiasing
_KEPT, _FRESH = QGraphicsItem.CacheMode.DeviceCoordinateCache, QGraphicsItem.CacheMode.NoCache
_SHARPNESS = 2  # pixels of a saved picture for each of the screen
SERIES_ROLES = ("design", "reduced", "service", "bare", "mean", "limit", "envelope")


class Line(NamedTuple):
    """A curve. One with no label stays out of the legend."""

    role: str
    label: str
    x: Array
    y: Array
    faded: bool = False  # out of date


def _scaling_pen(role: str) -> QPen:
    colour, width, style = _PENS[role]
    return QPen(QColor(getattr(colours(), colour)), width, style)


def pen_for(role: str) -> QPen:
    pen = _scaling_pen(role)
    pen.setWidthF(pen.widthF() * _density())  # cosmetic pens count real pixels
    pen.setCosmetic(True)
    return pen


def _density() -> float:
    return QGuiApplication.primaryScreen().devicePixelRatio()


def _smoothed(line: Line) -> bool:
    """Fine lines are long ones, and ten times slower to smooth once wider than a real pixel."""
    widened = _PENS[line.role][1] == 1 and _density() > 1
    return len(line.x) < _SMOOTHED and line.role != "record" and not widened


def _same(old: Array | None, new: Array) -> bool:
    return old is new or (old is not None and old.tobytes() == new.tobytes())


def bundle(role: str, label: str, pairs: Iterable[tuple[Array, Array]]) -> Line:
    """Return many curves as one line with breaks, which is far quicker to draw."""
    x, y = (
        np.concatenate([np.r_[part, np.nan] for part in parts])
        for parts in zip(*pairs, strict=True)
    )
    return Line(role, label, x, y)


def thinned(x: Array, y: Array, bins: int = 1500) -> tuple[Array, Array]:
    """Return a long series as the extremes of short stretches, which look the same."""
    if len(x) <= 2 * bins:
        return x, y
    starts = np.linspace(0, len(x), bins, endpoint=False).astype(int)
    extremes = np.column_stack([np.minimum.reduceat(y, starts), np.maximum.reduceat(y, starts)])
    return np.repeat(x[starts], 2), extremes.ravel()


def about_zero(values: Array) -> tuple[float, float]:
    reach = round_up(float(np.abs(values).max())) or 1.0
    return -reach, reach


def round_up(value: float) -> float:
    """Return a round number a little above a value, so that axes hold still during a drag."""
    if value <= 0:
        return 0.0
    decade = 10.0 ** math.floor(math.log10(value * 1.04))
    steps = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
    return decade * next(step for step in steps if step * decade >= value * 1.04 * (1 - 1e-12))


class _Axis(pg.AxisItem):
    _bounds: tuple[object, QRectF] = None, QRectF()  # Qt asks for them many times a repaint

    def boundingRect(self) -> QRectF:
        """Leave room for the labels at both ends, which pyqtgraph drops when a grid is on."""
        view = self.linkedView()
        if (key := (self.geometry(), view and view.geometry())) != self._bounds[0]:
            self._bounds = key, QRectF(super().boundingRect()).adjusted(-16, -8, 16, 8)
        return self._bounds[1]


class _Legend(QWidget):
    """A click on an entry hides or shows its curve."""

    toggled = Signal()
    _SAMPLE, _GAP = 22, 12

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[tuple[str, str]] = []
        self.hidden: set[str] = set()
        self.setAccessibleName(_("Legend"))
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def show_entries(self, entries: list[tuple[str, str]]) -> None:
        if entries != self.entries:
            self.entries = entries
            self._fit()
            self.update()

    def _places(self) -> Iterator[tuple[int, int]]:
        metrics, x, y = self.fontMetrics(), self._GAP, 0
        for _role, text in self.entries:
            width = self._SAMPLE + 5 + metrics.horizontalAdvance(text)
            if x > self._GAP and x + width > self.width() - self._GAP:
                x, y = self._GAP, y + metrics.height()
            yield x, y
            x += width + self._GAP

    def _fit(self) -> None:
        lowest = max((y + self.fontMetrics().height() for _x, y in self._places()), default=0)
        self.setFixedHeight(lowest + 5)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at, height = event.position(), self.fontMetrics().height()
        places = zip(self.entries, self._places(), strict=True)
        if passed := [
            text for (_role, text), (x, y) in places if x <= at.x() and 0 <= at.y() - y < height
        ]:
            self.hidden ^= {passed[-1]}
            self.update()
            self.toggled.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.draw(painter)

    def draw(self, painter: QPainter) -> None:
        metrics = self.fontMetrics()
        for (role, text), (x, y) in zip(self.entries, self._places(), strict=True):
            middle = y + metrics.height() // 2
            painter.setOpacity(0.35 if text in self.hidden else 1.0)
            painter.setPen(_scaling_pen(role))
            painter.drawLine(x, middle, x + self._SAMPLE, middle)
            painter.setPen(QColor(colours().text))
            painter.drawText(x + self._SAMPLE + 5, y + metrics.ascent(), text)


class Plot(QWidget):
    def __init__(self, title: str = "") -> None:
        super().__init__()
        self.setProperty("role", "paper")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setAccessibleName(title)
        self.setMinimumSize(220, 170)
        self.canvas = pg.PlotWidget(
            enableMenu=False, axisItems={side: _Axis(side) for side in ("left", "bottom")}
        )
        self.canvas.setAccessibleName(_("Plot"))
        self._item = self.canvas.getPlotItem()
        self._item.hideButtons()
        self._item.setMouseEnabled(False, False)
        self._item.disableAutoRange()
        self._item.showGrid(x=True, y=True, alpha=0.13)
        self._item.layout.setContentsMargins(4, 9, 24, 2)
        for side in ("left", "bottom"):
            axis = self._item.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=0)
            axis.setCacheMode(_KEPT)  # still, while curves move
        self.lines: Sequence[Line] = ()
        self.readout: Callable[[float, float], str] | None = None
        self._curves: list[tuple[str, pg.PlotCurveItem]] = []
        self._texts: list[pg.TextItem] = []
        self._axes: tuple[str, str] | None = None
        self.legend, self._message = _Legend(), label(role="muted", wrap=True)
        self.legend.toggled.connect(
            lambda: self.show_lines(self.lines, message=self._message.text())
        )
        self._message.setMargin(12)
        self._message.hide()
        self.status = label(role="muted")
        self.header = row((label(title, "heading", wrap=True), 1), self.status)
        self.header.setContentsMargins(10, 6, 10, 0)
        self.setLayout(
            stack(
                *([Strip(panel(self.header))] if title else []),
                self._message,
                (self.canvas, 1),
                self.legend,
            )
        )
        self.canvas.scene().sigMouseMoved.connect(self._hover)
        self._dress()
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)  # leaves it to this
        action(self, _("Copy picture"), self._copy, local=True)
        for text, kinds, suffix, make in (
            (_("Save as PNG…"), _("PNG pictures (*.png)"), "png", self.png),
            (_("Save as SVG…"), _("SVG drawings (*.svg)"), "svg", self.svg),
        ):
            action(self, text, partial(self._save, kinds, suffix, make), local=True)

    def _save(self, kinds: str, suffix: str, make: Callable[[], bytes]) -> None:
        save_as(self, self.accessibleName() or _("Plot"), kinds, suffix, make)

    def _copy(self) -> None:
        QGuiApplication.clipboard().setImage(QImage.fromData(self.png()))

    @property
    def _picture_size(self) -> QSize:
        return QSize(self.canvas.width(), self.canvas.height() + self.legend.height())

    def _paint_picture(self, device: QPaintDevice) -> None:
        """Paint the axes, the curves and the legend, with no part taken from a cached bitmap."""
        axes = [self._item.getAxis(side) for side in ("left", "bottom")]
        for axis in axes:
            axis.setCacheMode(_FRESH)
        curves = [(role, curve) for role, curve in self._curves if curve.isVisible()]
        for _role, curve in curves:
            curve.hide()
        with QPainter(device) as painter:
            painter.setFont(self.font())
            painter.fillRect(QRect(QPoint(), self._picture_size), QColor(colours().base))
            area = QRectF(self.canvas.viewport().rect())
            self.canvas.scene().render(painter, area, area)
            self._paint_curves(painter, curves)
            painter.translate(0, self.canvas.height())
            self.legend.draw(painter)
        for axis in axes:
            axis.setCacheMode(_KEPT)
        for _role, curve in curves:
            curve.show()

    def _paint_curves(self, painter: QPainter, curves: list[tuple[str, pg.PlotCurveItem]]) -> None:
        """Paint in pixels, since many programs stretch an SVG's pens along with its axes."""
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setClipRect(self._item.getViewBox().sceneBoundingRect())
        for role, curve in curves:
            painter.setOpacity(curve.opacity())
            painter.strokePath(curve.sceneTransform().map(curve.getPath()), _scaling_pen(role))
        painter.restore()

    def png(self) -> bytes:
        image, file = QImage(self._picture_size * _SHARPNESS, QImage.Format.Format_RGB32), QBuffer()
        image.setDevicePixelRatio(_SHARPNESS)
        self._paint_picture(image)
        QImageWriter(file, b"png").write(image)
        return bytes(file.data().data())

    def svg(self) -> bytes:
        drawing, file = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11), QBuffer()
        drawing.setOutputDevice(file)
        drawing.setSize(self._picture_size)
        drawing.setViewBox(QRect(QPoint(), self._picture_size))
        drawing.setResolution(self.logicalDpiX())
        drawing.setTitle(printable(self.accessibleName()))
        drawing.setDescription("SeismoGUI")
        self._paint_picture(drawing)
        return bytes(file.data().data())

    def show_lines(self, lines: Sequence[Line], *, message: str = "") -> None:
        self.lines = lines
        say(self._message, message)
        while len(self._curves) > len(lines):
            self._item.removeItem(self._curves.pop()[1])
        for index, line in enumerate(lines):
            if index == len(self._curves):
                self._curves.append(("", pg.PlotCurveItem(antialias=True)))
                self._item.addItem(self._curves[index][1], ignoreBounds=True)
            role, curve = self._curves[index]
            if role != line.role:
                curve.setPen(pen_for(line.role))
                self._curves[index] = (line.role, curve)
            curve.setVisible(printable(line.label) not in self.legend.hidden)
            curve.setOpacity(0.3 if line.faded else 1.0)
            if not (_same(curve.xData, line.x) and _same(curve.yData, line.y)):
                curve.setData(line.x, line.y, antialias=_smoothed(line), connect="finite")
        self.legend.show_entries(
            [(line.role, printable(line.label)) for line in lines if line.label]
        )

    def show_texts(self, texts: Sequence[tuple[float, float, str]]) -> None:
        """Write short texts, each to the right of and above its point."""
        while len(self._texts) > len(texts):
            self._item.removeItem(self._texts.pop())
        while len(self._texts) < len(texts):
            self._texts.append(pg.TextItem(color=colours().text, anchor=(0, 1)))
            self._item.addItem(self._texts[-1], ignoreBounds=True)
        for item, (x, y, text) in zip(self._texts, texts, strict=True):
            item.setPlainText(printable(text))
            item.setPos(x, y)

    def set_axes(self, x_title: str, y_title: str) -> None:
        if self._axes != (x_title, y_title):
            self._axes = (x_title, y_title)
            self.canvas.setAccessibleName(_("{y} against {x}").format(x=x_title, y=y_title))
            self._item.setLabel("bottom", html.escape(printable(x_title)))
            self._item.setLabel("left", html.escape(printable(y_title)))
            for side in ("left", "bottom"):
                self._item.getAxis(side).resizeEvent()  # or a new title is not centred

    def set_ranges(
        self, x: tuple[float, float], y: tuple[float, float], *, whole_y: bool = False
    ) -> None:
        """Fix the view. `whole_y` ticks the vertical axis at whole numbers, as for storeys."""
        x, y = (span if span[1] > span[0] else (span[0], span[0] + 1) for span in (x, y))
        if [list(x), list(y)] == self._item.viewRange():
            return
        self._item.setRange(xRange=x, yRange=y, padding=0)
        for side, span, count in (("bottom", x, 5), ("left", y, 12 if whole_y else 6)):
            rough = max((span[1] - span[0]) / count, float(whole_y and side == "left"))
            decade = 10.0 ** math.floor(math.log10(rough))
            step = decade * next(each for each in (1, 2, 5, 10) if each * decade >= rough * 0.9)
            self._item.getAxis(side).setTickSpacing(levels=[(step, 0)])

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "header"):
            self._dress()

    def _dress(self) -> None:
        self.canvas.setBackground(colours().base)
        for side in ("left", "bottom"):
            self._item.getAxis(side).setPen(colours().muted)
            self._item.getAxis(side).setTextPen(colours().muted)
        for role, curve in self._curves:
            curve.setPen(pen_for(role))
        for text in self._texts:
            text.setColor(colours().text)

    def _hover(self, position: QPointF) -> None:
        point = self._item.getViewBox().mapSceneToView(position)
        self.canvas.setToolTip(tooltip(self.readout(point.x(), point.y()) if self.readout else ""))
