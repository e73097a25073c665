"""An elevation of a space model to read rather than edit, and the members that it shows."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from PySide6.QtCore import QLineF, QSize, Signal

from seismogui.editor.overlay import Overlay
from seismogui.editor.space.canvas import Hand, SliceCanvas, Stroke
from seismogui.editor.space.painting import SlicePainter
from seismogui.editor.space.slices import ElevationSlice
from seismogui.editor.usage import Usage, UsageOverlay
from seismogui.widgets.theme import colours
from solver.members import Place, list_members
from solver.model.arrays import Array
from solver.model.project import Project
from solver.model.space.cuts import Cut
from solver.model.text import _


def flat(cut: Cut, points: Array) -> Array:
    """Put points in space on a cut's elevation."""
    return np.stack([cut.along(points), points[..., 2]], axis=-1)


class _Reader(Hand):
    def __init__(self, canvas: "ResultSlice") -> None:
        self._canvas = canvas

    def preview(self, drawing: SlicePainter, stroke: Stroke) -> str:
        if self._canvas.sweeps and stroke.dragged:
            drawing.band(stroke.start, stroke.end, colours().accent)
            return ""
        return self._canvas.shown.reading(stroke) if self._canvas.shown else ""

    def finish(self, stroke: Stroke) -> None:
        self._canvas.picked.emit(stroke)


class ResultSlice(SliceCanvas):
    picked = Signal(object)  # the click's `Stroke`
    sweeps = False  # whether a drag chooses many

    def __init__(self) -> None:
        super().__init__(_("Elevation"))
        self.shown: Overlay | None = None
        self.use(_Reader(self))

    def show_overlay(self, project: Project, cut: Cut, overlay: Overlay | None) -> None:
        self.shown, self.corner = overlay, overlay.corner if overlay else QSize()
        paint = overlay.paint if overlay else None
        self.show_slice(ElevationSlice(project, cut), overlay=paint, faded=overlay is not None)


class SliceUsage(UsageOverlay):
    """`usages` go by the members' first sides. Only those that lie in the cut are kept."""

    def __init__(
        self, project: Project, cut: Cut, usages: Mapping[Place, Usage], selected: Hashable
    ) -> None:
        sides = list_members(project).by_place
        places = list(usages)
        ends = np.reshape([sides[place].ends for place in places], (-1, 2, 3))
        rows = np.flatnonzero(cut.holds(ends).all(axis=1))
        self._places, self._ends = [places[row] for row in rows], flat(cut, ends[rows])
        self._least = min(project.heights)
        super().__init__("", {place: usages[place] for place in self._places}, selected)

    def place_at(self, stroke: Stroke) -> Place | None:
        start, run = self._ends[:, 0] - stroke.end, self._ends[:, 1] - self._ends[:, 0]
        shares = -(start * run).sum(axis=1) / (run * run).sum(axis=1).clip(1e-12)
        away = np.linalg.norm(start + shares.clip(0, 1)[:, None] * run, axis=1)
        near = away.min(initial=np.inf) <= max(2 * stroke.reach, 0.3)
        return self._places[away.argmin()] if near else None

    def places_in(self, stroke: Stroke) -> list[Place]:
        """Return the member that was clicked, or those whose middle is in the band."""
        if not stroke.dragged:
            return [place] if (place := self.place_at(stroke)) else []
        low, high = np.sort([stroke.start, stroke.end], axis=0)
        middles = self._ends.mean(axis=1)
        inside = ((low <= middles) & (middles <= high)).all(axis=1)
        return [self._places[row] for row in np.flatnonzero(inside)]

    def reading(self, gesture: Any) -> str:
        return self.usages[place].text if (place := self.place_at(gesture)) else ""

    def _cell(self, drawing: Any) -> float:
        return self._least

    def _lines(self, drawing: Any) -> dict[Any, list[QLineF]]:
        return {
            place: [QLineF(*(drawing.view.pixel(*end) for end in ends))]
            for place, ends in zip(self._places, self._ends.tolist(), strict=True)
        }
