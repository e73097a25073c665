"""Step 4: the result, with the sliders that tune it."""

from collections.abc import Callable

from PySide6.QtWidgets import QTabBar, QWidget

from seismogui.document.store import Store
from seismogui.report import added_forces, dampers
from seismogui.report.tables import Table, prose
from seismogui.spectrum.plot import SpectrumPlot
from seismogui.widgets.described import DescribedView
from seismogui.widgets.parts import Follower, Strip, label, panel, row, say, split, stack
from seismogui.wizard.sketch import PlateSketch
from seismogui.wizard.tuning import Tuning
from solver.design.energy.hysteretic import Hysteretic
from solver.design.energy.method import DamperDesign, Sizing
from solver.model.checks import Verdict
from solver.model.text import N_, _
from solver.study import Study

_Describe = Callable[[DamperDesign, Sizing], Table]
_TABLES: dict[str, _Describe] = {
    N_("Devices"): dampers.schedule,
    N_("Key figures"): dampers.key_figures,
    N_("Stiffness"): dampers.equivalent_structure,
    N_("Brace forces"): added_forces.bay_forces,
    N_("Column forces"): added_forces.column_forces,
    N_("Foundation"): added_forces.foundation_forces,
}


class ResultPage(QWidget):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self.outcome = label(wrap=True)
        self.tuning, self.spectrum = Tuning(store), SpectrumPlot(store, modes=1)
        self.table, self.sketch, self.tabs = DescribedView(), PlateSketch(), QTabBar()
        self.tabs.setExpanding(False)
        self.tabs.setDrawBase(False)
        for title in (*_TABLES, N_("Warnings")):
            self.tabs.addTab(_(title))
        self.tabs.currentChanged.connect(self._refresh)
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
        study = self._store.study
        if study is None:
            return
        units, design, sizing = study.project.unit_system, study.design, study.sizing
        self._show_outcome(study)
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
        if design is None:
            error = study.design_error
            say(self.outcome, f"✗ {error.render(units)}" if error else "", "note-bad")
            return
        text, role = design.explanation.render(units), "good"
        failed = [_(c.label) for c in study.checks if design.sizing and c.verdict is Verdict.FAILS]
        if study.design_doubt:
            text, role = (
                f"{text} " + _("Not confirmed: {why}.").format(why=_(study.design_doubt)),
                "caution",
            )
        if failed:
            text += " " + _("Fails: {checks}.").format(checks="; ".join(failed))
        if failed or design.outcome == "unreachable":
            role = "bad"
        sign = {"good": "✓", "caution": "?", "bad": "✗"}[role]
        say(self.outcome, f"{sign} {text}", f"note-{role}")

    def _show_sketch(self) -> None:
        study = self._store.study
        devices = study.sizing.devices if study and study.sizing else None
        self.sketch.setVisible(isinstance(devices, Hysteretic))
        if isinstance(devices, Hysteretic):
            storeys = list(devices.plates)
            current = self.table.view.currentIndex().row() if self.tabs.currentIndex() == 0 else 0
            storey = storeys[current if 0 <= current < len(storeys) else 0]
            title = _("One device of storey {storey}").format(storey=storey)
            self.sketch.show_plates(devices.plates[storey], title, self._store.units)
