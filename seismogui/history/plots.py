"""The plots of one history, each with a mark at the instant being played."""

import numpy as np
from PySide6.QtWidgets import QWidget

from seismogui.widgets.parts import stack, tab_bar
from seismogui.widgets.plot import Line, Plot, about_zero, round_up, thinned
from solver.model.arrays import Array
from solver.model.text import N_, _
from solver.model.units import GRAVITY, SI, Quantity, UnitSystem
from solver.nonlinear.response import Trace

_LOOP, _DRIFT, _ENERGY, _GROUND = range(4)
_TITLES = (N_("Device loop"), N_("Drift"), N_("Energy"), N_("Ground"))
_COMET = 12  # frames of a loop that are drawn bold


class HistoryPlots(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.tabs, self.plot = tab_bar(map(_, _TITLES), self._draw), Plot()
        self.setLayout(stack(self.tabs, (self.plot, 1)))
        self._trace: Trace | None = None
        self._lines: list[Line] = []
        self._span, self._frame, self._units = (0.0, 1.0), 0, SI
        self._slot: tuple[int, str] | None = None
        self._storey = (1, 1.0)

    def show_trace(
        self,
        trace: Trace | None,
        units: UnitSystem,
        slot: tuple[int, str] | None,
        storey: tuple[int, float],
    ) -> None:
        """`slot` is a device's index and name, and `storey` a number and its height."""
        self._trace, self._units, self._slot, self._storey = trace, units, slot, storey
        self.tabs.setTabEnabled(_LOOP, trace is None or slot is not None)
        self._draw()

    def show_frame(self, frame: int) -> None:
        self._frame = frame
        if self._trace is None or not self._lines:
            self.plot.show_lines([])
            return
        frame = min(frame, len(self._trace.time) - 1)
        if self.tabs.currentIndex() == _LOOP:
            recent, loop = slice(max(frame - _COMET, 0), frame + 1), self._lines[0]
            mark = Line("cursor", "", loop.x[recent], loop.y[recent])
        else:
            mark = Line("mark", "", np.full(2, self._trace.time[frame]), np.array(self._span))
        self.plot.show_lines([*self._lines, mark])

    def _scaled(self, values: Array, quantity: Quantity) -> Array:
        return values / self._units.unit(quantity).size

    def _draw(self) -> None:
        trace, page, self._lines = self._trace, self.tabs.currentIndex(), []
        if trace is not None and page == _LOOP and self._slot:
            index, name = self._slot
            x = self._scaled(trace.deformation[:, index], Quantity.SIZE)
            y = self._scaled(trace.force[:, index], Quantity.FORCE)
            self._lines, heading = [Line("trace", name, x, y)], self._units.heading
            self.plot.set_axes(
                heading(_("Deformation"), Quantity.SIZE), heading(_("Force"), Quantity.FORCE)
            )
            self.plot.set_ranges(about_zero(x), about_zero(y))
        elif trace is not None and page != _LOOP:
            title, series = self._series(trace, page)
            self._lines = [
                Line(role, name, *thinned(trace.time, y, 1000)) for role, name, y in series
            ]
            self._span = about_zero(series[0][2])
            if page == _ENERGY:
                self._span = (0.0, round_up(float(series[0][2].max())))
            self.plot.set_axes(_("Time (s)"), title)
            self.plot.set_ranges((0.0, float(trace.time[-1])), self._span)
        self.show_frame(self._frame)

    def _series(self, trace: Trace, page: int) -> tuple[str, list[tuple[str, str, Array]]]:
        if page == _GROUND:
            return _("Acceleration (g)"), [("trace", "", trace.ground / GRAVITY)]
        if page == _DRIFT:
            number, height = self._storey
            name = _("Storey {number}").format(number=number)
            return _("Drift ratio"), [("trace", name, trace.drift[:, number - 1] / height)]
        energies = trace.energies
        series = [
            ("trace", _("Input"), energies.input),
            ("reduced", _("Devices"), energies.devices),
            ("service", _("Inherent damping"), energies.inherent),
            ("chosen", _("Kinetic and strain"), energies.kinetic + energies.strain),
        ]
        scaled = [(role, name, self._scaled(y, Quantity.ENERGY)) for role, name, y in series]
        return self._units.heading(_("Energy"), Quantity.ENERGY), scaled
