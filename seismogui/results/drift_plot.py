"""The drift profiles along x and y against the target, which are always in sight."""

from collections.abc import Iterable, Sequence

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QToolButton

from seismogui.document.store import Store
from seismogui.results import drift_lines
from seismogui.widgets.parts import tooltip
from seismogui.widgets.plot import Line, Plot, round_up
from solver.model.text import _
from solver.study import Study

_PATIENCE = 150  # ms; a quicker answer never makes the curves blink
_FARTHEST = 2.5  # times the curves that matter; a wider axis would squash them


def _reach(lines: Iterable[Line]) -> float:
    """Return the largest drift, with some room beyond a limit."""
    reaches = (float(np.fmax.reduce(line.x)) * (1.15 if len(line.x) == 2 else 1) for line in lines)
    return max(reaches, default=0.0)


class DriftPlot(Plot):
    def __init__(self, store: Store) -> None:
        super().__init__(_("Storey drift"))
        self._store, self._late = store, False
        self._left_out: Sequence[Line] = ()  # too far off to draw, but still read out
        self._code_lines: list[Line] = []  # of the last study that had them, if they are on show
        self.readout = self._values_at
        self.set_axes(_("Drift ratio"), _("Storey"))
        self.code = QToolButton()
        self.code.setText(_("Code"))
        self.code.setCheckable(True)
        self.code.setToolTip(tooltip(_("Show the code's own drift checks in place of the target.")))
        self.code.toggled.connect(self._refresh)
        self.header.addWidget(self.code)
        self.header.addStrut(self.code.sizeHint().height() + 2)
        self._clock = QTimer(self, singleShot=True, interval=_PATIENCE)
        self._clock.timeout.connect(self._tick)
        store.changed.connect(self._wait)
        for signal in (self.legend.toggled, store.solved, store.search.moved, store.checked):
            signal.connect(self._refresh)

    def show_code(self, wanted: bool) -> None:
        self.code.setChecked(wanted)

    @property
    def _shows_code(self) -> bool:
        return self.code.isChecked() and bool(self._code_lines)

    def _wait(self) -> None:
        if not self._clock.isActive():
            self._clock.start()

    def _tick(self) -> None:
        self._late = True
        self._refresh()

    def _refresh(self) -> None:
        study, stale = self._store.study, self._store.stale
        if study is None:
            return
        if not stale and not (study.subject and study.records_outdated):
            self._clock.stop()
            self._late = False
        if not study.code_pending:
            self.code.setVisible(bool(study.code_drifts))
            self._code_lines = list(drift_lines.code_lines(study)) if self.code.isChecked() else []
        title = _("Worst frame's drift ratio") if study.project.twists else _("Drift ratio")
        self.set_axes(title, _("Storey"))
        lines, reach = self._fitted(*self._lines_of(study))
        if stale and self._late:
            lines = [line._replace(faded=True) for line in lines]
        self.show_lines(lines, message=self._caution(study))
        storeys = (0.5, len(study.project.storeys) + 0.5)
        self.set_ranges((0.0, round_up(reach or 0.01)), storeys, whole_y=True)

    def _caution(self, study: Study) -> str:
        if study.model_error:
            return study.model_error.render(self._store.units)
        own = not (self._store.search.trail or self._shows_code)
        if own and not study.unapplied and study.envelope and study.envelope.failures:
            return _("✗ Histories that collapsed or have no result are left out.")
        return ""

    def _lines_of(self, study: Study) -> tuple[list[Line], list[Line], list[Line]]:
        """Return the curves that matter now, those behind them, and the bare building's."""
        target = drift_lines.limit_line(study, "limit", _("Target"), study.project.target_drift)
        if study.model_error:
            return [target], [], []
        if self._shows_code:
            return [line._replace(faded=study.code_pending) for line in self._code_lines], [], []
        if trail := list(self._store.search.trail):  # a copy, since the search adds to it
            return [*drift_lines.latest_lines(trail), target], drift_lines.earlier_lines(trail), []
        model = drift_lines.model_lines(study)
        if draft := list(drift_lines.draft_lines(study, late=self._late)):
            return [*draft, target], model, []
        current, old = ([line for line in model if line.faded is faded] for faded in (False, True))
        drawn = {line.role for line in current}
        bare = [line for line in drift_lines.bare_lines(study) if line.role not in drawn]
        return [*current, target], old, bare

    def _fitted(
        self, front: list[Line], behind: list[Line], bare: list[Line]
    ) -> tuple[list[Line], float]:
        """Return the curves to draw, and how far the axis must reach.

        A curve behind that would squash those in front runs off the plot, and the bare building's
        are left out.
        """
        near = _FARTHEST * _reach(front)
        bare, self._left_out = (bare, []) if _reach(bare) <= near else ([], bare)
        inside = (*bare, *(line for line in behind if _reach([line]) <= near), *front)
        reach = _reach(line for line in inside if line.label not in self.legend.hidden)
        return [*bare, *behind, *front], reach

    def _values_at(self, _ratio: float, height: float) -> str:
        storey, known = round(height), (*self.lines, *self._left_out)
        lines = [line for line in known if line.role != "record" and len(line.x) > 2]
        if not lines or not 1 <= storey <= len(lines[0].x) - 2:
            return ""
        values = (f"{line.label}: {line.x[storey]:.5f}" for line in lines)
        return "\n".join([_("Storey {number}").format(number=storey), *values])
