"""The status bar's figures: period, weight, the governing check and the warnings."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QFrame, QToolButton, QWidget

from seismogui.document.store import Store
from seismogui.widgets.findings import Findings, check_text
from seismogui.widgets.parts import label, row, say, stack, tooltip
from solver.model.text import _, ngettext
from solver.model.units import Measure, Quantity


class StatusFigures(QWidget):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self.period, self.weight, self.check, self.other = (
            label(),
            label(),
            label(),
            label(role="bad"),
        )
        self.weight.setToolTip(_("The seismic weight of all floors"))
        self.warnings = QToolButton()
        self.warnings.setProperty("role", "caution")
        self.warnings.clicked.connect(self._pop_up)
        self._popup = QFrame(self, Qt.WindowType.Popup)
        self._popup.setFrameShape(QFrame.Shape.StyledPanel)
        self._popup.setLayout(stack(Findings(store)))
        self.setLayout(row(self.period, self.weight, self.check, self.other, self.warnings, None))
        store.solved.connect(self._refresh)

    def _refresh(self) -> None:
        study = self._store.study
        assert study is not None
        units, periods = study.project.unit_system, []
        if study.bare:
            periods.append(f"T₁ {study.bare.modes.period:.2f} s")
        if study.analysis and study.analysis is not study.bare:
            periods.append(
                _("{period:.2f} s with devices").format(period=study.analysis.modes.period)
            )
        say(self.period, ", ".join(periods))
        self.weight.setText(
            f"W {units.describe(Measure(study.project.total_weight, Quantity.FORCE))}"
        )
        if study.error:
            say(self.check, _("✗ No result"), "bad")
            self.check.setToolTip(tooltip(study.error.render(units)))
        else:
            first = study.checks[0]
            say(self.check, check_text(first, units), "good" if first.passes else "bad")
            self.check.setToolTip(tooltip(_(first.source)))
        say(self.other, next((check_text(c, units) for c in study.checks[1:] if not c.passes), ""))
        count = len(study.warnings)
        text = ngettext("⚠ {count} warning", "⚠ {count} warnings", count)
        self.warnings.setText(text.format(count=count) if count else _("No warnings"))

    def _pop_up(self) -> None:
        self._popup.resize(480, 420)
        self._popup.move(self.warnings.mapToGlobal(QPoint(0, -self._popup.height() - 4)))
        self._popup.show()
