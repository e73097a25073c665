"""The base of every plot: themed axes, named curves, a legend and values under the pointer."""

import html
import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QWidget

# isort: split
import pyqtgraph as pg  # after PySide6, which it then takes as its binding

from seismogui.widgets.parts import label, row, say, stack, tooltip
from seismogui.widgets.theme import colours
from solver.model.arrays import Array

_Style = Qt.PenStyle
# Colour, width and dashes by role. No two roles that share a plot differ by colour alone.
_PENS = {
    "bare": ("muted", 2.0, _Style.DotLine),
    "design": ("accent", 2.4, _Style.SolidLine),
    "collapse": ("accent", 2.0, _Style.SolidLine),
    "reduced": ("device", 2.0, _Style.DashLine),
    "service": ("brace", 2.0, _Style.DashDotLine),
    "limit": ("bad", 1.4, _Style.DashDotLine),
    "mark": ("muted", 1.0, _Style.DashLine),
}
SERIES_ROLES = ("design", "reduced", "service", "bare")


class Line(NamedTuple):
    """A curve. One with no label stays out of the legend."""

    role: str
    label: str
    x: Array
    y: Array


def pen_for(role: str) -> QPen:
    colour, width, style = _PENS[role]
    pen = QPen(QColor(getattr(colours(), colour)), width, style)
    pen.setCosmetic(True)
    return pen


def round_up(value: float) -> float:
    """Return a round number a little above a value, so that axes hold still during a drag."""
    if value <= 0:
        return 0.0
    decade = 10.0 ** math.floor(math.log10(value * 1.04))
    steps = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
    return decade * next(step for step in steps if step * decade >= value * 1.04 * (1 - 1e-12))


class _Axis(pg.AxisItem):
    def boundingRect(self) -> QRectF:
        """Leave room for the labels at both ends, which pyqtgraph drops when a grid is on."""
        return QRectF(super().boundingRect()).adjusted(-16, -8, 16, 8)


class _Legend(QWidget):
    _SAMPLE, _GAP = 22, 12

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[tuple[str, str]] = []

    def show_entries(self, entries: list[tuple[str, str]]) -> None:
        if entries != self.entries:
            self.entries = entries
            self._fit()
            self.update()

    def _places(self) -> Iterator[tuple[int, int]]:
        metrics, x, y = self.fontMetrics(), self._GAP, 0
        for _role, text in self.entries:
            width = self._SAMPLE + 5 + metrics.horizontalAdvance(text)
            if x > self._GAP and x + width > self.width() - 4:
                x, y = self._GAP, y + metrics.height()
            yield x, y
            x += width + self._GAP

    def _fit(self) -> None:
        lowest = max((y + self.fontMetrics().height() for _x, y in self._places()), default=0)
        self.setFixedHeight(lowest + 5)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics = self.fontMetrics()
        with QPainter(self) as painter:
            for (role, text), (x, y) in zip(self.entries, self._places(), strict=True):
                middle = y + metrics.height() // 2
                painter.setPen(pen_for(role))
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
        self._item = self.canvas.getPlotItem()
        self._item.hideButtons()
        self._item.setMouseEnabled(False, False)
        self._item.disableAutoRange()
        self._item.showGrid(x=True, y=True, alpha=0.13)
        self._item.layout.setContentsMargins(4, 9, 20, 2)
        for side in ("left", "bottom"):
            self._item.getAxis(side).enableAutoSIPrefix(False)
            self._item.getAxis(side).setStyle(maxTickLevel=0)
        self.lines: Sequence[Line] = ()
        self.readout: Callable[[float, float], str] | None = None
        self._curves: list[tuple[str, pg.PlotCurveItem]] = []
        self._texts: list[pg.TextItem] = []
        self._axes: tuple[str, str] | None = None
        self._legend, self._message = _Legend(), label(role="muted", wrap=True)
        self._message.setMargin(12)
        self._message.hide()
        self.status = label(role="muted")
        self._header = row(label(title, "heading"), None, self.status)
        self._header.setContentsMargins(10, 6 if title else 0, 10, 0)
        self.setLayout(stack(self._header, self._message, (self.canvas, 1), self._legend))
        self.canvas.scene().sigMouseMoved.connect(self._hover)
        self._dress()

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
            if not (np.array_equal(curve.xData, line.x) and np.array_equal(curve.yData, line.y)):
                curve.setData(line.x, line.y, antialias=True, connect="finite")
        self._legend.show_entries([(line.role, line.label) for line in lines if line.label])

    def show_texts(self, texts: Sequence[tuple[float, float, str]]) -> None:
        """Write short texts, each to the right of and above its point."""
        while len(self._texts) > len(texts):
            self._item.removeItem(self._texts.pop())
        while len(self._texts) < len(texts):
            self._texts.append(pg.TextItem(color=colours().text, anchor=(0, 1)))
            self._item.addItem(self._texts[-1], ignoreBounds=True)
        for item, (x, y, text) in zip(self._texts, texts, strict=True):
            item.setPlainText(text)
            item.setPos(x, y)

    def set_axes(self, x_title: str, y_title: str) -> None:
        if self._axes != (x_title, y_title):
            self._axes = (x_title, y_title)
            self._item.setLabel("bottom", html.escape(x_title))
            self._item.setLabel("left", html.escape(y_title))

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

    def set_faded(self, faded: bool) -> None:
        for _role, curve in self._curves:
            curve.setOpacity(0.3 if faded else 1.0)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_header"):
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
