"""Painting a plan or an elevation of a space model, at rest or swayed."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from seismogui.editor.drawing import paint_damper, paint_support, pen, tinted
from seismogui.editor.geometry import Point
from seismogui.editor.space.batches import fill, stroke, widened
from seismogui.editor.space.shapes import (
    BEAM,
    BRACE,
    COLUMN,
    DAMPER,
    SLAB,
    WALL,
    Rings,
    layout_bars,
)
from seismogui.editor.space.slices import ElevationSlice, PlanSlice, Slice
from seismogui.editor.viewport import Viewport
from seismogui.widgets.theme import colours
from solver.model.arrays import Array, Mask
from solver.model.member_edits import PAIRS
from solver.model.project import Project
from solver.model.space.bays import lines_of_bays
from solver.model.space.marking import Cell
from solver.model.space.objects import MOVEMENTS, SpaceDamper
from solver.model.units import Measure, Quantity

_BUBBLE = 26  # pixels from the drawing to the middle of a grid line's name
_SUPPORT = 14  # pixels that a support's symbol reaches from its joint


class Label(NamedTuple):
    """The name of a grid "line", or of a "storey" by its number."""

    kind: str
    key: str | int
    text: str
    box: QRectF


def storey_name(project: Project, storey: int) -> str:
    return project.storeys[storey - 1].name or str(storey)


def _side(sheet: Slice, metrics: QFontMetricsF) -> float:
    """Return the room that the storeys' names take."""
    names = (storey_name(sheet.project, n + 1) for n in range(len(sheet.project.storeys)))
    return min(max(map(metrics.horizontalAdvance, names)), 110) + 8


def fitted(
    sheet: Slice, size: QSize, metrics: QFontMetricsF, corner: QSize | None = None
) -> Viewport:
    """An elevation stands beside the `corner` at the bottom left or above it, as fits it best."""
    if isinstance(sheet, ElevationSlice):
        left, bottom, taken = _side(sheet, metrics) + 30, 36, corner or QSize()
        beside = max(left, taken.width() + _SUPPORT), 24, 44, bottom
        above = left, 24, 44, bottom + max(taken.height(), 0)
        views = (Viewport.around(sheet.low, sheet.high, size, each) for each in (above, beside))
        return max(views, key=lambda view: view.scale)
    return Viewport.around(sheet.low, sheet.high, size, (46, 46, 42, 60))


def _grid_ends(sheet: Slice, view: Viewport) -> Iterator[tuple[str, Array]]:
    """Yield each grid line in pixels, cut off or carried on to just outside the building."""
    corners = np.array([view.pixel(*at).toTuple() for at in (sheet.low, sheet.high)])
    low, high = corners.min(axis=0) - _BUBBLE, corners.max(axis=0) + _BUBBLE
    for name, ends in sheet.grids:
        start, end = np.array([view.pixel(*at).toTuple() for at in ends.tolist()])
        run = np.where(np.abs(end - start) < 1e-9, 1e-9, end - start)
        shares = np.sort([(low - start) / run, (high - start) / run], axis=0)
        if (first := shares[0].max()) < (last := shares[1].min()):
            own = start + np.array([[first], [last]]) * run
            yield name, own[np.argsort(own[:, np.abs(run).argmax()])]


