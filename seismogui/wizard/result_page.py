"""The optional step: the hand design along one direction, with the sliders that it follows."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from seismogui.document.store import Store
from seismogui.report.content.devices import added_forces, dampers
from seismogui.report.tables import Table, prose
from seismogui.spectrum.plot import SpectrumPlot
from seismogui.widgets.described import DescribedView
from seismogui.widgets.parts import (
    Follower,
    Strip,
    label,
    panel,
    row,
    say,
    split,
    stack,
    tab_bar,
)
from seismogui.wizard.sketch import PlateSketch
from seismogui.wizard.steps import failures, has_two_directions
from seismogui.wizard.tuning import Tuning
from solver.design.energy.method import DamperDesign, Sizing
from solver.model.text import N_, _
from solver.study import Study

_TABLE_PACE = 120  # ms. During a drag the curves follow every step; nobody reads figures so fast
_Describe = Callable[[DamperDesign, Sizing], Table]
_TABLES: dict[str, _Describe] = {
    N_("Devices"): dampers.hand_schedule,
    N_("Key figures"): dampers.key_figures,
    N_("Stiffness"): dampers.equivalent_structure,
    N_("Brace forces"): lambda _design, sizing: added_forces.bay_forces(sizing.forces),
    N_("Column forces"): lambda _design, sizing: added_forces.column_forces(sizing.forces),
    N_("Foundation"): lambda _design, sizing: added_forces.foundation_forces(sizing.forces),
}


class ResultPage(QWidget):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._pace = QTimer(self, singleShot=True, interval=_TABLE_PACE)
        self._pace.timeout.connect(self._show_table)
        self.outcome = label(wrap=True)
        self.tuning, self.spectrum = Tuning(store), SpectrumPlot(store, modes=1)
        self.table, self.sketch = DescribedView(), PlateSketch()
        self.tabs = tab_bar(map(_, (*_TABLES, N_("Warnings"))), self._refresh)
        self.table.view.selectionModel().currentRowChanged.connect(self._show_sketch)
        top = row((stack(self.tuning, None, margin=12), 1), (self.spectrum, 1), gap=0)
        bottom = stack(self.tabs, (self.table, 1))
        self.setLayout(
            stack(
                Strip(self.outcome),
                (split((panel(top), 36), (panel(bottom), 64), vertical=True), 1),
            )
        )
        Follower(self, self._refresh, store.solved, store.checked)

    def _refresh(self) -> None:
        store = self._store
        if store.study is None:
            return
        self._show_outcome(store.study)
        if not (store.dragged and store.hurried):
            self._show_table()
        elif not self._pace.isActive():
            self._pace.start()

    def _show_table(self) -> None:
        study = self._store.study
        assert study is not None
        self._pace.stop()
        units, design, sizing = study.project.unit_system, study.design, study.sizing
        describe = dict(enumerate(_TABLES.values())).get(self.tabs.currentIndex())
        title = _("Warnings ({count})").format(count=len(study.warnings))
        if title != self.tabs.tabText(len(_TABLES)):
            self.tabs.setTabText(len(_TABLES), title)
        if describe is None:
            table = prose(_("Warnings"), [*study.warnings, *study.assumptions])
        elif design and sizing:
            table = describe(design, sizing)
        else:
            table = Table(title="", note=_("No devices are sized. The note above says why."))
        self.table.show_table(table, units)
        self._show_sketch()

    def _show_outcome(self, study: Study) -> None:
        units, design = study.project.unit_system, study.design
        self.tuning.setEnabled(not study.project.tuning.adopted)
        if study.project.tuning.adopted:
            say(
                self.outcome,
                _("The model's own devices are the design, so the hand method is set aside."),
                "note",
            )
            return
        if design is None:
            error = study.design_error
            say(self.outcome, f"✗ {error.render(units)}" if error else "", "note-bad")
            return
        text = design.explanation.render(units)
        failed = failures(study) if design.sizing else ""
        role = "caution"  # only the verdict says that a design passes
        if design.sizing:
            draft = _("This is a draft, and the model does not hold it yet.")
            state = _("The model holds it; the verdict says whether it passes.")
            text += f" {state if study.applied else draft}"
        if design.sizing and has_two_directions(study.project):
            along = _("It is along {direction} only, while Tune sizes both directions.")
            text += f" {along.format(direction=study.project.direction)}"
        if study.design_doubt:
            text += " " + _("Caution: {why}.").format(why=_(study.design_doubt))
        if failed:
            text += f" {failed} " + _("Step 5 tunes the devices.")
        if (
            study.records
            and not study.records_outdated
            and (answer := study.records.elastic_answer)
        ):
            text += f" {answer.render(units)}"
        if failed or design.outcome == "unreachable":
            role = "bad"
        sign = {"caution": "?", "bad": "✗"}[role]
        say(self.outcome, f"{sign} {text}", f"note-{role}")

    def _show_sketch(self) -> None:
        study = self._store.study
        current = self.table.view.currentIndex().row() if self.tabs.currentIndex() == 0 else 0
        self.sketch.show_row(study.sizing.project if study and study.sizing else None, current)
