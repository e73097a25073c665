"""Members coloured by demand over capacity, with a legend."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from seismogui.editor.drawing import Drawing, pen, tinted
from seismogui.editor.overlay import Overlay
from seismogui.editor.tools import Gesture
from seismogui.widgets.theme import colours
from solver.model.checks import Verdict, judge
from solver.model.frames import MEMBER_GROUPS
from solver.model.member_edits import Item, item_of
from solver.model.text import _

_BANDS = {0.5: "#4f9bd9", 0.75: "#35a872", 0.9: "#c4bd2f", 1.0: "#ee9324"}  # by upper bound
_LINE, _COLUMN = 12, 64  # pixels, in the legend
_LEGEND = QSize(2 * _COLUMN + 20, 4 * _LINE + 3)
_ROOM_FOR_NUMBERS = 34  # pixels of the shortest storey or bay


class Usage(NamedTuple):
    """`ratio` is `None` for a member that was not checked; `text` then says why."""

    ratio: float | None
    text: str
    doubtful: bool = False

    @property
    def fails(self) -> bool:
        return self.ratio is not None and judge(self.ratio, 1.0) is Verdict.FAILS

    @property
    def verdict(self) -> Verdict:
        sure = self.ratio is not None and not self.doubtful
        return Verdict.FAILS if self.fails else Verdict.PASSES if sure else Verdict.DOUBTFUL

    @property
    def colour(self) -> str:
        if self.ratio is None:
            return colours().muted
        if self.fails:
            return colours().bad
        return next(ink for bound, ink in _BANDS.items() if min(self.ratio, 1.0) <= bound)


class UsageOverlay(Overlay):
    """A failing member also bears a cross, and an unchecked one is dashed.

    `selected`, or each in a frozen set of them, is outlined. To change it, show a new overlay: the
    elevation keeps its painting.
    """

    corner = _LEGEND

    def __init__(self, frame: str, usages: Mapping[Any, Usage], selected: Hashable = None) -> None:
        self.frame, self.usages, self.selected = frame, usages, selected

    def reading(self, gesture: Gesture) -> str:
        return next((self.usages[at].text for at in gesture.touched() if at in self.usages), "")

    def paint(self, drawing: Drawing) -> None:
        painter, cell = drawing.painter, self._cell(drawing) * drawing.view.scale
        width, marks = min(max(cell / 8, 2.5), 7.0), []
        selected = self.selected if isinstance(self.selected, frozenset) else {self.selected}
        for item, lines in self._lines(drawing).items():
            usage = self.usages[item]
            if item in selected:
                painter.setPen(pen(colours().text, width + 5))
                painter.drawLines(lines)
            unchecked = usage.ratio is None
            stroke = pen(usage.colour, 1.5 if unchecked else width, dashed=unchecked)
            stroke.setCapStyle(Qt.PenCapStyle.FlatCap)
            painter.setPen(stroke)
            painter.drawLines(lines)
            marks.append((_spots(lines), usage))
        taken: list[QRectF] = []
        for spots, usage in sorted(marks, key=lambda mark: -(mark[1].ratio or 0)):
            fits = usage.ratio is not None and cell >= _ROOM_FOR_NUMBERS
            if not (fits and _number(painter, spots, usage, taken)) and usage.fails:
                paint_cross(painter, spots[0], max(0.8 * width, 3.0))
        paint_legend(painter, self.usages.values())

    def _cell(self, drawing: Drawing) -> float:
        return min(*drawing.geometry.project.heights, *drawing.geometry.frame.bays)

    def _lines(self, drawing: Drawing) -> dict[Any, list[QLineF]]:
        found: dict[Item, list[QLineF]] = {}
        for group in MEMBER_GROUPS:
            for member in drawing.geometry.frame.members(group):
                if (item := item_of(group, member)) in self.usages:
                    for ends in drawing.geometry.segments(group, member):
                        line = QLineF(*(drawing.view.pixel(*end) for end in ends))
                        found.setdefault(item, []).append(line)
        return found


def paint_legend(painter: QPainter, usages: Iterable[Usage]) -> None:
    entries = [(pen(ink, 6), f"≤ {bound:.2f}") for bound, ink in _BANDS.items()]
    entries.append((pen(colours().bad, 6), _("✗ Fails")))
    if any(usage.ratio is None for usage in usages):
        entries.append((pen(colours().muted, 1.5, dashed=True), _("Not checked")))
    # The corner under the storeys' labels is the only place that no frame fills.
    painter.save()
    _use_small_font(painter)
    top = painter.window().height() - _LEGEND.height()
    painter.fillRect(QRectF(QPointF(0, top), _LEGEND), tinted(colours().base, 220))
    painter.setPen(QColor(colours().text))
    painter.drawText(QPointF(6, top + _LINE - 2), _("Demand / capacity"))
    for at, (stroke, text) in enumerate(entries):
        x, y = 9 + at // 3 * _COLUMN, top + (at % 3 + 2) * _LINE - 2
        painter.setPen(stroke)
        painter.drawLine(QLineF(x, y - 4, x + 8, y - 4))
        painter.setPen(QColor(colours().text))
        painter.drawText(QPointF(x + 15, y), text)
    painter.restore()


def _use_small_font(painter: QPainter) -> None:
    font = painter.font()
    font.setPixelSize(10)
    painter.setFont(font)


def _spots(lines: list[QLineF]) -> list[QPointF]:
    """Return places for a member's number, best first. A brace's is the middle of its bay."""
    ends = QPolygonF([end for line in lines for end in (line.p1(), line.p2())])
    along = (line.pointAt(share) for share in (0.35, 0.65, 0.25, 0.75) for line in lines)
    return [ends.boundingRect().center(), *along]


def _number(painter: QPainter, spots: list[QPointF], usage: Usage, taken: list[QRectF]) -> bool:
    """Write the ratio at the first spot that covers no other; say whether there was one."""
    mark = "✗" if usage.fails else "?" if usage.doubtful else ""
    text = mark + (f"{usage.ratio:.2f}" if (usage.ratio or 0) < 10 else ">10")
    painter.save()
    _use_small_font(painter)
    width = painter.fontMetrics().horizontalAdvance(text) + 5
    boxes = (QRectF(spot.x() - width / 2, spot.y() - 6.5, width, 13) for spot in spots)
    box = next((each for each in boxes if not any(map(each.intersects, taken))), None)
    if box is not None:
        taken.append(box.adjusted(2, 1, -2, -1))  # borders may touch, and digits may not
        painter.setPen(pen(usage.colour))
        painter.setBrush(QColor(colours().bad_wash if usage.fails else colours().base))
        painter.drawRoundedRect(box, 3, 3)
        painter.setPen(QColor(colours().bad if usage.fails else colours().text))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
    painter.restore()
    return box is not None


def paint_cross(painter: QPainter, point: QPointF, size: float) -> None:
    painter.setPen(pen(colours().text, 1.5))
    for arm in (QPointF(size, size), QPointF(size, -size)):
        painter.drawLine(point - arm, point + arm)