def labels_of(sheet: Slice, view: Viewport, area: QRectF, metrics: QFontMetricsF) -> list[Label]:
    """Labels stay inside the canvas when it is zoomed, and thin out where they would overlap."""
    labels, height = list[Label](), metrics.height() + 2

    def put(kind: str, key: str | int, text: str, width: float, places: list[Point]) -> None:
        for x, y in places:
            box = QRectF(x - width / 2, y - height / 2, width, height)
            if area.contains(box) and not any(box.intersects(each.box) for each in labels):
                labels.append(Label(kind, key, text, box))
                return

    for name, ends in _grid_ends(sheet, view):
        width = max(metrics.horizontalAdvance(name) + 8, height)
        axis, places = int(np.abs(ends[1] - ends[0]).argmax()), []
        half = (width, height)[axis] / 2 + 1
        for end in ends[: 2 if isinstance(sheet, PlanSlice) else 1]:
            kept = min(max(end[axis], half), (area.width(), area.height())[axis] - half)
            x, y = end + (ends[1] - ends[0]) * (kept - end[axis]) / (ends[1] - ends[0])[axis]
            places.append((x, y))
        put("line", name, name, width, places)
    if isinstance(sheet, ElevationSlice):
        width, levels = _side(sheet, metrics), sheet.shapes.levels
        x = max(view.pixel(*sheet.low).x() - 22 - width / 2, width / 2 + 1)
        for storey in range(1, len(levels)):
            name = storey_name(sheet.project, storey)
            text = metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, width)
            y = view.pixel(0, levels[storey - 1 : storey + 1].mean()).y()
            put("storey", storey, text, width, [(x, y)])
    return labels


def swayed(sheet: Slice, view: Viewport, points: Array, sways: Array | None) -> Array:
    """Return the pixels of points on a sheet whose levels have moved along it by `sways`."""
    x, y = points[..., 0], points[..., 1]
    if sways is not None:
        x = x + np.interp(y, sheet.shapes.levels, sways)
    return np.stack([view.left + x * view.scale, view.ground - y * view.scale], axis=-1)


