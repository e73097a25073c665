"""The drift profiles against the target, which are always in sight."""

import numpy as np
from PySide6.QtCore import QTimer

from seismogui.document.store import Store
from seismogui.report.curves import drift_profiles
from seismogui.widgets.plot import Line, Plot, round_up
from solver.model.text import _

_PATIENCE = 150  # ms; a quicker answer never makes the curves blink


class DriftPlot(Plot):
    def __init__(self, store: Store) -> None:
        super().__init__(_("Storey drift"))
        self._store = store
        self.readout = self._values_at
        self.set_axes(_("Drift ratio"), _("Storey"))
        self._late = QTimer(self, singleShot=True, interval=_PATIENCE)
        self._late.timeout.connect(self._mark_stale)
        store.changed.connect(self._wait)
        store.solved.connect(self._refresh)
        self._wait()

    def _wait(self) -> None:
        if not self._late.isActive():
            self._late.start()

    def _mark_stale(self) -> None:
        self.set_faded(self._store.stale)
        self.status.setText(_("Updating…") if self._store.stale else "")

    def _refresh(self) -> None:
        study = self._store.study
        assert study is not None
        count, target = len(study.project.storeys), study.project.target_drift
        # Each storey's drift holds over its height, so a profile is drawn in steps.
        edges = np.repeat(np.arange(count + 1) + 0.5, 2)[1:-1]
        profiles = drift_profiles(study) if study.analysis else []
        lines = [Line(c.role, c.label, np.repeat(c.values, 2), edges) for c in profiles]
        limit = Line("limit", _("Target"), np.full(2, target), edges[[0, -1]])
        message = study.error.render(study.project.unit_system) if study.error else ""
        self.show_lines([*lines, limit], message=message)
        widest = max([1.15 * target, *(float(curve.values.max()) for curve in profiles)])
        self.set_ranges((0.0, round_up(widest)), (0.5, count + 0.5), whole_y=True)
        if not self._store.stale:
            self._late.stop()
            self._mark_stale()

    def _values_at(self, _ratio: float, height: float) -> str:
        storey = round(height)
        lines = [line for line in self.lines if line.label and line.role != "limit"]
        if not lines or not 1 <= storey <= len(lines[0].x) // 2:
            return ""
        values = (f"{line.label}: {line.x[2 * storey - 1]:.5f}" for line in lines)
        return "\n".join([_("Storey {number}").format(number=storey), *values])
