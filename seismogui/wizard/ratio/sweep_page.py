"""Step 5: the whole design and its histories, repeated over a range of α1 or ΦD."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QGridLayout, QProgressBar, QWidget

from seismogui.document.jobs import NewestJob
from seismogui.document.store import Store
from seismogui.report.content.devices import stiffness_ratio as report
from seismogui.report.tables import Table
from seismogui.widgets.described import DescribedView, draw_chart
from seismogui.widgets.form import Field, Form, Note, Row, fields_of
from seismogui.widgets.parts import Follower, button, panel, split, stack
from seismogui.widgets.plot import Plot
from solver.design.stiffness_ratio import writing
from solver.design.stiffness_ratio.sweep import SweepPoint, run_sweep, sweep_key
from solver.model.fields import specs
from solver.model.stiffness_ratio import RatioSweep
from solver.model.text import N_, _

_SPANS = {"share": (0.2, 0.7), "device_divisor": (1.0, 6.0)}
_PARAMETER = replace(specs(RatioSweep)["parameter"], blank=N_("Nothing"))


class SweepPage(QWidget):
    """Runs by itself while it is in sight, until it is stopped."""

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store, self.form, self.table = store, Form(), DescribedView()
        self.points: tuple[SweepPoint, ...] = ()
        self._key: Hashable = None
        self.stop = button("", self._stop_or_run)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedHeight(6)
        self.side = panel(stack(self.form, self.stop, self.bar, None, margin=10, gap=8))
        self.plots: list[Plot] = []  # slow to build, and so made when there is a sweep to draw
        self._grid = QGridLayout()
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(1)
        self._charts = panel(self._grid)
        self.setLayout(stack(split((self._charts, 62), (self.table, 38), vertical=True)))
        self._jobs, self._clock = NewestJob(self), QTimer(self, interval=80)
        self._jobs.answered.connect(self._take)
        self._clock.timeout.connect(self._show_progress)
        Follower(self, self._refresh, store.changed)

    @property
    def running(self) -> bool:
        return self._clock.isActive()

    def _refresh(self) -> None:
        project = self._store.project
        sweep = writing.settings_of(project).sweep
        rows: list[Row] = [
            Note(_("Sweep")),
            Field("parameter", _PARAMETER, sweep and sweep.parameter, self._choose),
        ]
        if sweep:
            rows += fields_of([sweep], partial(self._set, sweep), without=["parameter"])
        self.form.show_rows(rows, self._store.units)
        if (key := sweep_key(project)) != self._key:
            self._key, self.points = key, ()
            self._run(bool(sweep))
        self._show()

    def _choose(self, parameter: str | None) -> None:
        start, end = _SPANS.get(parameter or "", (0.0, 0.0))
        sweep = RatioSweep(parameter=parameter, start=start, end=end) if parameter else None
        self._store.edit(_("Edit sweep"), partial(writing.with_ratio, sweep=sweep))

    def _set(self, sweep: RatioSweep, key: str, value: Any) -> None:
        changed = replace(sweep, **{key: value})
        self._store.edit(_("Edit sweep"), partial(writing.with_ratio, sweep=changed))

    def _run(self, on: bool) -> None:
        self._jobs.cancel()
        self._clock.start() if on else self._clock.stop()
        if on:
            self._jobs.request(partial(run_sweep, self._store.project))

    def _stop_or_run(self) -> None:
        self._run(not self.running)
        self._show()

    def _take(self, points: tuple[SweepPoint, ...]) -> None:
        self.points = points
        self._clock.stop()
        self._show()

    def _show_progress(self) -> None:
        ticket = self._jobs.ticket
        self.bar.setValue(round(100 * ticket.share) if ticket and self.running else 0)

    def _show(self) -> None:
        sweep, units = writing.settings_of(self._store.project).sweep, self._store.units
        self.stop.setText(_("Stop the sweep") if self.running else _("Run the sweep"))
        self.stop.setVisible(bool(sweep) and not self.points)
        self.bar.setVisible(self.running)
        self._show_progress()
        note = _("Designing and running every point…") if self.running else _("Stopped.")
        table = Table(title="", note=note if sweep else _("Choose what to vary, on the right."))
        charts = list[Table]()
        if sweep and self.points:
            table = report.sweep(sweep, self.points)
            charts = report.sweep_charts(table)
        self.table.show_table(table, units)
        for at in range(len(self.plots), len(charts)):
            self.plots.append(Plot())
            self._grid.addWidget(self.plots[at], *divmod(at, 3))
        self._charts.setVisible(bool(charts))
        for at, plot in enumerate(self.plots):
            draw_chart(plot, charts[at] if charts else Table(title=""), units)