class SlicePainter:
    """Paints one sheet once. Where a method takes `ink`, that replaces the usual colours."""

    def __init__(
        self, painter: QPainter, sheet: Slice, view: Viewport, sways: Array | None = None
    ) -> None:
        self.painter, self.sheet, self.view, self._sways = painter, sheet, view, sways
        self._symbol = min(max(float(np.median(sheet.project.heights)) * view.scale / 5, 2.5), 14)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def pixels(self, points: Array) -> Array:
        """Take points on the sheet; `sheet.flat` gives those of points in space."""
        return swayed(self.sheet, self.view, points, self._sways)

    def grid(self) -> None:
        sheet, ends = self.sheet, [own for _name, own in _grid_ends(self.sheet, self.view)]
        if isinstance(sheet, ElevationSlice):
            left, right = (self.view.pixel(*at).x() for at in (sheet.low, sheet.high))
            levels = (self.view.pixel(0, z).y() for z in sheet.shapes.levels)
            ends += [np.array([(left - 20, y), (right + 14, y)]) for y in levels]
        stroke(self.painter, np.reshape(ends, (-1, 2, 2)), pen(colours().line, dashed=True))
        if isinstance(sheet, ElevationSlice):
            self._spacings(sheet)

    def _spacings(self, sheet: ElevationSlice) -> None:
        """Write the distances between the grid lines under an elevation, where there is room."""
        y, metrics = self.view.pixel(*sheet.low).y() + 16, self.painter.fontMetrics()
        self.painter.setPen(QColor(colours().muted))
        for left, right in pairwise(sorted(float(ends[0, 0]) for _name, ends in sheet.grids)):
            text = sheet.project.unit_system.describe(
                Measure(round(right - left, 2), Quantity.LENGTH)
            )
            box = QRectF(
                self.view.pixel(left, 0).x(), y, (right - left) * self.view.scale, metrics.height()
            )
            if metrics.horizontalAdvance(text) + 4 <= box.width():
                self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def labels(self, labels: Iterable[Label], chosen: Iterable[Label | None] = ()) -> None:
        scheme, painter, chosen = colours(), self.painter, list(chosen)
        for label in labels:
            hot, radius = label in chosen, label.box.height() / 2
            edge = scheme.accent if hot else scheme.muted
            painter.setPen(pen(edge) if label.kind == "line" else Qt.PenStyle.NoPen)
            painter.setBrush(QColor(scheme.accent_wash if hot else scheme.base))
            painter.drawRoundedRect(label.box, radius, radius)
            painter.setPen(QColor(scheme.accent if hot else scheme.text))
            painter.drawText(label.box, Qt.AlignmentFlag.AlignCenter, label.text)

    def mark(self, things: Iterable[tuple[str, str]], ink: str) -> None:
        """Paint some objects of the model over the rest."""
        if (chosen := self.sheet.shapes.mask(things)).any():
            self.structure(chosen, ink)
            self.dampers(chosen, ink)

    def structure(self, chosen: Mask | None = None, ink: str | None = None) -> None:
        sheet, scheme, painter = self.sheet, colours(), self.painter
        chosen = np.ones(len(sheet.shapes.things), bool) if chosen is None else chosen
        edge, in_plan = pen(ink or scheme.member_edge, 0.8), isinstance(sheet, PlanSlice)

        def faces(rings: Rings, colour: QColor) -> None:
            own = rings.take(chosen[rings.owners])
            fill(painter, own._replace(points=self.pixels(own.points)), colour, edge)

        def bars(kind: int, colour: str, least: float) -> None:
            own = chosen[sheet.bars.owners] & (sheet.bars.kinds == kind)
            halves = np.maximum(sheet.halves[own] * self.view.scale, least + 0.5 * bool(ink))
            boxes = widened(self.pixels(sheet.bars.ends[own]), halves)
            fill(painter, boxes, tinted(ink, 190) if ink else QColor(colour), edge)

        faces(sheet.floors, tinted(ink or scheme.accent, 60 if ink else 20))
        faces(sheet.walls, tinted(ink or scheme.member_edge, 90))
        bars(SLAB, scheme.member, 0.5)
        bars(BRACE, scheme.brace, 0.8)
        bars(BEAM, scheme.member, 1.0)
        bars(WALL, scheme.text, 1.5)
        bars(COLUMN, scheme.member_edge if in_plan else scheme.member, 1.0)
        faces(sheet.columns, QColor(ink or scheme.member_edge))
        self._releases(chosen, ink)
        self._spots(chosen, ink)
        self._joint_loads(chosen, ink)

    def _releases(self, chosen: Mask, ink: str | None) -> None:
        bars = self.sheet.bars
        bars = bars.take((bars.kinds < DAMPER) & chosen[bars.owners])
        ends, radius = self.pixels(bars.ends), min(self._symbol / 2.5, 3.0)
        long = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1, keepdims=True) > 24
        released = self.sheet.shapes.structure.released[bars.owners] & long
        self.painter.setPen(pen(ink or colours().text))
        self.painter.setBrush(QColor(colours().base))
        for x, y in (0.88 * ends + 0.12 * ends[:, ::-1])[released].tolist():
            self.painter.drawEllipse(QPointF(x, y), radius, radius)

    def _spots(self, chosen: Mask, ink: str | None) -> None:
        """Paint the supports, and any joints that are marked."""
        sheet, painter = self.sheet, self.painter
        own = chosen[sheet.spot_owners] & (sheet.supported | bool(ink))
        pixels, size = self.pixels(sheet.spots[own]).tolist(), min(max(self._symbol, 4.0), 10.0)
        for (x, y), owner in zip(pixels, sheet.spot_owners[own].tolist(), strict=True):
            group, name = sheet.shapes.things[owner]
            painter.setPen(pen(ink or colours().muted, 1.5 if ink else 0.8))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            if group == "joints":
                painter.drawEllipse(QPointF(x, y), 6, 6)
            elif isinstance(sheet, PlanSlice):
                half = max(0.55 * self.view.scale, 3.0)
                painter.drawRect(QRectF(x - half, y - half, 2 * half, 2 * half))
            else:
                fixed = set(sheet.space.supports[name].held) == set(MOVEMENTS)
                paint_support(painter, QPointF(x, y), size, ink, fixed=fixed)

    def _joint_loads(self, chosen: Mask, ink: str | None) -> None:
        """Point an arrow at each loaded joint, which is otherwise unseen."""
        sheet = self.sheet
        loaded = sheet.shapes.mask(("joints", name) for name in sheet.space.joint_loads) & chosen
        tips = self.pixels(sheet.spots[loaded[sheet.spot_owners]])[:, None, None]
        arrow = np.array([[(0, -1), tail] for tail in ((0, -16), (-3, -7), (3, -7))])
        stroke(self.painter, (tips + arrow).reshape(-1, 2, 2), pen(ink or colours().text, 1.2))

    def dampers(self, chosen: Mask | None = None, ink: str | None = None) -> None:
        sheet = self.sheet
        bars = sheet.bars.take(sheet.bars.kinds == DAMPER)
        ends = self.pixels(bars.ends)
        owners, first, counts = np.unique(bars.owners, return_index=True, return_counts=True)
        middles = [tuple(at) for at in ends[first].mean(axis=1).round().tolist()]
        shared = Counter(middles)
        for owner, at, count, middle in zip(owners, first, counts, middles, strict=True):
            if chosen is None or chosen[owner]:
                damper = sheet.space.dampers[sheet.shapes.things[owner].name]
                along = 0.27 if shared[middle] > 1 else 0.5
                self._damper(ends[at : at + count], damper, ink or colours().device, along)

    def _damper(self, ends: Array, damper: SpaceDamper, ink: str, along: float) -> None:
        bars = [QLineF(*own) for own in ends.reshape(-1, 4).tolist()]
        device, size = self.sheet.project.devices.get(damper.device or ""), self._symbol
        if isinstance(self.sheet, PlanSlice):
            paint_damper(self.painter, bars[:1], device, ink, min(size, 8.0), 0.5)
            return
        paint_damper(self.painter, bars, device, ink, size, along)
        if damper.count > 1 and size >= 5:
            self.painter.setPen(QColor(ink))
            foot = QPointF(ends[..., 0].mean() - 4, ends[..., 1].max() - 3)
            self.painter.drawText(foot, f"×{damper.count}")

    def cells(self, cells: Iterable[Cell], ink: str, layout: str | None = None) -> None:
        """Shade some bays, or show how dampers in a layout would stand in them."""
        lines = lines_of_bays(self.sheet.project)
        for at, bay, storey in cells:
            if (gap := lines[at].gaps.get((bay, storey))) is None:
                continue
            corners = self.pixels(self.sheet.flat(gap.corners))
            if isinstance(self.sheet, PlanSlice):
                fill(self.painter, widened(corners[None, 2:], np.array([6.0])), tinted(ink, 120))
            elif layout is None:
                fill(
                    self.painter, Rings.of([(corners[[0, 1, 3, 2]], 0, False)], 2), tinted(ink, 40)
                )
            else:
                for own in PAIRS.get(layout, (layout,)):
                    damper = SpaceDamper(joints=gap.joints, layout=own)
                    self._damper(layout_bars(corners, own), damper, ink, 0.5)

    def band(self, corner: Point, opposite: Point, ink: str) -> None:
        area = QRectF(self.view.pixel(*corner), self.view.pixel(*opposite)).normalized()
        self.painter.fillRect(area, tinted(ink, 40))

    def path(self, points: Array) -> None:
        """Show the points in space that a tool has snapped to, and the lines between them."""
        pixels = self.pixels(self.sheet.flat(points))
        stroke(
            self.painter, np.stack([pixels[:-1], pixels[1:]], axis=1), pen(colours().accent, 2.5)
        )
        self.painter.setPen(pen(colours().good, 2))
        self.painter.setBrush(tinted(colours().good_wash, 190))
        self.painter.drawRects([QRectF(x - 4, y - 4, 8, 8) for x, y in pixels.tolist()])
